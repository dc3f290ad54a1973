#include "bind/module.h"

void bind_open_operators(lua_State *L) {
    (void)L;
}
