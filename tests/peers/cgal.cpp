// CGAL's Doo-Sabin and sqrt3, on a Surface_mesh of doubles.
#include "polygons.hpp"

#include <CGAL/Simple_cartesian.h>
#include <CGAL/Subdivision_method_3/subdivision_methods_3.h>
#include <CGAL/Surface_mesh.h>

namespace {

struct Cgal {
    using Point = CGAL::Simple_cartesian<double>::Point_3;
    CGAL::Surface_mesh<Point> surface;

    void add_vertex(const peer::Point &point) {
        surface.add_vertex(Point(point[0], point[1], point[2]));
    }

    bool add_face(const std::vector<int> &face) {
        std::vector<CGAL::SM_Vertex_index> vertices(face.begin(), face.end());
        return surface.add_face(vertices).is_valid();
    }

    void refine(const std::string &scheme, int levels) {
        auto iterations = CGAL::parameters::number_of_iterations(levels);
        if (scheme == "doo_sabin")
            CGAL::Subdivision_method_3::DooSabin_subdivision(surface, iterations);
        else if (scheme == "sqrt3")
            CGAL::Subdivision_method_3::Sqrt3_subdivision(surface, iterations);
        else
            throw std::invalid_argument("CGAL has no scheme " + scheme);
    }

    size_t face_count() const {
        return surface.number_of_faces();
    }

    peer::Mesh result() {
        surface.collect_garbage();
        peer::Mesh mesh;
        for (const Point &point : surface.points())
            mesh.vertices.push_back({point.x(), point.y(), point.z()});
        for (auto face : surface.faces()) {
            auto ring = surface.vertices_around_face(surface.halfedge(face));
            mesh.faces.emplace_back(ring.begin(), ring.end());
        }
        return mesh;
    }
};

} // namespace

extern "C" int luaopen_peers_cgal(lua_State *L) {
    return peer::open_polygons<Cgal>(L);
}
