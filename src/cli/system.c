/* The few things about terminals and files that neither Lua nor LuaFileSystem can tell. */
#include "cli/host.h"

#include <limits.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

int terminal_columns(int descriptor) {
    struct winsize size;
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

/* host.terminal(file): its width if it is a terminal, else nil. */
static int terminal(lua_State *L) {
    const luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
    if (stream->closef && isatty(fileno(stream->f)))
        lua_pushinteger(L, terminal_columns(fileno(stream->f)));
    else
        lua_pushnil(L);
    return 1;
}

/* host.stamp(path): text that changes whenever the file does, even twice within a second. */
static int stamp(lua_State *L) {
    struct stat file;
    if (stat(luaL_checkstring(L, 1), &file) != 0)
        lua_pushliteral(L, "missing");
    else
        lua_pushfstring(L, "%I %I %I.%I", (lua_Integer)file.st_ino, (lua_Integer)file.st_size,
                        (lua_Integer)file.st_ctim.tv_sec, (lua_Integer)file.st_ctim.tv_nsec);
    return 1;
}

/* host.sleep(milliseconds): returns early on a signal. */
static int sleep_for(lua_State *L) {
    lua_Integer milliseconds = luaL_checkinteger(L, 1);
    nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000}, NULL);
    return 0;
}

/* host.executable(): the program's own path, or nil where the system does not say. */
static int executable(lua_State *L) {
    char path[PATH_MAX];
    ssize_t length = readlink("/proc/self/exe", path, sizeof path);
    if (length > 0)
        lua_pushlstring(L, path, (size_t)length);
    else
        lua_pushnil(L);
    return 1;
}

void host_open_system(lua_State *L) {
    static const luaL_Reg FUNCTIONS[] = {{"terminal", terminal},
                                         {"stamp", stamp},
                                         {"sleep", sleep_for},
                                         {"executable", executable},
                                         {0}};
    luaL_setfuncs(L, FUNCTIONS, 0);
}
