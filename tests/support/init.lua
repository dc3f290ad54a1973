-- Shared by the specs: `local t = require "support"`.

local assert = require "luassert"
local kernel = require "subdiv.kernel"
local sd = require "subdiv"

local t = {}

t.program = os.getenv "SUBDIV" or "build/subdiv"

-- Numbers, vectors or lists of numbers, within an absolute tolerance.
function t.near(expected, actual, tolerance)
  tolerance = tolerance or 1e-12
  if type(expected) == "number" then
    expected, actual = { expected }, { actual }
  end
  for i = 1, #expected do
    local is_near = math.abs(expected[i] - actual[i]) <= tolerance
    if not is_near then
      error(("component %d: expected %.17g, got %.17g"):format(i, expected[i], actual[i]), 2)
    end
  end
end

-- The action must fail, with every fragment in its message. Returns the message.
function t.fails(action, ...)
  local ok, message = pcall(action)
  assert.is_false(ok, "expected an error")
  for _, fragment in ipairs { ... } do
    assert.truthy(message:find(fragment, 1, true), ("%q lacks %q"):format(message, fragment))
  end
  return message
end

-- Returns the warnings that the action gave, one a line, and then its result.
function t.warnings(action)
  local lines = {}
  local previous = kernel.set_warning_handler(function(line)
    lines[#lines + 1] = line
  end)
  local ok, result = pcall(action)
  kernel.set_warning_handler(previous)
  if not ok then
    error(result, 0)
  end
  return table.concat(lines, "\n"), result
end

-- A seeded generator of its own: random() in [0, 1), random(n) in 1..n.
function t.random(seed)
  local state = seed
  return function(n)
    state = state * 6364136223846793005 + 1442695040888963407
    local fraction = (state >> 11) / 2 ^ 53
    return n and math.floor(fraction * n) + 1 or fraction
  end
end

-- Corners (±1, ±1, ±1). Vertex 1 is (-1, -1, -1) and vertex 8 is (1, 1, 1); x changes fastest.
-- The faces look along -x, +x, -y, +y, -z, +z.
function t.cube()
  local vertices = {}
  for i = 0, 7 do
    vertices[i + 1] = { (i & 1) * 2 - 1, (i & 2) - 1, (i & 4) // 2 - 1 }
  end
  local faces = {
    { 1, 5, 7, 3 }, { 2, 4, 8, 6 }, { 1, 2, 6, 5 }, { 3, 7, 8, 4 }, { 1, 3, 4, 2 }, { 5, 6, 8, 7 },
  }
  return sd.mesh { vertices = vertices, faces = faces }
end

function t.tetrahedron()
  return sd.mesh {
    vertices = { { 1, 1, 1 }, { 1, -1, -1 }, { -1, 1, -1 }, { -1, -1, 1 } },
    faces = { { 1, 2, 3 }, { 1, 3, 4 }, { 1, 4, 2 }, { 2, 4, 3 } },
  }
end

function t.octahedron()
  return sd.mesh {
    vertices = { { 1, 0, 0 }, { -1, 0, 0 }, { 0, 1, 0 }, { 0, -1, 0 }, { 0, 0, 1 }, { 0, 0, -1 } },
    faces = {
      { 1, 3, 5 }, { 3, 2, 5 }, { 2, 4, 5 }, { 4, 1, 5 },
      { 3, 1, 6 }, { 2, 3, 6 }, { 4, 2, 6 }, { 1, 4, 6 },
    },
  }
end

-- The index of a vertex at the point, or nil.
function t.find_vertex(mesh, point, tolerance)
  for i, vertex in ipairs(mesh:vertices()) do
    if (vertex - point):length() <= (tolerance or 1e-12) then
      return i
    end
  end
end

-- Two meshes have the same points and the same faces, wound alike, in any order.
function t.same_shape(expected, actual, tolerance)
  tolerance = tolerance or 1e-12
  assert.same({ expected:counts() }, { actual:counts() })
  local slant = sd.vec(0.62, 0.53, 0.41)
  local function corners(mesh)
    local list, points = {}, mesh:vertices()
    for _, face in ipairs(mesh:faces()) do
      for k, vertex in ipairs(face) do
        local from, to = points[vertex], points[face[k % #face + 1]]
        list[#list + 1] = { key = from:dot(slant), from = from, to = to }
      end
    end
    table.sort(list, function(a, b)
      return a.key < b.key
    end)
    return list
  end
  local candidates, first = corners(actual), 1
  for _, corner in ipairs(corners(expected)) do
    while candidates[first] and candidates[first].key < corner.key - tolerance do
      first = first + 1
    end
    local i = first
    while true do
      local other = candidates[i]
      if not other or other.key > corner.key + tolerance then
        error(("no half-edge from %s to %s"):format(corner.from, corner.to), 2)
      end
      local apart = math.max((other.from - corner.from):length(), (other.to - corner.to):length())
      if not other.taken and apart <= tolerance then
        other.taken = true
        break
      end
      i = i + 1
    end
  end
end

function t.quote(word)
  return "'" .. word:gsub("'", [['\'']]) .. "'"
end

-- Returns the shell command's output, with standard error, and its exit status.
function t.shell(command)
  local pipe = assert(io.popen("(" .. command .. ") 2>&1"))
  local output = pipe:read "a"
  return output, (select(3, pipe:close()))
end

-- Runs the program with these arguments.
function t.run(...)
  local words = { t.quote(t.program) }
  for _, word in ipairs { ... } do
    words[#words + 1] = t.quote(word)
  end
  return t.shell(table.concat(words, " ") .. " </dev/null")
end

local scratch, scratch_count = nil, 0

-- A new empty folder, inside one that `make test` clears.
function t.folder()
  scratch = scratch or t.shell("mktemp -d"):gsub("\n", "")
  scratch_count = scratch_count + 1
  local folder = scratch .. "/" .. scratch_count
  assert(require("lfs").mkdir(folder))
  return folder
end

function t.write(path, text)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(text))
  return path
end

function t.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read "a"
end

return t
