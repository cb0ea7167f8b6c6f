/* Reads and checks figures files, which say how to redraw each figure and table of a paper, or why
 * it is not redrawn. docs/figures.md describes the format. */
#pragma once

#include "broker/experiment/claims.h"

/* A figure, one panel of it, or a table. */
struct paper_figure {
    const char *name;    /* "cuevas.figure-1a" */
    const char *stem;    /* of its files: "cuevas-figure-1a" */
    const char *heading; /* "Figure 1a" */
    bool is_table;
    struct value *group;    /* its file: {name, title, source, quick} */
    struct value *settings; /* its keys, checked */
    struct claim *curves;   /* each is measured as a claim is; none if it is only listed */
    size_t curve_count;
};

/* Initialise it as `{.pool = pool}`. */
struct paper_figures {
    struct pool *pool;
    struct paper_figure *all;
    size_t count;
};

/* Adds every file built into the program whose name is configs/papers/...figures.yaml. */
bool paper_figures_add_built_in(struct paper_figures *figures, struct error *error);
bool paper_figures_add_file(struct paper_figures *figures, const char *path, struct error *error);
