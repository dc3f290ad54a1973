-- The public interface is the table returned here and the methods of its values. Every module
-- under `subdiv.` is private.

require "subdiv.kernel" -- first, because it makes the built-in modules loadable

require "subdiv.vector"
require "subdiv.mesh"
require "subdiv.tags"
require "subdiv.attributes"
require "subdiv.selection"
require "subdiv.plan"
require "subdiv.classical"
require "subdiv.limit"
require "subdiv.splines"
require "subdiv.analysis"
require "subdiv.files"
require "subdiv.operators"
require "subdiv.shapes"
require "subdiv.pictures"
require "subdiv.shell"

return (require "subdiv.namespace")
