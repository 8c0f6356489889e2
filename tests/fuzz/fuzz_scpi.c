/* Any bytes as a scope's reply, to each of the parsers. */
#include <glib.h>
#include <math.h>

#include "fuzz/fuzz.h"
#include "plugins/scpi/reply.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t data_size;
    const ptrdiff_t start = scpi_parse_block_header(data, size, &data_size);
    g_assert_true(start <= 0 || ((size_t)start <= size && data_size <= SCPI_MAX_BLOCK_BYTES));

    g_autofree char *line = g_strndup(size ? (const char *)data : "", MIN(size, SCPI_MAX_LINE_BYTES));
    double number;
    g_assert_true(!scpi_parse_number(line, &number) || isfinite(number));
    ScpiIdentity identity;
    g_assert_true(!scpi_parse_identity(line, &identity) || g_str_is_ascii(identity.model));
    ScpiPreamble preamble;
    if (scpi_parse_preamble(line, &preamble))
        g_assert_true(isnormal(preamble.rate_hz) && isnormal(preamble.volts_per_code) &&
                      isfinite(preamble.zero_code));
    return 0;
}
