-- Lays a figure out on the page: title, panels, captions and legend.

local camera = require "subdiv.pictures.camera"
local check = require "subdiv.check"
local font = require "subdiv.pictures.font"
local layers = require "subdiv.pictures.layers"
local lettering = require "subdiv.pictures.lettering"
local palette = require "subdiv.pictures.palette"
local panel = require "subdiv.pictures.panel"
local shapes = require "subdiv.pictures.shapes"
local words = require "subdiv.pictures.words"

local layout = {}

local WIDTH, HEIGHT, PANEL_SIDE, SIDE_LIMIT = 800, 600, 360, 8192
local TEXT_SIZE, LEADING = 18, 1.4

---@class subdiv.Drawing
---@field width integer
---@field height integer
---@field background subdiv.Rgba
---@field title? string
---@field shapes subdiv.Shape[]

---@param text string?
---@param size number
---@param width number
---@return string[]
local function wrap(text, size, width)
  local lines = {}
  for paragraph in (text and text .. "\n" or ""):gmatch "(.-)\n" do
    local line
    for word in paragraph:gmatch "[^ ]+" do
      if line and font.width(line .. " " .. word, size) > 0.88 * width then
        lines[#lines + 1], line = line, nil
      end
      line = line and line .. " " .. word or word
    end
    lines[#lines + 1] = line or ""
  end
  return lines
end

---@param into subdiv.Shape[]
---@param list subdiv.Shape[]
---@param x number
---@param y number
local function append(into, list, x, y)
  for _, shape in ipairs(list) do
    shape.x, shape.y = (shape.x or 0) + x, (shape.y or 0) + y
    into[#into + 1] = shape
  end
end

---Centred on x = 0, from y = 0 down.
---@param lines string[]
---@param size number
---@param color subdiv.Rgba
---@return subdiv.Shape[]
local function text_block(lines, size, color)
  local list = {}
  for i, line in ipairs(lines) do
    list[i] = shapes.text(line, 0, (i - 0.5) * LEADING * size, size, color)
  end
  return list
end

---The legend's items, each from x = 0 to its `width` about y = 0.
---@param legend table
---@param size number
---@param ink subdiv.Rgba
---@return table[]
local function legend_items(legend, size, ink)
  local items = {}
  local function room(text)
    return 1.1 * font.width(text, size) + 0.4 * size -- a reader's font may be wider than ours
  end
  for _, key in ipairs(legend.keys) do
    items[#items + 1] = {
      shapes.pill(0.75 * size, 0, 1.5 * size, 0.3 * size, key.color),
      shapes.text(key.text, 1.9 * size, 0, size, ink, "start"),
      width = 1.9 * size + room(key.text),
    }
  end
  for _, bar in ipairs(legend.bars) do
    local low, high = words.decimal(bar.low), words.decimal(bar.high)
    local left, length, height = room(bar.text .. " " .. low), 10 * size // 1, 0.8 * size // 1
    local row = {}
    for x = 1, length do
      row[#row + 1] = palette.hex(palette.along(bar.ramp, (x - 0.5) / length)):sub(2) .. "ff"
    end
    local pixels = table.concat(row):gsub("..", function(digits)
      return string.char(tonumber(digits, 16))
    end)
    items[#items + 1] = {
      shapes.text(bar.text, 0, 0, size, ink, "start"),
      shapes.text(low, left - 0.4 * size, 0, size, ink, "end"),
      { pixels = pixels:rep(height), width = length, height = height, x = left, y = -height / 2 },
      shapes.text(high, left + length + 0.4 * size, 0, size, ink, "start"),
      width = left + length + room(high),
    }
  end
  return items
end

---Flows the items into centred rows.
---@param items table[]
---@param size number
---@param width number
---@return subdiv.Shape[] shapes
---@return number height
local function legend_block(items, size, width)
  local list, height, first = {}, 0, 1
  while items[first] do
    local last, span = first, items[first].width
    while items[last + 1] and span + 2 * size + items[last + 1].width <= width - 2 * size do
      last = last + 1
      span = span + 2 * size + items[last].width
    end
    local x = (width - span) / 2
    for i = first, last do
      append(list, items[i], x, height + size)
      x = x + items[i].width + 2 * size
    end
    first, height = last + 1, height + 1.6 * size
  end
  return list, height > 0 and height + size or 0
end

---@param count integer
---@return integer
local function default_columns(count)
  if count <= 5 then
    return count
  end
  local rows = math.max(math.floor(math.sqrt(count)), 2)
  return (count + rows - 1) // rows
end

---@param scenes subdiv.Scene[]
---@param frame subdiv.Frame
---@param side number The smaller of a panel's sides, roughly.
---@return number across
---@return number down
local function margins(scenes, frame, side)
  local across, down = 0.055 * side, 0.055 * side
  for _, scene in ipairs(scenes) do
    local wide, high = lettering.reach(scene, frame.text_size)
    across = math.max(across, math.min(wide + 0.03 * side, 0.25 * frame.width))
    down = math.max(down, high + 0.03 * side)
  end
  return across, down
end

---For each shot, the pixels to a unit of its model.
---@param shots subdiv.Shot[]
---@param width number
---@param height number
---@param same_scale boolean
---@return number[]
local function fitting_scales(shots, width, height, same_scale)
  local scales, least = {}, { [true] = math.huge, [false] = math.huge }
  for i, shot in ipairs(shots) do
    scales[i] = camera.fitting_scale(shot, width, height)
    least[shot.is_flat] = math.min(least[shot.is_flat], scales[i])
  end
  for i, shot in ipairs(same_scale and shots or {}) do
    scales[i] = least[shot.is_flat]
  end
  return scales
end

---Plane figures take no more height than they need.
---@param shots subdiv.Shot[]
---@param scales number[]
---@return number
local function needed_height(shots, scales)
  local height = 0
  for i, shot in ipairs(shots) do
    local own = (shot.upper.y - shot.lower.y) * shot.radius * scales[i]
    height = math.max(height, shot.is_flat and shot.zoom == 1 and own or math.huge)
  end
  return height
end

---@param figure subdiv.Figure
---@param format "png"|"svg"
---@return subdiv.Drawing
function layout.draw(figure, format)
  local given, count = figure.options, #figure.panels
  local theme = palette.theme(given.background)
  local scenes, legend = layers.scenes(figure, theme, format)
  local columns = math.min(given.columns or default_columns(count), count)
  local rows = (count + columns - 1) // columns

  local natural = count > 1 and math.min(PANEL_SIDE, 6000 // math.max(columns, rows)) or WIDTH
  local aspect = count > 1 and 1 or HEIGHT / WIDTH
  local width = given.width
    or math.min(math.floor(columns * (given.height and given.height / rows / aspect or natural)), SIDE_LIMIT)
  local frame = { width = width // columns }
  local side = math.min(frame.width * aspect, (given.height or math.huge) / rows)
  frame.unit = math.max(frame.width / (count > 1 and 1.25 * PANEL_SIDE or WIDTH), 1)
  frame.text_size = given.text_size or TEXT_SIZE * frame.unit * math.min(0.5 + frame.width / 720, 1)
  local size = frame.text_size

  local title = wrap(given.title, 1.35 * size, width)
  local top = #title > 0 and math.ceil((#title * LEADING + 0.5) * 1.35 * size) or 0
  local keys, bottom = legend_block(legend_items(legend, 0.85 * size, theme.ink), 0.85 * size, width)
  local captions, caption_height, shots = {}, 0, {}
  for i, content in ipairs(figure.panels) do
    captions[i] = wrap(content.view.caption, 1.1 * size, frame.width)
    local needed = #captions[i] > 0 and (#captions[i] * LEADING + 0.6) * 1.1 * size or 0
    caption_height = math.max(caption_height, math.ceil(needed))
    shots[i] = camera.aim(scenes[i], content.view)
  end

  local text_height = top + math.ceil(bottom) + rows * caption_height
  local tallest = given.height or math.min(rows * frame.width * aspect + text_height, SIDE_LIMIT)
  frame.height = math.floor((tallest - text_height) / rows)
  if frame.width < 8 or frame.height < 8 then
    check.fail("%d by %d pixels leave no room beside the text", width, math.floor(tallest))
  end
  local across, down = margins(scenes, frame, side)
  down = math.min(down, frame.height / 4)
  local scales =
    fitting_scales(shots, frame.width - 2 * across, frame.height - 2 * down, given.same_scale ~= false)
  if not given.height then
    frame.height = math.ceil(math.min(needed_height(shots, scales) + 2 * down, frame.height))
  end
  local height = given.height or rows * frame.height + text_height

  local list = {}
  append(list, text_block(title, 1.35 * size, theme.ink), width / 2, 0.5 * size)
  for i, scene in ipairs(scenes) do
    local row = (i - 1) // columns
    local spare = width - math.min(count - row * columns, columns) * frame.width
    local x = spare // 2 + (i - 1) % columns * frame.width
    local y = top + row * (frame.height + caption_height)
    camera.place(shots[i], scales[i], frame.width, frame.height)
    append(list, panel.draw(scene, shots[i], frame), x, y)
    append(list, text_block(captions[i], 1.1 * size, theme.ink), x + frame.width / 2, y + frame.height)
  end
  append(list, keys, 0, height - bottom)
  return {
    width = width,
    height = height,
    background = theme.background,
    title = given.title or count == 1 and figure.panels[1].view.caption or nil,
    shapes = list,
  }
end

return layout
