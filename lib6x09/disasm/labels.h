/* The names in a disassembly, and how each number is written. */
#ifndef M6X09_DISASM_LABELS_H
#define M6X09_DISASM_LABELS_H

#include "disasm/survey.h"

enum {
    MAX_SOURCE_NAME = 31
};

typedef struct x09_place {
    const char *name;  /* NULL if it has none, or only one made from its address */
    const char *given; /* its name before any was refused as unfit for source */
    bool is_label;     /* and no mere constant */
    bool is_made;
    bool has_comment;
    bool is_used; /* in an operand so far */
} x09_place;

typedef struct x09_labels {
    const x09_survey *survey;
    bool for_source;
    m6x09_symbols *taken; /* the names so far, which it owns */
    x09_place places[ADDRESS_COUNT];

    uint32_t line, line_size; /* whose numbers are being written */
    char spelling[2 * MAX_OPERAND_NAME + 16];
} x09_labels;

/* Fills in zeroed labels that have their survey and style. Free `taken` even if it fails. */
m6x09_status x09_choose_labels(x09_labels *labels);

/* The name of exactly this address, or NULL. `room` holds it if it is made up. */
const char *x09_label_at(const x09_labels *labels, uint32_t address, char room[8]);

/* An x09_spell_fn for the instruction at `line`. The text lasts until the next call. */
const char *x09_spell_operand(void *user, x09_number_use use, uint32_t value, unsigned bytes);

/* These always give a text. */
const char *x09_spell_address(x09_labels *labels, uint32_t address);
const char *x09_spell_word(x09_labels *labels, uint32_t address);
const char *x09_spell_byte(x09_labels *labels, uint32_t address);

#endif
