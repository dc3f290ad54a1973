/* Closed chains of edges that new faces can be attached to: the rim of a hole, or the border of a
 * region that is to be removed. */
#pragma once

#include "mesh/topology.h"

typedef struct {
    Index vertex;
    Index corner; /* of an old face, along the edge from this vertex to the next */
} OutlineStep;

/* It runs as the face that would fill it does. */
typedef struct {
    const OutlineStep *steps;
    Index count;
} Outline;

typedef struct {
    const Outline *items;
    Index count;
} Outlines;

/* The holes that have any of the edges on their rim. Fails if one touches itself. Test task->failed
 * after both of these. */
Outlines outlines_of_holes(Task *task, const Topology *topology, const Elements *edges);
Outlines outlines_of_faces(Task *task, const Topology *topology, const Elements *faces);

Vec3 outline_center(const Mesh *mesh, const Outline *outline);

/* The unit normal of the face that would fill it, or zero. */
Vec3 outline_normal(const Mesh *mesh, const Outline *outline);
