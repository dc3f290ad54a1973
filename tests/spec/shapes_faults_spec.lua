local kernel = require "subdiv.kernel"
local sd = require "subdiv"
local t = require "support"

describe("a failed allocation", function()
  local cube = sd.cube():crease("all", 1):corner({ 1 }, 1):hole { 2 }:group("top", { 4 })
    :material("top", { texture = "top.png" }):paint "red"
    :with_channel("weight", function(p) return p.y end)
  local smooth = sd.cube():subdivide "catmull_clark":limit():material { color = "blue" }
    :group("top", { 1 })
  local ring, path = sd.circle():corner({ 1 }, 1), sd.circle { radius = 5 }
  local fork = { points = { { 0, 0 }, { 1, 0 }, { 0, 1 }, { -1, -1 }, { 5, 5 } }, radius = 0.1 }
  fork.edges = { { 1, 2 }, { 1, 3 }, { 1, 4 } }

  for name, operation in pairs {
    quad_sphere = sd.quad_sphere,
    grid = sd.grid,
    disc = sd.disc,
    torus = sd.torus,
    cone = function() return sd.cone { sharpness = 1 } end,
    parametric = function() return sd.parametric(function(u, v) return { u, v } end) end,
    loft = function() return sd.loft { ring, sd.circle { segments = 5 }:translate { 0, 0, 1 } } end,
    sweep = function() return sd.sweep(ring, path, { closed = false, end_group = "end" }) end,
    skin = function() return sd.skin(fork) end,
    join = function() return sd.join { cube, smooth, t.cube() } end,
    array = function() return cube:array { count = 2, offset = { 2, 0, 0 }, weld = true } end,
    scale = function() return smooth:scale(-1):scale({ 1 }, -1) end,
    map = function() return sd.cube():map(function(p) return -p end) end,
    bend = function() return cube:bend { angle = 10 }:noise { amplitude = 0.1 } end,
    paint = function() return cube:paint("top", "blue"):material { texture = "all.png" } end,
  } do
    it("is an error in " .. name, function()
      local expected = operation()
      for n = 1, math.huge do
        kernel.fail_allocation(n)
        local ok, result = pcall(operation)
        if kernel.fail_allocation(0) > 0 then
          assert.is_true(n > 1)
          t.same_shape(expected, result, 0)
          break
        end
        assert.is_false(ok)
        assert.matches("memory", result)
      end
    end)
  end
end)
