#include "engine/roles.h"

static bool find_named(const BlReader *reader, BlRoles *roles, GError **error)
{
    const BlSourceOptions *options = bl_request_options(bl_reader_request(reader));
    const char *const names[BL_ROLE_COUNT] = {options->channel, options->chroma_channel, options->hsync,
                                              options->vsync, options->clock};
    for (size_t role = 0; role < BL_ROLE_COUNT; role++)
        roles->channel[role] = -1;
    for (size_t role = 0; role < BL_ROLE_COUNT; role++) {
        if (!names[role])
            continue;
        const int index = bl_reader_find_channel(reader, names[role], error);
        if (index < 0)
            return false;
        const BlChannel *channel = &bl_reader_info(reader)->channels[index];
        if (bl_roles_mask(roles) >> index & 1) {
            g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                        "channel %s is named by two options; give each its own channel", channel->name);
            return false;
        }
        if (role <= BL_ROLE_CHROMA && channel->kind == BL_CHANNEL_LOGIC) {
            g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                        "%s is a logic channel and cannot carry video; for sync, name it with --hsync",
                        channel->name);
            return false;
        }
        roles->channel[role] = index;
    }
    if (options->vsync && !options->hsync) {
        g_set_error_literal(error, BL_ERROR, BL_ERROR_USAGE,
                            "--vsync needs --hsync too; for composite sync give --hsync alone");
        return false;
    }
    return true;
}

/* A source that knows its C channel has it paired with the channel before it. */
static BlRoles with_video(BlRoles roles, const BlSourceInfo *info, size_t video)
{
    roles.channel[BL_ROLE_VIDEO] = (int)video;
    if (roles.channel[BL_ROLE_CHROMA] < 0 && video < MIN(info->channel_count, BL_MAX_CHANNELS) - 1 &&
        info->channels[video + 1].chroma)
        roles.channel[BL_ROLE_CHROMA] = (int)video + 1;
    return roles;
}

size_t bl_roles_choose(const BlReader *reader, BlRoles candidates[BL_MAX_CANDIDATES], GError **error)
{
    const BlSourceInfo *info = bl_reader_info(reader);
    BlRoles named;
    if (!find_named(reader, &named, error))
        return 0;
    if (named.channel[BL_ROLE_VIDEO] >= 0) {
        candidates[0] = with_video(named, info, (size_t)named.channel[BL_ROLE_VIDEO]);
        return 1;
    }
    if (named.channel[BL_ROLE_HSYNC] >= 0 && named.channel[BL_ROLE_CHROMA] < 0) {
        candidates[0] = named;
        return 1;
    }
    size_t count = 0;
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < info->channel_count && count < BL_MAX_CANDIDATES; i++) {
        const BlChannel *channel = &info->channels[i];
        if (channel->kind == BL_CHANNEL_ANALOG && !channel->chroma && !(bl_roles_mask(&named) >> i & 1))
            candidates[count++] = with_video(named, info, i);
        g_string_append_printf(names, "%s%s", i ? ", " : "", channel->name);
    }
    if (count == 0)
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "%s has no analog channel left for video; name its sync with --hsync, and --vsync if "
                    "that is separate, from %s",
                    bl_reader_address(reader), names->str);
    return count;
}

uint64_t bl_roles_mask(const BlRoles *roles)
{
    uint64_t mask = 0;
    for (size_t role = 0; role < BL_ROLE_COUNT; role++)
        if (roles->channel[role] >= 0)
            mask |= UINT64_C(1) << roles->channel[role];
    return mask;
}

char *bl_roles_names(const BlRoles *roles, const BlSourceInfo *info)
{
    GString *names = g_string_new(NULL);
    for (size_t role = 0; role < BL_ROLE_COUNT; role++)
        if (roles->channel[role] >= 0)
            g_string_append_printf(names, "%s%s", names->len ? " + " : "",
                                   info->channels[roles->channel[role]].name);
    return g_string_free(names, false);
}
