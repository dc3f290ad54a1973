/* A surface's faces cut into cells: rectangles of parameters, halved in one direction at a time, or
 * triangles, quartered. Neighbouring cells share their edges, and an edge knows its halves. So a
 * cell sees every vertex that its neighbours have put on its sides, and its triangles leave no
 * crack. */
#pragma once

#include "limit/samples.h"

/* The first edges are the cage's, in its order. */
typedef struct {
    Index ends[2];
    Index halves;    /* the half at ends[0], which the other follows; or NO_INDEX */
    bool is_feature; /* the surface ends or folds here */
} CellEdge;

enum { CELLS_A_POLL = 8192 };

typedef enum { CUT_NONE, CUT_U, CUT_V } Cut;

/* Its corners are `origin`, then a step of `size` in u, in both (unless it is a triangle), and in
 * v. A side is twice its edge's index, plus 1 if it runs from ends[1] to ends[0]. */
typedef struct {
    Place origin;
    Uv size;
    Index sides[4];

    Index judged_triangles; /* how many it had when last judged */
    int diagonal;           /* the corner that it starts from, or NO_INDEX until chosen */
    Cut cut;                /* wanted next; either one quarters a triangle */
    float forecast;         /* about how many triangles it will come to */
} Cell;

typedef struct {
    const Surface *surface;
    int side_count;
    const Index *vertex_numbers; /* of the cage's vertices; NO_INDEX for those that no cell uses */
    LIST(Place) places;
    LIST(Vec3) points;
    LIST(CellEdge) edges;
    LIST(Cell) cells; /* in the order of their faces */
} Cells;

/* Covers all faces but the holes. */
bool cells_begin(Task *task, const Surface *surface, Cells *cells);

/* Makes the cuts that the cells ask for. */
bool cells_cut(Task *task, Cells *cells);

static inline const CellEdge *side_edge(const Cells *cells, Index side) {
    return &cells->edges.items[side / 2];
}

static inline bool side_is_halved(const Cells *cells, Index side) {
    return side != NO_INDEX && side_edge(cells, side)->halves != NO_INDEX;
}

static inline Index side_start(const Cells *cells, Index side) {
    return side_edge(cells, side)->ends[side & 1];
}

/* `s` and `t` run from 0 to 1 over the cell. */
static inline Place cell_place(const Cell *cell, double s, double t) {
    Place place = cell->origin;
    place.u += s * cell->size.u;
    place.v += t * cell->size.v;
    return place;
}

typedef struct {
    Index vertex;
    Index side; /* to the next tip; NO_INDEX when that crosses the cell */
    double s, t;
} Tip;

typedef struct {
    Tip tips[3];
} CellTriangle;

/* Visits a cell's triangles until `visit` returns false. */
typedef bool (*TriangleVisitor)(void *context, const CellTriangle *triangle);
void cell_triangles(const Cells *cells, const Cell *cell, TriangleVisitor visit, void *context);
Index cell_triangle_count(const Cells *cells, const Cell *cell);
