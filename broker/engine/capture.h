/* A packet capture: every frame on the air in a pcap file, stamped with virtual time.
 *
 * Wireshark guesses a payload's protocol from its first two bytes, and calls the frame malformed if
 * the guess fails. So a capture differs from the frame in two ways, which the dissector in
 * configs/wireshark knows:
 * - Ports below 16 would pass for LwMesh or ZigBee. They are written as 0xd0 to 0xdf, which RFC
 * 4944 reserves and nothing claims.
 * - A payload that is only a port is too short for the guess, and gets a zero after it.
 */
#pragma once

#include "lib/base/error.h"
#include "lib/base/pool.h"
#include "radio-model/ieee802154.h"

enum { CAPTURE_LOW_PORTS = 16, CAPTURE_LOW_PORTS_START = 0xd0 };

struct capture;

/* Opens or creates the file. Its old contents are kept until capture_begin, so that a run which
 * fails to start destroys nothing. */
struct capture *capture_open(struct pool *pool, const char *path, bool replace,
                             struct error *error);
void capture_begin(struct capture *capture);
void capture_frame(struct capture *capture, time_us now, const struct mac_frame *frame);

/* Lets a reader see all frames so far. False once a write has failed. */
bool capture_flush(struct capture *capture);

/* If capture_begin was never called, this removes the file if it is new, and always succeeds. */
bool capture_close(struct capture *capture, struct error *error);
