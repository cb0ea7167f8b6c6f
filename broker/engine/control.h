/* The control socket, through which the commands kill, bomb, revive, pause and resume reach a
 * running broker. Each connection carries one request and one answer, both JSON maps.
 *
 * It is a Unix socket in the abstract namespace, so no file is left behind. Each end checks the
 * other's credentials with the kernel: the broker accepts only its own user, and the client talks
 * only to the process of the run's broker.
 */
#pragma once

#include "lib/base/value.h"

#include <uv.h>

/* A connection that is waiting for its answer. */
struct control_client;

struct control {
    uv_pipe_t listener;
    struct pool *pool;

    /* Called for each request, in which every scalar is text. The handler must call control_answer
     * or control_refuse exactly once, now or later. */
    void (*on_request)(void *context, struct control_client *client, struct value *request);
    void *context;
};

/* `broker` is the run's identity, as in the column runs.broker. The loop's owner must close the
 * libuv handles that this adds. */
bool control_listen(struct control *control, uv_loop_t *loop, const char *broker,
                    struct error *error);

void control_answer(struct control_client *client, const struct value *answer);
void control_refuse(struct control_client *client, const char *message);

/* The client's side: sends the request and waits for the answer, in which every scalar is text. A
 * refusal is returned as an error. */
struct value *control_ask(struct pool *pool, const char *broker, const struct value *request,
                          struct error *error);
