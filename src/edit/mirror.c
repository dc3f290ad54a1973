#include "edit/mirror.h"

#include "edit/edit.h"

typedef struct {
    Edit edit;
    bool *on_plane; /* for each vertex */
    bool *kept;     /* for each face */
} Halves;

static double height(const Mirror *mirror, Vec3 point) {
    return vec_dot(vec_sub(point, mirror->point), mirror->normal);
}

static bool find_seam(Halves *halves, const Mirror *mirror) {
    const Mesh *mesh = halves->edit.mesh;
    Index sides[2] = {NO_INDEX, NO_INDEX};
    for (Index v = 0; v < mesh->vertex_count; v++) {
        double above = height(mirror, mesh->points[v]);
        halves->on_plane[v] = mirror->weld && fabs(above) <= mirror->tolerance;
        if (!halves->on_plane[v] && sides[above > 0] == NO_INDEX &&
            fan_size(halves->edit.topology, v) > 0)
            sides[above > 0] = v;
    }
    for (Index c = 0; c < mesh->faces.corner_count; c++)
        halves->kept[corner_face(halves->edit.topology, c)] |=
            !halves->on_plane[mesh->faces.vertices[c]];
    if (mirror->weld && sides[0] != NO_INDEX && sides[1] != NO_INDEX)
        return task_fail(
            halves->edit.task,
            "vertices %d and %d lie on opposite sides of the plane, so the "
            "halves would overlap; move the mesh, delete one side, or say weld = false",
            sides[0] + 1, sides[1] + 1);
    if (mesh->faces.count > 0 && sides[0] == NO_INDEX && sides[1] == NO_INDEX)
        return task_fail(halves->edit.task, "the whole mesh lies in the mirror's plane");
    return true;
}

/* The halves join into a manifold at a vertex on the plane if its faces form one fan, some end of
 * that fan lies along the plane, and no edge inside the fan does. */
static bool can_weld(const Halves *halves, Index vertex) {
    const Topology *topology = halves->edit.topology;
    Index faces = 0, ends = 0, ends_on_plane = 0;
    for (Index i = topology->fan_starts[vertex]; i < topology->fan_starts[vertex + 1]; i++) {
        Index corner = topology->fans[i];
        if (!halves->kept[corner_face(topology, corner)])
            continue;
        faces++;
        for (int arriving = 0; arriving < 2; arriving++) {
            Index side = arriving ? corner_previous(topology, corner) : corner;
            Index twin = corner_twin(topology, side);
            bool is_end = twin == NO_INDEX || !halves->kept[corner_face(topology, twin)];
            bool is_along = halves->on_plane[corner_vertex(topology, side)] &&
                            halves->on_plane[corner_target(topology, side)];
            if (is_along && !is_end)
                return false;
            ends += is_end;
            ends_on_plane += is_along;
        }
    }
    return faces == 0 || (ends == 2 && ends_on_plane > 0);
}

const Mesh *mesh_mirror(Task *task, const Mesh *mesh, const Mirror *options) {
    Halves halves = {.on_plane = NEW(task, bool, mesh->vertex_count),
                     .kept = NEW_ZEROED(task, bool, mesh->faces.count)};
    Edit *edit = &halves.edit;
    Index *images = NEW(task, Index, mesh->vertex_count);
    if (!edit_begin(edit, task, mesh, options->group) || !find_seam(&halves, options) ||
        !edit_admit(edit, mesh->faces.corner_count / 3.0))
        return NULL;
    edit->drops_vertices = true;
    for (Index v = 0; v < mesh->vertex_count; v++) {
        double above = height(options, mesh->points[v]);
        images[v] = v;
        if (!halves.on_plane[v]) {
            images[v] = edit_copy_vertex(
                edit, vec_add_scaled(mesh->points[v], options->normal, -2 * above), v);
        } else if (can_weld(&halves, v) ||
                   (edit->topology->vertex_flags[v] & VERTEX_NON_MANIFOLD)) {
            edit->points.items[v] = vec_add_scaled(mesh->points[v], options->normal, -above);
        } else {
            task_fail(task,
                      "the mesh only touches the plane at vertex %d, so welding would pinch it; "
                      "move it, or say weld = false",
                      v + 1);
            return NULL;
        }
    }
    for (Index f = 0; f < mesh->faces.count; f++)
        if (halves.kept[f])
            edit_keep_face(edit, f);
    Index uv_shift = edit_copy_uvs(edit);
    for (Index f = 0; f < mesh->faces.count; f++)
        if (halves.kept[f])
            edit_reversed_face(edit, f, images, uv_shift);
    return edit_finish(edit);
}
