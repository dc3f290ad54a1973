#include "bind/bind.h"
#include "bind/module.h"
#include "edit/box.h"

static int box(lua_State *L, Task *task) {
    Index segments[3];
    for (int k = 0; k < 3; k++)
        segments[k] = bind_integer(L, 2 + k, "the segments", 1, INDEX_LIMIT);
    return bind_push_mesh(L, mesh_box(task, bind_vec(L, 1, "the size"), segments));
}

void bind_open_shapes(lua_State *L) {
    static const Binding BINDINGS[] = {{"box", box}, {0}};
    bind_functions(L, BINDINGS);
}
