/* A bench scope emulated on a loopback port. It keeps settings, triggers, and quantises a recording on the
 * range that it was given. It shares no code or table with the plugins. */
#pragma once

#include "instruments/recording.h"

typedef enum {
    LAN_HEALTHY,
    LAN_SILENT,       /* stops answering */
    LAN_HANGS_UP,     /* in the middle of a block */
    LAN_BREAKS_OFF,   /* sends half of a block */
    LAN_SHORT_RECORD, /* has only LAN_SHORT_POINTS, and sends empty blocks past them */
    LAN_SMALL_BLOCKS, /* sends fewer points than it is asked for */
    LAN_GARBAGE,      /* sends text in place of a block */
    LAN_NEVER_TRIGGERS,
    LAN_KNOB_TURNED, /* the timebase is halved */
} LanFault;

#define LAN_SHORT_POINTS 600000

typedef struct {
    const char *model;       /* DS1054Z, MSO5074, DHO804, SDS1104X-E; any other is a Rigol with no memory */
    const Recording *signal; /* on CH1 and CH2; NULL for nothing connected */
    double gain;             /* as a wrong probe factor gives; 0 is 1 */
    double claimed_rate;     /* over the true one; 0 is 1 */
    bool peak_detect;        /* as found */
    GSocket *socket;         /* from lan_reserve; NULL for any port */
    LanFault fault;
    unsigned good_frames; /* of full depth, before the fault begins */
} LanSetup;

/* A port that is bound, so that it is nobody else's, and refuses connections. 0 is any. NULL if it is taken.
 */
GSocket *lan_reserve(const char *loopback_address, unsigned port);
unsigned lan_socket_port(GSocket *socket);

typedef struct LanScope LanScope;

LanScope *lan_scope_new(LanSetup setup);
/* Fails the test if the scope was sent anything that a real one would have refused. */
void lan_scope_free(LanScope *scope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LanScope, lan_scope_free)

/* "scpi:127.0.0.1:PORT" or "sigrok:rigol-ds:conn=tcp-raw/127.0.0.1/PORT", then `options`. They last as long
 * as the scope. */
const char *lan_scpi(LanScope *scope, const char *options);
const char *lan_sigrok(LanScope *scope, const char *options);
unsigned lan_port(const LanScope *scope);
/* Whether it has been sent this line. */
bool lan_heard(LanScope *scope, const char *line);
/* Whether its fault has shown. Fits record_until_interrupted. */
bool lan_has_failed(void *scope);
