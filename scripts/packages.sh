#!/bin/sh
# Installs the Debian packages that are missing from the named groups, and says which. On another
# system, or with --check, it only lists them.
# usage: packages.sh [--check] GROUP...
set -eu

# Each line: the group, the Debian package, and how to tell that it is there.
needs() {
    cat <<'TABLE'
build gcc             program cc
build libc6-dev       header  stdio.h
build pkg-config      program pkg-config
build libuv1-dev      library libuv
build libmsgpack-dev  library msgpack msgpack-c
build libsqlite3-dev  library sqlite3
build libyaml-dev     library yaml-0.1
build libexpat1-dev   library expat
build zlib1g-dev      library zlib
build libxxhash-dev   header  xxhash.h
build sqlite3         program sqlite3
python libpython3-dev library python3-embed
test  check           library check
test  binutils        program nm
test  gnuplot-nox     program gnuplot
test  gdb             program gdb
test  python3         program python3
plots gnuplot-nox     program gnuplot
pages chromium        program chromium
pages nodejs          program node
pcap  tshark          program tshark
docs  parallel        program parallel
npm   npm             program npm
deb   dpkg-dev        program dpkg-shlibdeps
clang clang           program clang
fuzz  clang           program clang
fuzz  libclang-rt-dev runtime libclang_rt.fuzzer
bench g++             program c++
bench libns3-dev      library ns3-lr-wpan
scale time            program /usr/bin/time
count valgrind        program valgrind
lint  valgrind        header  valgrind/callgrind.h
lint  clang-format    program clang-format
lint  clang-tidy      program clang-tidy
lint  cppcheck        program cppcheck
lint  shellcheck      program shellcheck
lint  flake8          program flake8
lint  mypy            program mypy
lint  lua-check       program luacheck
lint  eslint          program eslint
lint  node-typescript program tsc
TABLE
}

present() {
    kind=$1
    shift
    for name in "$@"; do
        case $kind in
        program) command -v "$name" && return ;;
        library) pkg-config --exists "$name" && return ;;
        header) echo "#include <$name>" | "${CC:-cc}" -E - && return ;;
        runtime) ls "$(clang -print-runtime-dir)/$name"* && return ;;
        esac
    done
    return 1
} >/dev/null 2>&1

only_check=
if [ "$1" = --check ]; then
    only_check=yes
    shift
fi

missing=$(needs | while read -r group package kind name other; do
    case " $* " in
    *" $group "*) present "$kind" "$name" ${other:+"$other"} || printf '%s ' "$package" ;;
    esac
done)
[ -n "$missing" ] || exit 0

if ! command -v apt-get >/dev/null; then
    echo "Install your system's equivalents of these Debian packages, and try again: $missing" >&2
    exit 1
elif [ -n "$only_check" ]; then
    echo "These packages are missing; \`make packages\` installs them: $missing" >&2
    exit 1
fi

sudo=
if [ "$(id -u)" != 0 ]; then
    sudo=sudo
    if ! command -v sudo >/dev/null; then
        echo "As root, run: apt-get install $missing" >&2
        exit 1
    fi
fi

$sudo apt-get update -qq || echo "Could not refresh the package lists; trying those at hand." >&2
if apt-cache show libmsgpack-c-dev >/dev/null 2>&1; then # its name since Debian 13
    missing=$(echo "$missing" | sed 's/libmsgpack-dev/libmsgpack-c-dev/')
fi
echo "Installing with apt-get: $missing"
echo "$missing" |
    xargs $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends >/dev/null
