-- Run by check-editors, in a project that has money.rb and cart.rb.
local function await(what, holds)
  assert(vim.wait(30000, holds, 20), "timed out: " .. what)
  print("ok: " .. what .. "\n")
end

vim.cmd.edit("money.rb")
await("the finding is shown", function() return (vim.diagnostic.get(0)[1] or {}).code == "static-class" end)

vim.fn.search("Money")
vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.isPreferred end })
await("the fix is applied", function() return vim.fn.getline(1) == "module Money" end)
await("the finding is gone", function() return #vim.diagnostic.get(0) == 0 end)

vim.cmd.edit("cart.rb")
await("the server has the file", function() return #vim.lsp.get_clients({ bufnr = 0 }) == 1 end)
vim.fn.search("super")
vim.lsp.buf.definition()
await("super leads to the module", function() return vim.fn.expand("%:t") == "priced.rb" and vim.fn.line(".") == 2 end)
