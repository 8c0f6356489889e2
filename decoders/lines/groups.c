#include "lines/groups.h"

#include <stdlib.h>
#include <string.h>

#define LAST_INSERTED_LINE 23 /* from the start of the broad pulses */
#define INSERTED_WORTH 64     /* in lines */

void bl_groups_init(BlGroups *groups, const BlGrid *grid)
{
    *groups = (BlGroups){.line_samples = grid->count};
    bl_bins_init(&groups->bins, grid);
    bl_noise_gate_init(&groups->gate, grid);
}

static void free_group(BlLineGroup *group)
{
    bl_sums_clear(&group->sums);
    bl_noise_clear(&group->noise);
    g_free(group);
}

void bl_groups_clear(BlGroups *groups)
{
    while (groups->count > 0)
        free_group(groups->groups[--groups->count]);
    bl_bins_clear(&groups->bins);
    bl_noise_gate_clear(&groups->gate);
}

static uint64_t worth(const BlLineGroup *group)
{
    return group->sums.lines + (group->inserted && group->look == BL_LOOKS_BUSY ? INSERTED_WORTH : 0);
}

static int by_worth(const void *a, const void *b)
{
    const BlLineGroup *first = *(const BlLineGroup *const *)a, *second = *(const BlLineGroup *const *)b;
    if (worth(first) != worth(second))
        return worth(first) > worth(second) ? -1 : 1;
    return (first->last_seen < second->last_seen) - (first->last_seen > second->last_seen);
}

static int by_lines(const void *a, const void *b)
{
    const BlLineGroup *first = *(const BlLineGroup *const *)a, *second = *(const BlLineGroup *const *)b;
    if (first->sums.lines != second->sums.lines)
        return first->sums.lines > second->sums.lines ? -1 : 1;
    return by_worth(a, b);
}

typedef bool (*Likened)(const BlLikeness *likeness, const BlBins *bins, const BlSignature *signature);

/* The place of the fullest group that the line is like, the last line's being tried first; else `count`. */
static size_t find(const BlGroups *groups, const BlSignature *signature, Likened is_like)
{
    if (groups->count > 0 && groups->groups[groups->latest]->sums.lines > 8 &&
        is_like(&groups->groups[groups->latest]->likeness, &groups->bins, signature))
        return groups->latest;
    size_t best = groups->count;
    for (size_t i = 0; i < groups->count; i++)
        if ((best == groups->count || groups->groups[i]->sums.lines > groups->groups[best]->sums.lines) &&
            is_like(&groups->groups[i]->likeness, &groups->bins, signature))
            best = i;
    return best;
}

double bl_groups_lag(const BlGroups *groups, const BlGridLine *samples, const BlSignature *signature,
                     float noise)
{
    const size_t place = find(groups, signature, bl_likeness_resembles);
    if (place == groups->count)
        return 0;
    return bl_likeness_lag(&groups->groups[place]->likeness, &groups->bins, samples, signature, noise);
}

static size_t make_room(BlGroups *groups)
{
    if (groups->count < BL_MAX_GROUPS)
        return groups->count++;
    size_t least = 0;
    for (size_t i = 1; i < groups->count; i++)
        if (by_worth(&groups->groups[i], &groups->groups[least]) > 0)
            least = i;
    free_group(groups->groups[least]);
    return least;
}

void bl_groups_add(BlGroups *groups, const BlGridLine *samples, const BlSignature *signature, BlLook look,
                   const BlLine *line, uint64_t clock)
{
    groups->latest = find(groups, signature, bl_likeness_fits);
    if (groups->latest == groups->count) {
        groups->latest = make_room(groups);
        BlLineGroup *group = groups->groups[groups->latest] = g_new0(BlLineGroup, 1);
        group->look = look;
        group->first_seen = clock;
        group->sums.count = groups->line_samples;
        group->inserted = line->field_line < LAST_INSERTED_LINE;
    }
    BlLineGroup *group = groups->groups[groups->latest];
    group->last_seen = clock;
    bl_lineset_add(&group->where, line->number);
    bl_likeness_learn(&group->likeness, &groups->bins, signature);
    bl_sums_add(&group->sums, samples);
    if (group->look == BL_LOOKS_GREY)
        bl_noise_add_grey(&group->noise, &groups->gate, samples);
    else if (group->look == BL_LOOKS_COLOURED && samples->phasor != 0)
        bl_noise_add_coloured(&group->noise, &groups->bins, signature);
}

size_t bl_groups_list(const BlGroups *groups, uint64_t since, const BlLineGroup **list, size_t most)
{
    const BlLineGroup *all[BL_MAX_GROUPS];
    size_t count = 0;
    for (size_t i = 0; i < groups->count; i++)
        if (groups->groups[i]->last_seen >= since)
            all[count++] = groups->groups[i];
    qsort(all, count, sizeof *all, by_worth);
    count = MIN(count, most);
    qsort(all, count, sizeof *all, by_lines);
    memcpy(list, all, count * sizeof *all);
    return count;
}
