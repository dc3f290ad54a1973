-- A hybrid crease: edges that stay sharp for some levels and are then smoothed become fillets.

local sd = require "subdiv"

local folder = arg[1] or "out"

local cage = sd.cube { size = 2 }
  :group("top", { normal = { 0, 1, 0 } })
  :inset("top", { distance = 0.3 })
  :extrude("top", { distance = 1.5 })
  :crease({ border_of = "top" }, math.huge)

local tower = cage:subdivide {
  { "catmull_clark", levels = 2, creases = "sharp" },
  { "catmull_clark", levels = 3, creases = "smooth" },
}:limit()

tower:save(folder .. "/demo.obj")
tower:save(folder .. "/demo.png", { cage = cage })
tower:save(folder .. "/demo.html", { cage = cage })

print(("Subdivided a cage of %d faces into %d, and wrote"):format(
  select(3, cage:counts()), select(3, tower:counts())))
print(("  %s/demo.obj   the mesh"):format(folder))
print(("  %s/demo.png   a picture of it in its cage"):format(folder))
print(("  %s/demo.html  a page to turn it round in a browser"):format(folder))
