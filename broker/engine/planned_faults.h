/* Carries out the scenario's `faults`, and takes away the vehicles that leave the field. */
#pragma once

#include "broker/engine/engine.h"

void schedule_planned_faults(struct engine *engine);
