/* Each fault, put into each model, is found, and no other is. */
#include "sim/fault.h"
#include "support/check.h"
#include "support/run.h"

/* The ideal encoder has no data sheet, but is within the AD725's. */
static const char *limits_for(SimPartId part)
{
    return sim_part_names[part == SIM_IDEAL ? SIM_AD725 : part];
}

/* Whether `expected` is found, unless it is NULL, and no other fault is. Says what is amiss. */
static bool finds_only(SimPartId part, const char *options, const char *expected)
{
    g_autofree char *address = g_strdup_printf("sim:%s,rate=27M,%s", sim_part_names[part], options);
    g_autoptr(Run) run =
        run_burstlock("measure", address, "--limits", limits_for(part), "--fields", "4", "--json", NULL);
    if (run->status > 1) {
        print_error("%s: %s", address, run->err);
        return false;
    }
    bool right = expected ? run_finding(run, expected) != NULL : run->status == 0;
    if (!right)
        print_error("%s: %s\n", address, expected ? "the fault is not found" : "a healthy board fails");
    JsonArray *findings = json_node_get_array(run_json(run, "findings"));
    for (guint i = 0; i < json_array_get_length(findings); i++) {
        JsonObject *finding = json_array_get_object_element(findings, i);
        const char *id = json_object_get_string_member(finding, "id");
        if (g_str_equal(json_object_get_string_member(finding, "severity"), "fault") &&
            g_strcmp0(id, expected) != 0) {
            print_error("%s: false fault %s: %s\n", address, id,
                        json_object_get_string_member(finding, "message"));
            right = false;
        }
    }
    return right;
}

static bool can_have(SimPartId part, SimFaultId fault)
{
    /* It has no trap pin. */
    return part != SIM_AD724 || fault != SIM_FAULT_TRAP;
}

static void each_fault_is_found_alone(G_GNUC_UNUSED void **state)
{
    int wrong = 0;
    for (SimPartId part = 0; part < SIM_PART_COUNT; part++) {
        for (SimFaultId fault = SIM_FAULT_NONE + 1; fault < SIM_FAULT_COUNT; fault++) {
            /* Every fault and every part meets both standards, at half the cost of all pairs. */
            g_autofree char *options = g_strdup_printf(
                "standard=%s,fault=%s", (part + fault) % 2 ? "pal" : "ntsc", sim_fault_names[fault]);
            wrong += can_have(part, fault) && !finds_only(part, options, sim_fault_names[fault]);
        }
    }
    assert_int_equal(wrong, 0);
}

static void healthy_boards_have_no_fault(G_GNUC_UNUSED void **state)
{
    static const char *const BOARDS[] = {
        "standard=ntsc",
        "standard=pal,pattern=bars75",
        "scan=240p,vsync=xnor,pattern=bars75",
        "scan=288p,vsync=unserrated",
        "timing=asynchronous,pattern=matrix,form=legal",
        "standard=pal,output=svideo,bits=8,noise=3m",
    };
    int wrong = 0;
    for (SimPartId part = 0; part < SIM_PART_COUNT; part++)
        for (size_t i = 0; i < G_N_ELEMENTS(BOARDS); i++)
            wrong += !finds_only(part, BOARDS[i], NULL);
    wrong += !finds_only(SIM_AD723, "standard=pal-m", NULL);
    wrong += !finds_only(SIM_AD723, "standard=pal-n", NULL);
    wrong += !finds_only(SIM_AD725, "pattern=matrix,trap", NULL);
    assert_int_equal(wrong, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fault_is_found_alone),
        cmocka_unit_test(healthy_boards_have_no_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
