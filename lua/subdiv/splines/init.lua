-- Subdivision curves, Bézier and B-spline patches, and the matrices that go with them.

require "subdiv.splines.matrix"
require "subdiv.splines.mask"
require "subdiv.splines.curve"
require "subdiv.splines.curve_plan"
require "subdiv.splines.bezier_curve"
require "subdiv.splines.patches"
require "subdiv.splines.bezier_patch"
require "subdiv.splines.bezier_triangle"
require "subdiv.splines.bspline_patch"
require "subdiv.splines.hermite"
