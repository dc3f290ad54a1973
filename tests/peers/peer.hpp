// What every peer shares. A peer wraps another library as the Lua module peers.NAME. It sees only
// plain tables (support/plain.lua), so none of our kernel stands between it and its answer.
#pragma once

#include <lua.hpp>

#include <array>
#include <chrono>
#include <exception>
#include <map>
#include <string>
#include <vector>

namespace peer {

using Point = std::array<double, 3>;
using Lists = std::vector<std::vector<int>>;

// Indices count from 0 here, and infinite sharpness is 10.
struct Mesh {
    std::vector<Point> vertices, normals, uvs;
    Lists faces, face_uvs;
    std::vector<int> crease_ends, corners, holes;
    std::vector<float> crease_sharpness, corner_sharpness;
    std::map<std::string, std::string> rules;
};

// Calls read() with each item of the list `field` (if any) of the table at `index` on top.
template <class Read> void each_item(lua_State *L, int index, const char *field, Read read) {
    if (lua_getfield(L, index, field) == LUA_TTABLE) {
        for (lua_Integer i = 1, count = luaL_len(L, -1); i <= count; i++) {
            lua_geti(L, -1, i);
            read();
            lua_pop(L, 1);
        }
    }
    lua_pop(L, 1);
}

inline double number_at(lua_State *L, int position) {
    lua_geti(L, -1, position);
    double value = lua_tonumber(L, -1);
    lua_pop(L, 1);
    return value;
}

inline int index_at(lua_State *L, int position) {
    return static_cast<int>(number_at(L, position)) - 1;
}

inline std::vector<Point> read_points(lua_State *L, int index, const char *field) {
    std::vector<Point> points;
    each_item(L, index, field, [&] {
        points.push_back({number_at(L, 1), number_at(L, 2), number_at(L, 3)});
    });
    return points;
}

inline Lists read_lists(lua_State *L, int index, const char *field) {
    Lists lists;
    each_item(L, index, field, [&] {
        lists.emplace_back(lua_rawlen(L, -1));
        for (size_t k = 0; k < lists.back().size(); k++)
            lists.back()[k] = index_at(L, static_cast<int>(k) + 1);
    });
    return lists;
}

inline Mesh read_mesh(lua_State *L, int index) {
    luaL_checktype(L, index, LUA_TTABLE);
    Mesh mesh;
    mesh.vertices = read_points(L, index, "vertices");
    mesh.normals = read_points(L, index, "normals");
    mesh.uvs = read_points(L, index, "uvs");
    mesh.faces = read_lists(L, index, "faces");
    mesh.face_uvs = read_lists(L, index, "face_uvs");
    auto sharpness = [&](int position) {
        return static_cast<float>(std::min(number_at(L, position), 10.0));
    };
    each_item(L, index, "creases", [&] {
        mesh.crease_ends.insert(mesh.crease_ends.end(), {index_at(L, 1), index_at(L, 2)});
        mesh.crease_sharpness.push_back(sharpness(3));
    });
    each_item(L, index, "corners", [&] {
        mesh.corners.push_back(index_at(L, 1));
        mesh.corner_sharpness.push_back(sharpness(2));
    });
    each_item(L, index, "holes",
              [&] { mesh.holes.push_back(static_cast<int>(lua_tointeger(L, -1)) - 1); });
    if (lua_getfield(L, index, "rules") == LUA_TTABLE)
        for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1))
            mesh.rules[lua_tostring(L, -2)] = lua_tostring(L, -1);
    lua_pop(L, 1);
    return mesh;
}

inline void push(lua_State *L, double number) {
    lua_pushnumber(L, number);
}

inline void push(lua_State *L, int index) {
    lua_pushinteger(L, index + 1);
}

template <class List, class = typename List::value_type> void push(lua_State *L, const List &list) {
    lua_createtable(L, static_cast<int>(list.size()), 0);
    lua_Integer position = 0;
    for (const auto &item : list) {
        push(L, item);
        lua_rawseti(L, -2, ++position);
    }
}

// Everything but sharpness and rules.
inline int push_mesh(lua_State *L, const Mesh &mesh) {
    lua_newtable(L);
    auto set = [&](const char *field, const auto &list) {
        push(L, list);
        lua_setfield(L, -2, field);
    };
    set("vertices", mesh.vertices);
    set("faces", mesh.faces);
    set("holes", mesh.holes);
    if (!mesh.normals.empty())
        set("normals", mesh.normals);
    if (!mesh.uvs.empty()) {
        set("uvs", mesh.uvs);
        set("face_uvs", mesh.face_uvs);
    }
    return 1;
}

class Stopwatch {
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();

  public:
    double seconds() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
};

// A Lua function that turns the library's exceptions into errors.
template <lua_CFunction function> int guarded(lua_State *L) {
    try {
        return function(L);
    } catch (const std::exception &error) {
        lua_pushstring(L, error.what());
    }
    return lua_error(L);
}

inline int open(lua_State *L, const luaL_Reg *functions) {
    lua_newtable(L);
    luaL_setfuncs(L, functions, 0);
    return 1;
}

} // namespace peer
