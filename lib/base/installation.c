#include "lib/base/installation.h"

#include <libgen.h>
#include <limits.h>
#include <unistd.h>

const char *beside_program(struct pool *pool, const char *name)
{
    char self[PATH_MAX] = "";
    if (readlink("/proc/self/exe", self, sizeof self - 1) <= 0)
        return name;
    char *folder = dirname(self);
    if (strncmp(name, "../", 3) == 0)
        return pool_printf(pool, "%s/%s", dirname(folder), name + 3);
    return pool_printf(pool, "%s/%s", folder, name);
}
