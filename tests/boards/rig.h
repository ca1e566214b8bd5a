/* Making boards from text, and driving their bus by hand. */
#ifndef TESTS_BOARDS_RIG_H
#define TESTS_BOARDS_RIG_H

#include "suites.h"

/* Each is reset, with a blank ROM if it has one. The 6809 ones need RAM at 0100. */
m6x09_board *describe(const char *text);
m6x09_board *make(const char *name, const char *options);

/* One real bus cycle of the 6809, by a load or a store at 0100, which takes 5 cycles. */
uint8_t get(m6x09_board *board, uint16_t address);
void put(m6x09_board *board, uint16_t address, uint8_t value);

/* Loads a program that has its own ORG, and goes to its first byte. */
void start(m6x09_board *board, const char *source);

uint8_t *region(m6x09_board *board, const char *name);
uint64_t now(const m6x09_board *board);

/* One item of what a device shows. */
uint32_t shown(const m6x09_board *board, const char *device, const char *item);

/* What the console has printed since the last call. */
const char *printed(m6x09_board *board);

typedef struct saved {
    uint8_t *bytes;
    size_t size;
} saved;

saved save(const m6x09_board *board);
void assert_same_state(const m6x09_board *one, const m6x09_board *other);

#endif
