/* Skipping the time that a program spends polling its console.
 *
 * If at two polls the registers and all the RAM in view are the same, and between them no device
 * was touched and no timer rang, then the machine will repeat itself until the next event. The CPU
 * can skip whole turns of that loop and end in exactly the state that running them would give.
 */
#ifndef M6X09_BOARDS_POLL_LOOP_H
#define M6X09_BOARDS_POLL_LOOP_H

#include "board_type.h"

enum {
    LOOP_REGISTERS = 12
};

typedef struct poll_loop {
    enum {
        LOOP_UNKNOWN,
        LOOP_SUSPECTED, /* the registers are those of the last poll */
        LOOP_ON_TRIAL   /* and so is the RAM */
    } stage;
    uint64_t next_try; /* a trial costs as much as some thousands of cycles */
    uint64_t last_poll, period;
    uint64_t next_event;
    uint32_t registers[LOOP_REGISTERS];
    uint8_t ram[ADDRESS_SPACE];
} poll_loop;

/* Gives the board one if it can use it. False if out of memory. */
bool x09_poll_loop_make(m6x09_board *board);

/* From a poll of the console that changed nothing. Returns the cycles skipped after this one. */
uint64_t x09_poll_loop_follow(m6x09_board *board, uint64_t cycle);

/* Something has happened that a repeat would not include. */
static inline void x09_poll_loop_forget(m6x09_board *board)
{
    if (board->poll_loop)
        board->poll_loop->stage = LOOP_UNKNOWN;
}

#endif
