# Finds Alzheimer's disease studies in Gemma, and the contrasts that were run on them.
library(gemma.R)
library(dplyr)

alzheimers <- "http://purl.obolibrary.org/obo/MONDO_0004975"

studies <- get_datasets(
  filter = paste0("allCharacteristics.valueUri = ", alzheimers, " and bioAssayCount >= 12"),
  taxa = "human"
) %>%
  get_all_pages()

#' Platforms of one technology
#'
#' @examples
#' get_platforms_by_ids(filter = "technologyType = SEQUENCING")
platforms_of <- function(technology) {
  get_platforms_by_ids(filter = glue::glue("technologyType = {technology} and taxon.commonName = human"))
}

contrasts <- get_result_sets(
  datasets = studies$experiment.ID,
  filter = 'baselineGroup.characteristics.value = "reference subject role"'
)
