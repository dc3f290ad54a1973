-- Pictures in a terminal. What it can do is read from the environment: asking the terminal would
-- race with whatever the user types ahead.

local check = require "subdiv.check"
local figure = require "subdiv.pictures.figure"
local kernel = require "subdiv.kernel"
local png = require "subdiv.pictures.png"

local terminal = {}

local OPTIONS = { graphics = { check.choice { "kitty", "sixel", "blocks" } } }

---Patterns for TERM and TERM_PROGRAM.
local KNOWN = {
  { "kitty", "kitty", "ghostty", "^WezTerm" },
  { "sixel", "sixel", "^foot", "^mlterm", "^contour", "^yaft", "^iTerm", "^mintty" },
}

local KITTY_CHUNK = 4096

---Blocks are drawn this many times too large, so that lines and text keep their proportions.
local BLOCK_DETAIL = 3

---@param is_terminal boolean
---@return string
local function detect(is_terminal)
  local chosen, term = os.getenv "SUBDIV_GRAPHICS" or "", os.getenv "TERM" or ""
  if chosen ~= "" then
    return OPTIONS.graphics[1](chosen, "SUBDIV_GRAPHICS")
  elseif not is_terminal or os.getenv "TMUX" or term:find "^screen" or term:find "^tmux" then
    return "blocks"
  end
  for _, row in ipairs(KNOWN) do
    for i = 2, #row do
      if term:find(row[i]) or (os.getenv "TERM_PROGRAM" or ""):find(row[i]) then
        return row[1]
      end
    end
  end
  return os.getenv "KONSOLE_VERSION" and "sixel" or "blocks"
end

---`q=2` keeps the terminal from answering into the next line that is read.
---@param image table
---@return string
local function kitty(image)
  local data, chunks = kernel.draw_base64(kernel.draw_encode(image, "png")), {}
  for start = 1, #data, KITTY_CHUNK do
    local keys = start == 1 and "a=T,f=100,q=2," or "q=2,"
    local more = start + KITTY_CHUNK <= #data and 1 or 0
    chunks[#chunks + 1] = ("\27_G%sm=%d;%s\27\\"):format(keys, more, data:sub(start, start + KITTY_CHUNK - 1))
  end
  return table.concat(chunks) .. "\n"
end

---Text would be a smudge in blocks, so the title and captions are printed as text.
---@param content subdiv.Figure
---@param columns integer
---@param rows integer
---@return string
local function blocks(content, columns, rows)
  local given, count, lines = content.options, #content.panels, { content.options.title }
  local captions = {}
  for _, panel in ipairs(content.panels) do
    captions[#captions + 1], panel.view.caption = panel.view.caption, nil
  end
  given.title, given.legend = nil, false
  given.columns = math.min(given.columns or 5, count)
  local down = (count + given.columns - 1) // given.columns
  local width = given.width or math.max(math.min(columns - 1, count > 1 and 200 or 80), 16)
  local height = given.height or math.max(math.min(2 * (rows - 3), width * down // given.columns, count > 1 and 200 or 60), 16)
  given.width, given.height = math.min(width, 2048) * BLOCK_DETAIL, math.min(height, 2048) * BLOCK_DETAIL
  local image = png.image(content)
  local true_color = (os.getenv "COLORTERM" or ""):find "truecolor" or os.getenv "COLORTERM" == "24bit"
  lines[#lines + 1] = kernel.draw_encode(image, true_color and "blocks" or "blocks256", BLOCK_DETAIL):sub(1, -2)
  lines[#lines + 1] = captions[1] and table.concat(captions, " | ")
  return table.concat(lines, "\n") .. "\n"
end

---@param thing any
---@param given table?
function terminal.show(thing, given)
  local content = figure.of(thing, given, OPTIONS)
  local columns, rows, pixels = kernel.draw_terminal_size()
  local graphics, text = content.options.graphics or detect(columns ~= nil), nil
  if graphics == "blocks" then
    text = blocks(content, columns or 80, rows or 24)
  else
    local wanted = math.min(#content.panels > 1 and 280 * #content.panels or 640, 1400)
    content.options.width = content.options.width or math.min(wanted, pixels and pixels > 200 and pixels or 800)
    local image = png.image(content)
    text = graphics == "kitty" and kitty(image) or kernel.draw_encode(image, "sixel")
  end
  io.stdout:write(text)
  io.stdout:flush()
end

return terminal
