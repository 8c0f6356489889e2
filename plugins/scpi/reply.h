/* Parsers for what a scope says. They touch no socket, and take any bytes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SCPI_MAX_LINE_BYTES 1024
#define SCPI_MAX_BLOCK_BYTES (32 << 20)
#define SCPI_MAX_BLOCK_PREFIX_BYTES 32

/* The reply without the echo of its command, which some scopes put first: "SAST Stop" gives "Stop". */
const char *scpi_reply_value(const char *reply);

/* Takes "1.2E+07", "C1:VDIV 2.00E-01V", "700Kpts" and "1.00 GSa/s", but not SCPI's 9.9E37 for "no value". */
bool scpi_parse_number(const char *reply, double *value);

/* The answer to *IDN?, in printable ASCII. */
typedef struct {
    char maker[48], model[48], serial[48], firmware[48];
} ScpiIdentity;

bool scpi_parse_identity(const char *reply, ScpiIdentity *identity);

/* What is needed of Rigol's :WAV:PRE?. volts = (code - zero_code) × volts_per_code. */
typedef struct {
    unsigned code_bytes; /* 1 or 2 */
    bool from_memory;    /* otherwise only the screen's points */
    double rate_hz, volts_per_code, zero_code;
} ScpiPreamble;

bool scpi_parse_preamble(const char *reply, ScpiPreamble *preamble);

/* Reads the "#9000001200" that opens a block, after any short prefix such as "C1:WF DAT2,". Returns the
 * bytes that precede the data, 0 if more are needed to tell, or -1 if this is no block within the limits. */
ptrdiff_t scpi_parse_block_header(const uint8_t *bytes, size_t size, size_t *data_size);
