-- Checkers that the shapes and their operators share.

local check = require "subdiv.check"

local arguments = {}

---Accepts one value for all of `count` directions or a list of one for each, and gives the list.
---@param count integer
---@param checker subdiv.Checker
---@return subdiv.Checker
function arguments.each(count, checker)
  return function(value, what)
    local is_list = type(value) == "table" or check.kind(value) == "vector"
    if type(value) == "table" and #value ~= count then
      check.reject(value, what, ("one number or a list of %d"):format(count))
    end
    local list = {}
    for i = 1, count do
      if is_list then
        list[i] = checker(value[i], ("item %d of %s"):format(i, what))
      else
        list[i] = checker(value, what)
      end
    end
    return list
  end
end

return arguments
