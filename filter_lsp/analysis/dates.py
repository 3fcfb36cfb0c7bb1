"""Guesses the date that a refused spelling was meant to be, for fixes."""

import re
from datetime import date

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_MONTH = rf"(?P<name>{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
_DAY_FORMS = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.](?P<year>\d{4})",
    rf"(?P<day>\d\d?)[- ]{_MONTH}[- ](?P<year>\d{{4}})",
    rf"{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}})",
)
_TIME = (
    r"(?:[T _](?P<hour>\d\d?)(?::(?P<minute>\d\d)(?::(?P<seconds>\d\d(?:\.\d{1,9})?)\d*)?)?"
    r" ?(?P<zone>Z|UTC|GMT|[+-]\d\d:?\d\d)?|Z)?"
)


def respelled(text: str) -> str | None:
    """The date, and time if it has one, in ISO 8601. None if it is no date, or day and month could be either way."""
    for form in _DAY_FORMS:
        if match := re.fullmatch(form + _TIME, text.strip(), re.IGNORECASE | re.ASCII):
            day, time = _day(match.groupdict()), _time(match.groupdict())
            return None if day is None or time is None else day.isoformat() + time
    return None


def _day(parts: dict[str, str]) -> date | None:
    if "first" in parts:
        month, day = sorted((int(parts["first"]), int(parts["second"])))
        if day <= 12 and day != month:
            return None
    else:
        month = MONTHS.index(parts["name"].lower()) + 1 if "name" in parts else int(parts["month"])
        day = int(parts["day"])
    try:
        return date(int(parts["year"]), month, day)
    except ValueError:
        return None


def _time(parts: dict[str, str]) -> str | None:
    if not parts["hour"]:
        return ""
    hour, minute, seconds = int(parts["hour"]), parts["minute"] or "00", parts["seconds"] or "00"
    if hour > 23 or int(minute) > 59 or float(seconds) >= 60:
        return None
    zone = parts["zone"] or ""
    return f"T{hour:02}:{minute}:{seconds}{'Z' if zone.isalpha() else zone}"
