-- The picture that opens the README: a cage on its way to a surface, and two more of the models.

local sd = require "subdiv"

local CLAY = "#98bce6"

---Turns a mesh, scales it to a height and stands it at x. With `like`, it moves as that mesh would.
---@param mesh subdiv.Mesh
---@param pose { x: number, height: number, turn: number?, tilt: number?, like: subdiv.Mesh? }
---@return subdiv.Mesh
local function place(mesh, pose)
  local function turned(any)
    return any:rotate("y", pose.turn or 0):rotate("x", pose.tilt or 0)
  end
  local lower, upper = turned(pose.like or mesh):bounds()
  return turned(mesh)
    :translate(-sd.vec((lower.x + upper.x) / 2, lower.y, (lower.z + upper.z) / 2))
    :scale(pose.height / (upper.y - lower.y))
    :translate { pose.x, 0, 0 }
end

---@param models table<string, { mesh: subdiv.Mesh, cage: subdiv.Mesh }>
---@return subdiv.Picture
return function(models)
  local cage = models.rook.cage
  local function rook(mesh, x)
    return place(mesh, { x = x, height = 1, turn = 10, tilt = 18, like = cage })
  end
  return sd.picture {
    { rook(cage, 0), wire = true, creases = true, color = CLAY, line_width = 0.7 },
    { rook(cage:subdivide "catmull_clark", 0.64), wire = true, color = CLAY, line_width = 0.6 },
    rook(models.rook.mesh, 1.28),
    place(models.knot.mesh, { x = 2.13, height = 0.95, tilt = 68 }),
    place(models.shell.mesh, { x = 3.05, height = 1, turn = -8, tilt = 8 }),
    creases = false,
    camera = { azimuth = 0, elevation = 0, fov = 6 },
    background = "#141b26",
    legend = false,
    width = 1400,
    height = 430,
  }
end
