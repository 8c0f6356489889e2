/* What a line is called, by the elements that it carries. */
#pragma once

#include "recognise/sighting.h"

typedef struct {
    const char *id, *label;
    unsigned elements; /* of BlElement: all that it must have */
    int lines;         /* 525 or 625 for a standard test line; 0 for an element on its own */
    bool (*agrees)(const BlSighting *sighting); /* a further test, or NULL */
} BlSignalName;

/* In the order in which they win a tie. Ends in one without an id. */
extern const BlSignalName bl_signal_names[];

/* The first that fits. Every sighting with an element has one. */
const BlSignalName *bl_signal_name(const BlSighting *sighting, const BlSystem *system);
/* A standard test line goes by that name alone; any other line, by that of each of its elements. */
bool bl_signal_name_applies(const BlSignalName *name, const BlSighting *sighting, const BlSystem *system);
