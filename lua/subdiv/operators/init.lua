-- The operators that change a mesh's connectivity.

require "subdiv.operators.faces"
require "subdiv.operators.edges"
require "subdiv.operators.openings"
require "subdiv.operators.whole"
