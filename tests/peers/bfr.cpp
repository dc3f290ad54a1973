// OpenSubdiv's Bfr::Surface, which evaluates the limit surface face by face.
#include "opensubdiv.hpp"

#include <opensubdiv/bfr/refinerSurfaceFactory.h>
#include <opensubdiv/bfr/surface.h>

namespace {

using namespace peer;
namespace Bfr = OpenSubdiv::Bfr;

Bfr::SurfaceFactory::Options at_level(int level) {
    Bfr::SurfaceFactory::Options options;
    if (level > 0)
        options.SetApproxLevelSmooth(level).SetApproxLevelSharp(level);
    return options;
}

// One face's surface, with the points that it is evaluated from.
template <class Real> struct Piece {
    Bfr::Surface<Real> surface;
    std::vector<Real> points;

    void prepare(const std::vector<Value<Real, 3>> &values) {
        points.resize(3 * surface.GetNumPatchPoints());
        surface.PreparePatchPoints(values[0].at, 3, points.data(), 3);
    }

    int corner_count() const {
        return surface.GetParameterization().HasSubFaces() ? surface.GetFaceSize() : 0;
    }

    // From our parameters, in which a corner has a unit square to itself.
    std::array<Real, 2> coordinates(int corner, const Point &at) const {
        std::array<Real, 2> given = {static_cast<Real>(at[0]), static_cast<Real>(at[1])};
        std::array<Real, 2> converted = given;
        if (corner_count() > 0)
            surface.GetParameterization().ConvertNormalizedSubFaceToCoord(corner, given.data(),
                                                                          converted.data());
        return converted;
    }
};

// evaluate(cage, scheme, level, { parameters = }) gives a row for each parameter on each face, or
// corner, that has a limit: { face, corner, 0 }, { u, v, 0 }, the point, five derivatives, the UV.
int evaluate(lua_State *L) {
    Cage cage(L, 1);
    auto refiner = cage.refiner();
    Bfr::RefinerSurfaceFactory<> factory(*refiner, at_level(static_cast<int>(lua_tointeger(L, 3))));
    auto vertices = Value<double, 3>::from(cage.mesh.vertices);
    auto uvs = Value<double, 3>::from(cage.mesh.uvs);
    std::vector<Point> parameters = read_points(L, 4, "parameters");
    std::vector<std::array<Point, 9>> rows;
    Piece<double> shape, texture;
    for (int face = 0; face < factory.GetNumFaces(); face++) {
        if (!factory.InitVertexSurface(face, &shape.surface))
            continue;
        shape.prepare(vertices);
        if (!uvs.empty() && factory.InitFaceVaryingSurface(face, &texture.surface, 0))
            texture.prepare(uvs);
        for (int corner = 0; corner < std::max(shape.corner_count(), 1); corner++) {
            for (const Point &at : parameters) {
                auto &row = rows.emplace_back();
                row[0] = {face + 1.0, shape.corner_count() > 0 ? corner + 1.0 : 0, 0};
                row[1] = at;
                auto uv = shape.coordinates(corner, at);
                shape.surface.Evaluate(uv.data(), shape.points.data(), 3, row[2].data(),
                                       row[3].data(), row[4].data(), row[5].data(), row[6].data(),
                                       row[7].data());
                if (!uvs.empty())
                    texture.surface.Evaluate(uv.data(), texture.points.data(), 3, row[8].data());
            }
        }
    }
    push(L, rows);
    return 1;
}

// time_evaluate(cage, scheme, level, { parameters = }) gives the seconds to store points and first
// derivatives, in floats, and their number. Level 0 is Bfr's default approximation.
int time_evaluate(lua_State *L) {
    Cage cage(L, 1);
    auto vertices = Value<float, 3>::from(cage.mesh.vertices);
    std::vector<Point> parameters = read_points(L, 4, "parameters");
    size_t pieces = 0;
    for (const auto &face : cage.mesh.faces)
        pieces += face.size() == 4 ? 1 : face.size();

    Stopwatch watch;
    auto refiner = cage.refiner();
    Bfr::RefinerSurfaceFactory<> factory(*refiner, at_level(static_cast<int>(lua_tointeger(L, 3))));
    std::vector<Value<float, 9>> frames(pieces * parameters.size());
    size_t count = 0;
    Piece<float> shape;
    for (int face = 0; face < factory.GetNumFaces(); face++) {
        if (!factory.InitVertexSurface(face, &shape.surface))
            continue;
        shape.prepare(vertices);
        for (int corner = 0; corner < std::max(shape.corner_count(), 1); corner++) {
            for (const Point &at : parameters) {
                float *frame = frames[count++].at;
                shape.surface.Evaluate(shape.coordinates(corner, at).data(), shape.points.data(), 3,
                                       frame, frame + 3, frame + 6);
            }
        }
    }
    lua_pushnumber(L, watch.seconds());
    lua_pushinteger(L, static_cast<lua_Integer>(count));
    return 2;
}

} // namespace

extern "C" int luaopen_peers_bfr(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"evaluate", guarded<evaluate>},
        {"time_evaluate", guarded<time_evaluate>},
        {nullptr, nullptr},
    };
    return peer::open(L, functions);
}
