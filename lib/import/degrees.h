/* Positions that are given as longitude and latitude. */
#pragma once

#include "lib/import/positions.h"

/* Turns each node's x and y from degrees east and north (WGS 84) into metres east and north, to the
 * millimetre. The westernmost node gets x = 0 and the southernmost y = 0. It projects them onto the
 * plane that touches the Earth at their middle, which shortens a link by 0.01 % at 100 km from
 * there. Nodes that are more than 500 km from there are refused. */
bool degrees_project(const struct import *import, struct positions *positions, struct error *error);

/* Whether coordinates that were taken for metres are more likely to be degrees. */
bool degrees_are_likely(const struct positions *positions);
