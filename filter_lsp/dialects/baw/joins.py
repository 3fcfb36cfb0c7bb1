"""The tables behind the resources, and the joins that lead from one to another."""

import re
from functools import cache
from typing import NamedTuple

from filter_lsp.schema.model import Schema
from filter_lsp.translate.nouns import singular

TABLES = {"taggings": "audio_events_tags", "user_accounts": "users"}

# Each step is `>` to the table that a row points to, `<` to one that points to the row, or `=` from `id` to `id`.
_PLACES = ">sites>regions >sites<projects_sites>projects"
_RECORDING_PLACES = " ".join(f">audio_recordings{route}" for route in _PLACES.split())
_ROUTES = {
    "analysis_jobs": ">projects <analysis_jobs_scripts>scripts",
    "analysis_jobs_items": f">analysis_jobs >scripts <audio_event_import_files>audio_event_imports {_RECORDING_PLACES}",
    "audio_event_comments": ">audio_events",
    "audio_event_import_files": ">analysis_jobs_items>analysis_jobs >analysis_jobs_items>scripts "
    ">audio_event_imports <audio_events",
    "audio_event_imports": ">analysis_jobs <audio_event_import_files<audio_events",
    "audio_events": "<audio_event_comments >audio_event_import_files>audio_event_imports <audio_events_tags>tags "
    f"<verifications {_RECORDING_PLACES}",
    "audio_recordings": f"<audio_events<audio_events_tags>tags <bookmarks <harvest_items>harvests {_PLACES}",
    "bookmarks": ">audio_recordings",
    "dataset_items": ">audio_recordings >datasets <progress_events",
    "datasets": "<dataset_items>audio_recordings <dataset_items<progress_events",
    "harvest_items": ">harvests",
    "harvests": "<harvest_items >projects",
    "permissions": ">projects >users",
    "progress_events": ">dataset_items>datasets",
    "projects": "<permissions <projects_saved_searches>saved_searches <projects_sites>sites",
    "questions": "<responses <questions_studies>studies",
    "regions": ">projects =sites",
    "responses": ">dataset_items >questions >studies",
    "saved_searches": "<analysis_jobs <projects_saved_searches>projects",
    "sites": "<audio_recordings <projects_sites>projects >regions",
    "studies": ">datasets <questions_studies>questions",
    "taggings": ">audio_events >tags",
    "tags": "<audio_events_tags>audio_events",
    "verifications": ">audio_events>audio_recordings >tags",
}

# Joined whatever the request says. For administrators, `projects` is joined from `sites` alone.
_ALWAYS_JOINED = {
    "analysis_jobs": "projects",
    "analysis_jobs_items": "analysis_jobs audio_recordings sites",
    "audio_event_comments": "audio_events",
    "audio_event_import_files": "audio_event_imports",
    "audio_events": "audio_recordings sites",
    "audio_recordings": "sites",
    "dataset_items": "audio_recordings datasets",
    "harvest_items": "harvests",
    "harvests": "projects",
    "permissions": "projects",
    "progress_events": "dataset_items",
    "regions": "projects",
    "responses": "dataset_items",
    "sites": "projects",
    "taggings": "audio_events",
    "verifications": "audio_events audio_recordings",
}


class Join(NamedTuple):
    source: str
    source_column: str
    table: str
    column: str


def table_of(schema: Schema) -> str:
    subject = schema.subject or "records"
    return TABLES.get(subject, subject)


def always_joined(schema: Schema) -> list[str]:
    return _ALWAYS_JOINED.get(schema.subject or "", "").split()


def route(schema: Schema, table: str) -> list[Join]:
    """The joins from the resource to a table. One that we do not know is taken to point here by its `parent_id`."""
    own = table_of(schema)
    return _routes(schema.subject or "", own).get(table) or [Join(own, "id", table, "parent_id")]


@cache
def _routes(resource: str, own: str) -> dict[str, list[Join]]:
    routes: dict[str, list[Join]] = {}
    for chain in _ROUTES.get(resource, "").split():
        source, joins = own, list[Join]()
        for direction, table in re.findall(r"([<>=])(\w+)", chain):
            source_column = f"{singular(table)}_id" if direction == ">" else "id"
            column = f"{singular(source)}_id" if direction == "<" else "id"
            joins = routes[table] = [*joins, Join(source, source_column, table, column)]
            source = table
    return routes
