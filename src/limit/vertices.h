/* The limit of each vertex of a cage, whatever surrounds it. */
#pragma once

#include "limit/cage.h"

/* The caller provides `points`, and both or neither of the tangents, with room for every vertex.
 * Only the first `count` vertices are worked out. */
typedef struct {
    Index count;
    Vec3 *points;
    bool wants_normals;
    Normals normals; /* a result, over all the cage's vertices and corners */

    /* Unit length and at right angles, with first x second = the vertex's own normal. */
    Vec3 *first_tangents, *second_tangents;
} VertexLimits;

bool cage_limit(Task *task, const Cage *cage, VertexLimits *limits);
