-- Drives a command through a pseudo-terminal, which util-linux's `script` provides.

local host = require "subdiv.host"
local sd = require "subdiv"
local t = require "support"

local Terminal = {}
Terminal.__index = Terminal

-- Only a failing test waits this long.
local PATIENCE_SECONDS = 60

function Terminal:send(keys)
  assert(self.keyboard:write(keys))
  assert(self.keyboard:flush())
  return self
end

-- Waits for a Lua pattern in what has not been matched yet. Returns that up to the match's end.
function Terminal:expect(pattern)
  local deadline = sd.clock() + PATIENCE_SECONDS
  repeat
    local unread = t.read(self.screen):gsub("\r\n", "\n"):sub(self.matched + 1)
    local _, last = unread:find(pattern)
    if last then
      self.matched = self.matched + last
      return unread:sub(1, last)
    elseif sd.clock() > deadline or unread:find "%[exit %d+%]" then
      error(("expected %q, but the terminal shows:\n%s"):format(pattern, unread), 2)
    end
    host.sleep(5)
  until false
end

-- Types a line at the REPL, and returns what it printed.
function Terminal:enter(line)
  self:send(line .. "\r"):expect "\n"
  return (self:expect "%f[>]>>? $":gsub("\n?>>? $", ""))
end

function Terminal:signal(name)
  t.shell(("kill -%s %s"):format(name, t.read(self.process)))
end

function Terminal:suspend(milliseconds)
  self:signal "STOP"
  host.sleep(milliseconds)
  self:signal "CONT"
end

function Terminal:exit_status()
  return tonumber(self:expect "%[exit %d+%]":match "(%d+)%]$")
end

function Terminal:__close()
  if not t.read(self.screen):find "%[exit %d+%]" then
    self:signal "KILL"
  end
  self.keyboard:close()
end

-- Runs the program in `folder`, which is its home too. Keep the result in a <close> variable.
return function(folder, arguments)
  local private = t.folder()
  local self = { screen = t.write(private .. "/screen", ""), process = private .. "/pid" }
  local program = ("echo $$ >%s; exec env --default-signal %s %s"):format(
    t.quote(self.process), t.quote(t.program), arguments or "")
  local session = ("trap : INT; stty cols 100 rows 30; sh -c %s; echo \"[exit $?]\""):format(
    t.quote(program))
  self.keyboard = assert(io.popen(table.concat({
    "cd", t.quote(folder), "&& exec env -u XDG_STATE_HOME -u SUBDIV_HISTORY",
    "HOME=\"$PWD\" TERM=xterm SHELL=/bin/sh script -qfc", t.quote(session), "/dev/null",
    ">" .. t.quote(self.screen), "2>&1",
  }, " "), "w"))
  self.matched = 0
  return setmetatable(self, Terminal)
end
