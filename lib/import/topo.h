/* Reads the topology files of RIOT's ZEP dispatcher, whose lines are `a b [a_to_b [b_to_a]]`. */
#pragma once

#include "lib/import/links.h"

/* Its lines can look like those of a table of directed links. So a file is RIOT's if its name has
 * .topo, it has no header, and it does not give a link and its reverse on lines of their own. */
bool is_topo(const struct import *import, const char *text);

/* Each line gives a link in both directions. */
bool topo_read(const struct import *import, const char *text, struct link_rows *links,
               struct error *error);
