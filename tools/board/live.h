/* Input, output and pacing while a board runs, or a microcontroller that has a console. */
#ifndef TOOLS_BOARD_LIVE_H
#define TOOLS_BOARD_LIVE_H

#include "machine.h"
#include "panel.h"

typedef enum input_source {
    FROM_NOWHERE, /* or no longer */
    FROM_PIPE,    /* or a file */
    FROM_TERMINAL
} input_source;

typedef struct live_io {
    input_source source;
    bool to_console; /* or else to a board's keys */
    bool after_return;
    bool hinted;
    int patience; /* milliseconds */

    bool fast;
    bool outlasts_silence; /* something else is yet to be put in */
    uint64_t entered;      /* the cycle at which this run began */
    uint64_t origin_cycle; /* in real time, the machine was here at `origin_time` */
    double origin_time;

    const board_panel *panel; /* NULL unless it is shown */
    double drawn_time;
} live_io;

outcome live_choose(machine *self, live_io *io);
outcome live_enter(machine *self, live_io *io);
void live_leave(machine *self, const live_io *io);
outcome live_serve(machine *self, live_io *io, uint64_t *cycles);

/* Queues each --type. */
outcome queue_typing(const machine *self);

#endif
