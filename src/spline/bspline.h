/* Uniform bilinear, biquadratic and bicubic B-spline patches. A net of more than degree + 1 points
 * a side has several spans, which share the parameter range equally. */
#pragma once

#include "spline/spline.h"

enum { SPAN_POINT_LIMIT = 16 };

/* The span whose first control point is in this row and column, as a draft of a Bézier patch that
 * keeps its net in `points`. */
Spline bspline_span(const Spline *patch, Index row, Index column, Vec3 *points);

/* The span that holds `at`, which becomes the parameter within that span. */
Spline bspline_span_at(const Spline *patch, Uv *at, Vec3 *points);

/* The same surface with twice the spans each way. */
const Spline *bspline_refine(Task *task, const Spline *patch);

/* The part of a patch that this block of its net controls. */
const Spline *bspline_part(Task *task, const Spline *patch, Index row, Index column, Index rows,
                           Index columns);
