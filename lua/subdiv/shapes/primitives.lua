-- Primitives: cages with UVs, centred on the origin.

local arguments = require "subdiv.shapes.arguments"
local check = require "subdiv.check"
local kernel = require "subdiv.kernel"

---@class subdiv
local sd = require "subdiv.namespace"

---@class subdiv.CubeOptions
---@field size? number|number[] The length of an edge, or the lengths along x, y and z. Default 2.
---@field segments? integer|integer[] Quads along an edge, or along x, y and z. Default 1.

local CUBE = {
  size = { arguments.each(3, check.positive), { 2, 2, 2 } },
  segments = { arguments.each(3, check.integer(1)), { 1, 1, 1 } },
}

---A cube or a box. Its sides look along -x, +x, -y, +y, -z and +z, in that order, and its UVs are
---the box unfolded into a cross.
---
---```lua
---local brick = sd.cube { size = { 4, 1, 2 }, segments = { 4, 1, 2 } }
---```
---@param options? subdiv.CubeOptions
---@return subdiv.Mesh
function sd.cube(options)
  options = check.options(options, CUBE)
  return kernel.box(options.size, table.unpack(options.segments))
end
