-- Seeded random cages, about 2 units across:
--   random_cage(seed, { triangles =, closed =, non_manifold =, tags =, rules =, uvs = })
-- With no option set, the cage is an untagged manifold of mixed faces that may have boundaries.

local sd = require "subdiv"
local t = require "support"

local function lattice(columns, rows, wraps)
  local vertices, faces = {}, {}
  local width, height = columns + (wraps and 0 or 1), rows + (wraps and 0 or 1)
  local function at(i, j)
    return j % height * width + i % width + 1
  end
  for j = 0, height - 1 do
    for i = 0, width - 1 do
      local a, b = 2 * math.pi * i / columns, 2 * math.pi * j / rows
      local radius = 0.8 + 0.3 * math.cos(b)
      vertices[at(i, j)] = wraps and sd.vec(radius * math.cos(a), radius * math.sin(a),
        0.3 * math.sin(b))
        or sd.vec(2 * i / columns - 1, 2 * j / rows - 1, 0)
      if i < columns and j < rows then
        faces[#faces + 1] = { at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1) }
      end
    end
  end
  return sd.mesh { vertices = vertices, faces = faces }
end

local function starting_shape(random, closed)
  local choice = random(closed and 4 or 6)
  if choice <= 3 then
    local solid = ({ t.cube, t.octahedron, t.tetrahedron })[choice]()
    return random() < 0.4 and solid:subdivide "bilinear" or solid
  end
  return choice == 4 and lattice(2 + random(3), 2 + random(2), true)
    or lattice(random(4), random(4))
end

-- Edits of { vertices =, faces = } that keep a manifold a manifold.

local function poke_face(cage, random)
  local face, sum = table.remove(cage.faces, random(#cage.faces)), sd.vec(0, 0, 0)
  for k, vertex in ipairs(face) do
    sum = sum + cage.vertices[vertex]
    table.insert(cage.faces, { vertex, face[k % #face + 1], #cage.vertices + 1 })
  end
  table.insert(cage.vertices, sum / #face)
end

local function random_edge(cage, random)
  local face = cage.faces[random(#cage.faces)]
  local k = random(#face)
  return face[k], face[k % #face + 1]
end

local function split_edge(cage, random)
  local a, b = random_edge(cage, random)
  table.insert(cage.vertices, (cage.vertices[a] + cage.vertices[b]) / 2)
  for _, face in ipairs(cage.faces) do
    for k = #face, 1, -1 do
      local from, to = face[k], face[k % #face + 1]
      if (from == a and to == b) or (from == b and to == a) then
        table.insert(face, k + 1, #cage.vertices)
      end
    end
  end
end

-- Only a face that touches no boundary, since two boundaries at a vertex are not manifold.
local function remove_face(cage, random)
  local edges, index = {}, random(#cage.faces)
  for _, face in ipairs(cage.faces) do
    for k, vertex in ipairs(face) do
      edges[vertex] = edges[vertex] or {}
      edges[vertex][face[k % #face + 1]] = true
    end
  end
  for _, vertex in ipairs(cage.faces[index]) do
    for other in pairs(edges[vertex]) do
      if not edges[other][vertex] then
        return
      end
    end
  end
  table.remove(cage.faces, index)
end

-- Edits that break it. None changes the size of a face.
local BREAKAGES = {
  function(cage, random) -- a fin
    local a, b = random_edge(cage, random)
    table.insert(cage.vertices, cage.vertices[a] + { 0.3, 0.4, 0.5 })
    table.insert(cage.faces, { a, b, #cage.vertices })
  end,
  function(cage, random) -- a reversed face
    local face = cage.faces[random(#cage.faces)]
    for k = 1, #face // 2 do
      face[k], face[#face + 1 - k] = face[#face + 1 - k], face[k]
    end
  end,
  function(cage, random) -- two vertices made one, which leaves the other unused
    local gone, kept = random(#cage.vertices), random(#cage.vertices)
    for _, face in ipairs(cage.faces) do
      for k, vertex in ipairs(face) do
        face[k] = vertex == gone and kept or vertex
      end
    end
  end,
  function(cage, random) -- a missing face, wherever it is
    table.remove(cage.faces, #cage.faces > 1 and random(#cage.faces) or 2)
  end,
}

-- Eighths are exact in OpenSubdiv's floats, so both sides agree on when a tag runs out.
local function random_sharpness(random)
  local kind = random(4)
  return kind == 1 and math.huge or kind == 2 and random(3) or random(28) / 8
end

local function add_tags(mesh, random)
  local vertices, _, faces = mesh:counts()
  local density = random() * 0.6
  for _, edge in ipairs(mesh:edges()) do
    if random() < density then
      mesh = mesh:crease({ edge }, random_sharpness(random))
    end
  end
  for _ = 2, random(4) do
    mesh = mesh:corner({ random(vertices) }, random_sharpness(random))
  end
  return random() < 0.3 and mesh:hole { random(faces) } or mesh
end

local function add_rules(mesh, random)
  local function any(choices)
    return choices[random(#choices)]
  end
  return mesh:rules {
    boundary = any { "edge_and_corner", "edge_only", "edge_only", "none" },
    uv = any { "none", "corners_only", "corners_plus1", "corners_plus2", "boundaries", "all" },
    decay = any { "uniform", "uniform", "chaikin" },
    triangles = any { "catmull_clark", "smooth" },
  }
end

-- Islands of faces, and stray corners that open short seams within them.
local function add_uvs(mesh, random)
  local uvs, known, face_uvs, islands = {}, {}, mesh:faces(), random(3)
  for f, face in ipairs(face_uvs) do
    local island = random() < 0.2 and random(islands) or f * islands // (#face_uvs + 1) + 1
    for k, vertex in ipairs(face) do
      local key = random() < 0.04 and -#uvs - 1 or vertex * 4 + island
      if not known[key] then
        uvs[#uvs + 1] = { random(), random() }
        known[key] = #uvs
      end
      face[k] = known[key]
    end
  end
  return mesh:with_uvs(uvs, face_uvs)
end

return function(seed, options)
  options = options or {}
  local random = t.random(seed * 7919 + 1)
  local mesh = starting_shape(random, options.closed)
  mesh = options.triangles and mesh:triangulate() or mesh
  local cage = { vertices = mesh:vertices(), faces = mesh:faces() }
  for _ = 1, random() < 0.3 and 0 or random(5) do
    (not options.triangles and random() < 0.5 and split_edge or poke_face)(cage, random)
  end
  for _ = 1, options.closed and 0 or random(3) - 1 do
    remove_face(cage, random)
  end
  for _ = 1, options.non_manifold and random(3) or 0 do
    BREAKAGES[random(#BREAKAGES)](cage, random)
  end
  for i, point in ipairs(cage.vertices) do
    cage.vertices[i] = point + sd.vec(random() - 0.5, random() - 0.5, random() - 0.5) * 0.2
  end
  mesh = sd.mesh(cage)
  mesh = options.tags and add_tags(mesh, random) or mesh
  mesh = options.rules and add_rules(mesh, random) or mesh
  return options.uvs and add_uvs(mesh, random) or mesh
end
