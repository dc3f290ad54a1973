local check = require "subdiv.check"
local command_line = require "subdiv.shell.command_line"
local script = require "subdiv.shell.script"
local sd = require "subdiv"

local USAGE = [[
Usage: subdiv convert IN OUT [--scheme S] [--levels N] [--limit]

Loads IN and saves it as OUT, each in the format that its extension names.

  --scheme S  subdivide with S (default: the file's own, else catmull_clark)
  --levels N  subdivide N times (default: 1 with --scheme, else 0)
  --limit     then move every vertex to the limit surface]]

---@param input string
---@param output string
---@param options table<string, any>
local function convert(input, output, options)
  local scheme, limit = options["--scheme"], options["--limit"]
  local levels = options["--levels"] or scheme and 1 or 0
  local value = sd.load(input)
  if scheme or limit or levels > 0 then
    local kind = check.kind(value)
    if kind ~= "mesh" and kind ~= "curve" then
      error(("%s holds %s, which cannot be subdivided"):format(input, tostring(value)), 0)
    end
    scheme = scheme or kind == "curve" and "cubic" or value:scheme() or "catmull_clark"
    value = value:subdivide(scheme, levels)
    value = limit and value:limit(scheme) or value
  end
  sd.save(value, output)
end

---@type subdiv.Command
return {
  usage = USAGE,
  flags = {
    ["--scheme"] = { value = tostring },
    ["--levels"] = command_line.integer(0, 99),
    ["--limit"] = {},
  },
  least = 2,
  most = 2,
  run = function(request)
    return script.run(convert, request.operands[1], request.operands[2], request.options)
  end,
}
