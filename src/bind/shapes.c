#include "bind/module.h"

void bind_open_shapes(lua_State *L) {
    (void)L;
}
