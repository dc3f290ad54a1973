#!/bin/sh
# Usage: tools/packages.sh SET...
#
# Makes sure that the packages in some sets of tools/packages.txt are there. Where there is
# apt-get it says what is missing and installs it, unless INSTALL_PACKAGES is "no". Otherwise it
# lists what is missing and fails.
set -eu

table=${PACKAGE_TABLE:-$(dirname "$0")/packages.txt}

# CC and LUA are the Makefile's, and may be several words.
is_present() {
    case $1:$2 in
    command:cc) command -v "${CC%% *}" ;;
    command:lua5.4) command -v "$LUA" ;;
    command:*) command -v "$2" ;;
    pkg-config:*) "${PKG_CONFIG:-pkg-config}" --exists "$2" ;;
    lua:*) "$LUA" -e "assert(package.searchpath('$2', package.path .. ';' .. package.cpath))" ;;
    header:*) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$2" | $CC -E - ;;
    file:*) test -e "$2" ;;
    clang:*) echo 'int main(void) { return 0; }' | clang "$2" -x c -o /dev/null - ;;
    *) false ;;
    esac </dev/null >/dev/null 2>&1
}

missing_packages() {
    for set in "$@"; do
        while read -r sets package method subject; do
            case ,$sets, in
            *,"$set",*) is_present "$method" "$subject" || echo "$package" ;;
            esac
        done <"$table"
    done | sort -u | tr '\n' ' ' | sed 's/ $//'
}

give_up() {
    printf '%s\n' "$@" >&2
    exit 1
}

CC=${CC:-cc}
LUA=${LUA:-lua5.4}
for set in "$@"; do
    grep -Eq "^([a-z]+,)*${set}[, ]" "$table" || give_up "$table has no set called '$set'."
done

missing=$(missing_packages "$@")
[ -n "$missing" ] || exit 0

command -v apt-get >/dev/null ||
    give_up "These are missing; install your system's equivalents of the Debian packages:" \
        "  $missing"

as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
case ${INSTALL_PACKAGES:-yes} in
yes) ;;
*) give_up "These packages are missing. To install them:" "  ${as_root:+sudo }apt-get install $missing" ;;
esac
[ -z "$as_root" ] || command -v sudo >/dev/null ||
    give_up "These packages are missing. To install them, as root:" "  apt-get install $missing"

echo "Installing with ${as_root:+sudo }apt-get (INSTALL_PACKAGES=no would only list them):"
echo "  $missing"
# One source that is out of reach fails the update, though the others may have all that is needed.
$as_root apt-get -qq update || true
# shellcheck disable=SC2086 # a list of words
$as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120 install \
    --yes --no-install-recommends $missing

missing=$(missing_packages "$@")
[ -z "$missing" ] || give_up "These still cannot be found after installing them:" "  $missing"
