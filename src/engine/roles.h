/* Which of a source's channels plays which part. */
#pragma once

#include "core/analyser.h"
#include "engine/reader.h"

/* Without --channel, this many analog channels are tried for video. */
#define BL_MAX_CANDIDATES 8

typedef struct {
    int channel[BL_ROLE_COUNT]; /* -1 where none */
} BlRoles;

/* The ways in which the source might be meant, most likely first. Returns how many; 0 with `error` set. */
size_t bl_roles_choose(const BlReader *reader, BlRoles candidates[BL_MAX_CANDIDATES], GError **error);
/* A bit for each channel that has a part. */
uint64_t bl_roles_mask(const BlRoles *roles);
/* Their names, as "CH1 + CH2". The caller frees it. */
char *bl_roles_names(const BlRoles *roles, const BlSourceInfo *info);
