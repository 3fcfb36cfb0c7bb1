"""Small pieces of every message."""

import re
from collections.abc import Collection, Iterable

from filter_lsp.core.sourcemap import HOLE

QUOTED_LENGTH = 100
_LISTED = 8
_ESCAPES = {"\n": "\\n", "\r": "\\r", "\t": "\\t", HOLE: "…"}
_CHARACTER_NAMES = {
    "\n": "a line break",
    "\r": "a line break",
    "\t": "a tab",
    "\u00a0": "a no-break space",
    "\u202f": "a no-break space",
    "\u200b": "a zero-width space",
    "\ufeff": "a byte order mark",
    **dict.fromkeys("‘’“”„", "a curly quote"),
    **dict.fromkeys("−–—", "a typographic dash"),
}
CURLY_QUOTES = "‘’“”„"
ODD_SPACE = re.compile(r"(?:[^\S ]|[\u200b\ufeff])+")


def visible(text: str) -> str:
    """Spell out what cannot be seen, so that it neither hides nor steers a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else _ESCAPES.get(char) or ascii(char)[1:-1] for char in text)


def clip(text: str, length: int = QUOTED_LENGTH) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def code(text: str) -> str:
    """The user's text as it stands in a message: short, visible, in backticks."""
    return f"`{clip(visible(clip(text)))}`" if text else "an empty value"


def series(items: Iterable[str], conjunction: str = "or") -> str:
    *first, last = items
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def choices(names: Collection[str]) -> str:
    """A few names in backticks; a long list is cut short."""
    shown = [code(name) for name in list(names)[: _LISTED + 1]]
    return series([*shown[:_LISTED], f"{len(names) - _LISTED} more"] if len(names) > _LISTED + 1 else shown)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def name_character(char: str) -> str:
    """What to call a character that looks like another, or like nothing."""
    return _CHARACTER_NAMES.get(char) or f"the character U+{ord(char):04X}"


def odd_character_in(text: str) -> str | None:
    """The name of the first pasted or invisible character in the text."""
    return next((name_character(c) for c in text if c in _CHARACTER_NAMES or (c != HOLE and not c.isprintable())), None)


def nearest(word: str, names: Collection[str]) -> str | None:
    """The name that `word` most likely misspells: another letter case first, then a few slips of the hand."""
    folded = word.casefold()
    by_folded = {name.casefold(): name for name in reversed(list(names))}
    if folded in by_folded:
        return by_folded[folded]
    if len(word) < 2:
        return None
    from rapidfuzz.distance import OSA

    slips = 1 if len(word) < 6 else 2 if len(word) < 14 else 3
    distances = ((OSA.distance(folded, name, score_cutoff=slips), name) for name in by_folded)
    distance, best = min(distances, default=(slips + 1, ""))
    return by_folded[best] if distance <= slips else None


def did_you_mean(word: str, names: Collection[str]) -> str:
    """A sentence with the nearest name, or else with the valid ones."""
    if best := nearest(word, names):
        return f"Did you mean {code(best)}?"
    return f"Use {choices(names)}." if names else ""
