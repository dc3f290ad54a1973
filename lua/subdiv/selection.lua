local class = require "subdiv.class"
local kernel = require "subdiv.kernel"
local resolve = require("subdiv.select").resolve

local Mesh = class.of "mesh"
local Selection, metatable = class.of "selection"

function Mesh:select(kind, elements)
  return resolve(self, kind, elements)
end

function Selection:list()
  return kernel.selection_list(self)
end

function Selection:kind()
  return (select(2, kernel.selection_info(self)))
end

function metatable.__len(selection)
  return (kernel.selection_info(selection))
end
