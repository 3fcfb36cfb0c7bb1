"""The functions of gemma.R and gemmapy that take a filter."""

from filter_lsp.dialects.clients import Clients, Function, Library

_DATASETS, _PLATFORMS, _RESULT_SETS = "gemma/datasets", "gemma/platforms", "gemma/resultSets"

_GEMMA_R = Library(
    "r",
    "gemma.R",
    words=("get_datasets", "get_platforms", "get_result_sets", "get_gene_differential"),
    functions=(
        Function("get_datasets", _DATASETS, ("query", "filter", "taxa", "uris")),
        Function("get_datasets_by_ids", _DATASETS, ("datasets", "filter", "taxa", "uris")),
        Function("get_gene_differential_expression_values", _DATASETS, ("gene", "query", "taxa", "uris", "filter")),
        Function("get_platforms_by_ids", _PLATFORMS, ("platforms", "filter", "taxa")),
        Function("get_result_sets", _RESULT_SETS, ("datasets", "resultSets", "filter")),
    ),
    argument="filter",
    forwarders=("lapply", "sapply", "mclapply", "map", "map_df", "map_dfr", "partial"),
    appending=("taxa", "uris", "resultSets"),
)

_GEMMAPY = Library(
    "python",
    "gemmapy",
    words=("datasets", "platforms", "result_sets"),
    functions=(
        # `raw` has a generated method for each path. Where the name says `dataset`, `filter` is a boolean.
        Function(r"raw\.\w*datasets\w*", _DATASETS),
        Function(r"raw\.\w*platforms\w*", _PLATFORMS),
        Function(r"raw\.\w*result_sets\w*", _RESULT_SETS),
        Function("get_datasets", _DATASETS, ("query", "filter", "taxa", "uris")),
        Function("get_datasets_by_ids", _DATASETS, ("dataset", "filter", "taxa", "uris")),
        Function("get_platforms", _PLATFORMS, ("filter", "taxa")),
        Function("get_platforms_by_ids", _PLATFORMS, ("platforms", "filter", "taxa")),
        Function("get_result_sets", _RESULT_SETS, ("datasets", "result_sets", "filter")),
    ),
    argument="filter",
    classes=("GemmaPy",),
    forwarders=("get_all_pages", "partial", "submit", "to_thread"),
    appending=("taxa", "uris", "result_sets"),
)

CLIENTS = Clients(
    libraries=(_GEMMA_R, _GEMMAPY),
    host="gemma.msl.ubc.ca",
    own_names=("allCharacteristics.", "baselineGroup.", "bioAssays.", "geeq."),
)
