#include "edit/extrude.h"

#include "edit/edit.h"
#include "edit/offset.h"
#include "mesh/measure.h"
#include "mesh/tags.h"

/* The selected faces round one vertex that stay joined. A vertex has several where the region
 * touches itself, and they part. */
typedef struct {
    Index vertex;
    Index first, count; /* in Region.corners, counter-clockwise */
    bool on_border;
    Vec3 target;
    Index moved; /* its vertex in the moved region; those of the rings below come just before */
    Index continued_edge; /* the old edge whose crease its side edge takes, or NO_INDEX */
    bool is_seamless;
    Uv uv;
} Wedge;

typedef struct {
    Edit edit;
    Shape shape;
    const Elements *faces;
    bool *selected;
    bool individual;
    Index *corner_wedges;
    LIST(Wedge) wedges;
    LIST(Index) corners;
    Index border_count; /* of edges, and of the wedges on the border, which come first */
    Index segments;
} Region;

/* The twin, if it moves together with the corner. */
static Index joined_twin(const Region *region, Index corner) {
    const Topology *topology = region->edit.topology;
    Index twin = region->individual ? NO_INDEX : corner_twin(topology, corner);
    return twin != NO_INDEX && region->selected[corner_face(topology, twin)] ? twin : NO_INDEX;
}

static bool on_border(const Region *region, Index corner) {
    return joined_twin(region, corner) == NO_INDEX;
}

static Wedge *wedge_at(const Region *region, Index corner) {
    return &region->wedges.items[region->corner_wedges[corner]];
}

static const Index *wedge_corners(const Region *region, const Wedge *wedge) {
    return region->corners.items + wedge->first;
}

static bool add_wedge(Region *region, Index first) {
    const Topology *topology = region->edit.topology;
    Wedge wedge = {.vertex = corner_vertex(topology, first),
                   .first = region->corners.count,
                   .on_border = on_border(region, first),
                   .continued_edge = NO_INDEX,
                   .is_seamless = true};
    for (Index c = first; c != NO_INDEX && region->corner_wedges[c] == NO_INDEX;
         c = joined_twin(region, corner_previous(topology, c))) {
        if (!LIST_PUSH(region->edit.task, region->corners, c))
            return false;
        region->corner_wedges[c] = region->wedges.count;
        wedge.count++;
        wedge.is_seamless &= edit_uv_index(&region->edit, c) == edit_uv_index(&region->edit, first);
    }
    region->border_count += wedge.on_border;
    return LIST_PUSH(region->edit.task, region->wedges, wedge);
}

static bool region_begin(Region *region, Task *task, const Mesh *mesh, const Elements *faces,
                         bool individual, const char *group) {
    *region = (Region){.faces = faces, .individual = individual};
    if (!edit_begin(&region->edit, task, mesh, group) || !shape_begin(&region->shape, task, mesh))
        return false;
    region->edit.operand = faces;
    region->selected = elements_to_flags(task, faces, mesh->faces.count);
    region->corner_wedges = task_indices(task, mesh->faces.corner_count, NO_INDEX);
    /* Open wedges must be walked from their start, so they go first. */
    for (int closed = 0; closed < 2; closed++)
        for (Index i = 0; i < faces->count && !task->failed; i++) {
            Index start = face_start(&mesh->faces, faces->items[i]);
            for (Index c = start; c < start + face_size(&mesh->faces, faces->items[i]); c++)
                if (region->corner_wedges[c] == NO_INDEX && (closed || on_border(region, c)) &&
                    !add_wedge(region, c))
                    return false;
        }
    return !task->failed;
}

static bool require_normals(const Region *region) {
    for (Index i = 0; i < region->corners.count; i++)
        if (!shape_require_normal(&region->shape, region->edit.task, region->corners.items[i]))
            return false;
    return true;
}

/* Keeps the sharper of two old edges; either may be NO_INDEX. */
static Index sharper_edge(const Edit *edit, Index edge, Index other) {
    const Tags *tags = &edit->mesh->tags;
    double least = edge == NO_INDEX ? 0 : tags_crease(tags, edge_pair(edit->topology, edge));
    return other != NO_INDEX && tags_crease(tags, edge_pair(edit->topology, other)) > least ? other
                                                                                            : edge;
}

/* The sharpest crease at a vertex among the edges that have no selected face. */
static Index crease_outside(const Region *region, Index vertex) {
    const Topology *topology = region->edit.topology;
    Index sharpest = NO_INDEX;
    for (SpokeWalk walk = spoke_walk(topology, vertex); spoke_next(&walk);) {
        Index corner = topology->edge_corners[walk.spoke.edge];
        if (!region->selected[corner_face(topology, corner)] &&
            !region->selected[corner_face(topology, topology->radials[corner])])
            sharpest = sharper_edge(&region->edit, sharpest, walk.spoke.edge);
    }
    return sharpest;
}

/* A crease that runs up to the border is not to be broken by the new faces. */
static void continue_creases(Region *region, bool from_outside) {
    const Edit *edit = &region->edit;
    if (edit->mesh->tags.crease_count == 0)
        return;
    enum { UNKNOWN = NO_INDEX - 1 };
    Index *outside = task_indices(edit->task, edit->mesh->vertex_count, UNKNOWN);
    for (Index w = 0; outside && w < region->wedges.count; w++) {
        Wedge *wedge = &region->wedges.items[w];
        if (!wedge->on_border)
            continue;
        if (outside[wedge->vertex] == UNKNOWN)
            outside[wedge->vertex] =
                from_outside ? crease_outside(region, wedge->vertex) : NO_INDEX;
        wedge->continued_edge = outside[wedge->vertex];
        for (Index k = 1; k < wedge->count; k++)
            wedge->continued_edge =
                sharper_edge(edit, wedge->continued_edge,
                             edit->topology->corner_edges[wedge_corners(region, wedge)[k]]);
    }
}

static FaceOrigin side_origin(const Region *region, Index corner) {
    const Topology *topology = region->edit.topology;
    Index twin = corner_twin(topology, corner);
    bool has_outside = twin != NO_INDEX && !region->selected[corner_face(topology, twin)];
    return (FaceOrigin){corner_face(topology, corner),
                        has_outside ? corner_face(topology, twin) : NO_INDEX, LABEL_MADE};
}

/* All the faces that were there, in their order, and then the sides. */
static const Mesh *region_finish(Region *region, void (*add_corner)(Region *, Index),
                                 void (*add_side)(Region *, Index)) {
    Edit *edit = &region->edit;
    const Faces *faces = &edit->mesh->faces;
    for (Index f = 0; f < faces->count && !edit->task->failed; f++) {
        if (!region->selected[f]) {
            edit_keep_face(edit, f);
            continue;
        }
        for (Index k = 0; k < face_size(faces, f); k++)
            add_corner(region, face_start(faces, f) + k);
        edit_close_face(edit, origin_same(f, LABEL_NONE));
    }
    for (Index w = 0; w < region->border_count && !edit->task->failed; w++)
        add_side(region, wedge_corners(region, &region->wedges.items[w])[0]);
    return edit_finish(edit);
}

/* Extrusion */

/* Appends to `queue` the selected faces joined to its last one. Returns the queue's new length. */
static Index flood(const Region *region, bool *reached, Index *queue, Index count) {
    const Topology *topology = region->edit.topology;
    for (Index i = count - 1; i < count; i++)
        for (Index k = 0; k < face_size(&topology->faces, queue[i]); k++) {
            Index twin = joined_twin(region, face_start(&topology->faces, queue[i]) + k);
            if (twin != NO_INDEX && !reached[corner_face(topology, twin)]) {
                reached[corner_face(topology, twin)] = true;
                queue[count++] = corner_face(topology, twin);
            }
        }
    return count;
}

/* Scales the targets of each connected part about their mean. */
static void scale_parts(Region *region, double scale) {
    Task *task = region->edit.task;
    const Faces *faces = &region->edit.mesh->faces;
    bool *reached = NEW_ZEROED(task, bool, faces->count);
    Index *queue = NEW(task, Index, region->faces->count);
    Index *members = NEW(task, Index, region->wedges.count);
    for (Index i = 0; i < region->faces->count && !task->failed; i++) {
        queue[0] = region->faces->items[i];
        if (reached[queue[0]])
            continue;
        reached[queue[0]] = true;
        Index face_count = flood(region, reached, queue, 1), count = 0;
        Vec3 sum = {0};
        for (Index j = 0; j < face_count; j++)
            for (Index k = 0; k < face_size(faces, queue[j]); k++) {
                Index corner = face_start(faces, queue[j]) + k;
                if (wedge_corners(region, wedge_at(region, corner))[0] != corner)
                    continue;
                members[count++] = region->corner_wedges[corner];
                sum = vec_add(sum, wedge_at(region, corner)->target);
            }
        for (Index j = 0; j < count; j++) {
            Vec3 *target = &region->wedges.items[members[j]].target;
            *target = vec_lerp(vec_scale(sum, 1.0 / count), *target, scale);
        }
    }
}

/* A later move can part them, so this is no error. Returns whether it warned. */
static bool warn_of_coincidence(const Region *region) {
    Task *task = region->edit.task;
    const Mesh *mesh = region->edit.mesh;
    Index *latest = task_indices(task, mesh->vertex_count, NO_INDEX);
    for (Index w = 0; latest && w < region->border_count; w++) {
        const Wedge *wedge = &region->wedges.items[w];
        double height = vec_distance(wedge->target, mesh->points[wedge->vertex]);
        Index other = latest[wedge->vertex];
        latest[wedge->vertex] = w;
        if (height == 0) {
            task_warn(task, "vertex %d does not move, so its copy coincides with it",
                      wedge->vertex + 1);
            return true;
        }
        if (other != NO_INDEX &&
            vec_distance(wedge->target, region->wedges.items[other].target) <= 1e-12 * height) {
            task_warn(
                task,
                "two extrusions from vertex %d coincide; an inset or a scale below 1 parts them",
                wedge->vertex + 1);
            return true;
        }
    }
    return false;
}

static void warn_of_flat_side(const Region *region) {
    const Vec3 *points = region->edit.mesh->points;
    for (Index w = 0; w < region->border_count && !region->edit.task->failed; w++) {
        const Wedge *a = &region->wedges.items[w];
        const Wedge *b =
            wedge_at(region, corner_next(region->edit.topology, wedge_corners(region, a)[0]));
        Vec3 rising = vec_sub(b->target, points[a->vertex]);
        Vec3 falling = vec_sub(a->target, points[b->vertex]);
        double size = vec_length(rising) + vec_length(falling);
        if (vec_length(vec_cross(rising, falling)) < 1e-14 * size * size) {
            task_warn(region->edit.task, "edge %d-%d moves along itself, so its side has no area",
                      a->vertex + 1, b->vertex + 1);
            return;
        }
    }
}

/* Only for a wedge inside the region, which has no ring to leave behind. */
static void move_inner_wedge(Region *region, Wedge *wedge) {
    Edit *edit = &region->edit;
    bool is_alone = wedge->count == fan_size(edit->topology, wedge->vertex);
    wedge->moved = is_alone ? wedge->vertex : edit_copy_vertex(edit, wedge->target, wedge->vertex);
    edit->points.items[wedge->moved] = wedge->target;
    edit->drops_vertices |= !is_alone;
}

static void add_extruded_corner(Region *region, Index corner) {
    Edit *edit = &region->edit;
    edit_corner(edit, wedge_at(region, corner)->moved, edit_uv_index(edit, corner),
                edit->topology->corner_edges[corner]);
}

static Uv uv_along(Uv uv, Uv step, double t) {
    return (Uv){uv.u + step.u * t, uv.v + step.v * t};
}

static void add_extruded_side(Region *region, Index corner) {
    Edit *edit = &region->edit;
    Index next = corner_next(edit->topology, corner), segments = region->segments;
    const Wedge *a = wedge_at(region, corner), *b = wedge_at(region, next);
    Uv uv_a = edit_uv(edit, corner), uv_b = edit_uv(edit, next);
    Uv step =
        edit_uv_step_inward(edit, corner, vec_distance(a->target, edit->mesh->points[a->vertex]));
    for (Index s = 0; s < segments && !edit->task->failed; s++) {
        double low = (double)s / segments, high = (s + 1.0) / segments;
        Index below = segments - s;
        edit_corner_at(edit, s == 0 ? a->vertex : a->moved - below, uv_along(uv_a, step, low),
                       s == 0 ? edit->topology->corner_edges[corner] : NO_INDEX);
        edit_corner_at(edit, s == 0 ? b->vertex : b->moved - below, uv_along(uv_b, step, low),
                       b->continued_edge);
        edit_corner_at(edit, b->moved - below + 1, uv_along(uv_b, step, high), NO_INDEX);
        edit_corner_at(edit, a->moved - below + 1, uv_along(uv_a, step, high), NO_INDEX);
        edit_close_face(edit, side_origin(region, corner));
    }
}

const Mesh *mesh_extrude(Task *task, const Mesh *mesh, const Elements *faces,
                         const Extrusion *options) {
    Region region;
    bool follows_normals = vec_is_zero(options->direction);
    if (!region_begin(&region, task, mesh, faces, options->individual, options->group) ||
        !edit_admit(&region.edit, (double)region.border_count * options->segments) ||
        (follows_normals && !require_normals(&region)))
        return NULL;
    region.segments = options->segments;
    for (Index w = 0; w < region.wedges.count; w++) {
        Wedge *wedge = &region.wedges.items[w];
        Vec3 offset =
            follows_normals
                ? offset_off_faces(&region.shape, wedge_corners(&region, wedge), wedge->count)
                : options->direction;
        wedge->target = vec_add_scaled(mesh->points[wedge->vertex], offset, options->distance);
    }
    if (options->scale != 1)
        scale_parts(&region, options->scale);
    for (Index w = 0; w < region.wedges.count && !task->failed; w++) {
        Wedge *wedge = &region.wedges.items[w];
        if (!wedge->on_border) {
            move_inner_wedge(&region, wedge);
            continue;
        }
        for (Index s = 1; s < options->segments; s++)
            edit_add_vertex(
                &region.edit,
                vec_lerp(mesh->points[wedge->vertex], wedge->target, (double)s / options->segments),
                wedge->vertex);
        wedge->moved = edit_copy_vertex(&region.edit, wedge->target, wedge->vertex);
    }
    continue_creases(&region, true);
    const Mesh *result = region_finish(&region, add_extruded_corner, add_extruded_side);
    if (result && !warn_of_coincidence(&region))
        warn_of_flat_side(&region);
    if (follows_normals && options->distance >= 0)
        return result;
    return require_outward(task, mesh, result, "extruding so far inward");
}

/* Inset */

static Uv inset_uv(Region *region, Index corner) {
    const Wedge *wedge = wedge_at(region, corner);
    return wedge->is_seamless ? wedge->uv : edit_uv_near(&region->edit, corner, wedge->target);
}

static void add_inset_corner(Region *region, Index corner) {
    Edit *edit = &region->edit;
    const Wedge *wedge = wedge_at(region, corner);
    Index old_edge = on_border(region, corner) ? NO_INDEX : edit->topology->corner_edges[corner];
    if (wedge->on_border)
        edit_corner_at(edit, wedge->moved, inset_uv(region, corner), old_edge);
    else
        edit_corner(edit, wedge->vertex, edit_uv_index(edit, corner), old_edge);
}

static void add_inset_side(Region *region, Index corner) {
    Edit *edit = &region->edit;
    Index next = corner_next(edit->topology, corner);
    const Wedge *a = wedge_at(region, corner), *b = wedge_at(region, next);
    edit_corner(edit, a->vertex, edit_uv_index(edit, corner), edit->topology->corner_edges[corner]);
    edit_corner(edit, b->vertex, edit_uv_index(edit, next), b->continued_edge);
    edit_corner_at(edit, b->moved, inset_uv(region, next), NO_INDEX);
    edit_corner_at(edit, a->moved, inset_uv(region, corner), NO_INDEX);
    edit_close_face(edit, side_origin(region, corner));
}

static bool require_room(const Region *region) {
    Task *task = region->edit.task;
    const Faces *faces = &region->edit.mesh->faces;
    LIST(Vec3) moved = {0};
    for (Index i = 0; i < region->faces->count; i++) {
        Index face = region->faces->items[i];
        moved.count = 0;
        for (Index k = 0; k < face_size(faces, face); k++)
            if (!LIST_PUSH(task, moved, wedge_at(region, face_start(faces, face) + k)->target))
                return false;
        Folding folding = offset_folding(&region->shape, face, moved.items);
        if (folding.flips || folding.reversed_edges > 0)
            return task_fail(task, "the distance is too large for face %d, which would fold over",
                             face + 1);
    }
    return true;
}

const Mesh *mesh_inset(Task *task, const Mesh *mesh, const Elements *faces, double distance,
                       bool individual, const char *group) {
    Region region;
    if (!region_begin(&region, task, mesh, faces, individual, group) ||
        !edit_admit(&region.edit, region.border_count) || !require_normals(&region))
        return NULL;
    if (faces->count > 0 && region.border_count == 0) {
        task_fail(task, "the faces form a closed surface, which has no border to inset; "
                        "individual = true insets each face by itself");
        return NULL;
    }
    for (Index w = 0; w < region.wedges.count; w++) {
        Wedge *wedge = &region.wedges.items[w];
        const Index *corners = wedge_corners(&region, wedge);
        wedge->target = mesh->points[wedge->vertex];
        if (!wedge->on_border)
            continue;
        wedge->target = vec_add_scaled(
            wedge->target, offset_into_wedge(&region.shape, corners, wedge->count), distance);
        wedge->moved = edit_add_vertex(&region.edit, wedge->target, wedge->vertex);
        wedge->uv = edit_uv_near(&region.edit, corners[wedge->count / 2], wedge->target);
    }
    continue_creases(&region, false);
    return require_room(&region) ? region_finish(&region, add_inset_corner, add_inset_side) : NULL;
}
