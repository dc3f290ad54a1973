-- Text and numbers as pictures write them.

local check = require "subdiv.check"
local kernel = require "subdiv.kernel"

local words = {}

local LENGTH_LIMIT = 10000

---Valid UTF-8 that XML allows: bad bytes become U+FFFD, and controls but the newline a space.
---@param text string
---@return string
function words.clean(text)
  local parts, start = {}, 1
  while true do
    local _, bad = utf8.len(text, start)
    parts[#parts + 1] = text:sub(start, bad and bad - 1)
    if not bad then
      break
    end
    start = bad + 1
  end
  local valid = table.concat(parts, "\u{fffd}"):gsub("\xef\xbf[\xbe\xbf]", "\u{fffd}")
  return (valid:gsub("[\0-\9\11-\31\127]", " "))
end

---@param text string
---@return string
function words.markup(text)
  local entities = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }
  return (text:gsub('[&<>"]', entities))
end

---Rounded to `decimals` places, for a machine to read.
---@param value number
---@param decimals integer
---@return string
function words.fixed(value, decimals)
  return kernel.number_text(math.floor(value * 10.0 ^ decimals + 0.5) / 10.0 ^ decimals)
end

---Three significant digits, for a person to read.
---@param value number
---@return string
function words.decimal(value)
  if value < 0 then
    return "−" .. words.decimal(-value)
  elseif value == math.huge or value ~= value then
    return value == value and "∞" or "NaN"
  elseif value < 1e-200 then
    return "0"
  end
  local exponent = math.floor(math.log(value, 10))
  if exponent < -4 or exponent > 8 then
    return ("%se%d"):format(words.fixed(value / 10.0 ^ exponent, 2), exponent)
  end
  return words.fixed(value, math.max(2 - exponent, 0))
end

---"3/8" if the value is a ratio of small whole numbers, and else decimals.
---@param value number
---@return string
function words.fraction(value)
  local size, rest = math.abs(value), math.abs(value)
  local above, below, last_above, last_below = 1, 0, 0, 1
  while size < 1e6 and rest < 1e6 do -- the convergents of a continued fraction
    local whole = math.floor(rest)
    above, last_above = whole * above + last_above, above
    below, last_below = whole * below + last_below, below
    if below > 9999 then
      break
    elseif math.abs(size - above / below) < 1e-12 then
      local sign = value < 0 and above > 0 and "−" or ""
      return sign .. above .. (below > 1 and "/" .. below or "")
    end
    rest = 1 / (rest - whole)
  end
  return words.decimal(value)
end

---Decimals where three are enough, as for 0.25, and else a fraction, as for 1/3.
---@param value number
---@return string
function words.number(value)
  return value * 1000 % 1 == 0 and words.fixed(value, 3):gsub("^%-", "−") or words.fraction(value)
end

---Accepts a string or a number.
---@type subdiv.Checker
function words.check(value, what)
  if type(value) == "number" then
    return words.number(value)
  elseif type(value) ~= "string" or #value > LENGTH_LIMIT then
    check.reject(value, what, ("a number or a string of up to %d bytes"):format(LENGTH_LIMIT))
  end
  return words.clean(value)
end

return words
