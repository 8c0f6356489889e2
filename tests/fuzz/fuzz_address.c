/* Source addresses, and the numbers and line lists that users type beside them. */
#include <math.h>
#include <string.h>

#include "core/lineset.h"
#include "core/number.h"
#include "core/request.h"
#include "fuzz/fuzz.h"

static const BlOption OPTIONS[] = {
    {.key = "standard", .kind = BL_OPTION_CHOICE, .choices = (const char *const[]){"ntsc", "pal", NULL}},
    {.key = "rate", .kind = BL_OPTION_NUMBER, .fallback = "27M"},
    {.key = "async", .kind = BL_OPTION_FLAG},
    {.key = "image", .kind = BL_OPTION_FILE},
    {0},
};
static const BlPlugin STRICT = {.scheme = "strict", .target = {.key = "PART"}, .options = OPTIONS};
static const BlPlugin OPEN = {.scheme = "open", .target = {.key = "PART"}, .passes_options = true};

static void parse(const BlPlugin *plugin, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BlRequest) request = bl_request_parse(plugin, text, &(BlSourceOptions){0}, NULL, &error);
    g_assert((request == NULL) == (error != NULL));
    for (size_t i = 0; request && bl_request_key(request, i); i++) {
        g_assert(bl_request_text(request, bl_request_key(request, i)));
        g_assert(isfinite(bl_request_number(request, bl_request_key(request, i), 0)));
    }
}

static void escaping_round_trips(const char *text)
{
    g_autofree char *escaped = bl_address_escape(text);
    g_autoptr(BlRequest) request = bl_request_parse(&STRICT, escaped, &(BlSourceOptions){0}, NULL, NULL);
    g_assert(request && strcmp(bl_request_target(request), text) == 0);
}

static void lines_round_trip(const char *text)
{
    BlLineSet lines, again;
    if (!bl_lineset_parse(&lines, text, NULL))
        return;
    g_autofree char *written = bl_lineset_format(&lines);
    g_assert(bl_lineset_parse(&again, written, NULL) && memcmp(&lines, &again, sizeof lines) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup(size ? (const char *)data : "", size);
    parse(&STRICT, text);
    parse(&OPEN, text);
    escaping_round_trips(text);
    lines_round_trip(text);
    double number;
    g_assert(!bl_parse_number(text, &number) || isfinite(number));
    return 0;
}
