/* Dividing a surveyed image into statements. */
#ifndef M6X09_DISASM_LINES_H
#define M6X09_DISASM_LINES_H

#include "disasm/labels.h"

enum {
    MAX_STATEMENT = 200
};

typedef struct x09_line {
    uint32_t address;
    uint32_t size;
    bool is_code;
    bool ends_routine;
    int os9_call; /* -1 if it is none */
    char statement[MAX_STATEMENT];
    char meaning[MAX_STATEMENT]; /* the instruction, if the statement can only give its bytes */
    char remark[64];
} x09_line;

/* Moves on to the next line, or from a zeroed `line` to the first. False after the last. */
bool x09_next_line(x09_labels *labels, x09_line *line);

#endif
