// The Lua functions of a peer whose library refines a half-edge mesh in place.
#pragma once

#include "peer.hpp"

#include <stdexcept>

namespace peer {

// Takes (cage, scheme, levels). Gives the refined mesh or, when timed, the seconds from the cage's
// arrays to the result and its number of faces.
template <class Library, bool is_timed> int refine_polygons(lua_State *L) {
    const char *scheme = luaL_checkstring(L, 2);
    int levels = static_cast<int>(luaL_checkinteger(L, 3));
    Mesh cage = read_mesh(L, 1);
    Stopwatch watch;
    Library library;
    for (const Point &point : cage.vertices)
        library.add_vertex(point);
    for (const auto &face : cage.faces)
        if (!library.add_face(face))
            throw std::invalid_argument("the library refuses a face");
    library.refine(scheme, levels);
    if (!is_timed)
        return push_mesh(L, library.result());
    lua_pushnumber(L, watch.seconds());
    lua_pushinteger(L, static_cast<lua_Integer>(library.face_count()));
    return 2;
}

template <class Library> int open_polygons(lua_State *L) {
    static const luaL_Reg functions[] = {{"refine", guarded<refine_polygons<Library, false>>},
                                         {"time_refine", guarded<refine_polygons<Library, true>>},
                                         {nullptr, nullptr}};
    return open(L, functions);
}

} // namespace peer
