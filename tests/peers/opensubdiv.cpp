// Uniform refinement by OpenSubdiv: in doubles to check against, in floats to race against.
#include "opensubdiv.hpp"

#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/stencilTableFactory.h>

#include <cmath>

namespace {

using namespace peer;

template <class Real> struct Refined {
    using Vertex = Value<Real, 3>;
    using Uv = Value<Real, 2>;

    std::unique_ptr<Far::TopologyRefiner> refiner;
    std::vector<Vertex> points, normals;
    std::vector<Uv> uvs;

    Refined(const Cage &cage, int levels, bool full_topology)
        : refiner(cage.refiner()), points(Vertex::from(cage.mesh.vertices)),
          uvs(Uv::from(cage.mesh.uvs)) {
        Far::TopologyRefiner::UniformOptions options(levels);
        options.fullTopologyInLastLevel = full_topology;
        options.orderVerticesFromFacesFirst = false;
        refiner->RefineUniform(options);
        Far::PrimvarRefinerReal<Real> primvars(*refiner);
        for (int level = 1; level <= levels; level++) {
            std::vector<Vertex> finer(refiner->GetLevel(level).GetNumVertices());
            primvars.Interpolate(level, points, finer);
            points.swap(finer);
            if (uvs.empty())
                continue;
            std::vector<Uv> finer_uvs(refiner->GetLevel(level).GetNumFVarValues());
            primvars.InterpolateFaceVarying(level, uvs, finer_uvs);
            uvs.swap(finer_uvs);
        }
    }

    void go_to_limit() {
        Far::PrimvarRefinerReal<Real> primvars(*refiner);
        std::vector<Vertex> limit(points.size()), across(points.size());
        normals.resize(points.size());
        primvars.Limit(points, limit, normals, across);
        points.swap(limit);
        for (size_t k = 0; k < points.size(); k++) {
            Real *a = normals[k].at, *b = across[k].at;
            Real x = a[1] * b[2] - a[2] * b[1], y = a[2] * b[0] - a[0] * b[2];
            Real z = a[0] * b[1] - a[1] * b[0], scale = 1 / std::sqrt(x * x + y * y + z * z);
            a[0] = x * scale, a[1] = y * scale, a[2] = z * scale;
        }
        if (uvs.empty())
            return;
        std::vector<Uv> limit_uvs(uvs.size());
        primvars.LimitFaceVarying(uvs, limit_uvs);
        uvs.swap(limit_uvs);
    }
};

int levels_argument(lua_State *L) {
    return static_cast<int>(luaL_checkinteger(L, 3));
}

// refine(cage, scheme, levels, to_limit) gives a plain mesh, with its count of edges as `edges`.
int refine(lua_State *L) {
    int levels = levels_argument(L);
    Refined<double> refined(Cage(L, 1), levels, true);
    if (lua_toboolean(L, 4))
        refined.go_to_limit();
    const Far::TopologyLevel &level = refined.refiner->GetLevel(levels);
    Mesh mesh;
    for (const auto &value : refined.points)
        mesh.vertices.push_back(value.point());
    for (const auto &value : refined.normals)
        mesh.normals.push_back(value.point());
    for (const auto &value : refined.uvs)
        mesh.uvs.push_back(value.point());
    for (int face = 0; face < level.GetNumFaces(); face++) {
        auto vertices = level.GetFaceVertices(face);
        mesh.faces.emplace_back(vertices.begin(), vertices.end());
        if (level.IsFaceHole(face))
            mesh.holes.push_back(face);
        if (mesh.uvs.empty())
            continue;
        auto uvs = level.GetFaceFVarValues(face);
        mesh.face_uvs.emplace_back(uvs.begin(), uvs.end());
    }
    push_mesh(L, mesh);
    lua_pushinteger(L, level.GetNumEdges());
    lua_setfield(L, -2, "edges");
    return 1;
}

// time_refine(cage, scheme, levels, to_limit) gives seconds and the number of faces.
int time_refine(lua_State *L) {
    int levels = levels_argument(L);
    bool to_limit = lua_toboolean(L, 4);
    Cage cage(L, 1);
    Stopwatch watch;
    Refined<float> refined(cage, levels, to_limit);
    if (to_limit)
        refined.go_to_limit();
    lua_pushnumber(L, watch.seconds());
    lua_pushinteger(L, refined.refiner->GetLevel(levels).GetNumFaces());
    return 2;
}

// time_stencils(cage, scheme, levels, frames) gives the seconds for all frames, the table built.
int time_stencils(lua_State *L) {
    lua_Integer frames = luaL_checkinteger(L, 4);
    int levels = levels_argument(L);
    Cage cage(L, 1);
    auto refiner = cage.refiner();
    refiner->RefineUniform(Far::TopologyRefiner::UniformOptions(levels));
    Far::StencilTableFactory::Options options;
    options.generateIntermediateLevels = false;
    options.generateOffsets = true;
    std::unique_ptr<const Far::StencilTable> table(
        Far::StencilTableFactory::Create(*refiner, options));
    auto points = Value<float, 3>::from(cage.mesh.vertices);
    std::vector<Value<float, 3>> result(table->GetNumStencils());
    double checksum = 0;
    Stopwatch watch;
    for (lua_Integer frame = 0; frame < frames; frame++) {
        points[frame % points.size()].at[1] += 0.01F;
        table->UpdateValues(points.data(), result.data());
        checksum += result[frame % result.size()].at[1];
    }
    lua_pushnumber(L, watch.seconds());
    lua_pushinteger(L, refiner->GetLevel(levels).GetNumFaces());
    lua_pushnumber(L, checksum); // so that the work cannot be optimised away
    return 3;
}

} // namespace

extern "C" int luaopen_peers_opensubdiv(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"refine", guarded<refine>},
        {"time_refine", guarded<time_refine>},
        {"time_stencils", guarded<time_stencils>},
        {nullptr, nullptr},
    };
    return peer::open(L, functions);
}
