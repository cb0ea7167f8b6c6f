/* The socket through which a user steers a run that is going on: one request and one answer, each a
 * JSON map, for each connection.
 *
 * It is a Unix socket in the abstract namespace, so no file is left behind. Each end asks the
 * kernel who the other is: the run listens to its own user only, and the client talks only to the
 * run's broker.
 */
#pragma once

#include "lib/base/value.h"

#include <uv.h>

struct control_call;

struct control {
    uv_pipe_t listener;
    struct pool *pool;

    /* Answer each call once, at once or later. In the request, every scalar is text. */
    void (*called)(void *context, struct control_call *call, struct value *request);
    void *context;
};

/* `broker` is the run's identity, as in runs.broker. The handles stay on the loop for its owner to
 * close. */
bool control_listen(struct control *control, uv_loop_t *loop, const char *broker,
                    struct error *error);

void control_answer(struct control_call *call, const struct value *answer);
void control_refuse(struct control_call *call, const char *message);

/* The client's side. It waits for the answer, in which every scalar is text, and turns a refusal
 * into its error. */
struct value *control_ask(struct pool *pool, const char *broker, const struct value *request,
                          struct error *error);
