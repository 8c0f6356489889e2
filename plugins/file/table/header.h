/* What the text above and beside a table's rows says about them. */
#pragma once

#include "table/head.h"

#define MAX_NAME_BYTES 48

typedef struct {
    char name[MAX_NAME_BYTES]; /* empty if none is given */
    Unit unit;
    char whole_name[MAX_NAME_BYTES]; /* with what was taken for a unit: a logic channel may be called V */
    bool logic;
} Label;

typedef struct {
    Label labels[MAX_COLUMNS];
    double rate_hz;             /* 0 unless a rate or an interval is stated */
    double rate_tolerance;      /* the ratio by which that may have been rounded; 0 if it looks exact */
    Unit time_unit, value_unit; /* stated for the whole table */
    GStrv channel_names;        /* stated in a list; may be NULL */
} Header;

/* Fails for data that is not samples in time. Clear the header even then. */
bool header_read(const Input *input, const Head *head, Header *header, GError **error);
void header_clear(Header *header);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Header, header_clear)
