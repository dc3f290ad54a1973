-- The stops of a page's slider.

local check = require "subdiv.check"
local kernel = require "subdiv.kernel"
local options = require "subdiv.pictures.options"

local levels = {}

---Levels that nobody asked for go no further than this.
local AUTOMATIC_LEVELS, AUTOMATIC_FACES = 4, 30000

---@param value any
---@return boolean
local function is_refinable(value)
  return check.kind(value) == "mesh" or check.kind(value) == "curve"
end

local refinable = check.that("a mesh or a curve", is_refinable)

levels.OPTIONS = {
  levels = {
    function(value, what)
      return type(value) == "table" and value[1] and options.list_of(refinable)(value, what)
        or check.integer(0, 30)(value, what)
    end,
  },
  scheme = { check.any },
}

---@param first any
---@param scheme any
---@param count integer
---@return any[]
local function refinements(first, scheme, count)
  local list = { first }
  scheme = scheme or first:scheme() or check.kind(first) == "mesh" and "catmull_clark" or "cubic"
  list[count + 1] = count > 0 and first:subdivide(scheme, count) or first -- refused first if too big
  for i = 2, count do
    list[i] = list[i - 1]:subdivide(scheme)
  end
  return list
end

---The levels between a cage and a surface, if plain subdivision is what leads from one to the other.
---@param cage subdiv.Mesh
---@param mesh subdiv.Mesh
---@return subdiv.Mesh[]
local function levels_between(cage, mesh)
  local count, faces = mesh:level() - cage:level(), select(3, kernel.draw_facts(mesh))
  local corners = 2 * select(2, cage:counts())
  local is_plain = mesh:scheme() == "catmull_clark" or mesh:scheme() == "loop" and select(5, kernel.draw_facts(cage)) == 3
  is_plain = is_plain and corners * 4 ^ (count - 1) <= 2 * faces and faces <= 16 * AUTOMATIC_FACES
  if count < 2 or not is_plain then
    return { cage, mesh }
  end
  local list = refinements(cage, mesh:scheme(), count)
  local last = list[count + 1]
  local function agrees(candidate)
    return candidate:area() == mesh:area() and candidate:volume() == mesh:volume()
  end
  list[count + 1] = mesh
  return (agrees(last) or agrees(last:limit())) and list or { cage, mesh }
end

---@param layer subdiv.Layer
---@param given table
---@return any[] shapes
---@return integer start The one to show first.
local function shapes_for(layer, given)
  local shape, cage, wanted = layer.value, layer.style.cage, given.levels
  if wanted then
    local list = type(wanted) == "table" and wanted or refinements(shape, given.scheme, wanted)
    return list, #list
  elseif layer.kind == "mesh" and check.kind(cage) == "mesh" and cage:level() < shape:level() then
    local list = levels_between(cage, shape)
    return list, #list
  end
  local count = given.scheme and 1 or 0
  if layer.kind == "mesh" then
    local is_cage, has_normals, faces = kernel.draw_facts(shape)
    while (given.scheme or is_cage and not has_normals and not shape:scheme()) and count < AUTOMATIC_LEVELS and faces > 0 and faces * 4 ^ (count + 1) <= AUTOMATIC_FACES do
      count = count + 1
    end
  end
  return refinements(shape, given.scheme, count), 1
end

---Turns a figure of one panel into one with a panel for each level of its first mesh or curve.
---@param figure subdiv.Figure
---@return integer start
function levels.expand(figure)
  local panel, given, place = figure.panels[1], figure.options, nil
  for i = #panel.layers, 1, -1 do
    place = is_refinable(panel.layers[i].value) and i or place
  end
  if figure.is_sheet or not place then
    if given.levels or given.scheme then
      check.fail "options 'levels' and 'scheme' need a picture of a mesh or a curve"
    end
    return 1
  end
  local layer = panel.layers[place]
  local shapes, start = shapes_for(layer, given)
  for i, shape in ipairs(shapes) do
    local style = options.merge(layer.style)
    if not style.cage and #shapes > 1 then
      style.cage, style.hides_cage = shapes[1], not given.levels or style.cage == false
      style.creases = style.creases == nil and (not style.hides_cage or start == 1) or style.creases
    end
    if shape ~= layer.value then -- these name the elements of the saved mesh, or its channels
      style.highlight = nil
      style.color_by = style.color_by and style.color_by:find "_curvature$" and style.color_by or nil
      style.cage = style.cage == true and layer.value or style.cage
    end
    local layers = table.move(panel.layers, 1, #panel.layers, 1, {})
    layers[place] = { kind = check.kind(shape), value = shape, style = style }
    figure.panels[i] = { layers = layers, view = panel.view, name = "level " .. shape:level() }
  end
  return start
end

return levels
