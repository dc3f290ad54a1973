/* Selections as values. */
#include "bind/lists.h"
#include "bind/module.h"
#include "mesh/attributes.h"
#include "mesh/topology.h"

const BindType SELECTION_TYPE = {"selection"};

/* It fits the mesh that it was taken from, and those made from that without changing the faces. */
typedef struct {
    const Mesh *mesh;
    Elements elements;
} Selection;

static void release_selection(void *block) {
    Selection *selection = block;
    block_release(selection->mesh);
    block_release(selection->elements.items);
}

int bind_push_elements(lua_State *L, Task *task, const Mesh *mesh, Elements elements) {
    Selection *selection = task_object(task, sizeof *selection, release_selection);
    if (!selection)
        return 0;
    *selection = (Selection){mesh, elements};
    block_retain(mesh);
    block_retain(elements.items);
    return bind_push(L, &SELECTION_TYPE, selection);
}

Elements bind_elements(lua_State *L, Task *task, int index, const Mesh *mesh, ElementKind kind) {
    const Selection *selection = bind_check(L, task, index, &SELECTION_TYPE);
    if (selection->mesh->adjacency != mesh->adjacency)
        bind_fail(L, "the selection was taken from another mesh");
    if (selection->elements.kind != kind)
        bind_fail(L, "expected %s, but the selection holds %s", ELEMENT_KIND_NAMES[kind],
                  ELEMENT_KIND_NAMES[selection->elements.kind]);
    return selection->elements;
}

static Elements edges_from_list(lua_State *L, Task *task, const Mesh *mesh, Index count) {
    VertexPair *pairs = NEW(task, VertexPair, count);
    for (Index i = 0; pairs && i < count; i++) {
        if (lua_rawgeti(L, 3, i + 1) != LUA_TTABLE || lua_rawlen(L, -1) != 2)
            bind_reject(L, -1, "each edge", "a pair of vertices, as in { { 1, 2 }, { 2, 3 } }");
        lua_rawgeti(L, -1, 1);
        lua_rawgeti(L, -2, 2);
        pairs[i] = bind_edge(L, task, -2, -1, mesh);
        lua_pop(L, 3);
    }
    return elements_from_pairs(pairs, pairs ? count : 0);
}

static int select_list(lua_State *L, Task *task) {
    const Mesh *mesh = bind_mesh(L, task, 1);
    ElementKind kind = bind_choice(L, 2, "kind", ELEMENT_KIND_NAMES);
    Index count = bind_length(L, 3, "the elements");
    if (kind == ELEMENT_EDGE)
        return bind_push_elements(L, task, mesh, edges_from_list(L, task, mesh, count));
    Index *items = NEW(task, Index, count);
    bind_require(L, task);
    for (Index i = 0; i < count; i++) {
        lua_rawgeti(L, 3, i + 1);
        items[i] = kind == ELEMENT_FACE ? bind_index(L, -1, "face", mesh->faces.count)
                                        : bind_index(L, -1, "vertex", mesh->vertex_count);
        lua_pop(L, 1);
    }
    return bind_push_elements(L, task, mesh, elements_from_indices(kind, items, count));
}

static int select_group(lua_State *L, Task *task) {
    const Mesh *mesh = bind_mesh(L, task, 1);
    const Group *group = mesh_group(mesh, bind_text(L, 2, "the group's name"));
    return group ? bind_push_elements(L, task, mesh, group->elements) : 0;
}

static int selection_info(lua_State *L, Task *task) {
    const Selection *selection = bind_check(L, task, 1, &SELECTION_TYPE);
    lua_pushinteger(L, selection->elements.count);
    lua_pushstring(L, ELEMENT_KIND_NAMES[selection->elements.kind]);
    return 2;
}

static int selection_list(lua_State *L, Task *task) {
    Elements elements = ((const Selection *)bind_check(L, task, 1, &SELECTION_TYPE))->elements;
    if (elements.kind != ELEMENT_EDGE)
        return bind_push_indices(L, elements.items, elements.count);
    lua_createtable(L, elements.count, 0);
    for (Index i = 0; i < elements.count; i++) {
        bind_push_pair(L, elements.pairs[i]);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

void bind_open_selections(lua_State *L) {
    static const Binding BINDINGS[] = {
        {"select_list", select_list},
        {"select_group", select_group},
        {"selection_info", selection_info},
        {"selection_list", selection_list},
        {0},
    };
    bind_type(L, &SELECTION_TYPE);
    bind_functions(L, BINDINGS);
}
