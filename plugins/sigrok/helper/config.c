#include "plugins/sigrok/helper/config.h"

#include <math.h>

#include "core/number.h"
#include "plugins/sigrok/helper/tell.h"

#define FRACTION_DENOMINATOR 1000000000

bool config_lists_key(const GArray *keys, uint32_t key)
{
    for (size_t i = 0; keys && i < keys->len; i++)
        if (g_array_index(keys, uint32_t, i) == key)
            return true;
    return false;
}

char *config_key_names(const GArray *keys)
{
    GString *names = g_string_new(NULL);
    for (size_t i = 0; keys && i < keys->len; i++) {
        const struct sr_key_info *info = sr_key_info_get(SR_KEY_CONFIG, g_array_index(keys, uint32_t, i));
        if (info && info->id)
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", info->id);
    }
    return g_string_free(names->len ? names : g_string_assign(names, "nothing"), false);
}

GVariant *config_number(uint32_t key, double number)
{
    switch (sr_key_info_get(SR_KEY_CONFIG, key)->datatype) {
    case SR_T_FLOAT:
        return g_variant_new_double(number);
    case SR_T_INT32:
        return g_variant_new_int32((int32_t)number);
    case SR_T_UINT64:
        return g_variant_new_uint64((uint64_t)round(number));
    default:
        return g_variant_new("(tt)", (guint64)round(number * FRACTION_DENOMINATOR),
                             (guint64)FRACTION_DENOMINATOR);
    }
}

/* LOW-HIGH, as sigrok-cli writes a range. */
static GVariant *parse_range(const struct sr_key_info *info, const char *text)
{
    g_auto(GStrv) ends = g_strsplit(text, "-", 3);
    double low, high;
    if (g_strv_length(ends) != 2 || !bl_parse_number(ends[0], &low) || !bl_parse_number(ends[1], &high) ||
        fmax(low, high) > 1e18)
        return NULL;
    return info->datatype == SR_T_DOUBLE_RANGE ? g_variant_new("(dd)", low, high)
                                               : g_variant_new("(tt)", (guint64)low, (guint64)high);
}

static GVariant *parse_value(const struct sr_key_info *info, const char *text)
{
    double number;
    const bool numeric = bl_parse_number(text, &number);
    switch (info->datatype) {
    case SR_T_STRING:
        return g_utf8_validate(text, -1, NULL) ? g_variant_new_string(text) : NULL;
    case SR_T_BOOL:
        if (!g_regex_match_simple("^(yes|no|true|false|on|off|1|0)$", text, G_REGEX_CASELESS, 0))
            return NULL;
        return g_variant_new_boolean(numeric ? number != 0 : sr_parse_boolstring(text));
    case SR_T_FLOAT:
        return numeric ? config_number(info->key, number) : NULL;
    case SR_T_INT32:
        return numeric && fabs(number) <= INT32_MAX ? config_number(info->key, number) : NULL;
    case SR_T_UINT64:
        return numeric && number >= 0 && number <= 1e18 ? config_number(info->key, number) : NULL;
    case SR_T_RATIONAL_PERIOD:
    case SR_T_RATIONAL_VOLT:
        return numeric && number >= 0 && number <= 1e9 ? config_number(info->key, number) : NULL;
    case SR_T_UINT64_RANGE:
    case SR_T_DOUBLE_RANGE:
        return parse_range(info, text);
    default:
        return NULL;
    }
}

GVariant *config_parse(const struct sr_key_info *info, const char *text, GError **error)
{
    GVariant *value = parse_value(info, text);
    if (value)
        return g_variant_ref_sink(value);
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                "%s cannot be \"%s\"; write a number without its unit (24M), yes or no, or LOW-HIGH, as the "
                "option needs",
                info->id, text);
    return NULL;
}

bool config_can_set(Place place, uint32_t key)
{
    return sr_dev_config_capabilities_list(place.instance, place.group, (int)key) & SR_CONF_SET;
}

uint64_t config_get_count(Place place, uint32_t key)
{
    g_autoptr(GVariant) value = NULL;
    if (!(sr_dev_config_capabilities_list(place.instance, place.group, (int)key) & SR_CONF_GET) ||
        sr_config_get(sr_dev_inst_driver_get(place.instance), place.instance, place.group, key, &value) !=
            SR_OK)
        return 0;
    return g_variant_get_uint64(value);
}

/* NaN unless it is a count or a fraction. */
static double number_in(GVariant *value)
{
    if (g_variant_is_of_type(value, G_VARIANT_TYPE_UINT64))
        return (double)g_variant_get_uint64(value);
    if (!g_variant_is_of_type(value, G_VARIANT_TYPE("(tt)")))
        return NAN;
    guint64 numerator, denominator;
    g_variant_get(value, "(tt)", &numerator, &denominator);
    return (double)numerator / (double)denominator;
}

/* A container, or NULL. */
static GVariant *list_choices(Place place, uint32_t key)
{
    g_autoptr(GVariant) list = NULL;
    if (!(sr_dev_config_capabilities_list(place.instance, place.group, (int)key) & SR_CONF_LIST) ||
        sr_config_list(sr_dev_inst_driver_get(place.instance), place.instance, place.group, key, &list) !=
            SR_OK)
        return NULL;
    if (key == SR_CONF_SAMPLERATE && g_variant_is_of_type(list, G_VARIANT_TYPE_VARDICT))
        return g_variant_lookup_value(list, "samplerates", G_VARIANT_TYPE("at"));
    /* Fractions come as a tuple of tuples, whereas a tuple of numbers is a range. */
    const char *type = g_variant_get_type_string(list);
    return *type == 'a' || g_str_has_prefix(type, "((") ? g_steal_pointer(&list) : NULL;
}

GArray *config_numbers(Place place, uint32_t key)
{
    GArray *numbers = g_array_new(false, false, sizeof(double));
    g_autoptr(GVariant) choices = list_choices(place, key);
    for (size_t i = 0; choices && i < g_variant_n_children(choices); i++) {
        g_autoptr(GVariant) choice = g_variant_get_child_value(choices, i);
        const double number = number_in(choice);
        g_array_append_val(numbers, number);
    }
    return numbers;
}

static char *choice_text(GVariant *value)
{
    if (g_variant_is_of_type(value, G_VARIANT_TYPE_STRING))
        return g_variant_dup_string(value, NULL);
    if (isnan(number_in(value)))
        return g_variant_print(value, false);
    g_autofree char *spaced = bl_format_si(number_in(value), "");
    g_auto(GStrv) parts = g_strsplit(spaced, " ", -1);
    return g_strjoinv("", parts);
}

static bool is_same_choice(GVariant *a, GVariant *b)
{
    if (g_variant_is_of_type(a, G_VARIANT_TYPE_STRING) && g_variant_is_of_type(b, G_VARIANT_TYPE_STRING))
        return g_ascii_strcasecmp(g_variant_get_string(a, NULL), g_variant_get_string(b, NULL)) == 0;
    return g_variant_equal(a, b) || fabs(number_in(a) / number_in(b) - 1) < 1e-6;
}

bool config_set(Place place, uint32_t key, GVariant *value, GError **error)
{
    g_autoptr(GVariant) chosen = g_variant_ref_sink(value);
    g_autoptr(GVariant) choices = list_choices(place, key);
    g_autoptr(GString) remedy = g_string_new(NULL);
    bool listed = !choices || isnan(number_in(chosen));
    for (size_t i = 0; choices && i < g_variant_n_children(choices); i++) {
        g_autoptr(GVariant) choice = g_variant_get_child_value(choices, i);
        g_autofree char *text = choice_text(choice);
        g_string_append_printf(remedy, "%s%s", i ? ", " : "choose from ", text);
        if (is_same_choice(choice, chosen)) {
            /* Drivers know a fraction only in their own terms. */
            g_variant_unref(chosen);
            chosen = g_steal_pointer(&choice);
            listed = true;
        }
    }
    forget_complaints();
    if (listed && sr_config_set(place.instance, place.group, key, chosen) == SR_OK)
        return true;
    g_autofree char *text = choice_text(chosen);
    g_autofree char *what =
        g_strdup_printf("the driver does not take %s=%s", sr_key_info_get(SR_KEY_CONFIG, key)->id, text);
    return fail_in_driver(error, BL_ERROR_USAGE, what, remedy->len ? remedy->str : "see sigrok-cli --show");
}
