vim.filetype.add({
  extension = { gemma = "gemma", dnn = "dnn", redflags = "redflags" },
  -- A dotted filetype keeps the colours and indentation of JSON and YAML.
  pattern = { [".*%.baw%.json"] = "jsonc.baw", [".*%.dfr%.ya?ml"] = "yaml.dfr" },
})

vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("filter_lsp", {}),
  pattern = { "gemma", "dnn", "redflags" },
  callback = function(event)
    vim.bo[event.buf].commentstring = "# %s"
  end,
})
