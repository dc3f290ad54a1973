/* Other control nets for the same Bézier curve or surface. */
#pragma once

#include "spline/spline.h"

/* The part of a curve or tensor patch before, or after, the parameter t along u or v. */
const Spline *bezier_cut(Task *task, const Spline *spline, bool along_u, double t, bool after);

/* The part of a triangle that has these three corners, from its blossom. */
const Spline *bezier_subtriangle(Task *task, const Spline *triangle, const Uv *corners);

/* A triangle has one degree, and takes `u_steps` only. */
const Spline *bezier_raise(Task *task, const Spline *spline, int u_steps, int v_steps);

/* A patch of any kind with u and v exchanged, which turns its normals round. */
const Spline *spline_transpose(Task *task, const Spline *patch);
