-- How each kind of thing enters a scene. Meshes and splines have files of their own.

local Scene = require "subdiv.pictures.scene"
local kernel = require "subdiv.kernel"
local meshes = require "subdiv.pictures.meshes"
local nets = require "subdiv.pictures.nets"
local options = require "subdiv.pictures.options"
local palette = require "subdiv.pictures.palette"
local splines = require "subdiv.pictures.splines"

local layers = {}

---A vector picture shows the edges of a mesh of up to this many faces without being asked.
local WIRE_LIMIT = 500

---@type table<string, fun(scene: subdiv.Scene, value: any, style: table)>
local ADD = {}

function ADD.mesh(scene, mesh, style)
  local is_small = select(3, kernel.draw_facts(mesh)) <= WIRE_LIMIT
  local wire = scene.format == "svg" and is_small and not style.cage or nil
  meshes.add(scene, mesh, options.merge({ wire = wire }, style))
  nets.add(scene, nets.of(mesh), style)
end

function ADD.curve(scene, curve, style)
  local net = nets.of(curve)
  nets.add(scene, net, style, splines.add_line(scene, net:segments(), style))
end

for kind in next, options.SHAPES do
  ADD[kind] = ADD[kind] or splines.add
end

function ADD.point(scene, point, style)
  local color = style.color or scene.theme.ink
  local dot = Scene.dots { point }
  local line = { role = "marker", segments = dot, color = color, width = 8, hidden = "faint" }
  line.lift = splines.LIFT
  scene:add_line(line, style)
  scene:add_key(style.name, color)
end

function ADD.label(scene, label, style)
  if style.points ~= false and label.side ~= "center" then
    ADD.point(scene, label.point, style)
  end
  table.insert(scene.sources, Scene.dots { label.point })
  table.insert(scene.labels, options.merge(label, { color = style.color or scene.theme.ink }))
end

function ADD.arrow(scene, arrow, style)
  local color = style.color or palette.curves[2]
  local line = scene:add_line({
    role = "highlight",
    segments = Scene.segment(arrow.from, arrow.to),
    color = color,
    width = 2.2,
    dashed = style.dashed,
    hidden = "faint",
    lift = splines.LIFT,
  }, style)
  table.insert(scene.arrows, { from = arrow.from, to = arrow.to, line = line })
  table.insert(scene.labels, arrow.label and { point = arrow.to, text = arrow.label, color = color })
  scene:add_key(style.name, color)
end

---@param panel subdiv.Panel
---@param theme subdiv.Theme
---@param format string
---@return subdiv.Scene
local function scene_of(panel, theme, format)
  local scene = Scene.new(theme, format)
  for _, layer in ipairs(panel.layers) do
    ADD[layer.kind](scene, layer.value, layer.style)
  end
  if panel.view.frame then
    scene.frame = { nets.of(panel.view.frame):segments() }
  end
  return scene
end

---A colour bar.
---@class subdiv.Bar
---@field text string
---@field low number
---@field high number
---@field ramp subdiv.Rgba[]

---Gives all that is coloured by one quantity the same range, so that panels can be compared.
---@param scenes subdiv.Scene[]
---@return subdiv.Bar[]
local function share_ranges(scenes)
  local bars, by_key = {}, {}
  for _, scene in ipairs(scenes) do
    for _, skin in ipairs(scene.skins) do
      local own = skin.bar
      if own then
        local key = own.is_fixed and string.pack("dd", own.low, own.high) .. own.text or own.text
        local bar = by_key[key] or own
        bars[#bars + 1] = not by_key[key] and bar or nil
        bar.low, bar.high = math.min(bar.low, own.low), math.max(bar.high, own.high)
        by_key[key], skin.bar = bar, bar
      end
    end
  end
  for _, bar in ipairs(bars) do
    local is_signed = bar.low < 0 and bar.high > 0
    if is_signed and not bar.is_fixed then
      bar.high = math.max(bar.high, -bar.low)
      bar.low = -bar.high
    end
    bar.ramp = is_signed and bar.low == -bar.high and palette.diverging or palette.sequential
  end
  for _, scene in ipairs(scenes) do
    for _, skin in ipairs(scene.skins) do
      if skin.bar then
        skin.low, skin.high, skin.ramp = skin.bar.low, skin.bar.high, skin.bar.ramp
      end
    end
  end
  return bars
end

local SHARPNESS_KEY_LIMIT = 6

---@param scenes subdiv.Scene[]
---@return table[]
local function collect_keys(scenes)
  local keys, ranked, seen = {}, {}, {}
  for _, scene in ipairs(scenes) do
    for _, key in ipairs(scene.keys) do
      local identity = palette.hex(key.color) .. key.text
      table.insert(key.rank and ranked or keys, not seen[identity] and key or nil)
      seen[identity] = true
    end
  end
  table.sort(ranked, function(a, b)
    return a.rank < b.rank
  end)
  local count = math.min(#ranked, SHARPNESS_KEY_LIMIT)
  for i = 1, count do
    local key = ranked[1 + (i - 1) * (#ranked - 1) // math.max(count - 1, 1)]
    keys[#keys + 1] = { text = (i == 1 and "sharpness " or "") .. key.text, color = key.color }
  end
  return keys
end

---@param figure subdiv.Figure
---@param theme subdiv.Theme
---@param format string
---@return subdiv.Scene[] scenes
---@return { keys: table[], bars: subdiv.Bar[] } legend
function layers.scenes(figure, theme, format)
  local scenes = {}
  for i, panel in ipairs(figure.panels) do
    scenes[i] = scene_of(panel, theme, format)
  end
  local legend = { bars = share_ranges(scenes), keys = collect_keys(scenes) }
  return scenes, figure.options.legend == false and { bars = {}, keys = {} } or legend
end

return layers
