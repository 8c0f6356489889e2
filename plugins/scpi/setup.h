/* Turns the user's request into a scope that is set up for video. sigrok: shares it for Rigol scopes. */
#pragma once

#include <burstlock/plugin.h>

#include "plugins/scpi/scope.h"

/* The options that the calls below read, for a plugin's table. */
// clang-format off
#define SCOPE_OPTIONS \
    {"channels", "Channels", "Those to acquire, joined by +. Default: those that --channel and its like " \
     "name, else the first", BL_OPTION_TEXT, NULL, NULL}, \
    {"frames", "Frames", "End after this many records. Default: go on", BL_OPTION_NUMBER, NULL, NULL}, \
    {"vdiv", "Volts a division", "The range, in volts a division. Default: fitted to the signal", \
     BL_OPTION_NUMBER, NULL, NULL}, \
    {"offset", "Vertical offset", "Volts added to the signal. Default: what centres it", BL_OPTION_NUMBER, \
     NULL, NULL}, \
    {"coupling", "Coupling", "Of the inputs; DC unless given", BL_OPTION_CHOICE, SCOPE_COUPLINGS, NULL}, \
    {"probe", "Probe factor", "1 for a cable, 10 for a 10x probe. Default: as on the panel", \
     BL_OPTION_NUMBER, NULL, NULL}, \
    {"timebase", "Seconds a division", "Seconds a division. Default: up to 10m, as the depth allows", \
     BL_OPTION_NUMBER, NULL, NULL}, \
    {"depth", "Memory depth", "Points in a record. Default: 10M to 14M for one channel", BL_OPTION_NUMBER, \
     NULL, NULL}, \
    {"setup", "Set up", "With no, the panel's settings are kept", BL_OPTION_FLAG, NULL, "yes"}, \
    {"timeout", "Time-out", "Seconds of silence after which the instrument is given up", BL_OPTION_NUMBER, \
     NULL, "10"}
// clang-format on

extern const char *const SCOPE_COUPLINGS[];

/* Checks the options' ranges. */
bool scope_check_request(const BlRequest *request, GError **error);

/* The channels to acquire, as typed. `needs_video` is set if the first that can carry video must be added,
 * because none of them is named to carry it. The caller frees the list. */
GStrv scope_requested_channels(const BlRequest *request, bool *needs_video);

/* Sets the scope up for `channels` (bit 0 is CH1), unless the request says not to. Where the request leaves
 * the range open, a short first record finds it. */
bool scope_set_up(Scope *scope, const BlRequest *request, unsigned channels, GError **error);
