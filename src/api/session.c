#include "api/session.h"

#include <string.h>

#include "core/output.h"
#include "judge/judge.h"
#include "report/report.h"
#include "report/trace.h"

struct BlSession {
    const BlSessionOptions *options;
    GCancellable *cancellable;
    BlAnalysisOptions analysis;
    BlLimits *limits;
    BlCalibration *calibration;
    BlResult *reference;
    BlCriteria criteria; /* borrows the three above */
    BlEngine *engine;
    char *file;              /* the capture, when it is to be summed and can be read again */
    BlSampleSum *sample_sum; /* when it cannot */
    BlBlockSeen seen;
    void *seen_data;
};

static bool load_criteria(BlSession *session, GError **error)
{
    const BlSessionOptions *options = session->options;
    BlCriteria *criteria = &session->criteria;
    if (options->gain_accuracy &&
        !bl_parse_accuracy(options->gain_accuracy, "%", &criteria->gain_accuracy_percent, error))
        return false;
    if (options->timebase_accuracy &&
        !bl_parse_accuracy(options->timebase_accuracy, "ppm", &criteria->timebase_accuracy_ppm, error))
        return false;
    if (options->limits && !(session->limits = bl_limits_load(options->limits, error)))
        return false;
    if (options->calibration && !(session->calibration = bl_calibration_load(options->calibration, error)))
        return false;
    if (options->reference && !(session->reference = bl_report_load(options->reference, error)))
        return false;
    criteria->limits = session->limits;
    criteria->calibration = session->calibration;
    criteria->reference = session->reference;
    criteria->reference_name = options->reference;
    return true;
}

static void see_block(const BlBlock *block, void *data)
{
    BlSession *session = data;
    if (session->sample_sum)
        bl_sample_sum_add(session->sample_sum, block);
    if (session->seen)
        session->seen(block, session->seen_data);
}

static void prepare_checksum(BlSession *session, const BlReader *reader)
{
    const char *address = bl_reader_address(reader);
    const char *target = bl_request_target(bl_reader_request(reader));
    const bool names_file = strcmp(address, target) == 0 || g_str_has_prefix(address, "file:");
    if (names_file && strcmp(target, "-") != 0 && g_file_test(target, G_FILE_TEST_IS_REGULAR))
        session->file = g_strdup(target);
    else
        session->sample_sum = bl_sample_sum_new();
}

static bool start_engine(BlSession *session, const char *address, GError **error)
{
    const BlSessionOptions *options = session->options;
    session->analysis = (BlAnalysisOptions){.correction = bl_calibration_correction(session->calibration),
                                            .keep_frame = options->keep_frame,
                                            .follow = options->follow};
    if (options->lines && !bl_lineset_parse(&session->analysis.lines, options->lines, error))
        return false;
    BlReader *reader = bl_reader_open(address, &options->source, session->cancellable, error);
    if (!reader)
        return false;
    if (options->checksum)
        prepare_checksum(session, reader);
    if (!(session->engine = bl_engine_new(reader, &session->analysis, error)))
        return false;
    bl_engine_watch(session->engine, see_block, session);
    return true;
}

BlSession *bl_session_open(const char *address, const BlSessionOptions *options, GCancellable *cancellable,
                           GError **error)
{
    BlSession *session = g_new(BlSession, 1);
    *session = (BlSession){.options = options, .cancellable = cancellable};
    if (bl_labels_check((const char *const *)options->labels, error) && load_criteria(session, error) &&
        start_engine(session, address, error))
        return session;
    bl_session_free(session);
    return NULL;
}

void bl_session_free(BlSession *session)
{
    if (!session)
        return;
    g_clear_pointer(&session->engine, bl_engine_free);
    g_clear_pointer(&session->limits, bl_limits_free);
    g_clear_pointer(&session->calibration, bl_calibration_free);
    bl_result_free(session->reference);
    bl_sample_sum_free(session->sample_sum);
    g_free(session->file);
    g_free(session);
}

BlEngine *bl_session_engine(const BlSession *session)
{
    return session->engine;
}

void bl_session_watch(BlSession *session, BlBlockSeen seen, void *data)
{
    session->seen = seen;
    session->seen_data = data;
}

BlSnapshot *bl_session_snapshot(const BlSession *session, GError **error)
{
    const BlSessionOptions *options = session->options;
    g_autoptr(BlSnapshot) snapshot = bl_engine_snapshot(session->engine, error);
    if (!snapshot)
        return NULL;
    BlResult *result = snapshot->result;
    bl_judge(result, &session->criteria);
    bl_trace_stamp(result, &options->source, &session->analysis.lines, options->fields);
    bl_trace_add_labels(result, (const char *const *)options->labels);
    if (options->checksum) {
        g_autofree char *checksum = session->file
                                        ? bl_checksum_file(session->file, session->cancellable, error)
                                        : bl_sample_sum_text(session->sample_sum);
        if (!checksum)
            return NULL;
        result->trace.checksum = bl_result_keep(result, checksum);
    }
    return g_steal_pointer(&snapshot);
}

BlSnapshot *bl_session_measure(BlSession *session, GError **error)
{
    return bl_engine_run(session->engine, session->options->fields, error)
               ? bl_session_snapshot(session, error)
               : NULL;
}

bool bl_session_spares(const char *path, const char *address, const BlSessionOptions *options, GError **error)
{
    /* An ld-decode capture keeps its description beside it, under a name that a report might be given. */
    g_autofree char *description =
        g_str_has_suffix(address, ".tbc") ? g_strconcat(address, ".json", NULL) : NULL;
    const char *const inputs[] = {address, description, options->limits, options->calibration,
                                  options->reference};
    for (size_t i = 0; i < G_N_ELEMENTS(inputs); i++)
        if (!bl_output_spares(path, inputs[i], error))
            return false;
    return true;
}
