"""Reads a JSON, JSONL or YAML file into plain data."""

import json
import re
from pathlib import Path
from typing import Any

from filter_lsp.core.decoding import read_text
from filter_lsp.core.errors import FilterLspError
from filter_lsp.core.limits import MAX_NESTING
from filter_lsp.core.spans import LINE_BREAK
from filter_lsp.core.wording import clip, visible

_MAX_EXPANSION = 1_000_000  # values that aliases may add
_CONTENT = re.compile(r"\S")
_LONGEST_INTEGER = 40
_TOO_DEEP = f"it is nested more than {MAX_NESTING} deep"


def load_documents(path: Path) -> list[Any]:
    """One for JSON, one a line for JSONL, and one for each `---` in YAML."""
    text = LINE_BREAK.sub("\n", read_text(path))
    suffix = path.suffix.lower()
    is_json = suffix not in (".yaml", ".yml") and (suffix.startswith((".json", ".ndjson")) or text.lstrip()[:1] in "{[")
    try:
        return _json(text) if is_json else _yaml(text)
    except RecursionError:
        raise FilterLspError(f"cannot read {path}: {_TOO_DEEP}") from None
    except ValueError as error:
        raise FilterLspError(f"cannot read {path}: {error}") from None


def _json(text: str) -> list[Any]:
    # Python refuses to convert very long numbers, and their size is all that matters here.
    decoder = json.JSONDecoder(parse_int=lambda digits: int(digits[:_LONGEST_INTEGER]))
    documents = []
    end = 0
    try:
        while start := _CONTENT.search(text, end):
            document, end = decoder.raw_decode(text, start.start())
            documents.append(document)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise ValueError(f"it is not valid JSON at line {error.lineno}, column {error.colno}: {cause}") from None
    return documents


def _yaml(text: str) -> list[Any]:
    import yaml

    class Loader(yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader):  # type: ignore[misc]
        """As YAML 1.2, which OpenAPI asks for: `NO`, `on`, `=` and dates are text."""

    booleans = {"true": True, "false": False}
    Loader.add_constructor("tag:yaml.org,2002:bool", lambda _, node: booleans.get(str(node.value).lower(), node.value))
    for tag in ("timestamp", "value"):
        Loader.add_constructor(f"tag:yaml.org,2002:{tag}", lambda _, node: node.value)
    try:
        _check_size(yaml.parse(text, Loader))
        return [document for document in yaml.load_all(text, Loader) if document is not None]
    except yaml.MarkedYAMLError as error:
        line = f" at line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise ValueError(f"it is not valid YAML{line}: {clip(visible(error.problem or ''))}") from None
    except (yaml.YAMLError, LookupError, TypeError) as error:
        raise ValueError(f"it is not valid YAML: {clip(visible(str(error)))}") from None


def _check_size(events: Any) -> None:
    """Before anything is built, since merge keys multiply and the C loader recurses without a limit."""
    import yaml

    sizes: dict[str | None, int] = {}
    begun: list[tuple[str | None, int]] = []
    total = added = 0
    for event in events:
        total += 1
        if isinstance(event, yaml.CollectionStartEvent):
            begun.append((event.anchor, total))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = begun.pop()
            sizes[anchor] = total - before
        elif isinstance(event, yaml.AliasEvent):
            total, added = total + sizes.get(event.anchor, 0), added + sizes.get(event.anchor, 0)
        if len(begun) > MAX_NESTING:
            raise ValueError(_TOO_DEEP)
        if added > _MAX_EXPANSION:
            raise ValueError(f"its aliases expand to more than {_MAX_EXPANSION:,} values")
