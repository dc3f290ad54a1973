#pragma once

#include "mesh/mesh.h"

/* A vertex at the centre of each face and a face round each vertex, in their order. A boundary
 * stays where it is. A crease or edge group passes to the edge that crosses it. Groups of faces and
 * of vertices trade kinds, but those with a material stay faces. */
const Mesh *mesh_dual(Task *task, const Mesh *mesh, const char *group);
