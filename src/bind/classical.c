#include "bind/module.h"

void bind_open_classical(lua_State *L) {
    (void)L;
}
