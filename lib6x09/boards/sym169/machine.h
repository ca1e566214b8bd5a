/* The SYM-1/69: its state, and what its parts ask of one another. */
#ifndef M6X09_BOARDS_SYM169_MACHINE_H
#define M6X09_BOARDS_SYM169_MACHINE_H

#include "display.h"
#include "keypad.h"
#include <6x09/mos6522.h>
#include <6x09/mos6532.h>
#include <6x09/serial.h>

enum sym_option {
    OPTION_RAM,
    OPTION_BAUD,
    OPTION_LINE,
    OPTION_DEBUG_LINKS
};

enum {
    CLOCK_RATE = 1000000,
    PAGE = 0x100,
    EAGER_POLLS = 4
};

enum {
    TAPE_VIA,
    USER_VIA,
    GUARD_VIA,
    VIAS
};

/* What decides the memory map, as bits. The first four are PA0 to PA3 of the third 6522, inverted.
 */
enum {
    PROTECT_SYSTEM_RAM = 0x01,
    PROTECT_ANY = 0x0F,
    OVERLAY = 0x10,
    DEBUG_ON = 0x20
};

typedef struct sym_machine {
    m6x09_board board;
    m6x09_mos6522 *vias[VIAS];
    m6x09_mos6532 *riot;
    m6x09_serial *terminal;
    led_display display;

    unsigned mapping;
    bool irq, debug_nmi; /* what the board does to those lines */
    bool sending_space;
    uint64_t last_scan; /* when the 6532's port A was last read, or 0 */
    uint64_t last_poll; /* and its port B */
    unsigned polls;     /* how many reads of port B have come close together */
    unsigned glances;   /* lone reads of it while a hurried byte has waited */
    uint64_t break_end; /* of a BREAK that stands for a hurried byte, or M6X09_NEVER */

    /* These follow from the above. */
    uint16_t driven;          /* by the 6532, with port B in the high byte */
    uint32_t poll_gap;        /* reads less far apart than this are close */
    uint32_t closed;          /* keys */
    uint8_t system_ram[PAGE]; /* the 6532's RAM twice over, to be mapped for reading */
} sym_machine;

/* bus.c */

m6x09_read_fn x09_sym_read;
m6x09_write_fn x09_sym_write;
m6x09_peek_fn x09_sym_peek;
m6x09_poke_fn x09_sym_poke;

/* Brings IRQ, the tape motor and the memory map into line with the 6522s and the DEBUG keys. */
void x09_sym_follow_vias(sym_machine *sym, uint64_t cycle);

/* Maps all of memory afresh. */
void x09_sym_map(sym_machine *sym);

bool x09_sym_motor_runs(const sym_machine *sym);

/* ports.c: all that is wired to the 6532 */

uint8_t x09_sym_riot_read(sym_machine *sym, unsigned reg, uint64_t cycle);
void x09_sym_riot_write(sym_machine *sym, unsigned reg, uint8_t value, uint64_t cycle);

/* Each passes on a change: from the 6532's outputs; to its inputs; in the terminal. */
void x09_sym_follow_riot(sym_machine *sym, uint64_t cycle);
void x09_sym_feed_riot(sym_machine *sym, uint64_t cycle);
void x09_sym_run_terminal(sym_machine *sym, uint64_t cycle);

uint16_t x09_sym_riot_outputs(const sym_machine *sym);

#endif
