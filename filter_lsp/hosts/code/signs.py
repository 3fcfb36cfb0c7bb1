"""Byte strings without which a source file has no filter, besides directives, declared calls and the signs of URLs."""

# A request's path and its filter may stand in different strings, so a quoted `/filter` counts by itself.
_REQUESTS = (b"rest/v2", b'/filter"', b"/filter'")
_SCRIPT = (*_REQUESTS, b"/filter`")

SIGNS = {
    "python": (b"gemmapy", b"GemmaPy", *_REQUESTS),
    "r": (b"gemma.R", *_REQUESTS),
    "notebook": (b"gemmapy", b"GemmaPy", b"gemma.R", b"rest/v2", b'/filter\\"', b"/filter'"),
    "javascript": _SCRIPT,
    "typescript": (b"Filters<", b"InnerFilter<", *_SCRIPT),
}
