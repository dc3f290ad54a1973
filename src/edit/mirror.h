#pragma once

#include "mesh/mesh.h"

typedef struct {
    Vec3 point, normal; /* of the plane; the normal has unit length */
    bool weld;
    double tolerance; /* how near the plane a vertex must be to be welded */
    const char *group;
} Mirror;

/* The mesh together with its mirror image. Welding snaps vertices to the plane, shares them, and
 * removes the faces that lie in the plane. */
const Mesh *mesh_mirror(Task *task, const Mesh *mesh, const Mirror *options);
