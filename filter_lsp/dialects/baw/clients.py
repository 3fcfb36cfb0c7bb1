"""The types and models of the Workbench's TypeScript client."""

from filter_lsp.dialects.clients import Clients, LiteralType

_RESOURCES = {
    "AnalysisJob": "analysis_jobs",
    "AnalysisJobItem": "analysis_jobs_items",
    "AudioEvent": "audio_events",
    "AudioEventComment": "audio_event_comments",
    "AudioEventImport": "audio_event_imports",
    "AudioEventImportFile": "audio_event_import_files",
    "AudioEventProvenance": "provenances",
    "AudioRecording": "audio_recordings",
    "Bookmark": "bookmarks",
    "Dataset": "datasets",
    "DatasetItem": "dataset_items",
    "Harvest": "harvests",
    "HarvestItem": "harvest_items",
    "Permission": "permissions",
    "ProgressEvent": "progress_events",
    "Project": "projects",
    "Provenance": "provenances",
    "Question": "questions",
    "Region": "regions",
    "Response": "responses",
    "SavedSearch": "saved_searches",
    "Script": "scripts",
    "Site": "sites",
    "Study": "studies",
    "Tag": "tags",
    "Tagging": "taggings",
    "User": "user_accounts",
    "Verification": "verifications",
}

CLIENTS = Clients(
    takes_objects=True,
    types=(LiteralType("Filters"), LiteralType("InnerFilter", "filter")),
    own_module=r"\bbaw\b|\bworkbench-client\b",
    # Each model has an interface as well, such as `IAudioEvent`.
    models={prefix + model: f"baw/{resource}" for model, resource in _RESOURCES.items() for prefix in ("", "I")},
    own_models=r"I?(?:Audio(?:Event|Recording)\w*|AnalysisJobItem|HarvestItem)",
)
