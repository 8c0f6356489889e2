/* The state of an emulated scope, which each maker's commands work on. */
#pragma once

#include "instruments/lan_scope.h"

#define LAN_CHANNELS 4

typedef enum { LAN_RUNNING, LAN_JUST_ARMED, LAN_WAITING, LAN_STOPPED } LanState;

typedef struct {
    LanSetup setup;
    unsigned divisions;
    bool on[LAN_CHANNELS];
    double vdiv_v[LAN_CHANNELS], offset_v[LAN_CHANNELS];
    double timebase_s, depth;
    bool depth_chosen; /* a DS1000Z says AUTO until then */
    unsigned trigger_channel;
    double trigger_v;
    bool forced;
    LanState state;
    unsigned frames; /* of full depth, armed so far */
    /* What the next block holds. */
    unsigned source;
    size_t first, count;
    bool from_memory, words;
    bool echoes; /* Siglent: replies begin with the command */
    GString *complaints;
} LanPanel;

/* One command: `argument` follows the space, and a channel's number in `name` is replaced by # and given as
 * `channel`, from 0. False if it is not known. */
typedef struct {
    const char *name, *argument;
    unsigned channel;
} LanCommand;

bool rigol_obey(LanPanel *panel, const LanCommand *command, GString *reply);
bool siglent_obey(LanPanel *panel, const LanCommand *command, GString *reply);

void panel_complain(LanPanel *panel, const char *complaint);
LanFault panel_fault(const LanPanel *panel);
double panel_claimed_rate_hz(const LanPanel *panel);
/* "12000", "10k", "140K" or "1.4M". */
void panel_set_depth(LanPanel *panel, const char *text);
void panel_arm(LanPanel *panel);
/* Moves on a step, and returns the state as it was before. */
LanState panel_poll(LanPanel *panel);

/* How a block spells volts: code = (volts + offset) / volts_per_code + zero, within the rails. */
typedef struct {
    double volts_per_code, offset_v;
    int zero, lowest, highest;
    int step; /* above 1 for words, which go low byte first */
} LanCoding;

void panel_write_block(LanPanel *panel, LanCoding coding, GString *reply);
