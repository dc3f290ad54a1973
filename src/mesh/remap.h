/* A new mesh made of an old one's elements, with every tag and attribute carried along. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    /* Both NULL to keep the vertices as they are. */
    Index vertex_count;
    const Index *vertex_sources; /* the old vertex that each new one copies */
    const Index *vertex_targets; /* the new vertex for each old one, or NO_INDEX */

    Faces faces;                 /* over the new vertices */
    const Index *face_sources;   /* the old face of each new one; NULL when they correspond */
    const Index *corner_sources; /* the old corner of each new one */
} Remap;

/* Tags and group members on edges that no longer exist are dropped. */
const Mesh *mesh_remap(Task *task, const Mesh *mesh, const Remap *remap);

/* Only the flagged faces. With `compact`, vertices that this leaves unused go too; the others keep
 * their order. */
const Mesh *mesh_keep_faces(Task *task, const Mesh *mesh, const bool *keep, bool compact);

/* Reverses the flagged faces, or all when `flags` is NULL. Each keeps its first vertex. Stored
 * normals are left as they are. */
const Mesh *mesh_reverse_faces(Task *task, const Mesh *mesh, const bool *flags);

/* Gives the draft, whose faces are set, the holes, face colours and face groups of each face's
 * source (NO_INDEX for none). Its other groups are copied from `mesh` unchanged. */
bool draft_inherit_faces(Task *task, Mesh *draft, const Mesh *mesh, const Index *face_sources);
