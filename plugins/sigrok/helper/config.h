/* libsigrok's configuration keys, from text. */
#pragma once

#include <libsigrok/libsigrok.h>
#include <stdbool.h>

/* `keys` is an array of uint32_t, or NULL for none. */
bool config_lists_key(const GArray *keys, uint32_t key);
/* Their names, for people. The caller frees it. */
char *config_key_names(const GArray *keys);

/* The value in the key's own type, not floating. Numbers take SI prefixes. */
GVariant *config_parse(const struct sr_key_info *info, const char *text, GError **error);

/* Where a key is set: a channel group, or the whole device if `group` is NULL. */
typedef struct {
    const struct sr_dev_inst *instance;
    const struct sr_channel_group *group;
} Place;

bool config_can_set(Place place, uint32_t key);
/* 0 if the driver will not say. */
uint64_t config_get_count(Place place, uint32_t key);
/* The numbers that the key takes, as doubles; empty if it takes any, or the driver does not list them. */
GArray *config_numbers(Place place, uint32_t key);
/* Takes a floating value. A number must be among those listed, since some drivers accept any and then do
 * something else. */
bool config_set(Place place, uint32_t key, GVariant *value, GError **error);
/* A number as the key wants it: a count or a fraction. Floating. */
GVariant *config_number(uint32_t key, double number);
