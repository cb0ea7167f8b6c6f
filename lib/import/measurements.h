/* Reads a table of real measurements, in which one column says which node took each row. */
#pragma once

#include "lib/import/import.h"

struct measured_row {
    const char *node; /* as the file names it */
    const char *csv;  /* with commas and decimal points, however the file was saved */
    time_us at;       /* after the earliest row; 0 without a column of times */
    int line;
};

struct measurements {
    const char *header; /* a line of CSV, like the rows */
    struct measured_row *rows;
    size_t count;
    int value_column; /* the place of the column that the setting `value` names, from 0 */
};

/* Says which nodes the field has. */
struct node_filter {
    bool (*has)(const void *context, const char *name);
    const void *context;
};

/* The settings are an application's `readings`. There is at least one row, and each is of a node
 * that the field has. */
bool measurements_read(const struct import *import, struct node_filter nodes,
                       struct measurements *measurements, struct error *error);
