#!/bin/sh
# Prints the C file behind lib/base/assets.h.
# usage: embed.sh VERSION SOURCE_HASH FILE...
set -eu

echo '#include "lib/base/assets.h"'
printf 'const char build_version[] = "%s";\n' "$1"
printf 'const char build_id[] = "%.12s";\n' "$2"
shift 2

echo 'const struct asset assets[] = {'
for file in "$@"; do
    printf '{"%s", ""\n' "$file"
    sed 's/[\\"?]/\\&/g; s/^/"/; s/$/\\n"/' "$file"
    echo '},'
done
echo '{0}};'
