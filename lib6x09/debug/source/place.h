/* What a program's symbols say of a place in a machine. */
#ifndef M6X09_DEBUG_SOURCE_PLACE_H
#define M6X09_DEBUG_SOURCE_PLACE_H

#include "debug/locations.h"

enum {
    MAX_LABEL_DISTANCE = 0xFF /* from which a label still describes a byte that has no line */
};

/* A byte, known both ways. */
typedef struct place {
    m6x09_location location;
    int32_t address; /* -1 if it is not mapped */
} place;

/* From either, as the map is now. */
place x09_place_at(const m6x09_cpu *cpu, m6x09_location location);

/* What to look the place up by: its location if symbols were loaded for that, else its address. */
m6x09_location x09_symbol_key(const m6x09_symbols *symbols, place where);

typedef struct place_names {
    const char *name; /* of the byte, or of a label `offset` below it; or NULL */
    uint32_t offset;
    const char *file; /* or NULL */
    unsigned line;
} place_names;

place_names x09_name_place(const m6x09_symbols *symbols, place where);

/* Whether a text ends in a region's name, as "2 + ram" does and "boot.ram" does not. */
bool x09_ends_in_region(const m6x09_cpu *cpu, span text);

/* True for "LINE" or "FILE:LINE", unless FILE is a region. Without a FILE, `file` is empty. */
bool x09_split_line_number(const m6x09_cpu *cpu, const char *text, span *file, unsigned *line);

/* As x09_symbols_find_line(). An empty `file` is the first. */
m6x09_status x09_locate_line(const m6x09_symbols *symbols, span file, unsigned line,
                             m6x09_location *location, m6x09_error *error);

#endif
