#include "poll_loop.h"

#include "parts.h"
#include <6x09/model.h>
#include <stdlib.h>

enum {
    WORTH_SKIPPING = 8192,
    REST_AFTER_FAILURE = 1 << 17,
    MAX_PERIOD = 1024
};

bool x09_poll_loop_make(m6x09_board *board)
{
    if (!board->console || board->processor->has_peripherals)
        return true;
    board->poll_loop = calloc(1, sizeof *board->poll_loop);
    return board->poll_loop != NULL;
}

/* Notes the registers, and tells whether they are as they were. */
static bool note_registers(poll_loop *loop, const m6x09_board *board)
{
    bool same = true;
    m6x09_reg reg;
    for (size_t i = 0; i < LOOP_REGISTERS && m6x09_model_reg_at(board->model, i, &reg); i++) {
        uint32_t value = m6x09_cpu_get_reg(board->cpu, reg);
        same &= value == loop->registers[i];
        loop->registers[i] = value;
    }
    return same;
}

/* Copies the RAM that the CPU can write, or tells whether it is as it was copied. */
static bool visit_ram(poll_loop *loop, const m6x09_board *board, bool comparing)
{
    size_t used = 0;
    for (const memory_view *view = &board->views[1]; view <= &board->views[board->view_count];
         view++) {
        size_t size = view->write ? (size_t)earlier(view->size, view->period) : 0;
        if (size > sizeof loop->ram - used)
            return false; /* only where RAM lies over RAM */
        if (size && !comparing)
            memcpy(loop->ram + used, view->write, size);
        else if (size && memcmp(loop->ram + used, view->write, size) != 0)
            return false;
        used += size;
    }
    return true;
}

static bool has_repeated(poll_loop *loop, const m6x09_board *board, uint64_t period)
{
    if (!note_registers(loop, board) || period > MAX_PERIOD)
        return false;
    return loop->stage == LOOP_SUSPECTED ||
           (period == loop->period && visit_ram(loop, board, true));
}

static void rest_until(poll_loop *loop, uint64_t cycle)
{
    loop->stage = LOOP_UNKNOWN;
    loop->next_try = cycle;
}

uint64_t x09_poll_loop_follow(m6x09_board *board, uint64_t cycle)
{
    poll_loop *loop = board->poll_loop;
    /* The difference is unsigned, so that going back in time ends a rest. */
    if (!loop || loop->next_try - cycle <= REST_AFTER_FAILURE)
        return 0;
    uint64_t next_event = board->scheduler->due;
    uint64_t period = cycle - loop->last_poll;
    loop->last_poll = cycle;

    if (next_event - cycle < WORTH_SKIPPING) {
        rest_until(loop, next_event);
    } else if (loop->stage == LOOP_UNKNOWN || next_event != loop->next_event) {
        loop->stage = LOOP_SUSPECTED;
        loop->next_event = next_event;
        note_registers(loop, board);
    } else if (!has_repeated(loop, board, period)) {
        rest_until(loop, cycle + REST_AFTER_FAILURE);
    } else if (loop->stage == LOOP_SUSPECTED) {
        loop->stage = LOOP_ON_TRIAL;
        loop->period = period;
        visit_ram(loop, board, false);
    } else {
        /* After a skip the run or the wait is nearly over, so the rest is short. */
        uint64_t skipped = m6x09_cpu_skip(board->cpu, (uint32_t)period);
        rest_until(loop, cycle + (skipped ? skipped + 3 * period : REST_AFTER_FAILURE));
        return skipped;
    }
    return 0;
}
