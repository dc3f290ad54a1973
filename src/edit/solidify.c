#include "edit/solidify.h"

#include "edit/edit.h"
#include "edit/offset.h"

/* Folds in a few tight creases are usual on a detailed surface, and leave it closed. Many folds
 * mean that the wall is thicker than the thing itself. */
static bool check_folds(const Edit *edit, const Shape *shape, const Index *images) {
    const Faces *faces = &edit->mesh->faces;
    LIST(Vec3) moved = {0};
    Index count = 0, first = NO_INDEX;
    for (Index f = 0; f < faces->count; f++) {
        Index size = face_size(faces, f);
        const Index *vertices = faces->vertices + face_start(faces, f);
        if (!LIST_RESERVE(edit->task, moved, (size_t)size))
            return false;
        bool folds = false;
        for (int copy = 0; copy < 2 && !vec_is_zero(shape_normal(shape, face_start(faces, f)));
             copy++) {
            for (Index k = 0; k < size; k++)
                moved.items[k] = edit->points.items[copy ? images[vertices[k]] : vertices[k]];
            Folding folding = offset_folding(shape, f, moved.items);
            folds = folds || folding.flips || folding.reversed_edges == size;
        }
        if (folds && count++ == 0)
            first = f;
    }
    if (count > faces->count / 4)
        return task_fail(
            edit->task, "the thickness is too large for face %d, which would fold over", first + 1);
    if (count > 0)
        task_warn(edit->task,
                  "the wall is thicker than the surface is curved: %d of %d faces fold over, "
                  "first face %d",
                  count, faces->count, first + 1);
    return true;
}

/* The rim shows the band of texture just inside the boundary. */
static void add_rim(Edit *edit, Index corner, const Index *images, double thickness) {
    const Topology *topology = edit->topology;
    Index next = corner_next(topology, corner);
    Index a = corner_vertex(topology, corner), b = corner_vertex(topology, next);
    Uv uv_a = edit_uv(edit, corner), uv_b = edit_uv(edit, next);
    Uv step = edit_uv_step_inward(edit, corner, thickness);
    edit_corner_at(edit, b, (Uv){uv_b.u + step.u, uv_b.v + step.v}, NO_INDEX);
    edit_corner_at(edit, a, (Uv){uv_a.u + step.u, uv_a.v + step.v}, NO_INDEX);
    edit_corner_at(edit, images[a], uv_a, NO_INDEX);
    edit_corner_at(edit, images[b], uv_b, NO_INDEX);
    edit_close_face(edit, (FaceOrigin){corner_face(topology, corner), NO_INDEX, LABEL_RIM});
}

const Mesh *mesh_solidify(Task *task, const Mesh *mesh, double outward, double inward,
                          const char *group, const char *rim_group) {
    Edit edit;
    Shape shape;
    Index *images = NEW(task, Index, mesh->vertex_count);
    if (!edit_begin(&edit, task, mesh, group) || !shape_begin(&shape, task, mesh) ||
        !topology_require_manifold(task, edit.topology, "a wall") ||
        !edit_admit(&edit, mesh->faces.corner_count / 3.0))
        return NULL;
    const Topology *topology = edit.topology;
    edit.names[LABEL_RIM] = rim_group;
    for (Index v = 0; v < mesh->vertex_count; v++) {
        if (fan_size(topology, v) == 0)
            continue;
        Vec3 offset = offset_off_faces(&shape, topology->fans + topology->fan_starts[v],
                                       fan_size(topology, v));
        if (vec_is_zero(offset)) {
            task_fail(task, "the surface has no normal at vertex %d", v + 1);
            return NULL;
        }
        edit.points.items[v] = vec_add_scaled(mesh->points[v], offset, outward);
        images[v] = edit_copy_vertex(&edit, vec_add_scaled(mesh->points[v], offset, -inward), v);
    }
    if (task->failed || !check_folds(&edit, &shape, images))
        return NULL;
    for (Index f = 0; f < mesh->faces.count; f++)
        edit_keep_face(&edit, f);
    Index uv_shift = edit_copy_uvs(&edit);
    for (Index f = 0; f < mesh->faces.count; f++)
        edit_reversed_face(&edit, f, images, uv_shift);
    for (Index c = 0; c < mesh->faces.corner_count; c++)
        if (corner_twin(topology, c) == NO_INDEX)
            add_rim(&edit, c, images, outward + inward);
    return edit_finish(&edit);
}
