/* The replies are those printed in the makers' guides. */
#include <glib.h>
#include <string.h>

#include "plugins/scpi/reply.h"
#include "support/check.h"

static void numbers_come_in_many_forms(void **state)
{
    (void)state;
    static const struct {
        const char *reply;
        double value;
    } CASES[] = {{"1.000E+6", 1e6},
                 {"12000000", 12e6},
                 {"C1:OFST -5.00E-01V", -0.5},
                 {"SARA 5.00E+05Sa/s", 5e5},
                 {"SARA 1.00 GSa/s", 1e9},
                 {"SANU 7.00E+05pts", 7e5},
                 {"700Kpts", 7e5},
                 {"1.4M", 1.4e6},
                 {"*OPC 1", 1},
                 {"200mV\r", 0.2}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        double value = NAN;
        assert_true(scpi_parse_number(CASES[i].reply, &value));
        assert_near(value, CASES[i].value, 1e-9);
    }
    static const char *const NOT_NUMBERS[] = {"", "AUTO", "9.9E37", "nan", "1,5", "1 2", "V", "****"};
    for (size_t i = 0; i < G_N_ELEMENTS(NOT_NUMBERS); i++)
        assert_false(scpi_parse_number(NOT_NUMBERS[i], &(double){0}));
}

static void identities_are_made_printable(void **state)
{
    (void)state;
    ScpiIdentity identity;
    assert_true(scpi_parse_identity("*IDN Siglent Technologies, SDS1202X-E,\033[2J,1,2", &identity));
    assert_string_equal(identity.maker, "Siglent Technologies");
    assert_string_equal(identity.model, "SDS1202X-E");
    assert_string_equal(identity.serial, "?[2J");
    assert_string_equal(identity.firmware, "1,2");
    assert_false(scpi_parse_identity("HTTP/1.1 400 Bad Request", &identity));
}

static void a_preamble_gives_rate_and_scale(void **state)
{
    (void)state;
    ScpiPreamble preamble;
    assert_true(scpi_parse_preamble("0,0,1000,1,1.000000E-8,-5.000000E-6,0.000000E-12,4.000000E-03,-75,128",
                                    &preamble));
    assert_false(preamble.from_memory);
    assert_int_equal(preamble.code_bytes, 1);
    assert_near(preamble.rate_hz, 100e6, 1e-3);
    assert_near(preamble.volts_per_code, 0.004, 0);
    assert_near(preamble.zero_code, 53, 0);
    static const char *const UNUSABLE[] = {"0,2,1000,1,0.000000,0,0,4E-3,0,128",
                                           "2,2,1000,1,1E-8,0,0,4E-3,0,128", "0,2,1000,1,1E-8,0,0,0,0,128",
                                           "0,2,1000,1,1E-8,0,0,4E-3,0"};
    for (size_t i = 0; i < G_N_ELEMENTS(UNUSABLE); i++)
        assert_false(scpi_parse_preamble(UNUSABLE[i], &preamble));
}

static void a_block_header_may_come_in_pieces(void **state)
{
    (void)state;
    static const char HEADER[] = "C1:WF DAT2,#9000000070";
    size_t size;
    for (size_t known = 0; known < strlen(HEADER); known++)
        assert_int_equal(scpi_parse_block_header((const uint8_t *)HEADER, known, &size), 0);
    assert_int_equal(scpi_parse_block_header((const uint8_t *)HEADER, strlen(HEADER), &size), strlen(HEADER));
    assert_int_equal(size, 70);
    static const char *const BAD[] = {
        "#0", "#x", "#3-12", "#9999999999", "error\n", "a prefix that is far too long to be one #10"};
    for (size_t i = 0; i < G_N_ELEMENTS(BAD); i++)
        assert_int_equal(scpi_parse_block_header((const uint8_t *)BAD[i], strlen(BAD[i]), &size), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_come_in_many_forms),
        cmocka_unit_test(identities_are_made_printable),
        cmocka_unit_test(a_preamble_gives_rate_and_scale),
        cmocka_unit_test(a_block_header_may_come_in_pieces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
