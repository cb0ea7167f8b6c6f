/* The index page of the papers' redrawn figures and tables, and the data of each as CSV. */
#pragma once

#include "lib/report/chart.h"

/* A figure or a table of a paper. It is redrawn unless its settings give a `reason`, or it has a
 * `problem`. */
struct exhibit {
    const char *name, *heading;
    const char *stem; /* of its files' names */
    bool is_table;
    const struct value *section;  /* {title, source}, shared by the exhibits of one file */
    const struct value *settings; /* its entry in that file; docs/figures.md lists the keys */
    struct value *scenarios;      /* for each one's path, its seeds as text */
    size_t runs;
    struct value *points; /* a list of {series, source, x, y, ci95, runs} */
    struct chart chart;
    struct bytes picture; /* the chart as SVG; empty for a table */
    const char *problem;  /* or NULL */
};

static inline bool exhibit_is_listed(const struct exhibit *exhibit)
{
    return value_find(exhibit->settings, "reason");
}

/* Sorts a list of points by x, and keeps the order of those with the same. */
void gallery_sort_points(struct value *points);

/* The exhibit must have a point. */
void gallery_write_csv(struct buffer *out, const struct exhibit *exhibit);

/* `notice` stands at the top of the page, and may be NULL. */
void gallery_write_index(struct buffer *out, const struct exhibit *exhibits, size_t count,
                         const char *notice);
