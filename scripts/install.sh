#!/bin/sh
# Installs motebed, or removes it. Run it from the top of the tree.
# usage: install.sh install DESTDIR PREFIX BUILD | install.sh uninstall DESTDIR PREFIX
set -eu
umask 022
prefix=$3
root=$2$prefix
manual=$root/share/man/man1/motebed.1
completion=$root/share/bash-completion/completions/motebed
pkgconfig=$root/share/pkgconfig/motebed.pc

rm -f "$root/bin/motebed" "$root/bin/motebed-node" "$manual" "$completion" "$pkgconfig"
rm -rf "$root/include/motebed" "$root/lib/motebed" "$root/share/motebed" "$root/share/doc/motebed"
[ "$1" = install ] || exit 0
motebed=$4/bin/motebed

install -D -t "$root/bin" "$motebed" "$motebed-node"
install -D -m 644 -t "$root/include/motebed" node/plugin/motebed/scheme.h
if [ -f "$4/lib/motebed/python.so" ]; then
    install -D -m 644 -t "$root/lib/motebed" "$4/lib/motebed/python.so"
    install -D -m 644 -t "$root/lib/motebed/motebed" node/host/python/motebed/*.*
fi
install -D -m 644 scripts/completion.bash "$completion"
install -d "$root/share/motebed" "$root/share/doc/motebed" "${manual%/*}" "${pkgconfig%/*}"
cp -R configs/examples configs/bench configs/papers configs/wireshark "$root/share/motebed"
cp -R README.md docs "$root/share/doc/motebed"
chmod -R a+rX "$root/share/motebed" "$root/share/doc/motebed"
scripts/manual.sh "$motebed" "$prefix" >"$manual"

cat >"$pkgconfig" <<PC
prefix=$(printf '%s' "$prefix" | sed 's/ /\\ /g')
pythondir=\${prefix}/lib/motebed

Name: motebed
Description: Storage schemes for the motebed testbed, as plugins
Version: $("$motebed" --version | cut -d ' ' -f 2)
Cflags: -I\${prefix}/include -ffp-contract=off
PC
echo "Installed in $root. The examples are in share/motebed/examples."
