#include "edit/dual.h"

#include "edit/edit.h"
#include "mesh/measure.h"

typedef struct {
    Edit edit;
    Index *centers; /* the new vertex of each face */
    Uv *center_uvs;
    Index *midpoints; /* the new vertex of each boundary edge */
    Index *cells;     /* the new face of each vertex, or NO_INDEX */
    Index cell_count;
} Dual;

static void add_center(Dual *dual, Index face) {
    Edit *edit = &dual->edit;
    const Faces *faces = &edit->mesh->faces;
    Index start = face_start(faces, face);
    dual->centers[face] =
        edit_add_vertex(edit, face_centroid(edit->mesh, face), faces->vertices[start]);
    dual->center_uvs[face] = edit_uv(edit, start);
    for (Index k = 1; k < face_size(faces, face); k++) {
        edit_blend_channels(edit, dual->centers[face], faces->vertices[start + k], 1.0 / (k + 1));
        dual->center_uvs[face] =
            uv_lerp(dual->center_uvs[face], edit_uv(edit, start + k), 1.0 / (k + 1));
    }
}

static void add_midpoint(Dual *dual, Index edge) {
    Edit *edit = &dual->edit;
    VertexPair ends = edge_pair(edit->topology, edge);
    Vec3 middle = vec_lerp(edit->mesh->points[ends.a], edit->mesh->points[ends.b], 0.5);
    dual->midpoints[edge] = edit_add_vertex(edit, middle, ends.a);
    edit_blend_channels(edit, dual->midpoints[edge], ends.b, 0.5);
}

/* A cell that straddles a seam is mapped wholly by the face of the corner `chart`. */
static void add_corner(Dual *dual, Index chart, Index vertex, Uv uv, Index old_edge) {
    Edit *edit = &dual->edit;
    edit_corner_at(edit, vertex,
                   chart == NO_INDEX ? uv : edit_uv_near(edit, chart, edit->points.items[vertex]),
                   old_edge);
}

static void add_midpoint_corner(Dual *dual, Index chart, Index corner, Index old_edge) {
    Edit *edit = &dual->edit;
    Uv uv = uv_lerp(edit_uv(edit, corner), edit_uv(edit, corner_next(edit->topology, corner)), 0.5);
    add_corner(dual, chart, dual->midpoints[edit->topology->corner_edges[corner]], uv, old_edge);
}

static void add_cell(Dual *dual, Index vertex) {
    Edit *edit = &dual->edit;
    const Topology *topology = edit->topology;
    const Index *fan = topology->fans + topology->fan_starts[vertex];
    Index size = fan_size(topology, vertex);
    bool on_boundary = topology->vertex_flags[vertex] & VERTEX_BOUNDARY;
    /* Between two faces alone, a cell shrinks to the edge that joins their centres. */
    if (size < (on_boundary ? 1 : 3))
        return;
    Index chart = edit_is_seamless(edit, vertex) ? NO_INDEX : fan[0];
    for (Index k = 0; k < size; k++) {
        Index face = corner_face(topology, fan[k]), crossed = corner_previous(topology, fan[k]);
        add_corner(dual, chart, dual->centers[face], dual->center_uvs[face],
                   corner_twin(topology, crossed) == NO_INDEX ? NO_INDEX
                                                              : topology->corner_edges[crossed]);
    }
    if (on_boundary) {
        Index arriving = corner_previous(topology, fan[size - 1]);
        add_midpoint_corner(dual, chart, arriving, topology->corner_edges[arriving]);
        edit_corner(edit, vertex, edit_uv_index(edit, fan[0]), topology->corner_edges[fan[0]]);
        add_midpoint_corner(dual, chart, fan[0], NO_INDEX);
    }
    Index across = size > 1 ? corner_face(topology, fan[size / 2]) : corner_face(topology, fan[0]);
    edit_close_face(edit, (FaceOrigin){corner_face(topology, fan[0]), across, LABEL_MADE});
    dual->cells[vertex] = dual->cell_count++;
}

static Elements traded(const Dual *dual, const Elements *old, Index first_center) {
    bool were_faces = old->kind == ELEMENT_FACE;
    Index *items = NEW(dual->edit.task, Index, old->count), count = 0;
    for (Index i = 0; items && i < old->count; i++) {
        items[count] = were_faces ? first_center + old->items[i] : dual->cells[old->items[i]];
        count += items[count] != NO_INDEX;
    }
    return (Elements){were_faces ? ELEMENT_VERTEX : ELEMENT_FACE, count, {.items = items}};
}

static const Mesh *trade_groups(const Dual *dual, const Mesh *result, Index first_center,
                                const char *group) {
    Task *task = dual->edit.task;
    const Mesh *mesh = dual->edit.mesh;
    Mesh draft = *result;
    Group *groups =
        mesh->group_count > 0 ? COPY(task, Group, result->groups, mesh->group_count) : NULL;
    for (Index g = 0; groups && g < mesh->group_count; g++)
        if (!groups[g].material.name && groups[g].elements.kind != ELEMENT_EDGE)
            groups[g].elements = traded(dual, &mesh->groups[g].elements, first_center);
    draft.groups = groups;
    Index *all = NEW(task, Index, dual->cell_count);
    for (Index f = 0; all && f < dual->cell_count; f++)
        all[f] = f;
    Elements cells = {ELEMENT_FACE, dual->cell_count, {.items = all}};
    return draft_extend_group(task, &draft, group, cells) ? mesh_seal(task, &draft) : NULL;
}

const Mesh *mesh_dual(Task *task, const Mesh *mesh, const char *group) {
    Dual dual = {0};
    Edit *edit = &dual.edit;
    if (!edit_begin(edit, task, mesh, NULL) ||
        !topology_require_manifold(task, edit->topology, "the dual"))
        return NULL;
    const Topology *topology = edit->topology;
    dual.centers = NEW(task, Index, mesh->faces.count);
    dual.center_uvs = NEW(task, Uv, mesh->faces.count);
    dual.midpoints = NEW(task, Index, topology->edge_count);
    dual.cells = task_indices(task, mesh->vertex_count, NO_INDEX);
    if (task->failed)
        return NULL;
    edit->drops_vertices = true;
    for (Index f = 0; f < mesh->faces.count; f++) {
        add_center(&dual, f);
        Index cells = 0;
        for (Index k = 0; k < face_size(&mesh->faces, f); k++) {
            Index vertex = mesh->faces.vertices[face_start(&mesh->faces, f) + k];
            cells += topology->vertex_flags[vertex] || fan_size(topology, vertex) > 2;
        }
        if (cells < 2)
            task_fail(task, "face %d has only one neighbour, so there is no dual", f + 1);
    }
    for (Index e = 0; e < topology->edge_count; e++)
        if (topology->edge_flags[e] & EDGE_BOUNDARY)
            add_midpoint(&dual, e);
    Index old_vertices_left = 0;
    for (Index v = 0; v < mesh->vertex_count && !task->failed; v++) {
        add_cell(&dual, v);
        old_vertices_left += topology->vertex_flags[v] || fan_size(topology, v) == 0;
    }
    const Mesh *result = require_manifold(
        task, mesh, edit_finish(edit),
        "two faces meet along separate edges, so the dual would join their centres twice");
    result = require_outward(task, mesh, result, "taking the dual of so thin a shape");
    return result ? trade_groups(&dual, result, old_vertices_left, group) : NULL;
}
