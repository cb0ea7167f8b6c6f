/* A node's only interface to the world outside it: time, timers, the radio, flash, randomness and,
 * in records.h, the results.
 *
 * Node code keeps no mutable globals and calls no clock, socket or `rand`, so that it runs the same
 * in a process of its own and among thousands of nodes inside the broker.
 *
 * A *quiet* event does not wake the node: the broker holds it until the node's next turn. Its
 * handler may therefore run long after the event, with the clock showing the event's time, or never
 * if the node dies first. A quiet handler may change the node's own tables and nothing else. It
 * fails an assertion if it starts or stops a timer, sends, moves or records.
 */
#pragma once

#include "lib/base/geometry.h"
#include "lib/base/random.h"
#include "lib/base/timer.h"
#include "lib/wire/frame.h"
#include "lib/wire/turn.h"

struct platform;

time_us platform_now(const struct platform *platform);

/* Returns the node's random stream of this name. Every call starts the stream from its beginning,
 * so call it once and keep the result. After a restart the stream is another, but a lasting one is
 * the same: it is for what belongs to the device, such as its schedule. */
struct random platform_random(const struct platform *platform, const char *purpose);
struct random platform_lasting_random(const struct platform *platform, const char *purpose);

/* The counters that the node has kept from its earlier lives. */
struct past platform_past(const struct platform *platform);

/* The battery's gauge, which is read only for a scheme with TRAIT_ENERGY. It is infinite if the
 * node has no battery. */
double platform_joules_left(const struct platform *platform);

/* Fill in the timer's `fire` and `context` first. Starting a running timer reschedules it. */
void platform_start_timer(struct platform *platform, struct timer *timer, time_us delay);
void platform_stop_timer(struct platform *platform, struct timer *timer);

/* Prints a line on standard error, with the node's id and the time. */
void platform_log(const struct platform *platform, const char *line);

/* Returns the node's current position, which is also kept in its briefing's `position`. */
struct point platform_position(const struct platform *platform);

/* Starts moving in a straight line at `speed` m/s, and stops on arrival; a speed of 0 stops the
 * node where it is. Returns the travel time. No event marks the arrival, so set a timer for it. */
time_us platform_move_to(struct platform *platform, struct point to, double speed);

/* Flash, for memory/flash_log.h. It is a string of bytes that can be added to or erased. The
 * changes of a turn take effect together at its end, so a power cut never leaves a part of them. */

/* What it held when the node started. Valid only while the node boots. */
struct bytes platform_flash_contents(const struct platform *platform);
void platform_flash_append(struct platform *platform, struct bytes bytes);
void platform_flash_erase(struct platform *platform);

/* For a fault: the flash holds these bytes from now on, and no write is counted. */
void platform_flash_damage(struct platform *platform, struct bytes contents);

/* The radio. Protocols reach it through net/link.h. */

struct radio_handlers {
    void *context;
    void (*received)(void *context, node_id from, node_id to, int rssi_dbm, struct bytes payload);
    void (*finished)(void *context, node_id to, struct bytes payload, enum outcome outcome,
                     unsigned transmissions);
};

void platform_attach_radio(struct platform *platform, struct radio_handlers handlers);

/* Sets whether a frame for this port wakes the node. By default it does not, and is a quiet
 * event. */
void platform_wake_on_port(struct platform *platform, uint8_t port, bool wake);

/* Queues one frame. `report` is a bit set of enum report, and says which outcomes are passed to the
 * `finished` handler. */
void platform_transmit(struct platform *platform, node_id to, struct bytes payload,
                       enum purpose purpose, unsigned report);

/* Asks the scheme's oracle (node/schemes/oracle.h), which runs in the broker and has knowledge that
 * a real sensor would lack. Answers arrive a microsecond later, in the order of the questions. They
 * all go to the handler that was passed last. */
void platform_ask_oracle(struct platform *platform, struct bytes question,
                         void (*answered)(void *context, int64_t answer), void *context);
