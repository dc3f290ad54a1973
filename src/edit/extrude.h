/* Extrude and inset: both cut a region of faces free along its border, move it, and fill the gap
 * with quads. Old vertices and faces keep their numbers. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    double distance;
    Vec3 direction; /* a unit vector, or zero to follow the normals */
    double scale;   /* of each connected region about its centre */
    Index segments;
    bool individual;
    const char *group; /* for the new faces; may be NULL, as in every operator */
} Extrusion;

const Mesh *mesh_extrude(Task *task, const Mesh *mesh, const Elements *faces,
                         const Extrusion *options);

const Mesh *mesh_inset(Task *task, const Mesh *mesh, const Elements *faces, double distance,
                       bool individual, const char *group);
