/* Guesses what a file is once a reader has refused it, so that the refusal can say so. */
#pragma once

#include "lib/import/import.h"

enum file_role {
    FILE_OF_POSITIONS,
    FILE_OF_LINKS,
    FILE_OF_GAINS,
    FILE_OF_MOVEMENT,
    FILE_OF_READINGS
};

/* A sentence that lists the formats which are read in this role. */
const char *formats_read(enum file_role role);

/* If the file looks like a kind that is not read in this role, replaces the error with one that
 * names that kind and the formats that are read. `text` is NULL if the file could not be decoded.
 * It is false, like `refuse`. */
bool explain_refusal(const struct import *import, const char *text, enum file_role role,
                     struct error *error);
