/* The Multicomp09's memory, and its mapper, which also makes the NMI for single steps. */
#ifndef M6X09_BOARDS_MULTICOMP09_MAPPER_H
#define M6X09_BOARDS_MULTICOMP09_MAPPER_H

#include "boards/board_type.h"

enum {
    MAPPER_WINDOWS = 8
};

typedef struct multicomp_mapper {
    m6x09_board *board;
    uint8_t *ram, *rom;
    memory_view *windows[MAPPER_WINDOWS];
    memory_view *top; /* the end of the last window, which can be fixed */

    uint8_t control;
    uint8_t entries[2 * MAPPER_WINDOWS];
    bool top_is_fixed;
    bool nmi;
    uint64_t nmi_changes; /* or M6X09_NEVER */
} multicomp_mapper;

bool x09_multicomp_add_memory(multicomp_mapper *self, m6x09_board *board);

extern const m6x09_device_type x09_multicomp_mapper_type;

#endif
