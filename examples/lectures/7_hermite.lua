-- Hermite triangles: the parameter λ, the singular cases, and where G1 fails.
local sd = require "subdiv"

local folder = arg[1] or "out"

local function triangle(vertices, normals)
  return sd.mesh { vertices = vertices, faces = { { 1, 2, 3 } }, normals = normals }
end

print "1. A new point and normal for each edge"
-- This scheme refines points and normals together, and an edge looks only at its own ends. Project
-- the edge into the tangent plane at each end, and go λ times its length that way. That gives a
-- cubic Bézier curve. Its middle is the new point, and the mean normal, made square to the curve
-- there, is the new normal.
local function edge_curve(a, normal_a, b, normal_b, lambda)
  local function handle(from, normal, to)
    local chord = to - from
    return from + (chord - normal * chord:dot(normal)):unit() * lambda * chord:length()
  end
  return sd.bezier_curve { a, handle(a, normal_a, b), handle(b, normal_b, a), b }
end

local function middle(curve, normal_a, normal_b)
  local tangent, mean = curve:tangent(1 / 2), (normal_a + normal_b) / 2
  return curve:evaluate(1 / 2), (mean - tangent * mean:dot(tangent)):unit()
end

local A, B, C = sd.vec(0, 0, 0), sd.vec(2, 0, 0), sd.vec(0.5, 1.5, 0.25)
local nA, nB, nC = sd.vec(-1, -2, 4):unit(), sd.vec(2, -1, 5):unit(), sd.vec(0, 3, 4):unit()
local function report(source, point, normal)
  print(("%-8s point  (%.9f, %.9f, %.9f)"):format(source, point:unpack()))
  print(("%-8s normal (%.9f, %.9f, %.9f)"):format(source, normal:unpack()))
end
report("By hand:", middle(edge_curve(A, nA, B, nB, 1 / 3), nA, nB))
local once = triangle({ A, B, C }, { nA, nB, nC }):subdivide "hermite"
local new = once:select("vertices", { near = A:lerp(B, 1 / 2) })[1]
report("Library:", once:vertex(new), once:normal(new))

print "\n2. The parameter λ"
-- At 0 the new points are midpoints. Near 1/3, radial normals give almost a sphere. More bulges.
local lambdas = { { 0.1, "0.1" }, { 1 / 3, "⅓" }, { 0.5, "½" } }
local left, right = sd.vec(-1, 1, 0):unit(), sd.vec(1, 2, 0):unit()
sd.sheet {
  each = lambdas,
  draw = function(lambda)
    local curve = edge_curve(A, left, B, right, lambda[1])
    local point, normal = middle(curve, left, right)
    return {
      curve,
      sd.arrow(A, A + left * 0.6, { color = "#22884a" }),
      sd.arrow(B, B + right * 0.6, { color = "#22884a" }),
      sd.arrow(point, point + normal * 0.6),
      sd.label(A, "A", { side = "below" }),
      sd.label(B, "B", { side = "below" }),
      { point, color = "#dc2f2f" },
      caption = "λ = " .. lambda[2],
    }
  end,
  width = 1260,
}:save(folder .. "/7_edge.svg")

local function radial(mesh)
  return mesh:with_normals(mesh:vertices())
end
local balls = { shading = "flat", camera = { azimuth = 24, elevation = 16 } }
for i, lambda in ipairs { { 0, "0" }, { 0.2, "0.2" }, { 1 / 3, "⅓" }, { 0.5, "½" } } do
  local ball = radial(sd.octahedron()):subdivide("hermite", 5, { lambda = lambda[1] })
  print(("λ = %.3f: the octahedron fills %5.1f%% of its sphere."):format(
    lambda[1], 100 * ball:volume() / (4 / 3 * math.pi)))
  balls[i] = { ball, caption = "λ = " .. lambda[2] }
end
sd.sheet(balls):save(folder .. "/7_lambda.png")

print "\n3. The singular cases"
-- The rule normalises several vectors, and has no answer when one of them is zero. Normals on
-- opposite sides of a triangle escape all these cases, but they fold the surface.
local up, flat = { 0, 0, 1 }, { { 0, 0, 0 }, { 2, 0, 0 }, { 1, 2, 0 } }
for _, case in ipairs {
  { "A zero normal", flat, { { 0, 0, 0 }, up, up } },
  { "An edge of no length", { flat[1], flat[1], flat[3] }, { up, up, up } },
  { "A normal along its edge", flat, { { 1, 0, 0 }, up, up } },
  { "Opposite normals", flat, { { 0, 1, 0 }, { 0, -1, 0 }, up } },
  { "A mean normal along the tangent", flat, { { 1, 1, 0 }, { 1, -1, 0 }, up }, lambda = 0 },
  { "A curve that stops dead", flat, { up, up, up }, lambda = 1 },
} do
  local mesh = triangle(case[2], case[3])
  local _, message = pcall(mesh.subdivide, mesh, "hermite", 1, { lambda = case.lambda })
  print(("%s:\n  %s"):format(case[1], message:gsub("^.-:%d+: ", "")))
end

print "\n4. Is it smooth?"
-- The scheme is often called G1, because every vertex has a normal. But the faces need not settle
-- down square to it. On a smooth surface the largest angle between two faces tends to 0.
local obtuse = triangle({ A, B, { 1, 0.5, 0 } }, { up, up, { 0, 0.1, 1 } })
local icosahedron = radial(sd.icosahedron())
print "level  icosahedron  obtuse triangle"
for level = 1, 7, 3 do
  print(("%5d %11.3f° %15.3f°"):format(level,
    icosahedron:subdivide("hermite", level):max_dihedral(),
    (obtuse:subdivide("hermite", level):max_dihedral())))
end

-- In a nearly flat triangle with angles α, β and γ, each level multiplies the error in the slope of
-- the central child by (5 + 3 √(1 - 8 cos α cos β cos γ))/8. That passes 1 at a right angle.
local function growth(apex)
  local base = math.rad(180 - apex) / 2
  return (5 + 3 * math.sqrt(math.abs(1 - 8 * math.cos(math.rad(apex)) * math.cos(base) ^ 2))) / 8
end

local function isosceles(apex, tilt)
  return triangle({ A, B, { 1, 1 / math.tan(math.rad(apex) / 2), 0 } }, { up, up, { 0, tilt, 1 } })
end

print " apex  predicted  measured, from level 6 to 7"
for _, apex in ipairs { 60, 90, 110, 130 } do
  local coarse = isosceles(apex, 1e-4):subdivide("hermite", 6)
  local measured = coarse:subdivide("hermite"):max_dihedral() / coarse:max_dihedral()
  print(("%4d° %10.3f %9.3f"):format(apex, growth(apex), measured))
end

-- Colour every vertex by how far the faces round it lean from its normal.
local function with_lean(mesh)
  local lean = {}
  for face, corners in ipairs(mesh:faces()) do
    for _, vertex in ipairs(corners) do
      lean[vertex] = math.max(lean[vertex] or 0, mesh:normal(vertex):angle(mesh:face_normal(face)))
    end
  end
  return mesh:with_channel("degrees", lean)
end

local leaning = { color_by = "degrees", range = { 0, 10 }, shading = "none", camera = "front" }
for _, shape in ipairs { { "acute", 70 }, { "obtuse", 110 } } do
  for level = 2, 6, 2 do
    local mesh = with_lean(isosceles(shape[2], 0.15):subdivide("hermite", level))
    local caption = ("%s, level %d: folds of %.1f°"):format(shape[1], level, mesh:max_dihedral())
    leaning[#leaning + 1] = { mesh, caption = caption }
  end
end
sd.sheet(leaning):save(folder .. "/7_not_g1.png", { width = 1260, height = 700 })

print(("\nThe figures are %s/7_*.svg and .png."):format(folder))
