/* One number a vertex, to colour a mesh by. */
#pragma once

#include "mesh/mesh.h"

/* Estimates from how the normals turn across each triangle, so a sharp crease adds nothing. Mean
 * curvature is positive on a ball. */
const double *values_of_curvature(Task *task, const Mesh *mesh, bool gaussian);

/* The channel itself, or its length if it is wider than one. */
const double *values_of_channel(Task *task, const Mesh *mesh, const Channel *channel);

/* The range of the values without the fraction `trim` of them at each end. */
bool values_range(Task *task, const double *values, Index count, double trim, double range[2]);
