/* The `storage` section. Each scheme brings its own keys. */
#include "lib/scenario/schema.h"

static const struct choice codes[] = {
    {"rrns", "Residues modulo m coprime numbers."},
    {"ida", "Rabin's information dispersal, over GF(2⁸)."},
    {0},
};

static const struct choice assignments[] = {
    {"random", "Each sensor draws one for good, as in the thesis, so holders may share one."},
    {"distinct", "The home hands out the next to each holder."},
    {0},
};

static const struct choice rebuilders[] = {
    {"requester", "Fragments travel to the node that asked."},
    {"holder", "The home, or the producer, gathers them and sends the reading."},
    {0},
};

static const struct key coding_keys[] = {
    {"code", KEY_CHOICE, .fallback = "rrns", .choices = codes, .help = "The erasure code."},
    {"n", KEY_WHOLE, .required = true, .min = 1, .max = 255,
     .help = "Distinct fragments that rebuild a reading."},
    {"m", KEY_WHOLE, .required = true, .min = 1, .max = 255,
     .help = "Distinct fragments that there are."},
    {"moduli", KEY_WHOLE, SHAPE_LIST, .min = 2, .max = UINT32_MAX,
     .help =
         "For RRNS, m coprime moduli. The default is a library that suits the size of a reading."},
    {"assign", KEY_CHOICE, .fallback = "random", .choices = assignments,
     .help = "Which fragment a holder keeps."},
    {"rebuild", KEY_CHOICE, .fallback = "requester", .choices = rebuilders,
     .help = "Who decodes for a query."},
    {0},
};

const struct key storage_keys[] = {
    {"scheme", KEY_SCHEME, .fallback = "local", .help = "The protocol that stores readings."},
    {"plugin", KEY_PATH,
     .help = "A shared object with a scheme of your own, for `scheme` to name. Loading it runs its "
             "code."},
    {"coding", KEY_SECTION, .keys = coding_keys,
     .help = "Holders keep fragments in place of copies, in the schemes that say so."},
    {0},
};
