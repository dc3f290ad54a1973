rockspec_format = "3.0"
package = "subdiv"
version = "1.0.0-1"

-- What `make dist` writes. `luarocks make` uses the folder that it is run in instead.
source = { url = "subdiv-1.0.0.tar.gz" }

description = {
  summary = "Subdivision surfaces and splines, scripted in Lua",
  detailed = [[
    A modeling kernel: build or load a cage, crease it, subdivide it and save it as a mesh, a
    picture or a web page. Includes the program `subdiv`, with a REPL.]],
  maintainer = "Subdiv maintainers <maintainers@users.noreply.subdiv.example>",
}

supported_platforms = { "linux" }

-- The module needs no other rock. The program has a Lua of its own, and takes LuaFileSystem from
-- the system along with the C libraries that docs/install.md lists.
dependencies = { "lua >= 5.4, < 5.5" }

build = {
  type = "make",
  install_target = "install-program",
  variables = {
    BUILD = "build/rock",
    CFLAGS = "$(CFLAGS)",
    LUA = "$(LUA)",
    LUA_CFLAGS = "-isystem $(LUA_INCDIR)",
  },
  install_variables = {
    BINDIR = "$(BINDIR)",
    LUA_LIBDIR = "$(LIBDIR)",
    LUA_SHAREDIR = "$(LUADIR)",
  },
  copy_directories = { "docs", "examples" },
}
