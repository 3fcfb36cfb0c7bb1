-- Neovim 0.11 or later, with this repository on the runtime path: vim.lsp.enable("filter_lsp")

---@type vim.lsp.Config
return {
  cmd = { "filter-lsp", "server" },
  filetypes = {
    -- Files of filters
    "gemma", "dnn", "redflags", "jsonc.baw", "yaml.dfr", "jsonl", "csv",
    -- Files that may hold some
    "java", "python", "r", "javascript", "javascriptreact", "typescript", "typescriptreact",
    "markdown", "rmd", "quarto", "yaml", "json", "jsonc", "toml", "sh", "bash", "zsh", "ps1", "text", "http",
  },
  root_markers = { "filter-lsp.toml", "pyproject.toml", ".git" },
  -- Have diagnostics pushed: Neovim 0.11 would pull them only after an edit, and so miss a change of settings.
  before_init = function(params)
    params.capabilities.textDocument.diagnostic = nil
  end,
  get_language_id = function(_, filetype)
    return filetype:match("[^.]*$")
  end,
}
