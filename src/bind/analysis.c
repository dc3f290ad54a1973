#include "bind/module.h"

void bind_open_analysis(lua_State *L) {
    (void)L;
}
