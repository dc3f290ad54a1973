#pragma once

#include "mesh/mesh.h"

typedef enum { ROUTE_BY_SHAPE, ROUTE_OUTSIDE, ROUTE_INSIDE } BridgeRoute;

typedef struct {
    Index segments; /* 0 for one to every 30 degrees that the bridge turns */
    double bulge;   /* 0 runs straight; 1 leaves both ends along their normals in a circular arc */
    Index twist;    /* in vertices */
    BridgeRoute route;
    const char *group;
} Bridge;

/* Joins two ends by a tube. An end is a patch of faces, which is removed, or edges of one hole. */
const Mesh *mesh_bridge(Task *task, const Mesh *mesh, const Elements *from, const Elements *to,
                        const Bridge *options);
