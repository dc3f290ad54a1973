local cages = require "support.limit_cages"
local kernel = require "subdiv.kernel"

describe("running out of memory", function()
  local cage = cages.random(3, "catmull_clark"):rules { decay = "chaikin", uv = "corners_plus1" }
  cage = cage:crease({ cage:edges()[1] }, 2.5):group("part", { 1 })
    :group("seam", { cage:edges()[2] }, { kind = "edges" })
  local grids = cage:rules({ decay = "uniform" }):subdivide("catmull_clark", 3)
  local function fresh()
    return kernel.without_adjacency(cage)
  end
  local operations = {
    limit = function() return fresh():limit():vertex(2) end,
    ["limit on grids"] = function() return grids:limit():vertex(2) end,
    limit_tangents = function() return fresh():limit_tangents()[2] end,
    interpolate = function() return cages.house():subdivide("bilinear"):interpolate "catmull_clark"
      :vertex(2) end,
    tessellate = function() return fresh():surface():tessellate({ tolerance = 0.1 }):vertex(2) end,
    sample_faces = function()
      local samples = fresh():surface():sample_faces("all", { { 0.1, 0.2 } })
      return samples:uvs()[1] + samples:normals()[1] * samples:channel("values")[1][4]
    end,
    displace = function() return fresh():displace(1):map({ 2 }, function() return { 1, 1 } end)
      :vertex(1) end,
  }
  for _, name in ipairs(require("subdiv.check").keys(operations)) do
    it("is an error, and leaks nothing, in " .. name, function()
      local expected, failures = operations[name](), 0
      collectgarbage()
      local before = kernel.memory_in_use()
      repeat
        kernel.fail_allocation(failures + 1)
        local ok, result = pcall(operations[name])
        local has_failed = kernel.fail_allocation(0) == 0
        assert(has_failed and not ok and result:find "memory" or ok and result == expected, result)
        failures = failures + 1
      until not has_failed
      assert(failures > 2)
      collectgarbage()
      assert.equal(before, kernel.memory_in_use())
    end)
  end
end)
