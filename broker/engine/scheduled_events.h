/* Events at set times, run from the engine's timers: battery checks, samples of the time
 * series, and interventions. */
#pragma once

#include "broker/engine/engine.h"

/* Schedules the samples, the first of which starts the battery checks. */
void schedule_samples(struct engine *engine);

/* Call it when the time of the next check may have changed. */
void schedule_battery_check(struct engine *engine);

/* Schedules a command's fault, or a death that is being replayed. The engine must not yet have
 * processed any event at that time. */
void schedule_intervention(struct engine *engine, struct intervention intervention);
