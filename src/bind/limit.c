#include "bind/module.h"

void bind_open_limit(lua_State *L) {
    (void)L;
}
