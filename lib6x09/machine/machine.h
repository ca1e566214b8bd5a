/* What the files of a machine share. */
#ifndef M6X09_MACHINE_MACHINE_H
#define M6X09_MACHINE_MACHINE_H

#include "common/error.h"
#include <6x09/machine.h>

enum {
    MAX_ADDRESSES = 0x10000
};

typedef struct x09_bare x09_bare;

struct m6x09_machine {
    m6x09_cpu *cpu;

    /* It is one of these. */
    x09_bare *bare;
    m6x09_mcu *mcu;
    m6x09_board *board;

    /* What the programs have said about where to start. */
    bool has_vector; /* one set the reset vector, if only to 0000 */
    int32_t entry;   /* the last entry address */
    int32_t first;   /* the lowest address of the first */
};

static inline uint32_t address_count(const m6x09_cpu *cpu)
{
    return UINT32_C(1) << m6x09_cpu_get_option(cpu, M6X09_OPTION_ADDRESS_BITS);
}

/* The part that a machine is or is built around, or NULL. */
static inline m6x09_mcu *mcu_within(const m6x09_machine *machine)
{
    return machine->board ? m6x09_board_mcu(machine->board) : machine->mcu;
}

/* options.c. A board reads its own. */

m6x09_status x09_set_cpu_options(m6x09_cpu *cpu, const char *options, m6x09_error *error);
m6x09_status x09_set_mcu_options(m6x09_mcu *mcu, const char *options, m6x09_error *error);

/* bare.c and bare-snapshot.c */

/* Gives a CPU its memory. NULL if memory runs out. */
x09_bare *x09_bare_new(m6x09_cpu *cpu);
void x09_bare_free(x09_bare *bare);

m6x09_status x09_bare_load(x09_bare *bare, const m6x09_image *image, bool is_rom,
                           m6x09_error *error);
size_t x09_bare_save(x09_bare *bare, void *buffer, size_t capacity);
m6x09_status x09_bare_restore(x09_bare *bare, const void *snapshot, size_t size,
                              m6x09_error *error);

#endif
