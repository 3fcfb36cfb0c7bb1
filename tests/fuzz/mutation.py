"""Damages a text the way typing and pasting do."""

import re

from tests.fuzz.exercise import seeds

_PIECES = [*"()[]{}\"'`\\,:;|&=<>!@#$%*+-./_ \t\n\r", "\r\n", "\ufdd0", "\u00a0", "\ufeff", "\u2028", "\0", "\ud800"]
_PIECES += ["“", "”", "😀", "é", "İ", "٣", "²", "9" * 30, "1e999", "null", "not ", " and ", " or ", "${x}", "{x}", "%2"]
_UNIT = re.compile(r"\w+|\s+|.", re.DOTALL)


def mutated(target, text, random):
    units = _UNIT.findall(text)
    for _ in range(random.choice([1, 1, 2, 3, 6])):
        start = random.randint(0, len(units))
        donor = _UNIT.findall(random.choice(seeds(target))[1])
        at = random.randint(0, len(donor))
        removed, inserted = random.choice(
            [
                (0, [random.choice(_PIECES)]),
                (1, [random.choice(_PIECES)]),
                (random.randint(1, 4), []),
                (1, donor[at : at + 1]),
                (0, donor[at : at + random.randint(1, 12)]),
                (0, units[start : start + random.randint(1, 12)]),
                (len(units) if random.random() < 0.4 else 1, []),
            ]
        )
        units[start : start + removed] = inserted
    return "".join(units)
