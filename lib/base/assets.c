#include "lib/base/assets.h"

#include <string.h>

const char *asset_text(const char *path)
{
    const struct asset *asset = asset_next(NULL, path);
    return asset && strcmp(asset->path, path) == 0 ? asset->text : NULL;
}

const struct asset *asset_next(const struct asset *previous, const char *prefix)
{
    for (const struct asset *asset = previous ? previous + 1 : assets; asset->path; asset++)
        if (strncmp(asset->path, prefix, strlen(prefix)) == 0)
            return asset;
    return NULL;
}
