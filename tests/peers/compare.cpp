// Compares two plain meshes whose new elements may be in different orders.
#include "peer.hpp"

#include <algorithm>
#include <cmath>

namespace {

using namespace peer;

double apart(const Point &a, const Point &b) {
    double distance = std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
    return std::isnan(distance) ? INFINITY : distance;
}

struct Face {
    double key; // the centroid along a slanted direction, which near-equal faces nearly share
    int index;
    bool is_hole, is_taken;
};

std::vector<Face> sorted_faces(const Mesh &mesh) {
    std::vector<Face> faces;
    for (const auto &corners : mesh.faces) {
        double sum = 0;
        for (int vertex : corners) {
            const Point &point = mesh.vertices.at(vertex);
            sum += 0.62 * point[0] + 0.53 * point[1] + 0.41 * point[2];
        }
        faces.push_back({sum / static_cast<double>(corners.size()), static_cast<int>(faces.size()),
                         false, false});
    }
    for (int hole : mesh.holes)
        faces.at(hole).is_hole = true;
    std::sort(faces.begin(), faces.end(), [](auto &a, auto &b) { return a.key < b.key; });
    return faces;
}

// The largest gap between corners, with both faces read in the same direction from the best start.
double gap(const Mesh &a, int face_a, const Mesh &b, int face_b) {
    size_t size = a.faces[face_a].size();
    double best = INFINITY;
    for (size_t turn = 0; turn < size && size == b.faces[face_b].size(); turn++) {
        double worst = 0;
        for (size_t k = 0; k < size; k++) {
            size_t j = (k + turn) % size;
            worst = std::max(worst,
                             apart(a.vertices[a.faces[face_a][k]], b.vertices[b.faces[face_b][j]]));
            if (!a.uvs.empty())
                worst = std::max(worst, apart(a.uvs.at(a.face_uvs.at(face_a)[k]),
                                              b.uvs.at(b.face_uvs.at(face_b)[j])));
        }
        best = std::min(best, worst);
    }
    return best;
}

// faces(expected, actual, tolerance) pairs off the faces by points, winding, holes and (if
// `expected` has any) UVs. It gives the largest gap, or nil and an expected face with no partner.
int faces(lua_State *L) {
    double tolerance = luaL_checknumber(L, 3), largest = 0;
    Mesh expected = read_mesh(L, 1), actual = read_mesh(L, 2);
    std::vector<Face> candidates = sorted_faces(actual);
    auto first = candidates.begin();
    for (const Face &face : sorted_faces(expected)) {
        while (first != candidates.end() && first->key < face.key - tolerance)
            ++first;
        Face *partner = nullptr;
        double least = tolerance;
        for (auto other = first; other != candidates.end() && other->key <= face.key + tolerance;
             ++other) {
            if (other->is_taken || other->is_hole != face.is_hole)
                continue;
            double distance = gap(expected, face.index, actual, other->index);
            if (distance <= least) {
                least = distance;
                partner = &*other;
            }
        }
        if (!partner) {
            lua_pushnil(L);
            push(L, face.index);
            return 2;
        }
        partner->is_taken = true;
        largest = std::max(largest, least);
    }
    lua_pushnumber(L, largest);
    return 1;
}

} // namespace

extern "C" int luaopen_peers_compare(lua_State *L) {
    static const luaL_Reg functions[] = {{"faces", guarded<faces>}, {nullptr, nullptr}};
    return peer::open(L, functions);
}
