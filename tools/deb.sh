#!/bin/sh
# Usage: tools/deb.sh BUILD VERSION
#
# Makes a Debian package of the files that `make deb` has installed in BUILD/deb/debian/subdiv.
set -eu
umask 022

version=$2-1
cp packaging/control "$1/deb/debian/control"
cd "$1/deb"
root=debian/subdiv

printf 'subdiv (%s) unstable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' "$version" "$2" \
    "$(sed -n 's/^Maintainer: //p' debian/control)" \
    "$(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")" >debian/changelog
gzip -9n <debian/changelog >"$root/usr/share/doc/subdiv/changelog.Debian.gz"
gzip -9n "$root/usr/share/man/man1/subdiv.1"

set -- "$root/usr/bin/subdiv" "$root"/usr/lib/*/lua/5.4/subdiv.so
strip --strip-unneeded "$@"
mkdir "$root/DEBIAN"
dpkg-shlibdeps --warnings=0 "$@"
dpkg-gencontrol -P"$root"
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

package=subdiv_${version}_$(dpkg --print-architecture).deb
dpkg-deb --root-owner-group --build "$root" "../$package" >/dev/null
echo "Wrote $(dirname "$PWD")/$package"
