-- Makes and drops large values, in loops that give Lua's own collector next to no reason to run.

local sd = require "subdiv"

local kernel = require "subdiv.kernel"

-- Each loop makes twice as many bytes as it may hold at once.
local ALLOWED = 30 << 20

local cube, offset = sd.cube(), sd.vec(1, 0, 0)
local mesh, curve = cube:subdivide("catmull_clark", 6), sd.circle { segments = 30000 }
local surface, places = cube:surface(), {}
for i = 1, 2000 do
  places[i] = { i / 2000, 0.5 }
end
local path, page = os.tmpname(), { format = "png", width = 1200, height = 1200 }

local function held()
  return kernel.memory_in_use() + collectgarbage "count" * 1024
end

for name, make in pairs {
  meshes = function() return mesh:translate(offset) end,
  curves = function() return curve:translate(offset) end,
  surfaces = function() return mesh:translate(offset):surface() end,
  samples = function() return surface:sample_faces("all", places) end,
  selections = function() return mesh:translate(offset):select("vertices", "all") end,
  pictures = function() return sd.picture { mesh:translate(offset) } end,
  images = function() return sd.picture({ offset }):save(path, page) end,
} do
  collectgarbage()
  collectgarbage "stop"
  local before = held()
  make()
  local size = held() - before
  collectgarbage "restart"
  for round = 1, 2 * ALLOWED // size do
    make()
    assert(held() - before < ALLOWED, ("%s: %.0f bytes in round %d"):format(name, held(), round))
  end
end
os.remove(path)
