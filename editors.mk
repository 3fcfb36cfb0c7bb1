# The VS Code extension, and the tests in real editors. Each target installs what it needs, given Node.js 20 or later.

EDITOR_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/filter-lsp-editors
export EDITOR_TOOLS

EXTENSION := vscode-extension
VSIX := $(EXTENSION)/filter-lsp.vsix
NODE_MODULES := $(EXTENSION)/node_modules/.package-lock.json
EDITOR_DRIVERS := .venv/.editor-drivers

.PHONY: vsix check-extension test-editors screenshot editor-tools

vsix: $(VSIX)

# A lock file with "resolved" entries would tie everyone to the registry that its author used.
check-extension: $(NODE_MODULES)
	! grep -n '"resolved"' $(EXTENSION)/package-lock.json
	cd $(EXTENSION) && npm run --silent check && npm run --silent test

test-editors: $(VSIX) editor-tools
	$(BIN)/pytest -q tests/editors/test_*.py

screenshot: $(VSIX) editor-tools
	$(BIN)/python -m tests.editors.screenshot docs/screenshot.png

editor-tools: $(EDITOR_DRIVERS)
	tests/editors/install-tools.sh "$(EDITOR_TOOLS)" $(BIN)/python

$(EDITOR_DRIVERS): $(INSTALLED) tests/editors/requirements.txt
	$(BIN)/pip install --quiet -c constraints.txt -r tests/editors/requirements.txt
	touch $@

$(VSIX): $(NODE_MODULES) $(wildcard $(addprefix $(EXTENSION)/,README.md src/* languages/* snippets/* syntaxes/*))
	cd $(EXTENSION) && npm run --silent package

$(NODE_MODULES): $(EXTENSION)/package.json $(EXTENSION)/package-lock.json
	cd $(EXTENSION) && npm ci --no-audit --no-fund --loglevel=error
	touch $@
