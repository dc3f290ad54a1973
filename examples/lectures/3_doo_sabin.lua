-- From the biquadratic splitting matrix to 9-3-3-1 and Doo-Sabin.
local sd = require "subdiv"

local folder = arg[1] or "out"

print "1. Splitting a biquadratic patch"
-- Nine points P make the patch [1 u u²] M P Mᵀ [1 v v²]ᵀ.
local patch = sd.bspline_patch {
  { { 0, 0, 0 }, { 0, 1, -2 }, { 0, 0, -4 } },
  { { 2, 1, 0 }, { 2, 2.5, -2 }, { 2, 1, -4 } },
  { { 4, 0, 0 }, { 4, 1, -2 }, { 4, 0, -4 } },
}
local M = patch:basis_matrix()
print(("M =\n%s"):format(M))

-- To keep only the half u ≤ 1/2, put u/2 for u: that scales the powers by 1, 1/2 and 1/4. The
-- result is again such a patch, on the net S P, if M S = diag(1, 1/2, 1/4) M.
local S = M:inverse() * { { 1, 0, 0 }, { 0, 1 / 2, 0 }, { 0, 0, 1 / 4 } } * M
print(("S = M⁻¹ diag(1, 1/2, 1/4) M =\n%s"):format(S))

local quarter = sd.bspline_patch(S * patch:control_points() * S:transpose())
print(("The net S P Sᵀ at (1, 1/2) gives %s,"):format((quarter:evaluate(1, 1 / 2))))
print(("and the net P at (1/2, 1/4) gives %s."):format((patch:evaluate(1 / 2, 1 / 4))))

sd.sheet {
  { patch, caption = "a patch and its 9 points" },
  { { patch, cage = false }, quarter, caption = "a quarter of it has 9 too" },
  { patch:subdivide(), caption = "the four quarters share 16" },
  frame = patch:control_mesh(),
  camera = { azimuth = 15, elevation = 58 },
  width = 1350,
  height = 440,
}:save(folder .. "/3_splitting.png")

print "\n2. The same rule in both directions"
-- Every row of S is Chaikin's 3/4 and 1/4. Used on the rows and then on the columns, it makes each
-- new point from the four corners of one cell.
local chaikin = sd.matrix { { S[1][1], S[1][2] } }
local cell = chaikin:transpose() * chaikin
print(cell)

print "\n3. Faces that are not quads"
-- So a level makes one point for each corner of each face, and nothing in that needs a grid. Doo
-- and Sabin chose weights for n corners, counted from the nearest, that are 9-3-3-1 for n = 4:
-- (n + 5)/4n, and then (3 + 2 cos(2πk/n))/4n. A popular shortcut averages the corner, the middles
-- of its two edges and the centroid. The two agree only on quads.
local function corner_weights(n, variant)
  return sd.analyze("doo_sabin", n, { variant = variant }).matrix[1]
end
for n = 3, 6 do
  for _, variant in ipairs { "cosine", "averaging" } do
    print(("n = %d, %-9s %s"):format(n, variant, sd.matrix { corner_weights(n, variant) }))
  end
end

sd.sheet {
  each = { 3, 4, 5, 6 },
  caption = "n = %s",
  draw = function(n)
    local face, weights = sd.analyze("doo_sabin", n).neighborhood, corner_weights(n, "cosine")
    local point = sd.vec(0, 0, 0)
    for k, weight in ipairs(weights) do
      point = point + face:vertex(k) * weight
    end
    return { { face, weights = weights, shading = "none", color = "#e8f1fc" }, point }
  end,
  color = "#dc2f2f",
  same_scale = false,
}:save(folder .. "/3_masks.svg")

print "\n4. A face for every face, edge and vertex"
-- Each old face shrinks, each edge opens into a quad, and each vertex into a face with as many
-- sides as it had edges. From then on every vertex has valence 4, and no new odd face appears.
local cube = sd.cube { size = 1 }
local once = cube:subdivide "doo_sabin"
for level = 0, 3 do
  local mesh = cube:subdivide("doo_sabin", level)
  print(("Level %d has %3d faces, %d of them triangles."):format(
    level, #mesh:faces(), #mesh:select("faces", { sides = 3 })))
end

local painted = once
  :paint("all", "#a3d0a5")
  :paint({ sides = 3 }, "#f2a070")
  :paint(function(center) return center:length() < 0.501 end, "#98bce6")
sd.sheet {
  { painted, caption = "from faces (blue), edges (green) and vertices (orange)" },
  { cube:subdivide("doo_sabin", 2), highlight = { faces = { sides = 3 } }, caption = "level 2" },
  { cube:subdivide("doo_sabin", 3), highlight = { faces = { sides = 3 } }, caption = "level 3" },
  { cube:subdivide("doo_sabin", 5):limit(), wire = false, caption = "the limit" },
  cage = cube,
  wire = true,
}:save(folder .. "/3_cube.png")

print "\n5. The limit"
-- The weights are the same from every corner, so a face's centroid never moves. The face shrinks
-- to it, by half at every level: the surface touches the middle of every face of every level.
-- Its normal there is (Σ cos(2πk/n) p) × (Σ sin(2πk/n) p), summed over its corners p.
local face = once:select("faces", { near = { 1, 1, 1 } })[1]
local point, normal = once:face_limit(face)
print(("The triangle at a corner shrinks to (%.4f, %.4f, %.4f),"):format(point:unpack()))
print(("where the normal is (%.4f, %.4f, %.4f)."):format(normal:unpack()))

-- The error in the volume falls to a quarter at each level, so two levels predict the limit.
local coarse = cube:subdivide("doo_sabin", 6)
local volume = (4 * coarse:subdivide("doo_sabin"):volume() - coarse:volume()) / 3
print(("A unit cube keeps a volume of %.6f = %.2f/9920."):format(volume, 9920 * volume))

print(("\nThe figures are %s/3_*.svg and .png."):format(folder))
