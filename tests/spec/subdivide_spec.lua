-- Catmull-Clark, Loop and bilinear by value. `make conformance` compares them with OpenSubdiv.

local kernel = require "subdiv.kernel"
local random_cage = require "support.random_cage"
local sd = require "subdiv"
local t = require "support"

local A, B, C, D = { 0, 0, 0 }, { 8, 0, 0 }, { 8, 8, 0 }, { 0, 8, 0 }

local function has_vertex(mesh, point)
  assert.truthy(t.find_vertex(mesh, point), "no vertex at " .. tostring(sd.vec(point)))
end

local function lifted_grid()
  local vertices = {}
  for i = 0, 8 do
    vertices[i + 1] = { i % 3 * 4, i // 3 * 4, i == 1 and 4 or 0 }
  end
  return sd.mesh { vertices = vertices,
    faces = { { 1, 2, 5, 4 }, { 2, 3, 6, 5 }, { 4, 5, 8, 7 }, { 5, 6, 9, 8 } } }
end

local function one_by_one(mesh, scheme, levels, options)
  for _ = 1, levels do
    mesh = mesh:subdivide(scheme, 1, options)
  end
  return mesh
end

-- The limit of the volume, by Richardson's extrapolation from levels 6 and 7.
local function limit_volume(mesh, scheme, edge)
  return (4 * mesh:subdivide(scheme, 7):volume() - mesh:subdivide(scheme, 6)
    :volume()) / 3 / edge ^ 3
end

describe("Catmull-Clark", function()
  it("gives the cube's known points and volume", function()
    local mesh = t.cube():subdivide "catmull_clark"
    t.near({ 5 / 9, 5 / 9, 5 / 9 }, mesh:vertex(8))
    has_vertex(mesh, { 0.75, 0.75, 0 })
    has_vertex(mesh, { 1, 0, 0 })
    t.near(0.3275523791, limit_volume(t.cube(), "catmull_clark", 2), 3e-8)
  end)

  it("handles a vertex of valence 2, with and without a sharp edge", function()
    local cage = sd.mesh { vertices = { A, B, C, D, { 4, 4, 2 } },
      faces = { { 1, 2, 3, 5 }, { 1, 5, 3, 4 } } }
    local mesh = cage:subdivide "catmull_clark"
    assert.same({ 13, 20, 8 }, { mesh:counts() })
    t.near({ 4, 4, 0.25 }, mesh:vertex(5))
    mesh = cage:crease({ { 1, 5 } }, math.huge):subdivide "catmull_clark"
    t.near({ 4, 4, 0.25 }, mesh:vertex(5))
    has_vertex(mesh, { 2, 2, 1 })
  end)

  it("keeps one triangle's outline", function()
    local mesh = sd.mesh({ vertices = { A, B, C }, faces = { { 1, 2, 3 } } })
      :subdivide("catmull_clark", 2)
    assert.same({ 19, 30, 12 }, { mesh:counts() })
    t.near(32, mesh:area())
  end)

  it("leaves an unused vertex where it is", function()
    local vertices = t.cube():vertices()
    vertices[9] = { 9, 9, 9 }
    local cage = sd.mesh { vertices = vertices, faces = t.cube():faces() }
    t.near({ 5 / 9, 5 / 9, 5 / 9 }, cage:subdivide("catmull_clark"):vertex(8))
    assert.equal(sd.vec(9, 9, 9), cage:subdivide("catmull_clark", 3):vertex(9))
  end)

  it("makes an edge of three quads sharp", function()
    local mesh = sd.mesh {
      vertices = { A, { 0, 0, 2 }, { 4, 0, 0 }, { 4, 0, 2 }, { 0, 4, 0 }, { 0, 4, 2 }, { 3, 3, 0 },
        { 3, 3, 2 } },
      faces = { { 1, 2, 4, 3 }, { 1, 2, 6, 5 }, { 2, 1, 7, 8 } },
    }:subdivide("catmull_clark", 2)
    for z = 0, 2, 0.5 do
      has_vertex(mesh, { 0, 0, z })
    end
  end)

  it("warns of a reversed face, which orient mends", function()
    local faces = t.cube():faces()
    faces[3] = { 5, 6, 2, 1 }
    local cage = sd.mesh { vertices = t.cube():vertices(), faces = faces }
    assert.matches("subdivide_spec.lua:%d+: warning: .*winding of face 3", (t.warnings(function()
      cage:subdivide "catmull_clark"
    end)))
    t.same_shape(t.cube():subdivide "catmull_clark", cage:orient():subdivide "catmull_clark")
  end)

  it("weights triangles by 0.47 under the smooth rule", function()
    local mesh = t.octahedron():rules({ triangles = "smooth" }):subdivide "catmull_clark"
    has_vertex(mesh, { 0.03 + 0.94 / 3, 0.03 + 0.94 / 3, 0 })
  end)
end)

describe("boundary rules", function()
  local function refined(rule, levels)
    return lifted_grid():rules({ boundary = rule }):subdivide("catmull_clark", levels)
  end

  it("smooth the border, and hold or round its corners", function()
    t.near({ 4, 0, 3 }, refined("edge_and_corner"):vertex(2))
    t.near({ 0, 0, 0 }, refined("edge_and_corner"):vertex(1))
    t.near({ 0.5, 0.5, 0.5 }, refined("edge_only"):vertex(1))
  end)

  it("keep a fixed border where it is, at every level", function()
    local mesh = refined("fixed", 3)
    for x = 0, 8, 0.5 do
      has_vertex(mesh, { x, 0, 4 - math.abs(x - 4) })
    end
  end)

  it("make holes of the faces at the border under none", function()
    local grid = sd.mesh({ vertices = { A, B, C, D }, faces = { { 1, 2, 3, 4 } } })
      :subdivide("bilinear", 2)
    t.near(16, grid:rules({ boundary = "none" }):subdivide("catmull_clark", 2):area())
    t.near(64, grid:rules({ boundary = "none" }):subdivide("bilinear", 2):area())
  end)
end)

describe("Loop", function()
  it("gives the octahedron's points and the known volumes", function()
    local mesh = t.octahedron():subdivide "loop"
    t.near({ 1 - (5 / 8 - 9 / 64), 0, 0 }, mesh:vertex(1))
    has_vertex(mesh, { 3 / 8, 3 / 8, 0 })
    t.near(0.00455169559584, limit_volume(t.tetrahedron(), "loop", math.sqrt(8)), 3e-8)
    t.near(0.1074289334, limit_volume(t.octahedron(), "loop", math.sqrt(2)), 3e-8)
  end)

  it("has the weights of the split-and-average form at every valence", function()
    for n = 3, 14 do
      local vertices, faces = { { 0, 0, 1 } }, {}
      for k = 1, n do
        vertices[k + 1] = { math.cos(2 * math.pi * k / n), math.sin(2 * math.pi * k / n), 0 }
        faces[k] = { 1, k + 1, k % n + 2 }
      end
      local beta = 5 / 4 - (3 + 2 * math.cos(2 * math.pi / n)) ^ 2 / 32
      local alpha = n * (1 - beta) / beta
      local mesh = sd.mesh({ vertices = vertices, faces = faces }):subdivide "loop"
      t.near((alpha + n / 2) / (alpha + n), mesh:vertex(1).z, 1e-15)
    end
  end)

  it("holds corners of one face, and tagged ones", function()
    local cage = sd.mesh { vertices = { A, B, C, D }, faces = { { 1, 2, 3 }, { 1, 3, 4 } } }
    local mesh = cage:subdivide "loop"
    assert.same({ sd.vec(1, 1, 0), sd.vec(B), sd.vec(7, 7, 0), sd.vec(D) },
      { table.unpack(mesh:vertices(), 1, 4) })
    mesh = cage:corner("all", math.huge):subdivide("loop", 3)
    assert.same(cage:vertices(), { table.unpack(mesh:vertices(), 1, 4) })
  end)
end)

describe("creases", function()
  it("take the cube's corner to the known limits", function()
    for sharpness, limit in pairs { [0.5] = 0.625, [1] = 0.75, [2] = 0.875, [2.5] = 0.90625,
      [3] = 0.9375 } do
      local mesh = t.cube():crease("all", sharpness):subdivide("catmull_clark", 4)
      local sum = 9 * mesh:vertex(8).x
      for _, face in ipairs(mesh:faces()) do
        for k, vertex in ipairs(face) do
          if vertex == 8 then
            sum = sum + 4 * mesh:vertex(face[k % 4 + 1]).x + mesh:vertex(face[(k + 1) % 4 + 1]).x
          end
        end
      end
      t.near(limit, sum / 24)
    end
  end)

  it("keep the cube a cube when infinite", function()
    for levels = 1, 5 do
      t.near(8, t.cube():crease("all", math.huge):subdivide("catmull_clark", levels):volume())
    end
  end)

  it("fall by one a level, or average along the crease under Chaikin's decay", function()
    local cage = t.cube():crease({ { 1, 2 } }, 4):crease({ { 2, 4 } }, 2):corner({ 8 }, 2.5)
    local function halves_at_2(mesh)
      local first, second = mesh:tags().creases[2], mesh:tags().creases[3]
      assert.same({ 2, 2 }, { first[1], second[1] })
      return { math.max(first[3], second[3]), math.min(first[3], second[3]) }
    end
    assert.same({ 3, 1 }, halves_at_2(cage:subdivide "catmull_clark"))
    assert.same({ 2.5, 1.5 }, halves_at_2(cage:rules({ decay = "chaikin" })
      :subdivide "catmull_clark"))
    assert.equal(0.5, cage:subdivide("catmull_clark", 2):sharpness(8))
  end)

  it("of whole sharpness s equal s sharp levels and then smooth ones", function()
    for _, scheme in ipairs { "catmull_clark", "loop" } do
      local cage = random_cage(4, { triangles = scheme == "loop" })
      local edges = { table.unpack(cage:edges(), 1, 7) }
      t.same_shape(cage:crease(edges, 2):subdivide(scheme, 3), cage:crease(edges, 0.1):subdivide {
        { scheme, levels = 2, creases = "sharp" },
        { scheme, creases = "smooth" },
      })
    end
  end)

  it("keep their tags when sharp, and lose them when smooth", function()
    local cage = t.cube():crease({ { 1, 2 } }, 0.5):hole { 1 }
    local tags = cage:subdivide("catmull_clark", 2, { creases = "sharp" }):tags()
    assert.same({ 4, 0.5, 16 }, { #tags.creases, tags.creases[4][3], #tags.holes })
    local smooth = cage:subdivide("catmull_clark", 2, { creases = "smooth" })
    t.same_shape(t.cube():subdivide("catmull_clark", 2), smooth)
    assert.same({ 0, 16 }, { #smooth:tags().creases, #smooth:tags().holes })
  end)
end)

describe("a plan", function()
  it("runs schemes and functions in order, and records the level", function()
    local mesh = t.cube():subdivide { { "bilinear", levels = 2 }, t.cube().triangulate, "loop" }
    t.same_shape(t.cube():subdivide("bilinear", 2):triangulate():subdivide "loop", mesh)
    assert.same({ 3, "loop" }, { mesh:level(), mesh:scheme() })
    t.same_shape(t.cube(), t.cube():subdivide("catmull_clark", 0))
    t.same_shape(t.cube():subdivide("bilinear", 2), t.cube():subdivide { "bilinear", levels = 2 })
  end)

  it("is checked whole, and refused with its size, before any step runs", function()
    local function never()
      error "a step ran"
    end
    t.fails(function() t.cube():subdivide { never, "lop" } end, "'lop'")
    t.fails(function() t.cube():subdivide("catmull_clark", 20) end, "6597069766656 faces", "bytes")
    t.fails(function() t.cube():subdivide("catmull_clark", 1000000) end, "faces", "bytes")
    t.fails(function()
      t.cube():subdivide { { "bilinear", levels = 10 }, { "catmull_clark", levels = 10 } }
    end, "6597069766656 faces")
  end)
end)

-- The same values in any order: each is the list of numbers that `describe` gives for an element.
local function same_lists(a, b, describe)
  local function sums(mesh)
    local list = {}
    for _, numbers in ipairs(describe(mesh)) do
      local sum = 0
      for k, number in ipairs(numbers) do
        sum = sum + math.min(number, 10) * math.sqrt(k + 1)
      end
      list[#list + 1] = sum
    end
    table.sort(list)
    return list
  end
  local expected, actual = sums(a), sums(b)
  assert.equal(#expected, #actual)
  t.near(expected, actual, 1e-11)
end

local function everything_carried(mesh)
  local list, points, tags = {}, mesh:vertices(), mesh:tags()
  local function add(point, ...)
    list[#list + 1] = { point.x, point.y, point.z, ... }
  end
  for f, face in ipairs(mesh:faces()) do
    for k, vertex in ipairs(face) do
      add(points[vertex] + 3 * mesh:face_center(f), mesh:uv(f, k):unpack())
    end
  end
  for i, point in ipairs(points) do
    add(point, mesh:channel("one", i), mesh:sharpness(i), table.unpack(mesh:channel("four", i)))
  end
  for _, crease in ipairs(tags.creases) do
    add(points[crease[1]] + points[crease[2]], crease[3])
  end
  for _, edge in ipairs(mesh:select("edges", "line"):list()) do
    add(points[edge[1]] + points[edge[2]])
  end
  for mark, faces in ipairs { tags.holes, mesh:select("faces", "patch"):list() } do
    for _, face in ipairs(faces) do
      add(mesh:face_center(face), mark)
    end
  end
  return list
end

describe("the grid path", function()
  for _, scheme in ipairs { "catmull_clark", "loop", "bilinear", "midpoint" } do
    it("equals the general path on random tagged cages under " .. scheme, function()
      t.warnings(function()
        for seed = 1, scheme:find "^[cl]" and 16 or 4 do
          local random = t.random(seed)
          local cage = random_cage(seed, {
            triangles = scheme == "loop" or scheme == "midpoint",
            tags = true, rules = true, uvs = true, non_manifold = seed % 4 == 0,
          })
          cage = cage:with_channel("one", function() return random() end)
            :with_channel("four", function() return { random(), random(), random(), random() } end)
            :group("patch", { 1 }):group("line", { cage:edges()[1] }, { kind = "edges" })
          cage = seed % 5 == 0 and cage:rules { boundary = "fixed" } or cage
          local levels = select(3, cage:counts()) < 10 and 4 or 3
          local options = { creases = seed % 7 == 0 and "sharp" or "decay" }
          local general = one_by_one(cage, scheme, levels, options)
          local grids = cage:subdivide(scheme, levels, options)
          t.same_shape(general, grids)
          same_lists(general, grids, everything_carried)
        end
      end)
    end)
  end

  it("equals it at the largest grids and beyond them", function()
    for _, case in ipairs { { t.cube(), "catmull_clark" }, { t.tetrahedron(), "loop" } } do
      local cage = case[1]:crease({ { 1, 2 } }, 5.5)
      for levels = 6, 7 do
        local general, grids = one_by_one(cage, case[2], levels), cage:subdivide(case[2], levels)
        t.near({ general:volume(), general:area() }, { grids:volume(), grids:area() })
        assert.same({ grids:counts() }, { kernel.without_adjacency(grids):counts() })
      end
    end
  end)
end)

describe("an animated cage", function()
  it("gives what a fresh one gives, whatever else changes between frames", function()
    local EDITS = {
      function(mesh) return mesh end,
      function(mesh) return mesh:crease({ mesh:edges()[2] }, 1.5) end,
      function(mesh) return mesh:corner({ 1 }, 4):hole { 2 } end,
      function(mesh) return mesh:rules { boundary = "none", uv = "all" } end,
      function(mesh) return mesh:with_uvs(function(p) return p end) end,
      function(mesh) return mesh:group("patch", { 2 }) end,
    }
    for seed, scheme in ipairs { "catmull_clark", "loop", "bilinear" } do
      local random = t.random(seed)
      local cage = random_cage(seed, { triangles = scheme == "loop", tags = true, uvs = true })
      cage = cage:group("patch", { 1 }):group("line", { cage:edges()[1] })
        :with_channel("four", function() return { 1, 2, 3, random() } end)
      for frame = 0, 4 * #EDITS + 3 do
        cage = frame % 4 == 0 and EDITS[frame // 4 % #EDITS + 1](cage) or cage
        cage = cage:translate({ 1 }, { 0, 0.1, 0 }):with_channel("one", function() return frame end)
        local options = { levels = frame < 26 and 2 or 3, creases = frame > 24 and "sharp" or nil }
        local fresh = kernel.without_adjacency(cage):subdivide(scheme, options)
        same_lists(fresh, cage:subdivide(scheme, options), everything_carried)
      end
    end
  end)
end)

describe("attributes", function()
  it("keep the cube's cross of 14 UVs open while the cube stays closed", function()
    local mesh = sd.cube():subdivide "catmull_clark"
    assert.same({ 14, 26, 39, true },
      { #sd.cube():uvs(), (mesh:counts()), #mesh:uvs(), mesh:is_closed() })
  end)

  it("follow the rule for UVs", function()
    local cage = lifted_grid():with_uvs(function(p) return { p.x + p.z, p.y + p.x * p.y } end)
    local function uv_at(rule, vertex)
      local mesh = cage:rules({ uv = rule, boundary = "edge_only" }):subdivide "catmull_clark"
      for f, face in ipairs(mesh:faces()) do
        if face[1] == vertex then
          return mesh:uv(f, 1)
        end
      end
    end
    t.near({ 1, 0.5 }, uv_at("none", 1))
    t.near({ 0, 0 }, uv_at("corners_only", 1))
    t.near({ 7, 0 }, uv_at("corners_plus1", 2))
    t.near({ 8, 0 }, uv_at("boundaries", 2))
    t.near({ 4.375, 20 }, uv_at("boundaries", 5))
    t.near({ 4, 20 }, uv_at("all", 5))
  end)

  it("blend channels and colours as positions are blended", function()
    local cage = random_cage(2, { tags = true })
    local mesh = cage:with_channel("copy", cage:vertices())
      :with_channel("color", function() return "#336699" end):subdivide("catmull_clark", 3)
    for i, point in ipairs(mesh:vertices()) do
      assert.equal(point, sd.vec(mesh:channel("copy", i)))
      t.near({ 0.2, 0.4, 0.6 }, mesh:color(i))
    end
  end)

  it("keep groups on the same part of the surface", function()
    local mesh = t.cube():group("top", { 4 }):group("edge", { { 7, 8 } }, { kind = "edges" })
      :group("tip", { 8 }, { kind = "vertices" }):subdivide("bilinear", 3)
    assert.same({ 64, 8 }, { #mesh:select("faces", "top"), #mesh:select("edges", "edge") })
    for _, face in ipairs(mesh:select("faces", "top"):list()) do
      assert.equal(1, mesh:face_center(face).y)
    end
    for _, edge in ipairs(mesh:select("edges", "edge"):list()) do
      t.near({ 0, 2, 2 }, (mesh:vertex(edge[1]) + mesh:vertex(edge[2])) * { 0, 1, 1 })
    end
    assert.same({ 8 }, mesh:select("vertices", "tip"):list())
  end)

  it("refuse values that do not fit", function()
    t.fails(function() t.cube():with_channel("w", { 1, 2 }) end, "2 values", "8 vertices")
    t.fails(function() t.cube():with_channel("w",
      function(_, i) return i < 3 and 1 or { 1, 2 } end) end, "vertex 3")
    t.fails(function() t.cube():with_channel("w", function() return 0 / 0 end) end, "vertex 1",
      "NaN")
    t.fails(function() t.cube():with_channel("color", function() return "rde" end) end, "'red'")
    t.fails(function() t.cube():with_channel("wear", function() return 1 end):channel "waer" end,
      "'wear'")
    t.fails(function() t.cube():with_uvs({ { 0, 0 } }, { { 1, 1, 1 } }) end, "1 lists", "6 faces")
  end)
end)
