-- How far a limit surface is from a mesh of triangles, by sampling.

local distance = {}

local function to_segment(point, a, b)
  local along = b - a
  local share = (point - a):dot(along) / math.max(along:dot(along), 1e-300)
  return point:distance(a + along * math.max(0, math.min(1, share)))
end

local function to_triangle(point, triangle, best)
  local height, nearest = math.abs((point - triangle[1]):dot(triangle.normal)), math.huge
  for k = 1, height < best and 3 or 0 do
    local a, b = triangle[k], triangle[k % 3 + 1]
    if (b - a):cross(point - a):dot(triangle.normal) <= 0 then
      nearest = math.min(nearest, to_segment(point, a, b))
    end
  end
  return nearest < math.huge and nearest or height
end

-- A tree of boxes over the triangles, each box as lower x, y, z and upper x, y, z.
local function build(triangles)
  local node = { math.huge, math.huge, math.huge, -math.huge, -math.huge, -math.huge }
  for _, triangle in ipairs(triangles) do
    for axis = 1, 3 do
      node[axis] = math.min(node[axis], triangle.box[axis])
      node[axis + 3] = math.max(node[axis + 3], triangle.box[axis + 3])
    end
  end
  local widest = 1
  for axis = 2, 3 do
    widest = node[axis + 3] - node[axis] > node[widest + 3] - node[widest] and axis or widest
  end
  if #triangles <= 2 then
    node.triangles = triangles
    return node
  end
  table.sort(triangles, function(a, b)
    return a.box[widest] + a.box[widest + 3] < b.box[widest] + b.box[widest + 3]
  end)
  node.low = build(table.move(triangles, 1, #triangles // 2, 1, {}))
  node.high = build(table.move(triangles, #triangles // 2 + 1, #triangles, 1, {}))
  return node
end

local function to_box(node, x, y, z)
  local dx, dy = math.max(node[1] - x, x - node[4], 0), math.max(node[2] - y, y - node[5], 0)
  local dz = math.max(node[3] - z, z - node[6], 0)
  return math.sqrt(dx * dx + dy * dy + dz * dz)
end

-- Stops at anything within `enough`.
local function search(node, point, best, enough)
  if node.triangles then
    for _, triangle in ipairs(node.triangles) do
      best = math.min(best, to_triangle(point, triangle, best))
    end
    return best
  end
  local first, second = node.low, node.high
  local near, far = to_box(first, point:unpack()), to_box(second, point:unpack())
  if far < near then
    first, second, near, far = second, first, far, near
  end
  best = near < best and search(first, point, best, enough) or best
  return far < best and best > enough and search(second, point, best, enough) or best
end

-- The greatest distance of any of the points from the mesh.
function distance.of_points(points, mesh)
  local triangles, vertices = {}, mesh:vertices()
  for f, face in ipairs(mesh:faces()) do
    local a, b, c = vertices[face[1]], vertices[face[2]], vertices[face[3]]
    local box = {}
    for axis = 1, 3 do
      box[axis] = math.min(a[axis], b[axis], c[axis])
      box[axis + 3] = math.max(a[axis], b[axis], c[axis])
    end
    triangles[f] = { a, b, c, box = box, normal = mesh:face_normal(f) }
  end
  local tree, greatest = build(triangles), 0
  for _, point in ipairs(points) do
    greatest = math.max(greatest, search(tree, point, math.huge, greatest))
  end
  return greatest
end

-- Parameters in a grid of `steps` a side, edges included, for quads or for triangles.
function distance.lattice(steps, triangles)
  local parameters = {}
  for i = 0, steps do
    for j = 0, triangles and steps - i or steps do
      parameters[#parameters + 1] = { i / steps, j / steps }
    end
  end
  return parameters
end

return distance
