"""Seeded inputs for the benchmark."""

import json
from collections.abc import Iterator
from random import Random

_TAXA = ("human", "mouse", "rat", "zebrafish", "fly", "yeast")
_TERMS = ("liver", '"frontal cortex"', "asthma", '"T cell"', "hippocampus")

BODY = """\
{
  "filter": {
    "and": [
      {"sites.id": {"in": [398, 401, 402]}},
      {"duration_seconds": {"gteq": 60}},
      {"recorded_date": {"gteq": "2021-06-01T00:00:00Z"}},
      {
        "or": [
          {"media_type": {"eq": "audio/wav"}},
          {"original_file_name": {"ends_with": ".flac"}}
        ]
      }
    ]
  },
  "projection": {
    "only": ["id", "recorded_date", "site_id"]
  },
  "sorting": {
    "order_by": "recorded_date",
    "direction": "desc"
  },
  "paging": {
    "items": 100
  }
}
"""


def gemma_filters(count: int) -> Iterator[str]:
    """Distinct, correct filters of four predicates."""
    random = Random(0)
    for number in range(count):
        predicates = [
            f"taxon.commonName = {random.choice(_TAXA)}",
            f"bioAssayCount >= {random.randint(1, 200)}",
            f"lastUpdated > 20{random.randint(10, 25)}-0{random.randint(1, 9)}-1{random.randint(0, 9)}",
            f"any(allCharacteristics.value = {random.choice(_TERMS)})",
            f"characteristics.valueUri = http://purl.obolibrary.org/obo/UBERON_{random.randint(0, 9999):07}",
            f"geeq.publicQualityScore > 0.{random.randint(1, 99)}",
            f"taxon.ncbiId in ({random.randint(1, 5000)}, {random.randint(5001, 9999)})",
            "needsAttention = false",
        ]
        yield " and ".join([*random.sample(predicates, 3), f"shortName != GSE{number}"])


def records(count: int) -> list[str]:
    return [json.dumps({"dialect": "gemma", "filter": text}) + "\n" for text in gemma_filters(count)]


def csv_rows(count: int) -> list[str]:
    return ["dialect,filter\n", *('gemma,"' + text.replace('"', '""') + '"\n' for text in gemma_filters(count))]


def python_file(lines: int) -> str:
    """Ordinary functions, with a call to gemmapy in every twentieth."""
    parts = ["import gemmapy\n\napi = gemmapy.GemmaPy()\n"]
    for number, text in enumerate(gemma_filters(lines // 5)):
        work = f"api.get_datasets(filter={text!r})" if number % 20 == 0 else f"[row for row in rows if row > {number}]"
        parts.append(f"\n\ndef step_{number}(rows):\n    found = {work}\n    return len(found)\n")
    return "".join(parts)
