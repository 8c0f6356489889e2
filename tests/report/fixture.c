#include "fixture.h"

#include <math.h>

const BlQuantity FIXTURE_SYNC = {"sync.amplitude", "Sync amplitude", BL_UNIT_MV, BL_GROUP_LEVELS};
const BlQuantity FIXTURE_PHASE = {"bars.blue.phase", "Blue phase", BL_UNIT_DEG, BL_GROUP_BARS};

static void judge(BlMeasurement *measurement, BlVerdict verdict, double min, double max)
{
    measurement->verdict = verdict;
    measurement->limit = (BlLimit){min, max, NAN, "a row of the data sheet", NULL};
}

static void add_measurements(BlResult *result)
{
    static const BlQuantity WIDTH = {"sync.width", "Sync width", BL_UNIT_US, BL_GROUP_TIMING};
    static const BlQuantity LINES = {"field.lines", "Lines a field", BL_UNIT_LINES, BL_GROUP_VERTICAL};
    static const BlQuantity CARRIER = {"subcarrier.frequency", "Frequency", BL_UNIT_HZ, BL_GROUP_SUBCARRIER};
    static const BlQuantity GAIN = {"dg.pp", "Differential gain", BL_UNIT_PERCENT, BL_GROUP_DGDP};

    BlMeasurement *sync = bl_result_set(result, &FIXTURE_SYNC, 570.04, 0.4);
    sync->nominal = 285.714;
    sync->reference = 280;
    sync->reference_uncertainty = 0.3;
    judge(sync, BL_VERDICT_FAIL, 243, 329);
    BlMeasurement *phase = bl_result_set(result, &FIXTURE_PHASE, 2, 0.5);
    phase->nominal = 347;
    phase->note = "the bars are noisy";
    judge(bl_result_set(result, &WIDTH, 5.299, 0.004), BL_VERDICT_MARGINAL, NAN, 5.3);
    bl_result_set(result, &LINES, 262.5, 0);
    judge(bl_result_set(result, &CARRIER, 3579545.4545, 0.04), BL_VERDICT_PASS, 3579245, 3579845);
    judge(bl_result_withhold(result, &GAIN, "no modulated staircase found"), BL_VERDICT_UNCHECKED, NAN, 1);
}

BlResult *fixture_result(void)
{
    BlResult *result = bl_result_new();
    result->source = (BlResultSource){"board.csv", "Rigol CSV", "CH1", 100e6, 6673333};
    result->signal = (BlSignal){.standard = bl_standard(BL_STANDARD_NTSC),
                                .system = &bl_system_525,
                                .scan = BL_SCAN_INTERLACED,
                                .vertical = BL_VERTICAL_STANDARD,
                                .calibrated = true,
                                .has_burst = true,
                                .lines = 1050,
                                .fields = 4,
                                .records = 1};
    result->trace.time = "2026-01-31T12:00:00Z";
    result->trace.checksum = "sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    result->trace.limits = "ad725";
    result->trace.calibration = "scope.cal";
    result->trace.reference = "golden.json";
    bl_result_add_pair(result, result->trace.settings, "lines", "40-120");
    bl_result_add_pair(result, result->trace.labels, "serial", "0042");
    add_measurements(result);
    bl_result_add_finding(result, &(BlFinding){.id = "unterminated",
                                               .severity = BL_SEVERITY_FAULT,
                                               .message = "Everything is twice nominal.",
                                               .advice = "Fit the 75 Ω load."});
    result->verdict = BL_VERDICT_FAIL;
    return result;
}
