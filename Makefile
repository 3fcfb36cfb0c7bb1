PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: demo test check pins

# The examples hold mistakes on purpose, so findings (exit 1) are the expected result.
demo: $(INSTALLED)
	$(BIN)/filter-lsp lint examples; test $$? -eq 1
	$(BIN)/filter-lsp explain examples/datasets.gemma

test: $(INSTALLED)
	$(BIN)/pytest -q -n auto

check: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict filter_lsp
	$(BIN)/lint-imports

pins: $(INSTALLED)
	$(BIN)/pip install --quiet uv
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-header --no-annotate --quiet -o constraints.txt

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -c constraints.txt -e '.[dev]'
	touch $@
