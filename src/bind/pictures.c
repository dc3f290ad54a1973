#include "bind/module.h"

void bind_open_pictures(lua_State *L) {
    (void)L;
}
