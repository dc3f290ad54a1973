#pragma once

#include "mesh/mesh.h"

/* Where a part's elements begin in the joined mesh. */
typedef struct {
    const Mesh *mesh;
    Index vertex, face, corner;
} JoinedPart;

/* Sets the draft's groups as mesh_join describes. */
bool draft_join_groups(Task *task, Mesh *draft, const JoinedPart *parts, Index count);
