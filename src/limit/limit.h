/* A mesh's vertices, and its attributes, at their limits. */
#pragma once

#include "limit/cage.h"

/* With normals, and UVs and channels at their limits. Tags and groups stay. */
const Mesh *mesh_limit(Task *task, const Mesh *mesh, LimitScheme scheme);

/* The same without the fast path for grids. Only the first `count` vertices and the corners at them
 * are worked out; the other values are zero. */
const Mesh *mesh_limit_of_first(Task *task, const Mesh *mesh, LimitScheme scheme, Index count);

/* Two unit tangents for each vertex, at right angles, whose product is the vertex's normal. */
bool mesh_limit_tangents(Task *task, const Mesh *mesh, LimitScheme scheme, Vec3 *tangents[2]);
