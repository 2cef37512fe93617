-- Debugs the open file's track as a person would. The manual's set-up has been run already.
-- CHOICE is the number of the configuration to pick, and the hook is that of dap_editors_test.go.
local dap = require("dap")
local problems = {}

vim.notify = function(text, level)
  local isSlowMachine = text:find("didn't respond", 1, true)
  if level and level >= vim.log.levels.WARN and not isSlowMachine then
    table.insert(problems, text)
  end
end
vim.ui.select = function(items, _, choose)
  choose(items[tonumber(vim.env.CHOICE)])
end

local function waitFor(what, test)
  vim.wait(60000, function() return #problems > 0 or test() end, 10)
  assert(#problems == 0, table.concat(problems, "\n"))
  assert(test(), "gave up waiting for " .. what)
end

local stops, reason = 0, nil
dap.listeners.after.event_stopped.test = function(_, body)
  stops, reason = stops + 1, body.reason
end

-- registers returns the registers that nvim-dap has read for the present stop, or nil.
local function registers()
  local frame = dap.session() and dap.session().current_frame
  for _, scope in pairs(frame and frame.scopes or {}) do
    if scope.name == "Registers" and scope.variables then
      local values = {}
      for _, variable in pairs(scope.variables) do
        values[variable.name] = variable.value
      end
      return values
    end
  end
end

-- move does something, and checks why the game stops. If line is given, the cursor must then be on it.
local function move(action, wantedReason, line)
  local before = stops
  local oldFrame = dap.session() and dap.session().current_frame
  action()
  waitFor("a stop", function() return stops > before end)
  assert(reason == wantedReason, "stopped for " .. reason .. ", not " .. wantedReason)
  waitFor("the frame to be shown", function()
    local frame = dap.session().current_frame
    return frame ~= oldFrame and registers() ~= nil and (frame.source == nil or frame.line == vim.fn.line("."))
  end)
  if line then
    local place = vim.fn.expand("%:t") .. ":" .. vim.fn.line(".")
    assert(place == "hook.asm:" .. line, "the cursor is at " .. place .. ", not on line " .. line)
  end
end

local function command(text)
  return function() vim.cmd(text) end
end

local function main()
  local openFile = vim.fn.expand("%")
  vim.cmd("edit +4 hook.asm")
  vim.cmd("DapToggleBreakpoint")
  vim.cmd("edit " .. openFile)

  move(command("DapContinue"), "entry")
  move(command("DapContinue"), "breakpoint", 4)
  assert(registers().x == "&04")
  move(command("DapStepOver"), "step", 5)
  move(command("DapStepInto"), "step", 6)
  assert(registers().x == "&03")
  move(dap.step_back, "step", 5)
  assert(registers().x == "&04")

  move(dap.restart, "entry")
  move(command("DapContinue"), "breakpoint", 4)
  vim.cmd("DapTerminate")
  waitFor("the end", function() return dap.session() == nil end)
end

local ok, problem = pcall(main)
io.stdout:write(ok and "done\n" or problem .. "\n")
vim.cmd(ok and "qall!" or "cquit")
