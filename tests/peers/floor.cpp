// The least that any method must pay: filling fresh memory with as many bytes as its result.
#include "peer.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>

#include <cstring>
#include <stdexcept>
#include <thread>

namespace {

// time_write(bytes, threads) gives seconds.
int time_write(lua_State *L) {
    constexpr size_t huge_page = 2 << 20;
    auto bytes = static_cast<size_t>(luaL_checknumber(L, 1));
    auto threads = static_cast<size_t>(luaL_checkinteger(L, 2));
    size_t length = bytes + huge_page + threads;
    peer::Stopwatch watch;
    void *base = mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (base == MAP_FAILED)
        throw std::runtime_error("not enough memory");
    madvise(base, length, MADV_HUGEPAGE);
    char *start =
        static_cast<char *>(base) + (huge_page - reinterpret_cast<size_t>(base) % huge_page);
    size_t share = bytes / threads;
    std::vector<std::thread> others;
    for (size_t i = 1; i < threads; i++)
        others.emplace_back([=] { std::memset(start + i * share, 1, share); });
    std::memset(start, 1, share);
    for (auto &other : others)
        other.join();
    lua_pushnumber(L, watch.seconds());
    munmap(base, length);
    return 1;
}

// For this process and its children.
int forbid_huge_pages(lua_State *L) {
    lua_pushboolean(L, prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0) == 0);
    return 1;
}

} // namespace

extern "C" int luaopen_peers_floor(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"time_write", peer::guarded<time_write>},
        {"forbid_huge_pages", forbid_huge_pages},
        {nullptr, nullptr},
    };
    return peer::open(L, functions);
}
