/* The format is that of pcap-savefile(5), in this machine's byte order. */
#include "broker/engine/capture.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define MAGIC_MICROSECONDS 0xa1b2c3d4U

enum { LINKTYPE_IEEE802_15_4_WITHFCS = 195 };

struct capture {
    const char *path;
    FILE *file;
    bool is_new, begun;
    int failure; /* the first errno */
};

struct capture *capture_open(struct pool *pool, const char *path, bool replace, struct error *error)
{
    struct capture *capture = NEW(pool, struct capture);
    *capture = (struct capture){.path = path, .file = fopen(path, "wxe"), .is_new = true};
    if (!capture->file && errno == EEXIST && replace)
        *capture = (struct capture){.path = path, .file = fopen(path, "ae")};
    if (capture->file)
        return capture;
    if (errno == EEXIST)
        (void)refuse(error, "%s exists; give --force to replace it", path);
    else
        (void)refuse(error, "cannot write %s: %s", path, strerror(errno));
    return NULL;
}

static void remember_failure(struct capture *capture, bool succeeded)
{
    if (!succeeded && !capture->failure)
        capture->failure = errno;
}

void capture_begin(struct capture *capture)
{
    const struct {
        uint32_t magic;
        uint16_t version[2];
        uint32_t reserved[2], longest_frame, link_type;
    } header = {MAGIC_MICROSECONDS, {2, 4}, {0}, PSDU_LIMIT, LINKTYPE_IEEE802_15_4_WITHFCS};
    capture->begun = true;
    remember_failure(capture,
                     ftruncate(fileno(capture->file), 0) == 0 || errno == EINVAL /* a pipe */);
    remember_failure(capture, fwrite(&header, sizeof header, 1, capture->file) == 1);
}

void capture_frame(struct capture *capture, time_us now, const struct mac_frame *frame)
{
    struct mac_frame shown = *frame;
    uint8_t payload[PAYLOAD_LIMIT] = {0};
    if (!frame->is_ack) {
        memcpy(payload, frame->payload.data, frame->payload.size);
        if (payload[0] < CAPTURE_LOW_PORTS)
            payload[0] += CAPTURE_LOW_PORTS_START;
        shown.payload = (struct bytes){payload, MAX(frame->payload.size, 2)};
    }
    uint8_t psdu[PSDU_LIMIT];
    uint32_t size = (uint32_t)mac_frame_encode(&shown, psdu);
    const uint32_t header[] = {(uint32_t)(now / SECOND), (uint32_t)(now % SECOND), size, size};
    remember_failure(capture, fwrite(header, sizeof header, 1, capture->file) == 1 &&
                                  fwrite(psdu, size, 1, capture->file) == 1);
}

bool capture_flush(struct capture *capture)
{
    remember_failure(capture, fflush(capture->file) == 0);
    return !capture->failure;
}

bool capture_close(struct capture *capture, struct error *error)
{
    remember_failure(capture, fclose(capture->file) == 0);
    if (!capture->begun && capture->is_new)
        unlink(capture->path);
    return !capture->begun || !capture->failure ||
           fail(error, "cannot write %s: %s", capture->path, strerror(capture->failure));
}
