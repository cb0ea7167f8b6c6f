#!/bin/sh
# Makes build/motebed_VERSION_ARCHITECTURE.deb from a finished build. DEBEMAIL may name its maintainer.
# usage: deb.sh BUILD VERSION
set -eu
umask 022
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/debian/motebed
architecture=$(dpkg --print-architecture)

scripts/install.sh install "$tree" /usr "$1" >/dev/null
strip "$tree"/usr/bin/*
gzip -9n "$tree/usr/share/man/man1/motebed.1"

# dpkg-shlibdeps works only in what looks like a source package.
touch "$work/debian/control"
mkdir "$tree/DEBIAN"
needs() {
    (cd "$work" && dpkg-shlibdeps --warnings=0 -O "$@" | sed 's/^shlibs:Depends=//')
}
libraries=$(needs "$tree"/usr/bin/*)

# Python is only recommended, since only a plugin in Python loads it.
python=
if [ -f "$tree/usr/lib/motebed/python.so" ]; then
    strip --strip-unneeded "$tree/usr/lib/motebed/python.so"
    python=", $(needs "$tree/usr/lib/motebed/python.so" | grep -o 'libpython[^,]*')"
fi

cat >"$tree/DEBIAN/control" <<CONTROL
Package: motebed
Version: $2
Architecture: $architecture
Maintainer: ${DEBEMAIL:-motebed maintainers <root@localhost>}
Installed-Size: $(du -sk "$tree/usr" | cut -f 1)
Depends: $libraries
Recommends: sqlite3, gnuplot-nox | gnuplot$python
Suggests: gcc, gdb, pkg-config
Section: science
Priority: optional
Description: testbed for storing data inside wireless sensor networks
 Each sensor is a process, a broker plays an IEEE 802.15.4 radio between them
 in virtual time, and what becomes of every reading is kept in SQLite.
CONTROL
dpkg-deb --root-owner-group --build "$tree" "build/motebed_$2_$architecture.deb"
