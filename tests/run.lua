-- Starts busted in the interpreter that runs this file.
package.path = "tests/?.lua;tests/?/init.lua;" .. package.path
require "subdiv"
require "busted.runner" { standalone = false }
