/* A line on standard error that redraws itself. It shows only on a terminal. */
#pragma once

#include "lib/base/units.h"

struct progress_line {
    bool enabled, showing;
};

struct progress_line progress_start(void);

/* Whether standard error would take a line at once. A full pipe or a held terminal would not. */
bool progress_can_write(void);

/* `done` is the share of the work done in `wall_s`, from which the time left is added. */
void progress_show(struct progress_line *line, double done, double wall_s, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Shows how many runs are done. The context is the progress line. */
void progress_runs(void *context, size_t done, size_t total, double wall_s);

void progress_clear(struct progress_line *line);

/* Prints a lasting line, on a terminal or not. The context is the progress line. */
void progress_tell(void *context, const char *message);
