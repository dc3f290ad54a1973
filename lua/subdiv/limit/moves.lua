-- Moving vertices, on a cage or between the levels of a plan.

local check = require "subdiv.check"
local kernel = require "subdiv.kernel"
local select = require "subdiv.select"

---@class subdiv.Mesh
local Mesh = require("subdiv.class").of "mesh"

---@class subdiv.DisplaceOptions
---@field vertices? subdiv.Elements The ones to move. Default "all".
---@field direction? subdiv.Point Distances go this way instead of along the normals.
---@field scale? number Multiplies every amount. Default 1.

local DISPLACE = {
  vertices = { check.any, "all" },
  direction = { check.vector },
  scale = { check.number, 1 },
}

---Moves each vertex by an amount: a number is a distance along its normal, and a vector is an
---offset. The amounts may come from a channel, given by name, or from a function of the vertex's
---point, normal and index. Between two levels of a plan this adds detail of that level's size.
---
---```lua
---local function ripple(mesh)
---  return mesh:displace(function(point) return 0.03 * math.sin(20 * point.y) end)
---end
---local ridged = sd.cube():subdivide {
---  { "catmull_clark", levels = 4 }, ripple, { "catmull_clark", levels = 1 },
---}
---```
---@param amount number|subdiv.Point|string|fun(point, normal, vertex): number|subdiv.Point
---@param options? subdiv.DisplaceOptions
---@return subdiv.Mesh
function Mesh:displace(amount, options)
  options = check.options(options, DISPLACE)
  local selection = select.operand(self, "vertices", options.vertices)
  local amounts = amount
  if type(amount) == "function" then
    amounts = {}
    for i, vertex in ipairs(selection:list()) do
      amounts[i] = amount(self:vertex(vertex), self:normal(vertex), vertex)
    end
  elseif type(amount) == "string" then
    check.choice(self:channels())(amount, "channel")
  elseif type(amount) == "table" then
    amounts = check.vector(amount, "the amount")
  end
  return kernel.displace(self, selection, amounts, options.scale, options.direction)
end

---@class subdiv.MoveOptions
---@field by? subdiv.Point An offset.
---@field to? subdiv.Point|fun(point, vertex): subdiv.Point Where their middle goes, or each one.

local MOVE = {
  by = { check.vector },
  to = {
    function(value, what)
      return type(value) == "function" and value or check.vector(value, what)
    end,
  },
}

---@param mesh subdiv.Mesh
---@param vertices integer[]
---@param target subdiv.Vector
---@return fun(point: subdiv.Vector): subdiv.Vector
local function with_middle_at(mesh, vertices, target)
  local sum = check.vector({ 0, 0, 0 }, "the origin")
  for _, vertex in ipairs(vertices) do
    sum = sum + mesh:vertex(vertex)
  end
  local middle = sum / math.max(#vertices, 1)
  return function(point)
    return target + (point - middle)
  end
end

---Moves chosen vertices, `by` an offset or `to` a position. Several vertices move to a position
---together, keeping their shape, unless a function gives each its own.
---
---```lua
---local cage = sd.cube():move({ 1, 2 }, { by = { 0, -0.5, 0 } }):move({ 8 }, { to = { 2, 2, 2 } })
---local flat = cage:move("all", { to = function(point) return { point.x, 0, point.z } end })
---```
---@param vertices subdiv.Elements
---@param options subdiv.MoveOptions
---@return subdiv.Mesh
function Mesh:move(vertices, options)
  local selection = select.operand(self, "vertices", vertices)
  options = check.options(options, MOVE)
  if (options.by == nil) == (options.to == nil) then
    check.fail "give one of the options 'by' and 'to'"
  elseif options.by then
    return kernel.displace(self, selection, options.by, 1)
  end
  local list, points = selection:list(), {}
  local place = type(options.to) == "function" and options.to
    or with_middle_at(self, list, options.to)
  for i, vertex in ipairs(list) do
    local point = place(self:vertex(vertex), vertex)
    points[i] = check.vector(point, "the position of vertex " .. vertex)
  end
  return kernel.place_vertices(self, selection, points)
end
