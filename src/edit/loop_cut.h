#pragma once

#include "mesh/mesh.h"

typedef struct {
    /* Where to cut, ascending and strictly between 0 and 1, measured from the lower-numbered vertex
     * of the first given edge in each ring. */
    const double *fractions;
    Index count;
    const char *group, *edge_group; /* for the pieces and for the new loops */
} LoopCut;

/* Cuts across the ring of quads through each edge. A face that is no quad ends a ring, and gains
 * the new vertices. Old vertices keep their numbers. */
const Mesh *mesh_loop_cut(Task *task, const Mesh *mesh, const Elements *edges,
                          const LoopCut *options);
