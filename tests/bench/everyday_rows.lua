-- Jobs that have no peer here, but that a modeler waits for.

local sd = require "subdiv"

return function(bench)
  local extruding = bench.time(function()
    local mesh = sd.cube():group("top", { normal = "y" })
    for _ = 1, 1000 do
      mesh = mesh:extrude("top", { distance = 0.1 })
    end
  end)
  bench.note("A thousand extrusions in a row, from a cube: %.2f s.", extruding)

  local function car()
    return bench.mesh("car"):subdivide("catmull_clark", 5)
  end
  local drawing = bench.time(function(fresh)
    fresh:save(bench.scratch .. "/car.png")
  end, car)
  bench.note("A PNG of the car at level 5, %d faces: %.2f s.", select(3, car():counts()), drawing)
end
