-- Prints the files given, all under lua/, as the C table EMBEDDED_FILES.

---@param text string
---@return string literal
local function c_literal(text)
  local escaped = text:gsub('[%c"\\?\128-\255]', function(character)
    return ("\\%03o"):format(character:byte()) .. (character == "\n" and '"\n"' or "")
  end)
  return '"' .. escaped .. '"'
end

print('#include "bind/module.h"\nconst EmbeddedFile EMBEDDED_FILES[] = {')
for _, path in ipairs(arg) do
  local file <close> = assert(io.open(path, "rb"))
  local text = file:read("a")
  local name = path:gsub("^lua/", "")
  print(("{%s, (const unsigned char *)%s, %d},"):format(c_literal(name), c_literal(text), #text))
end
print("{0}};")
