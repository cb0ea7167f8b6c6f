/* The `storage` section. Each scheme brings its own keys. */
#include "lib/scenario/schema.h"

static const struct choice codes[] = {
    {"rrns",
     "In the redundant residue number system, fragments are residues modulo m coprime numbers."},
    {"ida", "Fragments come from Rabin's information dispersal algorithm, over GF(2⁸)."},
    {0},
};

static const struct choice assignments[] = {
    {"random", "Each sensor draws one fragment number for the whole run, as in Albano's thesis, so "
               "two holders may keep the same fragment."},
    {"distinct", "The holders of a reading take the fragment numbers in order, so that their "
                 "fragments differ."},
    {0},
};

static const struct choice rebuilders[] = {
    {"requester", "The fragments travel to the node that asked, which decodes them."},
    {"holder", "The node responsible for the reading's key, or in `neighbourhood` the node that "
               "sensed it, gathers the fragments and sends the decoded reading."},
    {0},
};

static const struct key coding_keys[] = {
    {"code", KEY_CHOICE, .fallback = "rrns", .choices = codes, .help = "Chooses the erasure code."},
    {"n", KEY_WHOLE, .required = true, .min = 1, .max = 255,
     .help = "The number of distinct fragments needed to rebuild a reading."},
    {"m", KEY_WHOLE, .required = true, .min = 1, .max = 255,
     .help = "The number of distinct fragments that the code can make of a reading."},
    {"moduli", KEY_WHOLE, SHAPE_LIST, .min = 2, .max = UINT32_MAX,
     .help = "The m coprime moduli for `rrns`. By default they are generated to suit the size of a "
             "reading."},
    {"assign", KEY_CHOICE, .fallback = "random", .choices = assignments,
     .help = "Chooses which of a reading's m fragments each holder keeps."},
    {"rebuild", KEY_CHOICE, .fallback = "requester", .choices = rebuilders,
     .help = "Chooses which node decodes the fragments when a query asks for a reading."},
    {0},
};

const struct key storage_keys[] = {
    {"scheme", KEY_SCHEME, .fallback = "local",
     .help = "Chooses the protocol that stores the readings. With `plugin`, the default is the "
             "plugin's scheme."},
    {"plugin", KEY_PATH,
     .help = "The path of a scheme of your own: a shared library, or a Python file that ends in "
             "`.py`. Loading it runs its code."},
    {"coding", KEY_SECTION, .keys = coding_keys,
     .help = "Makes nodes keep erasure-coded fragments of a reading instead of whole copies, in "
             "the schemes that support it."},
    {0},
};
