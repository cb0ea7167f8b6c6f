#!/bin/sh
# Installs motebed from the package, the tarball and a clone, each into a folder of its own. With the sources
# gone, an ordinary user then runs the examples, a query and a claim from each. The clone is built with clang,
# and all must give the same digests.
# usage: test-install.sh VERSION
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod a+rx "$work"

as_user() {
    if [ "$(id -u)" = 0 ]; then
        setpriv --reuid=65534 --regid=65534 --clear-groups "$@"
    else
        "$@"
    fi
}

build() {
    (cd "$work/source" && MAKEFLAGS='' make install CC="$1" CFLAGS='-O2 -Werror' PREFIX="$2" >/dev/null)
    rm -rf "$work/source"
}

dpkg-deb --extract build/motebed_"$1"_*.deb "$work/from the package"
mkdir "$work/source"
tar -xzf "build/motebed-$1.tar.gz" -C "$work/source" --strip-components 1
build gcc "$work/from the tarball/usr"
git clone --quiet "file://$PWD" "$work/source"
build clang "$work/from a clone/usr"

for way in 'the package' 'the tarball' 'a clone'; do
    prefix="$work/from $way/usr"
    motebed=$prefix/bin/motebed
    mkdir -m 777 "$work/work with $way"
    cd "$work/work with $way"
    as_user "$motebed" run "$prefix/share/motebed/examples/demo.yaml" -o demo.db | grep -q 'as processes'
    as_user "$motebed" query demo.db faults | grep -q bomb
    as_user "$motebed" reproduce greedy.fill.1-4s >/dev/null
    as_user "$motebed" new mine --python >/dev/null
    as_user "$motebed" run mine.yaml -o mine.db | grep -q 'as processes'
    as_user "$motebed" new other >/dev/null
    as_user "$motebed" try other.yaml >/dev/null
    for example in "$prefix"/share/motebed/examples/*.yaml "$prefix/share/motebed/examples/plugin/buddy.yaml"; do
        as_user "$motebed" run "$example" --engine inline -o example.db --force 2>/dev/null | grep '^digest'
    done >digests
    cmp digests "$work/work with the package/digests"
    echo "from $way: the main job runs, and $(wc -l <digests) examples give the package's digests"
done
