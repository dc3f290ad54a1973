#pragma once

#include "mesh/mesh.h"

/* Replaces each edge by a rounded strip of `segments` quads that reaches `width` into both its
 * faces, or each vertex by a face that reaches `width` along its edges. Boundary edges are left as
 * they are. Old faces keep their numbers; vertices are renumbered. */
const Mesh *mesh_bevel(Task *task, const Mesh *mesh, const Elements *elements, double width,
                       Index segments, const char *group);
