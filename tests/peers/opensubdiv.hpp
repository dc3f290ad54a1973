// A cage as OpenSubdiv takes it.
#pragma once

#include "peer.hpp"

#include <opensubdiv/far/topologyDescriptor.h>

#include <memory>
#include <stdexcept>

namespace peer {

namespace Far = OpenSubdiv::Far;
namespace Sdc = OpenSubdiv::Sdc;

inline Sdc::Options options_for(const std::map<std::string, std::string> &rules) {
    using O = Sdc::Options;
    static const std::map<std::string, O::VtxBoundaryInterpolation> boundary = {
        {"none", O::VTX_BOUNDARY_NONE},
        {"edge_only", O::VTX_BOUNDARY_EDGE_ONLY},
        {"edge_and_corner", O::VTX_BOUNDARY_EDGE_AND_CORNER},
    };
    static const std::map<std::string, O::FVarLinearInterpolation> uv = {
        {"none", O::FVAR_LINEAR_NONE},
        {"corners_only", O::FVAR_LINEAR_CORNERS_ONLY},
        {"corners_plus1", O::FVAR_LINEAR_CORNERS_PLUS1},
        {"corners_plus2", O::FVAR_LINEAR_CORNERS_PLUS2},
        {"boundaries", O::FVAR_LINEAR_BOUNDARIES},
        {"all", O::FVAR_LINEAR_ALL},
    };
    O options;
    options.SetVtxBoundaryInterpolation(boundary.at(rules.at("boundary")));
    options.SetFVarLinearInterpolation(uv.at(rules.at("uv")));
    options.SetCreasingMethod(rules.at("decay") == "chaikin" ? O::CREASE_CHAIKIN
                                                             : O::CREASE_UNIFORM);
    options.SetTriangleSubdivision(rules.at("triangles") == "smooth" ? O::TRI_SUB_SMOOTH
                                                                     : O::TRI_SUB_CATMARK);
    return options;
}

// The flat arrays from which a benchmark's clock starts.
class Cage {
    std::vector<int> sizes, corners, uv_corners;
    Sdc::SchemeType scheme;

  public:
    const Mesh mesh;

    // From a plain mesh and, after it on the stack, a scheme's name.
    Cage(lua_State *L, int index) : mesh(read_mesh(L, index)) {
        std::string name = luaL_checkstring(L, index + 1);
        scheme = name == "loop"       ? Sdc::SCHEME_LOOP
                 : name == "bilinear" ? Sdc::SCHEME_BILINEAR
                                      : Sdc::SCHEME_CATMARK;
        for (const auto &face : mesh.faces) {
            sizes.push_back(static_cast<int>(face.size()));
            corners.insert(corners.end(), face.begin(), face.end());
        }
        for (const auto &face : mesh.face_uvs)
            uv_corners.insert(uv_corners.end(), face.begin(), face.end());
    }

    std::unique_ptr<Far::TopologyRefiner> refiner() const {
        auto count = [](const auto &list) { return static_cast<int>(list.size()); };
        Far::TopologyDescriptor::FVarChannel uvs;
        uvs.numValues = count(mesh.uvs);
        uvs.valueIndices = uv_corners.data();
        Far::TopologyDescriptor cage;
        cage.numVertices = count(mesh.vertices);
        cage.numFaces = count(sizes);
        cage.numVertsPerFace = sizes.data();
        cage.vertIndicesPerFace = corners.data();
        cage.numCreases = count(mesh.crease_sharpness);
        cage.creaseVertexIndexPairs = mesh.crease_ends.data();
        cage.creaseWeights = mesh.crease_sharpness.data();
        cage.numCorners = count(mesh.corners);
        cage.cornerVertexIndices = mesh.corners.data();
        cage.cornerWeights = mesh.corner_sharpness.data();
        cage.numHoles = count(mesh.holes);
        cage.holeIndices = mesh.holes.data();
        cage.numFVarChannels = mesh.uvs.empty() ? 0 : 1;
        cage.fvarChannels = &uvs;
        using Factory = Far::TopologyRefinerFactory<Far::TopologyDescriptor>;
        auto *made = Factory::Create(cage, Factory::Options(scheme, options_for(mesh.rules)));
        if (!made)
            throw std::runtime_error("OpenSubdiv refuses the cage");
        return std::unique_ptr<Far::TopologyRefiner>(made);
    }
};

// A point or UV, as OpenSubdiv's templates want it. Arrays of it start uninitialised.
template <class Real, int Width> struct Value {
    Real at[Width];

    Value() {
    } // NOLINT

    void Clear() {
        for (Real &part : at)
            part = 0;
    }

    void AddWithWeight(const Value &other, Real weight) {
        for (int i = 0; i < Width; i++)
            at[i] += weight * other.at[i];
    }

    static std::vector<Value> from(const std::vector<Point> &points) {
        std::vector<Value> values(points.size());
        for (size_t k = 0; k < points.size(); k++)
            for (int i = 0; i < Width; i++)
                values[k].at[i] = static_cast<Real>(points[k][i]);
        return values;
    }

    Point point() const {
        Point point = {0, 0, 0};
        for (int i = 0; i < Width; i++)
            point[i] = at[i];
        return point;
    }
};

} // namespace peer
