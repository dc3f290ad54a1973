/* Triangles on the limit surface, small only where it bends. */
#pragma once

#include "limit/surface.h"

/* A finished surface, without holes or tags, with normals and all the cage's attributes. It is
 * nowhere further than `tolerance` from the limit; 0 stands for a thousandth of the cage's size. */
const Mesh *surface_tessellate(Task *task, const Surface *surface, double tolerance);
