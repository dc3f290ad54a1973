#include "spline/bspline.h"

#include <string.h>

/* By degree less 1: the Bézier points of a span in terms of its B-spline points. */
static const double TO_BEZIER[3][4][4] = {
    {{1, 0}, {0, 1}},
    {{0.5, 0.5, 0}, {0, 1, 0}, {0, 0.5, 0.5}},
    {{1.0 / 6, 4.0 / 6, 1.0 / 6, 0},
     {0, 4.0 / 6, 2.0 / 6, 0},
     {0, 2.0 / 6, 4.0 / 6, 0},
     {0, 1.0 / 6, 4.0 / 6, 1.0 / 6}},
};

/* By degree less 1, and by parity: new point k in terms of the old ones from k / 2 on. */
static const double HALVING[3][2][4] = {
    {{1}, {0.5, 0.5}},
    {{0.75, 0.25}, {0.25, 0.75}},
    {{0.5, 0.5}, {0.125, 0.75, 0.125}},
};

/* Reads only the points that have weight, so the stencils may overhang the net. */
static Vec3 tensor_sum(const Spline *patch, Index row, Index column, const double *row_weights,
                       const double *column_weights) {
    Vec3 sum = {0, 0, 0};
    for (int i = 0; i < 4; i++) {
        for (int j = 0; j < 4; j++) {
            double weight = row_weights[i] * column_weights[j];
            if (weight != 0)
                sum = vec_add_scaled(sum, patch->points[(row + i) * patch->columns + column + j],
                                     weight);
        }
    }
    return sum;
}

Spline bspline_span(const Spline *patch, Index row, Index column, Vec3 *points) {
    int order = patch->span_degree + 1;
    const double(*weights)[4] = TO_BEZIER[patch->span_degree - 1];
    for (int i = 0; i < order; i++)
        for (int j = 0; j < order; j++)
            points[i * order + j] = tensor_sum(patch, row, column, weights[i], weights[j]);
    return (Spline){BEZIER_PATCH, order, order, points, .reach = patch->reach};
}

static Index enter_span(double *parameter, Index spans) {
    double scaled = *parameter * spans;
    Index span = scaled < spans ? (Index)scaled : spans - 1;
    *parameter = scaled - span;
    return span;
}

Spline bspline_span_at(const Spline *patch, Uv *at, Vec3 *points) {
    Index row = enter_span(&at->u, patch->rows - patch->span_degree);
    Index column = enter_span(&at->v, patch->columns - patch->span_degree);
    return bspline_span(patch, row, column, points);
}

const Spline *bspline_refine(Task *task, const Spline *patch) {
    if (!spline_admit(task, BSPLINE_PATCH, 2.0 * patch->rows, 2.0 * patch->columns))
        return NULL;
    Spline draft = *patch;
    draft.rows = 2 * patch->rows - patch->span_degree;
    draft.columns = 2 * patch->columns - patch->span_degree;
    Vec3 *points = NEW(task, Vec3, draft.rows * draft.columns);
    const double(*weights)[4] = HALVING[patch->span_degree - 1];
    for (Index i = 0; i < draft.rows && task_poll(task, (double)i / draft.rows); i++)
        for (Index j = 0; j < draft.columns; j++)
            points[i * draft.columns + j] =
                tensor_sum(patch, i / 2, j / 2, weights[i % 2], weights[j % 2]);
    draft.points = points;
    return spline_seal(task, &draft);
}

const Spline *bspline_part(Task *task, const Spline *patch, Index row, Index column, Index rows,
                           Index columns) {
    Vec3 *points = NEW(task, Vec3, rows * columns);
    if (!points)
        return NULL;
    for (Index i = 0; i < rows; i++)
        memcpy(points + i * columns, patch->points + (row + i) * patch->columns + column,
               sizeof(Vec3) * columns);
    return spline_seal(
        task, &(Spline){BSPLINE_PATCH, rows, columns, points, .span_degree = patch->span_degree});
}
