local kernel = require "subdiv.kernel"
local refiner = require "subdiv.analysis.refiner"

---The limit of a mesh under a scheme that a script defined, by masks derived from its matrices.
---@param entry subdiv.SchemeEntry
---@param mesh subdiv.Mesh
---@return subdiv.Mesh
return function(entry, mesh)
  return kernel.analysis_limit(entry.split, refiner(entry), mesh)
end
