/* What a sim: address may not say, and what the user is told. */
#include "simulate.h"
#include "support/check.h"
#include "support/run.h"

static void refusals_name_the_remedy(G_GNUC_UNUSED void **state)
{
    static const char *const CASES[][2] = {
        {"ad726", "ideal, ad723, ad724, ad725"},
        {"ad725,standard=pal-m", "sim:ad723"},
        {"ad724,standard=pal-n", "sim:ad723"},
        {"ad723,standard=ntsc-443", "sim:ideal"},
        {"ad725,clock=crystal", "sim:ad724"},
        {"ad724,trap", "no pin"},
        {"ad724,fault=trap-mistuned", "no pin"},
        {"ad725,standard=pal,scan=240p", "scan=progressive"},
        {"ad725,rate=6G", "rate cannot be 6e+09"},
        {"ad725,bits=7.5", "whole number"},
        {"ad725,noise=-1", "from 0 to 1"},
        {"ad725,trap_l=68", "trap_l"},
        {"ad725,fields=0", "fields"},
        {"ad725,amount=3", "takes no amount"},
        {"ad725,fault=hum,amount=1M", "mV peak to peak"},
        {"ad725,image=absent.png", "absent.png"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *message = refusal(CASES[i][0]);
        assert_non_null(message);
        assert_contains(message, CASES[i][1]);
    }
}

static void each_part_takes_what_its_data_sheet_offers(G_GNUC_UNUSED void **state)
{
    static const char *const ADDRESSES[] = {"",
                                            "ad723,standard=pal-m",
                                            "ad723,standard=pal-n,trap",
                                            "ad724,clock=fsc",
                                            "ad724,standard=pal,clock=crystal,ppm=-40",
                                            "ad725,scan=288p,trap_c=18p"};
    for (size_t i = 0; i < G_N_ELEMENTS(ADDRESSES); i++) {
        g_autofree char *message = refusal(ADDRESSES[i]);
        assert_string_equal(message ? message : "", "");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refusals_name_the_remedy),
        cmocka_unit_test(each_part_takes_what_its_data_sheet_offers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
