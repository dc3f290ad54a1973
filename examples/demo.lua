-- A hybrid crease: edges that stay sharp for some levels and are then smoothed become fillets.

local sd = require "subdiv"

local folder = arg[1] or "out"

-- A six-way pipe fitting: an arm from each face of a cube, with a socket sunk into its end.
local cage = sd.cube { size = 2 }
  :group("ends", "all")
  :extrude("ends", { distance = 1.5, individual = true })
  :inset("ends", { distance = 0.3, group = "rims" })
  :extrude("ends", { distance = -1.5 })
  :crease({ border_of = "rims" }, math.huge)

local fitting = cage:subdivide {
  { "catmull_clark", levels = 2, creases = "sharp" },
  { "catmull_clark", levels = 2, creases = "smooth" },
}:limit()

fitting:save(folder .. "/demo.obj")
fitting:save(folder .. "/demo.png", { cage = cage, hidden = "none", line_width = 0.6 })
fitting:save(folder .. "/demo.html", { cage = cage })

print(("Subdivided a cage of %d faces into %d, and wrote"):format(
  select(3, cage:counts()), select(3, fitting:counts())))
print(("  %s/demo.obj   the mesh"):format(folder))
print(("  %s/demo.png   a picture of it in its cage"):format(folder))
print(("  %s/demo.html  a page to turn it round in a browser"):format(folder))
