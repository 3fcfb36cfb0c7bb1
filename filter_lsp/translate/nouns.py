"""Turns property paths into noun phrases."""

import re
from collections.abc import Mapping, Sequence

_WORD = re.compile(r"[A-Z]{2,}(?![a-z])|[A-Z]?[^\W_A-Z]+|[A-Z]")
_ACRONYMS = {"id", "uri", "url", "uuid", "ftp", "ncbi", "html", "json", "utc", "cpv"}
_LONGEST_POSSESSIVE = 2


def words(segment: str) -> str:
    """`lastUpdated` and `last_updated` are "last updated"."""
    found = (word if word.isupper() and len(word) > 1 else word.lower() for word in _WORD.findall(segment))
    return " ".join(word.upper() if word in _ACRONYMS else word for word in found) or "…"


def singular(noun: str) -> str:
    if noun.endswith("ies"):
        return noun[:-3] + "y"
    if noun.endswith(("sses", "xes", "ches")):
        return noun[:-2]
    return noun[:-1] if noun.endswith("s") and not noun.endswith(("ss", "us", "is")) else noun


def segments(path: str, vocabulary: Mapping[str, str]) -> list[str]:
    """The path's nouns. The vocabulary renames single segments or dotted runs of them; "" leaves one out."""
    parts = path.split(".")
    nouns = []
    while parts:
        length = next((n for n in range(min(len(parts), 4), 0, -1) if ".".join(parts[:n]) in vocabulary), 0)
        nouns.append(vocabulary[".".join(parts[:length])] if length else words(parts[0]))
        del parts[: length or 1]
    return [noun for noun in nouns if noun]


def chain(nouns: Sequence[str], determiner: str = "the") -> str:
    """Says "the taxon's name", or for a longer path "the name of the taxon's database"."""
    if len(nouns) > _LONGEST_POSSESSIVE:
        return f"the {nouns[-1]} of {chain(nouns[:-1], determiner)}"
    return possessive(nouns, determiner)


def possessive(nouns: Sequence[str], determiner: str) -> str:
    return f"{determiner} " + "'s ".join([*map(singular, nouns[:-1]), *nouns[-1:]])
