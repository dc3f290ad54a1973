require "subdiv.shapes.primitives"
