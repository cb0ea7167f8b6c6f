/* The rows that describe a run as a whole: written when it starts, as it goes, and when it ends. */
#pragma once

#include "broker/engine/engine.h"

/* Writes the run, its input files, its nodes and its links. */
void logbook_open(const struct engine *engine, const char *engine_name);

/* Brings the run's clock and metrics up to date. */
void logbook_update(const struct engine *engine, double wall_s, bool paused);

/* Writes the totals, the analysis and the status. Only a run that reached its end has a digest. */
void logbook_close(const struct engine *engine, bool reached_end);
