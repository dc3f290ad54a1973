-- The limit of a refined mesh, and evaluation anywhere, against OpenSubdiv.

local t = require "support"

local EVALUATIONS = 1e6

local function limit_row(bench)
  local cage = bench.plain(bench.mesh "spot")
  bench.row {
    name = "Catmull-Clark with UVs, then the limit with normals, Spot, level 6",
    peer = "OpenSubdiv", goal = 10, mesh = "spot",
    ours = function(spot)
      return spot:subdivide("catmull_clark", 6):limit()
    end,
    theirs = function()
      return require("peers.opensubdiv").time_refine(cage, "catmull_clark", 6, true)
    end,
  }
end

-- Bfr runs at its default approximation, which is faster than the level 10 that we agree with.
local function evaluation_row(bench)
  local car = bench.mesh "car"
  local cage, random, parameters = bench.plain(car), t.random(1), {}
  local pieces = #car:surface():sample_faces("all", { { 0, 0 } })
  for i = 1, math.ceil(EVALUATIONS / pieces) do
    parameters[i] = { random(), random() }
  end
  local bfr, pattern = require "peers.bfr", { parameters = parameters }
  local function bfr_at(level)
    return function()
      local seconds, count = bfr.time_evaluate(cage, "catmull_clark", level, pattern)
      assert(count == pieces * #parameters, "Bfr skipped some faces")
      return seconds
    end
  end
  bench.row {
    name = "A million evaluations with derivatives on the car, set-up included",
    peer = "OpenSubdiv's Bfr", goal = 2, mesh = "car", bytes = pieces * #parameters * 72,
    ours = function(fresh)
      return fresh:surface():sample_faces("all", parameters)
    end,
    theirs = bfr_at(0),
  }
  bench.note("Bfr is timed at its default approximation. At level 10 it takes %.0f ms.",
    1000 * bench.best(bfr_at(10)))
end

return function(bench)
  limit_row(bench)
  evaluation_row(bench)
end
