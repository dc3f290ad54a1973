/* One level on grids is three passes: the inside of each face, then each base edge, then each base
 * vertex. The rules are those of level.c. */
#include "scheme/grid_index.h"

enum {
    OLD_SIDE_LIMIT = GRID_SIDE_LIMIT / 2,
    OLD_POINT_LIMIT = (OLD_SIDE_LIMIT + 1) * (OLD_SIDE_LIMIT + 1)
};

typedef struct {
    Refinement rules;
    int level; /* how many came before, which is how far sharpness has fallen */
    int width;
    Grid coarse, fine;
    const double *old;
    double *out;
    bool is_scattered; /* the base is too large to stay in cache */
} Pass;

ALWAYS_INLINE void load_face(const Pass *pass, Index face, Index n, Index size, int width,
                             Lanes *points) {
    Index indices[OLD_POINT_LIMIT];
    grid_face_indices(&pass->coarse, face, n, size, indices);
    for (Index j = 0; j <= n; j++)
        for (Index i = 0; i <= (size == 4 ? n : n - j); i++)
            points[j * (n + 1) + i] = lanes_load(pass->old, indices[j * (n + 1) + i], width);
}

/* Inside a quad the surface is a tensor product: refine a row's worth of columns, then the row. */
ALWAYS_INLINE size_t refine_row(const Pass *pass, const Lanes *row, Index n, bool is_smooth,
                                int width, size_t next) {
    Lanes before = 0.5 * (row[0] + row[1]);
    lanes_store(pass->out, next++, width, before);
    for (Index i = 1; i < n; i++) {
        Lanes after = 0.5 * (row[i] + row[i + 1]);
        lanes_store(pass->out, next++, width,
                    is_smooth ? 0.5 * row[i] + 0.25 * (before + after) : row[i]);
        lanes_store(pass->out, next++, width, before = after);
    }
    return next;
}

ALWAYS_INLINE void refine_quad(const Pass *pass, Index face, Index n, bool is_smooth, int width) {
    Lanes points[OLD_POINT_LIMIT], row[OLD_SIDE_LIMIT + 1];
    load_face(pass, face, n, 4, width, points);
    size_t next = pass->fine.first_inner + face * pass->fine.inner_count;
    for (Index j = 0; j < n; j++) {
        const Lanes *here = points + j * (n + 1), *above = here + n + 1;
        if (j > 0) {
            for (Index i = 0; i <= n; i++)
                row[i] = is_smooth ? crease_vertex(here[i], here[i - n - 1], above[i]) : here[i];
            next = refine_row(pass, row, n, is_smooth, width, next);
        }
        for (Index i = 0; i <= n; i++)
            row[i] = 0.5 * (here[i] + above[i]);
        next = refine_row(pass, row, n, is_smooth, width, next);
    }
}

ALWAYS_INLINE void quad_inside(const Pass *pass, Index face, int width) {
    Index n = pass->coarse.side;
    if (!pass->rules.is_smooth)
        refine_quad(pass, face, n, false, width);
    else if (n == 1)
        refine_quad(pass, face, 1, true, width);
    else if (n == 2)
        refine_quad(pass, face, 2, true, width);
    else
        refine_quad(pass, face, n, true, width);
}

ALWAYS_INLINE Lanes loop_edge(Lanes a, Lanes b, Lanes left, Lanes right, bool is_smooth) {
    return is_smooth ? 0.375 * (a + b) + 0.125 * (left + right) : 0.5 * (a + b);
}

ALWAYS_INLINE void refine_triangle(const Pass *pass, Index face, bool is_smooth, int width) {
    const Index n = pass->coarse.side, up = n + 1;
    Lanes points[OLD_POINT_LIMIT];
    load_face(pass, face, n, 3, width, points);
    size_t next = pass->fine.first_inner + face * pass->fine.inner_count;
    for (Index j = 0; j < n; j++) {
        const Lanes *first = points + j * up, *last = first + n - j;
        for (const Lanes *p = first; j > 0 && p < last; p++) { /* the old row j */
            if (p > first) {
                Lanes ring = p[-1] + p[1] + (p[up - 1] + p[up]) + (p[-up] + p[1 - up]);
                lanes_store(pass->out, next++, width, is_smooth ? loop_vertex(*p, ring, 6) : *p);
            }
            lanes_store(pass->out, next++, width, loop_edge(*p, p[1], p[up], p[1 - up], is_smooth));
        }
        for (const Lanes *p = first + 1; p < last; p++) { /* the new row above it */
            lanes_store(pass->out, next++, width,
                        loop_edge(*p, p[up - 1], p[-1], p[up], is_smooth));
            lanes_store(pass->out, next++, width, loop_edge(*p, p[up], p[up - 1], p[1], is_smooth));
        }
    }
}

ALWAYS_INLINE void triangle_inside(const Pass *pass, Index face, int width) {
    if (pass->rules.is_smooth)
        refine_triangle(pass, face, true, width);
    else
        refine_triangle(pass, face, false, width);
}

/* The new points one step inside a quad from a corner's edge, walking away from the corner. */
ALWAYS_INLINE Run quad_inner_run(const Grid *fine, Index corner) {
    Index row = fine->side - 1, first = fine->first_inner + (corner >> 2) * fine->inner_count;
    Index turn = corner & 3, at_right = (turn ^ turn >> 1) & 1, at_top = turn >> 1;
    return (Run){first + (at_right + at_top * row) * (row - 1),
                 (1 - 2 * at_top) * (1 + (turn & 1) * (row - 1))};
}

/* The old vertex that faces segment k of a corner's edge, in that corner's triangle. */
ALWAYS_INLINE Index triangle_apex(const Grid *coarse, Index corner, Index k) {
    const Topology *base = coarse->base;
    Index n = coarse->side, face = corner / 3, turn = corner - 3 * face;
    Index previous = turn == 0 ? corner + 2 : corner - 1;
    if (n == 1)
        return corner_vertex(base, previous);
    if (k == 0) {
        Run run = grid_edge_run(coarse, previous, n);
        return run.first + (n - 2) * run.step;
    }
    if (k == n - 1)
        return grid_edge_run(coarse, turn == 2 ? corner - 2 : corner + 1, n).first;
    Index i = turn == 0 ? k : turn == 1 ? n - 1 - k : 1;
    Index j = turn == 0 ? 1 : turn == 1 ? k : n - 1 - k;
    return coarse->first_inner + face * coarse->inner_count + (j - 1) * (2 * n - 2 - j) / 2 + i - 1;
}

ALWAYS_INLINE Lanes blend(Lanes sharp, Lanes smooth, double weight) {
    return weight == 0 ? smooth : weight * sharp + (1 - weight) * smooth;
}

ALWAYS_INLINE void refine_edge(const Pass *pass, Index edge, bool has_quads, int width) {
    const Topology *base = pass->coarse.base;
    const Index n = pass->coarse.side, corner = base->edge_corners[edge];
    const Index twin = base->radials[corner];
    const bool is_smooth = pass->rules.is_smooth;
    double sharp = is_smooth ? sharpness_after(pass->rules.sharpness.edges[edge], pass->level) : 1;
    Run left = quad_inner_run(&pass->fine, has_quads ? corner : 0);
    Run right = quad_inner_run(&pass->fine, has_quads ? twin : 0);
    size_t old = base->vertex_count + edge * (n - 1),
           next = base->vertex_count + edge * (2 * n - 1);
    Lanes here = lanes_load(pass->old, corner_vertex(base, corner), width);
    Lanes before = here, wings_before = here;
    for (Index k = 0; k < n; k++) {
        Lanes after =
            lanes_load(pass->old, k + 1 < n ? old + k : (size_t)corner_target(base, corner), width);
        Lanes vertex = is_smooth ? crease_vertex(here, before, after) : here;
        Lanes middle = 0.5 * (here + after);
        if (sharp < 1 && has_quads) {
            /* The wings are the two new face points. An old vertex's neighbours inside the faces
             * enter through the new edge points there, which are already at hand. */
            Index a = left.first + 2 * k * left.step,
                  b = right.first + 2 * (n - 1 - k) * right.step;
            Lanes wings = lanes_load(pass->out, a, width) + lanes_load(pass->out, b, width);
            if (k > 0) {
                Lanes inner = lanes_load(pass->out, a - left.step, width) +
                              lanes_load(pass->out, b + right.step, width);
                vertex =
                    blend(vertex, 0.375 * here + 0.0625 * (before + after) + 0.25 * inner, sharp);
            }
            middle = blend(middle, 0.5 * middle + 0.25 * wings, sharp);
        } else if (sharp < 1) {
            Lanes wings =
                lanes_load(pass->old, triangle_apex(&pass->coarse, corner, k), width) +
                lanes_load(pass->old, triangle_apex(&pass->coarse, twin, n - 1 - k), width);
            vertex =
                blend(vertex, loop_vertex(here, before + after + (wings_before + wings), 6), sharp);
            middle = blend(middle, 0.75 * middle + 0.125 * wings, sharp);
            wings_before = wings;
        }
        if (k > 0)
            lanes_store(pass->out, next++, width, vertex);
        lanes_store(pass->out, next++, width, middle);
        before = here;
        here = after;
    }
}

/* In a scanned mesh, neighbours lie anywhere in memory, and waiting for them is most of the work.
 * So each pass asks early for what it will read some elements later. */
enum { AHEAD = 8 };

ALWAYS_INLINE void prefetch_value(const double *values, Index index, int width) {
    __builtin_prefetch(values + (size_t)index * width);
}

ALWAYS_INLINE void prefetch_side(const Pass *pass, Index corner, bool has_quads, int width) {
    prefetch_value(pass->old, corner_vertex(pass->coarse.base, corner), width);
    if (has_quads) {
        Run run = quad_inner_run(&pass->fine, corner);
        for (Index k = 0; k < 3 && k < pass->fine.side - 1; k++)
            prefetch_value(pass->out, run.first + k * run.step, width);
    } else {
        prefetch_value(pass->old, triangle_apex(&pass->coarse, corner, 0), width);
        prefetch_value(pass->old, triangle_apex(&pass->coarse, corner, pass->coarse.side - 1),
                       width);
    }
}

ALWAYS_INLINE void base_edge(const Pass *pass, Index edge, bool has_quads, int width) {
    const Topology *base = pass->coarse.base;
    if (pass->is_scattered && edge + 2 * AHEAD < base->edge_count) {
        Index later = base->edge_corners[edge + 2 * AHEAD], soon = base->edge_corners[edge + AHEAD];
        __builtin_prefetch(base->radials + later);
        __builtin_prefetch(base->faces.vertices + later);
        prefetch_side(pass, soon, has_quads, width);
        prefetch_side(pass, base->radials[soon], has_quads, width);
    }
    refine_edge(pass, edge, has_quads, width);
}

ALWAYS_INLINE void quad_edge(const Pass *pass, Index edge, int width) {
    base_edge(pass, edge, true, width);
}

ALWAYS_INLINE void triangle_edge(const Pass *pass, Index edge, int width) {
    base_edge(pass, edge, false, width);
}

static VertexRule sharp_vertex_rule(const Pass *pass, Index vertex) {
    const Topology *base = pass->coarse.base;
    const Sharpness *sharpness = &pass->rules.sharpness;
    Index n = pass->coarse.side;
    VertexTally tally = {0};
    for (SpokeWalk walk = spoke_walk(base, vertex); spoke_next(&walk);) {
        Spoke spoke = walk.spoke;
        double now = sharpness_after(sharpness->edges[spoke.edge], pass->level);
        Index nearest = base->vertex_count + spoke.edge * (n - 1) + spoke.end * (n - 2);
        vertex_tally_add(&tally, n == 1 ? spoke.neighbour : nearest, now, sharpness_decayed(now));
    }
    return vertex_tally_rule(tally, sharpness_after(sharpness->vertices[vertex], pass->level));
}

ALWAYS_INLINE Index nearest_along(const Grid *coarse, Index corner) {
    return coarse->side == 1 ? corner_target(coarse->base, corner)
                             : grid_edge_run(coarse, corner, coarse->side).first;
}

ALWAYS_INLINE Lanes smooth_vertex(const Pass *pass, Index vertex, Lanes old, int width) {
    enum { FAN_AHEAD = 4 * AHEAD };
    const Topology *base = pass->coarse.base;
    const bool has_quads = pass->rules.split == SPLIT_QUADS;
    Lanes neighbours = {0}, faces = {0};
    for (Index i = base->fan_starts[vertex]; i < base->fan_starts[vertex + 1]; i++) {
        if (pass->is_scattered && i < base->faces.corner_count - 2 * FAN_AHEAD) {
            Index later = base->fans[i + 2 * FAN_AHEAD];
            __builtin_prefetch(
                (pass->coarse.side == 1 ? base->faces.vertices : base->corner_edges) + later);
            if (has_quads)
                prefetch_value(pass->out, quad_inner_run(&pass->fine, later).first, width);
            prefetch_value(pass->old, nearest_along(&pass->coarse, base->fans[i + FAN_AHEAD]),
                           width);
        }
        neighbours += lanes_load(pass->old, nearest_along(&pass->coarse, base->fans[i]), width);
        if (has_quads)
            faces += lanes_load(pass->out, quad_inner_run(&pass->fine, base->fans[i]).first, width);
    }
    if (pass->rules.split == SPLIT_TRIANGLES)
        return loop_vertex(old, neighbours, fan_size(base, vertex));
    return catmull_clark_vertex(old, neighbours, faces, fan_size(base, vertex));
}

ALWAYS_INLINE void base_vertex(const Pass *pass, Index vertex, int width) {
    Lanes old = lanes_load(pass->old, vertex, width), point = old;
    if (pass->rules.is_smooth) {
        VertexRule rule = pass->rules.sharpness.touched[vertex] ? sharp_vertex_rule(pass, vertex)
                                                                : (VertexRule){.smooth = 1};
        point = sharp_vertex_part(&rule, pass->old, old, width);
        if (rule.smooth > 0)
            point += rule.smooth * smooth_vertex(pass, vertex, old, width);
    }
    lanes_store(pass->out, vertex, width, point);
}

LANES_BODY(quad_insides, Pass, quad_inside)
LANES_BODY(triangle_insides, Pass, triangle_inside)
LANES_BODY(quad_edges, Pass, quad_edge)
LANES_BODY(triangle_edges, Pass, triangle_edge)
LANES_BODY(base_vertices, Pass, base_vertex)

static void run_level(Task *task, Pass *pass) {
    const Topology *base = pass->coarse.base;
    bool has_quads = pass->rules.split == SPLIT_QUADS;
    if (pass->fine.inner_count > 0)
        parallel_for(task, base->faces.count, grid_face_grain(pass->fine.side),
                     has_quads ? quad_insides : triangle_insides, pass);
    parallel_for(task, base->edge_count, 4096 / (pass->coarse.side + 1),
                 has_quads ? quad_edges : triangle_edges, pass);
    parallel_for(task, base->vertex_count, 2048, base_vertices, pass);
}

static size_t value_count(const Topology *base, int level, int width) {
    Grid grid = grid_of(base, 1 << level);
    return (size_t)grid_vertex_count(&grid) * width;
}

double *grid_values(Task *task, const Refinement *refinement, int levels, const double *values,
                    int width, Scratch scratch) {
    const Topology *base = refinement->topology;
    size_t last = levels > 1 ? value_count(base, levels - 1, width) : 0;
    size_t spare = last + (levels > 2 ? value_count(base, levels - 2, width) : 0);
    double *result = NEW(task, double, value_count(base, levels, width));
    double *own = spare * sizeof(double) > scratch.bytes ? NEW(task, double, spare) : NULL;
    if (task->failed)
        return NULL;
    double *between = own ? own : scratch.memory;
    for (int level = 0; level < levels; level++) {
        int to_go = levels - 1 - level;
        double *out = to_go == 0 ? result : to_go % 2 ? between : between + last;
        Pass pass = {*refinement,
                     level,
                     width,
                     grid_of(base, 1 << level),
                     grid_of(base, 2 << level),
                     values,
                     out,
                     base->faces.count > 8192};
        run_level(task, &pass);
        values = out;
    }
    task_drop(task, own);
    return task->failed ? NULL : result;
}
