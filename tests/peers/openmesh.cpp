// OpenMesh's modified butterfly, on a triangle mesh of doubles.
#include "polygons.hpp"

#include <OpenMesh/Core/Mesh/TriMesh_ArrayKernelT.hh>
#include <OpenMesh/Tools/Subdivider/Uniform/ModifiedButterFlyT.hh>

namespace {

struct Traits : OpenMesh::DefaultTraits {
    using Point = OpenMesh::Vec3d;
};

struct Butterfly {
    using Surface = OpenMesh::TriMesh_ArrayKernelT<Traits>;
    Surface surface;

    void add_vertex(const peer::Point &point) {
        surface.add_vertex(Surface::Point(point.data()));
    }

    bool add_face(const std::vector<int> &face) {
        using Vertex = Surface::VertexHandle;
        return surface.add_face(Vertex(face[0]), Vertex(face[1]), Vertex(face[2])).is_valid();
    }

    void refine(const std::string &scheme, int levels) {
        if (scheme != "butterfly")
            throw std::invalid_argument("this peer has no scheme " + scheme);
        OpenMesh::Subdivider::Uniform::ModifiedButterflyT<Surface, double>()(surface, levels);
    }

    size_t face_count() const {
        return surface.n_faces();
    }

    peer::Mesh result() const {
        peer::Mesh mesh;
        for (auto vertex : surface.vertices()) {
            const auto &point = surface.point(vertex);
            mesh.vertices.push_back({point[0], point[1], point[2]});
        }
        for (auto face : surface.faces()) {
            mesh.faces.emplace_back();
            for (auto vertex : face.vertices())
                mesh.faces.back().push_back(vertex.idx());
        }
        return mesh;
    }
};

} // namespace

extern "C" int luaopen_peers_openmesh(lua_State *L) {
    return peer::open_polygons<Butterfly>(L);
}
