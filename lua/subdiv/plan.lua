-- Subdividing: one scheme for some levels, or a plan of steps.

local check = require "subdiv.check"
local kernel = require "subdiv.kernel"
local schemes = require "subdiv.schemes"

---@class subdiv.Mesh
local Mesh = require("subdiv.class").of "mesh"

---@class subdiv.StepOptions
---@field creases? "decay"|"sharp"|"smooth" Tags fall by one a level (the default), hold, or go.
---@field lambda? number For "hermite": how far edges bulge; 1/3 by default.
---@field variant? string For "doo_sabin": which weights.

---@class subdiv.Step: subdiv.StepOptions
---@field [1] subdiv.SchemeName|subdiv.Scheme The scheme.
---@field levels? integer 1 by default.

---@alias subdiv.Plan (subdiv.Step|subdiv.SchemeName|fun(mesh: subdiv.Mesh): subdiv.Mesh)[]

local LEVELS = { check.integer(0), 1 }
local CREASES = { check.choice { "decay", "sharp", "smooth" }, "decay" }

---@class subdiv.CheckedStep
---@field entry? subdiv.SchemeEntry
---@field options? table
---@field edit? fun(mesh: subdiv.Mesh): subdiv.Mesh

---@param scheme any
---@param options table Without the scheme.
---@return subdiv.CheckedStep
local function check_step(scheme, options)
  local entry = schemes.resolve(scheme)
  local specification = { levels = LEVELS, creases = CREASES }
  for name, option in pairs(entry.options) do
    specification[name] = option
  end
  return { entry = entry, options = check.options(options, specification) }
end

---@param map table
---@return table
local function copy(map)
  local result = {}
  for key, value in next, map do
    result[key] = value
  end
  return result
end

---@param step any
---@param position integer
---@return subdiv.CheckedStep
local function check_plan_step(step, position)
  if type(step) == "function" then
    return { edit = step }
  elseif type(step) == "string" or check.kind(step) == "scheme" then
    return check_step(step, {})
  elseif check.kind(step) ~= "table" then
    check.reject(step, "step " .. position, "{ scheme, levels = n } or a function")
  end
  local options = copy(step)
  if options[2] ~= nil then
    check.fail("step %d has a second item; write its levels as levels = n", position)
  end
  options[1] = nil
  return check_step(rawget(step, 1), options)
end

---@param plan table
---@return subdiv.CheckedStep[]
local function check_plan(plan)
  if check.keys(plan)[1] then -- one step, given without the list round it
    if type(rawget(plan, 1)) == "table" and check.kind(plan[1]) ~= "scheme" then
      check.fail("option '%s' belongs inside a step of the plan", check.keys(plan)[1])
    end
    return { check_plan_step(plan, 1) }
  end
  local steps = {}
  for position = 1, rawlen(plan) do
    steps[position] = check_plan_step(rawget(plan, position), position)
  end
  return steps
end

---Refuses a plan that is too large before any of it runs, as far as its sizes can be foreseen.
---@param mesh subdiv.Mesh
---@param steps subdiv.CheckedStep[]
---@param first integer
local function admit(mesh, steps, first)
  local corners = kernel.summary(mesh).face_corners
  for position = first, #steps do
    local entry = steps[position].entry
    if not (entry and entry.admit) then
      return
    end
    corners = entry.admit(mesh, corners, steps[position].options.levels)
  end
end

---Subdivides by one scheme, or by a plan: a list of steps, each `{ scheme, levels =, creases = }`
---or a function from mesh to mesh. Vertex i stays vertex i under a scheme that keeps old vertices.
---
---```lua
---local cage = sd.cube():crease("all", math.huge)
---local rounded = cage:subdivide {
---  { "catmull_clark", levels = 2, creases = "sharp" },
---  { "catmull_clark", levels = 3, creases = "smooth" },
---}
---print(rounded:volume(), cage:triangulate():subdivide("loop", 3):volume())
---```
---@param scheme subdiv.SchemeName|subdiv.Scheme|subdiv.Plan
---@param levels? integer 1 by default.
---@param options? subdiv.StepOptions
---@return subdiv.Mesh
function Mesh:subdivide(scheme, levels, options)
  kernel.summary(self)
  local steps
  if check.kind(scheme) == "table" then
    if levels ~= nil or options ~= nil then
      check.fail "a plan's levels and options belong inside its steps"
    end
    steps = check_plan(scheme)
  else
    if check.kind(levels) == "table" and options == nil then
      levels, options = nil, levels
    end
    options = options == nil and {} or copy(check.table(options, "the options"))
    if levels ~= nil and options.levels ~= nil then
      check.fail "the levels are given twice"
    elseif levels ~= nil then
      options.levels = LEVELS[1](levels, "levels")
    end
    steps = { check_step(scheme, options) }
  end

  local mesh = self
  for position, step in ipairs(steps) do
    if step.edit then
      mesh = check.mesh(step.edit(mesh), ("the result of step %d"):format(position))
    else
      if steps[position + 1] and (position == 1 or steps[position - 1].edit) then
        admit(mesh, steps, position)
      end
      mesh = step.entry.refine(mesh, step.options)
    end
  end
  return mesh
end
