#include "mesh/dihedral.h"

#include "base/parallel.h"
#include "mesh/measure.h"
#include "mesh/tags.h"
#include "mesh/topology.h"

enum { GRAIN = 2048 };

typedef struct {
    const Topology *topology;
    Vec3 *normals;
    Dihedral *chunks;
} Work;

static const Dihedral NONE = {0, {NO_INDEX, NO_INDEX}};

/* Ties go to the lowest vertices, so that the numbering of edges does not show. */
static Dihedral larger(Dihedral a, Dihedral b) {
    if (a.edge.a == NO_INDEX || b.edge.a == NO_INDEX)
        return a.edge.a == NO_INDEX ? b : a;
    if (a.angle != b.angle)
        return a.angle > b.angle ? a : b;
    return vertex_pair_compare(&a.edge, &b.edge) <= 0 ? a : b;
}

static void compare_edges(void *context, Index begin, Index end) {
    const Work *work = context;
    const Topology *topology = work->topology;
    Dihedral largest = NONE;
    for (Index edge = begin; edge < end; edge++) {
        Index corner = topology->edge_corners[edge];
        Vec3 left = work->normals[corner_face(topology, corner)];
        Vec3 right = work->normals[corner_face(topology, topology->radials[corner])];
        if (!topology->edge_flags[edge] && !vec_is_zero(left) && !vec_is_zero(right))
            largest =
                larger(largest, (Dihedral){vec_angle(left, right), edge_pair(topology, edge)});
    }
    work->chunks[begin / GRAIN] = largest;
}

bool mesh_largest_dihedral(Task *task, const Mesh *mesh, Dihedral *largest) {
    const Topology *topology = mesh_topology(task, mesh);
    if (!topology)
        return false;
    Index chunk_count = parallel_chunks(topology->edge_count, GRAIN);
    Work work = {topology, mesh_face_normals(task, mesh), NEW(task, Dihedral, chunk_count)};
    Elements holes = mesh_effective_holes(task, mesh);
    if (task->failed)
        return false;
    for (Index i = 0; i < holes.count; i++)
        work.normals[holes.items[i]] = (Vec3){0, 0, 0};
    if (!parallel_for(task, topology->edge_count, GRAIN, compare_edges, &work))
        return false;
    *largest = NONE;
    for (Index i = 0; i < chunk_count; i++)
        *largest = larger(*largest, work.chunks[i]);
    return true;
}
