#include "bind/module.h"

#include <lauxlib.h>
#include <lualib.h>
#include <string.h>

int main(int count, char **words) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    luaL_requiref(L, "subdiv", luaopen_subdiv, 0);
    lua_newtable(L);
    for (int i = 0; i < count; i++) {
        lua_pushstring(L, words[i]);
        lua_rawseti(L, -2, i - 1);
    }
    lua_setglobal(L, "arg");
    int failed = count > 2 && strcmp(words[1], "-e") == 0 ? luaL_dostring(L, words[2])
                                                          : luaL_dofile(L, words[1]);
    if (failed)
        fprintf(stderr, "subdiv: %s\n", lua_tostring(L, -1));
    lua_close(L);
    return failed;
}
