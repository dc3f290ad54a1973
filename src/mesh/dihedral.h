#pragma once

#include "mesh/mesh.h"

typedef struct {
    double angle;    /* between the two faces' normals, in radians; 0 where they are flat */
    VertexPair edge; /* both NO_INDEX when no edge counts */
} Dihedral;

/* Over the edges with exactly two faces, wound alike, that have an area and are no holes. */
bool mesh_largest_dihedral(Task *task, const Mesh *mesh, Dihedral *largest);
