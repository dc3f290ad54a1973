-- Turns whatever a script gave for elements into a selection value.

local check = require "subdiv.check"
local kernel = require "subdiv.kernel"

---@alias subdiv.Elements integer[]|integer[][]|string|function|subdiv.Selection

local select = {}

---@param mesh subdiv.Mesh
---@param kind "vertices"|"edges"|"faces"
---@param elements subdiv.Elements
---@return subdiv.Selection
function select.resolve(mesh, kind, elements)
  if check.kind(elements) == "selection" then
    return elements
  elseif elements == "all" or type(elements) == "function" then
    local list = {}
    for i, item in ipairs(kernel[kind](mesh)) do
      local element = kind == "edges" and item or i
      list[#list + 1] = (elements == "all" or elements(element)) and element or nil
    end
    elements = list
  elseif type(elements) == "string" then
    return kernel.select_group(mesh, elements)
      or check.unknown("group", elements, (kernel.groups(mesh)))
  end
  return kernel.select_list(mesh, kind, elements)
end

---The same, with a warning when nothing is selected.
---@param mesh subdiv.Mesh
---@param kind "vertices"|"edges"|"faces"
---@param elements subdiv.Elements
---@return subdiv.Selection
function select.operand(mesh, kind, elements)
  local selection = select.resolve(mesh, kind, elements)
  if #selection == 0 then
    check.warn("the selection of %s is empty", kind)
  end
  return selection
end

return select
