/* Affine maps of points and meshes. */
#pragma once

#include "mesh/mesh.h"

/* p goes to p.x * x + p.y * y + p.z * z + offset. */
typedef struct {
    Vec3 x, y, z, offset;
} Transform;

/* The point of the unit circle at an angle; exact at right angles. */
typedef struct {
    double cos, sin;
} Turn;

Turn turn_of_degrees(double degrees);

/* Counter-clockwise seen from the tip of the unit vector `axis`. */
static inline Vec3 vec_turn(Vec3 a, Vec3 axis, Turn turn) {
    Vec3 along = vec_scale(axis, vec_dot(a, axis));
    Vec3 turned = vec_add_scaled(along, vec_sub(a, along), turn.cos);
    return vec_add_scaled(turned, vec_cross(axis, a), turn.sin);
}

/* What is left of `a` at right angles to the unit vector `axis`. */
static inline Vec3 vec_across(Vec3 a, Vec3 axis) {
    return vec_add_scaled(a, axis, -vec_dot(a, axis));
}

static inline Vec3 transform_direction(const Transform *transform, Vec3 a) {
    Vec3 sum = vec_add_scaled(vec_scale(transform->x, a.x), transform->y, a.y);
    return vec_add_scaled(sum, transform->z, a.z);
}

static inline Vec3 transform_point(const Transform *transform, Vec3 point) {
    return vec_add(transform_direction(transform, point), transform->offset);
}

/* Axes and normals are unit vectors. */
Transform transform_translation(Vec3 offset);
Transform transform_rotation(Vec3 center, Vec3 axis, double degrees);
Transform transform_scaling(Vec3 center, Vec3 factors);

/* Keeps the order of vertices and faces, and every attribute. Stored normals follow, and a
 * reflection reverses the faces so that they still look outward. */
const Mesh *mesh_transform(Task *task, const Mesh *mesh, const Transform *transform);

/* The same for some vertices, but stored normals are dropped. */
const Mesh *mesh_transform_part(Task *task, const Mesh *mesh, const Elements *vertices,
                                const Transform *transform);
