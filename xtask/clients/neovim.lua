-- Drives `ll1gen lsp` through Neovim's own client. It runs in an empty folder, with the command in $LL1GEN.

---@param name string
---@param text string
local function write(name, text)
  local file = assert(io.open(name, "wb"))
  file:write(text)
  file:close()
end

---@param what string
---@param holds fun(): boolean
local function wait_for(what, holds)
  assert(vim.wait(20000, holds, 10), "waited in vain for " .. what)
end

---@param name string
---@param words string[]
local function open(name, words)
  vim.cmd("edit " .. name)
  local start = vim.lsp.start or vim.lsp.start_client
  local id = start({ name = name, cmd = { os.getenv("LL1GEN"), unpack(words) }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, id)
  wait_for("the server", function() return vim.lsp.get_client_by_id(id).initialized end)
end

---@param method string
---@param params table
---@return any
local function ask(method, params)
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 20000)))
  return assert(reply.result, method .. " gave nothing")
end

---@param buffer integer
---@return string
local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
end

--- Puts the cursor on the first match of a pattern.
---@param pattern string
---@return table
local function at(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0)
  return vim.lsp.util.make_position_params(0, "utf-16")
end

--- Applies the quick fix of the buffer's one diagnostic, and waits for that to go.
---@param words string
local function fix(words)
  wait_for(words, function()
    local found = vim.diagnostic.get(0)
    return #found == 1 and found[1].message:find(words, 1, true) ~= nil
  end)
  local found = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  local params = vim.lsp.util.make_range_params(0, "utf-16")
  params.context = { diagnostics = {} }
  vim.lsp.util.apply_workspace_edit(ask("codeAction", params)[1].edit, "utf-16")
  wait_for("the fix", function() return #vim.diagnostic.get(0) == 0 end)
end

local function grammars()
  write("words.ll", "/// A word.\ntoken NAME = /[a-z]+/;\nskip SPACE = ' ';\n")
  write("main.ll", "import 'words.ll';\r\nstmt = '😀' NAME | NAMF;\r\n")
  open("main.ll", { "lsp" })
  fix("`NAMF` is not defined")
end

local function conflicts()
  vim.api.nvim_buf_set_lines(0, 1, 2, true, { "stmt = '😀' NAME 'then' stmt ('else' stmt)?   |NAME;" })
  fix("is ambiguous")
  assert(ask("hover", at("NAME")).contents.value:find("A word.", 1, true))
  assert(ask("definition", at("NAME"))[1].uri:find("words.ll$"))
  write("later.ll", "import 'words.ll';\nnames = NAME+;\n")
  local rename = vim.tbl_extend("error", at("NAME"), { newName = "WORD" })
  vim.lsp.util.apply_workspace_edit(ask("rename", rename), "utf-16")
  assert(text(vim.fn.bufnr("words.ll")):find("token WORD ="))
  assert(text(vim.fn.bufnr("later.ll")):find("names = WORD+", 1, true))
  vim.lsp.util.apply_text_edits(ask("formatting", vim.lsp.util.make_formatting_params()), 0, "utf-16")
  local wanted = "import 'words.ll';\nstmt = '😀' WORD 'then' stmt (@prefer 'else' stmt)? | WORD;"
  assert(text(0):gsub('"', "'") == wanted, text(0))
end

local function language()
  write("lists.ll", "list = '[' ('😀' | list)* ']'; skip SPACE = /\\s+/;")
  write("a.list", "[😀 [😀]\n")
  open("a.list", { "lsp", "--grammar", "lists.ll" })
  fix("expected")
  assert(text(0) == "[😀 [😀]]", text(0))
end

vim.o.hidden = true
vim.o.swapfile = false
for _, part in ipairs({ grammars, conflicts, language }) do
  local has_passed, failure = xpcall(part, debug.traceback)
  if not has_passed then
    io.stderr:write(failure .. "\n")
    vim.cmd("cquit")
  end
end
vim.cmd("qall!")
