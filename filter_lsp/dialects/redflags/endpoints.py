"""The URLs that take a Red Flags filter."""

import re
from collections.abc import Iterator

from filter_lsp.core.findings import Finding
from filter_lsp.core.rules import INVALID_OPTION
from filter_lsp.core.sourcemap import HOLE
from filter_lsp.core.spans import Span
from filter_lsp.core.wording import code
from filter_lsp.dialects.endpoints import Api, Endpoint, Request

_DOMAIN = "redflags.eu"
_PATH = re.compile(r"/?notices(?:/(?P<count>[^/]+)(?:/(?P<page>[^/]+)(?:/(?P<order>[^/]+))?)?)?/?")
_SEGMENTS = {
    "count": ("5|10|25|50", "a page size", "Use 5, 10, 25 or 50."),
    "page": (r"0*[1-9]\d*", "a page number", "Pages count from 1."),
    "order": ("by-date|by-flags", "an order", "Use `by-date` or `by-flags`."),
}
_OWN_TERM = re.compile(r"(?:^|\||__)(?:contr|cpv|indicators|winner):")
_WORDS, _RANGE = r"\W*\w.*", r"\d+(?:-\d+)?"


def _endpoint(request: Request) -> Endpoint | None:
    path = _PATH.fullmatch(request.path)
    # The API host is another service, with a language of its own.
    if path is None or request.is_on(f"api.{_DOMAIN}"):
        return None
    certain = (
        request.is_on(_DOMAIN)
        or path["order"] in ("by-date", "by-flags")
        or _OWN_TERM.search(request.parameters.get("filter", "")) is not None
    )
    return Endpoint("redflags/notices", certain, terms_win=bool(path["order"]), faults=list(_bad_segments(path)))


def _bad_segments(path: re.Match[str]) -> Iterator[Finding]:
    for name, (valid, noun, remedy) in _SEGMENTS.items():
        segment = path[name]
        if segment and HOLE not in segment and segment != name and not re.fullmatch(f"{valid}|:\\w+", segment):
            advice = f"Red Flags redirects to its first page, and the filter is lost. {remedy}"
            yield INVALID_OPTION.error(Span(*path.span(name)), f"{code(segment)} is not {noun} of Red Flags", advice)


API = Api(
    _endpoint,
    names=(_DOMAIN.encode(), b"/by-date", b"/by-flags"),
    hints=(rb"notices(?![ \w.,])",),
    filter_parameter="filter",
    term_parameters={
        "contr": _WORDS,
        "cpv": r"\d{8}(?:,\d{8})*",
        "date": r"\d{4}-\d\d-\d\d(?::\d{4}-\d\d-\d\d)?",
        "doc": "[A-Za-z0-9]",
        "flags": _RANGE,
        "indicators": r"(?!null$)[A-Za-z0-9.]+(?:,[A-Za-z0-9.]+)*",
        "text": _WORDS,
        "value": _RANGE,
        "winner": _WORDS,
    },
)
