/* What a run does with the requests that come through its control socket. */
#pragma once

#include "broker/engine/control.h"
#include "broker/engine/engine.h"
#include "broker/engine/pace.h"

struct steering {
    struct control control;
    struct engine *engine;
    struct pace *pace;
    struct order *orders; /* taken, and not yet answered */
};

bool steering_start(struct steering *steering, uv_loop_t *loop, struct error *error);

/* Whether an order has been carried out. The caller commits, so that the user finds its effect in
 * the results, and then calls steering_answer. */
bool steering_has_news(const struct steering *steering);
void steering_answer(struct steering *steering);
