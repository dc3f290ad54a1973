-- Catmull-Clark and Loop against OpenSubdiv, and how our own costs grow.

local sd = require "subdiv"
local t = require "support"

local FRAMES = 100

local function uniform_rows(bench, opensubdiv)
  for _, row in ipairs {
    { "Catmull-Clark, the car with its creases, level 6", "car", "catmull_clark", 6, 20 },
    { "Catmull-Clark, the armadillo, level 3", "armadillo", "catmull_clark", 3, 10 },
    { "Loop, the armadillo, level 3", "armadillo", "loop", 3, 10 },
  } do
    local name, mesh, scheme, levels, goal = table.unpack(row)
    local cage = bench.plain(bench.mesh(mesh))
    bench.row {
      name = name, peer = "OpenSubdiv", goal = goal, mesh = mesh,
      ours = function(fresh)
        return fresh:subdivide(scheme, levels)
      end,
      theirs = function()
        return opensubdiv.time_refine(cage, scheme, levels)
      end,
    }
  end
end

local function animation_row(bench, opensubdiv)
  local car = bench.mesh "car"
  local cage, points = bench.plain(car), car:vertices()
  bench.row {
    name = ("The car at level 3, %d frames with moved points"):format(FRAMES),
    peer = "OpenSubdiv's stencil table", goal = 2, bytes = false,
    ours = function()
      local surface
      for frame = 1, FRAMES do
        points[frame] = points[frame] + { 0, 0.01, 0 }
        surface = car:with_vertices(points):subdivide("catmull_clark", 3)
      end
      return surface
    end,
    theirs = function()
      return opensubdiv.time_stencils(cage, "catmull_clark", 3, FRAMES)
    end,
  }
end

-- Runs the code in a new process: its seconds, and its peak memory in MB.
local function whole_job(bench, code)
  local report = [[ print(io.open("/proc/self/status"):read("a"):match "VmHWM:%s*(%d+)")]]
  local seconds, output = bench.time(function()
    local output, status = t.run("-e", 'local sd = require "subdiv" ' .. code .. report)
    return assert(status == 0 and output, output)
  end)
  return seconds, tonumber(output:match "(%d+)%s*$") * 1024 / 1e6
end

local function process_notes(bench)
  local load = ("sd.load(%q):with_uvs(false)"):format(select(2, bench.mesh "car"))
  local refine = load .. ':subdivide("catmull_clark", 6)'
  bench.note("Peak memory for the car at level 6: %.0f MB.", select(2, whole_job(bench, refine)))
  for _, format in ipairs { "obj", "ply" } do
    local path = bench.scratch .. "/car6." .. format
    local seconds, peak = whole_job(bench, ("%s:save(%q)"):format(refine, path))
    bench.note("The same from file to file, as %.0f MB of %s: %.2f s, peak %.0f MB.",
      require("lfs").attributes(path, "size") / 1e6, format:upper(), seconds, peak)
    os.remove(path)
  end
  bench.note("Starting the program from a shell, subdividing a cube and exiting: %.1f ms.",
    1000 * whole_job(bench, 'sd.cube():subdivide "catmull_clark"'))
end

local function bipyramid(valence)
  local vertices, faces = { { 0, 1, 0 }, { 0, -1, 0 } }, {}
  for k = 1, valence do
    local angle, next = 2 * math.pi * k / valence, k % valence + 3
    vertices[k + 2] = { math.cos(angle), 0, -math.sin(angle) }
    faces[2 * k - 1], faces[2 * k] = { 1, k + 2, next }, { 2, next, k + 2 }
  end
  return sd.mesh { vertices = vertices, faces = faces }
end

local function growth_notes(bench)
  local function car_at(levels)
    return (bench.time(function(car)
      return car:subdivide("catmull_clark", levels)
    end, function()
      return (bench.mesh "car")
    end))
  end
  bench.note("The car at level 7 has 16 times the faces of level 5, and takes %.1f times as long.",
    car_at(7) / car_at(5))
  local function pole(valence)
    return (bench.time(function(mesh)
      return mesh:subdivide("catmull_clark", 3):limit()
    end, function()
      return bipyramid(valence)
    end))
  end
  bench.note("Level 3 and the limit take %.1f times as long at valence 10,000 as at 1,000.",
    pole(10000) / pole(1000))
end

return function(bench)
  local opensubdiv = require "peers.opensubdiv"
  uniform_rows(bench, opensubdiv)
  animation_row(bench, opensubdiv)
  process_notes(bench)
  growth_notes(bench)
end
