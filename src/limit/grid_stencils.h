/* The limits of the regular vertices of grids: those inside them, and along edges that are not
 * irregular. */
#pragma once

#include "limit/grid_layout.h"

typedef struct {
    const GridLayout *layout;
    int width; /* at most CHANNEL_WIDTH_LIMIT */
    const double *values;
    double *limits;
    Vec3 *normals; /* for points only; else NULL */
    bool has_fixed_seams;
} GridField;

/* False, without failing, if the tangents somewhere are too nearly parallel to give a normal. */
bool grid_stencils_apply(Task *task, const Grids *grids, const GridField *fields, Index count);
