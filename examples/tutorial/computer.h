/* The computer of docs/tutorial.md, from step 3 on: a 6809 at 1 MHz.
 *
 *     0000-7FFF  RAM           C000       write: select a bank
 *     8000-BFFF  four banks    C001       read: release the frame interrupt, on FIRQ
 *     E000-FFFF  ROM           C010-C011  an MC6850 at 9600 baud, on IRQ
 */
#ifndef EXAMPLES_TUTORIAL_COMPUTER_H
#define EXAMPLES_TUTORIAL_COMPUTER_H

#include "files.h"
#include <6x09/mc6850.h>
#include <6x09/scheduler.h>

enum {
    CLOCK_RATE = 1000000,
    FRAME_CYCLES = CLOCK_RATE / 50
};

typedef struct computer {
    m6x09_cpu *cpu;
    m6x09_mc6850 *acia;
    m6x09_scheduler *scheduler;
    m6x09_timer *frame_timer;
    m6x09_timer *acia_timer;
    const char *keys; /* all that is to be typed */
    size_t typed;
    unsigned bank;
    uint8_t ram[0x8000];
    uint8_t banks[4][0x4000];
    uint8_t rom[ROM_SIZE];
} computer;

/* A computer that has been reset. NULL if the ROM cannot be loaded, or there is no memory. */
computer *computer_new(const char *rom_path, const char *keys);
void computer_free(computer *c);

/* Each takes a computer as `user`. */
size_t computer_save(void *user, void *buffer, size_t capacity);
m6x09_status computer_restore(void *user, const void *snapshot, size_t size, m6x09_error *error);

#endif
