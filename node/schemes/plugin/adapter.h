/* Wraps a scheme that is written against the installed header motebed/scheme.h as a `struct
 * scheme`. The installed header stays compatible from release to release, so that the internal ones
 * are free to change.
 *
 * The files of this folder define its functions. The broker and the node program both export them,
 * for a plugin to call.
 */
#pragma once

#include "node/schemes/scheme.h"

/* The public structs have grown at their ends. These are their sizes in version 1, beyond which a
 * plugin of that version has no members. */
#define SCHEME_SIZE_1 offsetof(struct motebed_scheme, help)
#define SETTING_SIZE_1 offsetof(struct motebed_setting, help)
#define ITEM_SIZE_1 offsetof(struct motebed_item, value)
#define MESSAGE_SIZE_1 offsetof(struct motebed_message, target)

/* Returns NULL and sets the error if the scheme cannot be used. `origin` is the place in the
 * scenario that the error points to. */
struct scheme *adapter_create(struct pool *pool, const struct motebed_scheme *description,
                              struct origin origin, struct error *error);

/* The broker runs it once, to refuse a scenario that the scheme cannot run. */
bool adapter_check(struct pool *pool, const struct scheme *scheme, const struct value *settings,
                   struct error *error);

/* The beginning of the name, such as "items.", if a scheme that counted under it would falsify a
 * standard result; or NULL. */
const char *standard_family_of(const char *metric);

/* What lies behind the arguments of the hooks that run in the broker. */

struct motebed_scenario {
    struct pool *pool;
    const struct scheme *scheme;
    const struct value *settings;
    const char *refusal; /* the first, or NULL */
    struct origin origin;
};

struct oracle_call {
    struct motebed_world world;
    const struct field_view *field;
    const char *mistake; /* the first, or NULL */
};

int64_t adapter_consult(const struct field_view *field, void *state, struct bytes question,
                        const char **mistake);
