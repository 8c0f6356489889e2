/* What the helper, which runs libsigrok, writes to the plugin: a header, then `size` bytes.
 *
 * The helper's arguments are the address after "sigrok:", the rate, and the channels that were named for
 * video, chroma, hsync, vsync and clock, each empty if not given. With none it just exits, which shows that
 * its libraries load. It stops when its standard input closes. */
#pragma once

#include <stdint.h>

#define MESSAGE_MAX_BYTES (1 << 20)

typedef enum {
    MESSAGE_STAGE,   /* text: what is being waited for; values[0]: for how many seconds at most */
    MESSAGE_SOURCE,  /* text: the instrument; values[0]: whether it is endless */
    MESSAGE_CHANNEL, /* text: the name of the next channel; values[0]: whether it is logic */
    MESSAGE_RATE,    /* values[0]: Hz */
    MESSAGE_RAILS,   /* values: the channel's lowest and highest volts */
    MESSAGE_SAMPLES, /* of one channel: volts as floats, or logic as a byte each */
    MESSAGE_RECORD,  /* the record has ended */
    MESSAGE_SHORT,   /* text: how it fell short */
    MESSAGE_ADVICE,  /* text: what to set on the panel */
    MESSAGE_END,
    MESSAGE_ERROR, /* text; values[0]: the BlError */
} MessageKind;

typedef struct {
    MessageKind kind;
    uint32_t channel;
    uint64_t size;
    double values[2];
} Message;
