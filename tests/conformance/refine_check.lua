-- Catmull-Clark, Loop and bilinear against OpenSubdiv in double precision.

local UV_RULES = { "none", "corners_only", "corners_plus1", "corners_plus2", "boundaries", "all" }
local RANDOM_CAGES = tonumber(os.getenv "RANDOM_CAGES") or 150

-- OpenSubdiv keeps sharpness, and the weights made from it, in floats.
local function tolerance_for(cage)
  return #cage.creases + #cage.corners > 0 and 1e-6 or 1e-12
end

return function(conformance)
  local opensubdiv = require "peers.opensubdiv"

  local function compare(mesh, scheme, levels, level_by_level)
    local cage, size = conformance.plain(mesh), conformance.size(mesh)
    local theirs = opensubdiv.refine(cage, scheme, levels)
    for _ = 1, level_by_level and levels or 1 do
      mesh = mesh:subdivide(scheme, level_by_level and 1 or levels)
    end
    local ours, tolerance = conformance.plain(mesh), tolerance_for(cage)
    assert(ours.edges == theirs.edges,
      ("%d edges, but expected %d"):format(ours.edges, theirs.edges))
    for i = 1, #cage.vertices do
      local gap = ours.vertices[i]:distance(theirs.vertices[i])
      assert(gap <= tolerance * size, ("vertex %d is off by %g"):format(i, gap))
    end
    return conformance.same_faces(theirs, ours, size, tolerance)
  end

  for _, cage in ipairs(conformance.cages) do
    local tagged = tolerance_for(cage.mesh:tags()) > 1e-12 and "with" or "without"
    local section = "OpenSubdiv, level 3, given cages " .. tagged .. " sharpness"
    conformance.case(section, cage.name, function()
      return compare(cage.mesh:with_uvs(false), cage.scheme, 3)
    end)
    section = "OpenSubdiv, UVs under six rules, given cages"
    for _, rule in ipairs(cage.mesh:uvs() and UV_RULES or {}) do
      conformance.case(section, cage.name .. " " .. rule, function()
        return compare(cage.mesh:rules { uv = rule }, cage.scheme, 3)
      end)
    end
  end

  local KINDS = {
    { "untagged", { rules = true } },
    { "tagged", { rules = true, tags = true } },
    { "tagged, non-manifold", { rules = true, tags = true, non_manifold = true } },
    { "tagged, with UVs", { rules = true, tags = true, uvs = true } },
    { "non-manifold, with UVs", { rules = true, tags = true, uvs = true, non_manifold = true } },
  }
  for _, scheme in ipairs { "catmull_clark", "loop", "bilinear" } do
    for _, kind in ipairs(KINDS) do
      kind[2].triangles = scheme == "loop"
      local section = ("OpenSubdiv, %s, random: %s"):format(scheme, kind[1])
      for seed = 1, scheme == "bilinear" and RANDOM_CAGES // 5 or RANDOM_CAGES do
        conformance.case(section, "seed " .. seed, function()
          return compare(conformance.random_cage(seed, kind[2]), scheme, 3, seed % 3 == 0)
        end)
      end
    end
  end
end
