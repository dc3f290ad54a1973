#include "draw/values.h"

#include "draw/skin.h"

#include <stdlib.h>

enum { RANGE_SAMPLES = 1 << 15 };

/* With edges e and differences of normals d, the shape operator S has S e1 = d1 and S e2 = d2. Its
 * determinant and trace are then ratios of areas. Both results are multiplied by the area. */
static double bending(const Skin *skin, const Triangle *triangle, bool gaussian, double *area) {
    Vec3 points[3], normals[3];
    for (int k = 0; k < 3; k++) {
        points[k] = skin->mesh->points[skin_vertex(skin, triangle, k)];
        normals[k] = skin_normal(skin, triangle, (double[]){k == 0, k == 1, k == 2});
    }
    Vec3 e1 = vec_sub(points[1], points[0]), e2 = vec_sub(points[2], points[0]);
    Vec3 d1 = vec_sub(normals[1], normals[0]), d2 = vec_sub(normals[2], normals[0]);
    Vec3 normal = vec_unit(vec_cross(e1, e2));
    *area = vec_length(vec_cross(e1, e2));
    if (gaussian)
        return vec_dot(vec_cross(d1, d2), normal);
    return vec_dot(vec_add(vec_cross(d1, e2), vec_cross(e1, d2)), normal) / 2;
}

const double *values_of_curvature(Task *task, const Mesh *mesh, bool gaussian) {
    double *values = NEW_ZEROED(task, double, mesh->vertex_count);
    double *areas = NEW_ZEROED(task, double, mesh->vertex_count);
    Skin skin;
    if (task->failed || !skin_prepare(task, &skin, mesh, &(Look){.split_angle = PI}))
        return NULL;
    /* Whole faces are summed, so that the result does not show which way they were cut. */
    for (Index first = 0, end = 0; first < skin.triangle_count; first = end) {
        Index face = skin.triangles[first].face;
        double sum = 0, total = 0, area;
        for (; end < skin.triangle_count && skin.triangles[end].face == face; end++) {
            sum += bending(&skin, &skin.triangles[end], gaussian, &area);
            total += area;
        }
        const Index *vertices = mesh->faces.vertices + face_start(&mesh->faces, face);
        for (Index k = 0; k < face_size(&mesh->faces, face); k++) {
            values[vertices[k]] += sum;
            areas[vertices[k]] += total;
        }
        if (face % 16384 == 0 && !task_poll(task, (double)first / skin.triangle_count))
            return NULL;
    }
    for (Index vertex = 0; vertex < mesh->vertex_count; vertex++) {
        double value = values[vertex] / areas[vertex];
        values[vertex] = fabs(value) < COORDINATE_LIMIT ? value : 0;
    }
    return values;
}

const double *values_of_channel(Task *task, const Mesh *mesh, const Channel *channel) {
    if (channel->width == 1)
        return channel->values;
    double *lengths = NEW_ZEROED(task, double, mesh->vertex_count);
    const double *next = channel->values;
    for (Index vertex = 0; lengths && vertex < mesh->vertex_count; vertex++) {
        for (int k = 0; k < channel->width; k++, next++)
            lengths[vertex] += *next * *next;
        lengths[vertex] = sqrt(lengths[vertex]);
    }
    return lengths;
}

static int ascending(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

bool values_range(Task *task, const double *values, Index count, double trim, double range[2]) {
    range[0] = range[1] = count > 0 ? values[0] : 0;
    if (trim == 0 || count == 0) {
        for (Index i = 0; i < count; i++)
            range[0] = fmin(range[0], values[i]), range[1] = fmax(range[1], values[i]);
        return true;
    }
    Index kept = count < RANGE_SAMPLES ? count : RANGE_SAMPLES;
    double *sorted = NEW(task, double, kept);
    if (!sorted)
        return false;
    for (Index i = 0; i < kept; i++)
        sorted[i] = values[(int64_t)i * count / kept];
    qsort(sorted, kept, sizeof *sorted, ascending);
    Index skipped = (Index)(trim * kept);
    range[0] = sorted[skipped], range[1] = sorted[kept - 1 - skipped];
    return true;
}
