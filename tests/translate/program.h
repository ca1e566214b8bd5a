/* Random programs that loop, so that they are translated, and the addresses that they use. */
#ifndef TESTS_TRANSLATE_PROGRAM_H
#define TESTS_TRANSLATE_PROGRAM_H

#include "choices.h"

enum {
    WINDOW_SIZE = 0x2000,
    VARIABLES = 0x0000, /* two pages */
    STACK_TOP = 0x0810,
    MIRROR = 0x2000, /* of the first window */
    BANKED = 0x4000,
    SCATTERED = 0x6000, /* no page follows the last in the host's memory */
    IO_PAGE = 0xC000,
    ROM = 0xE000,

    PROGRAM_COUNT = 6,
    BANKED_PROGRAM = 2,
    PROGRAM_SIZE = 0x200,
    HANDLER_AT = PROGRAM_SIZE - 0x40 /* each program has an interrupt handler there */
};

extern const uint16_t program_origins[PROGRAM_COUNT];

/* Each rate means one in so many, and 0 means never. */
typedef struct program_style {
    bool is_6309;
    unsigned length; /* the most instructions in the main loop */
    unsigned io_rate;
    unsigned code_rate; /* of addresses inside a program */
    unsigned wild_rate; /* of addresses anywhere */
    unsigned rare_rate; /* of opcodes and postbytes that are undefined, or that may lose the way */
    unsigned branch_rate;
    unsigned far_rate; /* of calls and jumps to another program */
} program_style;

program_style choose_style(choices *from, bool is_6309);

/* These favour the values at which flags change, and the ends of pages. */
uint8_t choose_byte(choices *from);
uint16_t choose_word(choices *from);
uint16_t choose_address(choices *from, const program_style *style);

void write_program(choices *from, const program_style *style, uint16_t origin,
                   uint8_t code[PROGRAM_SIZE]);

#endif
