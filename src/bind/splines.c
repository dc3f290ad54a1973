#include "bind/module.h"

void bind_open_splines(lua_State *L) {
    (void)L;
}
