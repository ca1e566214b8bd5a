/* A board and everything of the host's that is connected to it. */
#ifndef TOOLS_BOARD_HOST_H
#define TOOLS_BOARD_HOST_H

#include "machine.h"
#include "panel.h"

typedef enum input_source {
    FROM_NOWHERE, /* or no longer */
    FROM_PIPE,    /* or a file */
    FROM_TERMINAL
} input_source;

typedef struct board_host {
    m6x09_board *board;
    bool prepared;

    input_source source;
    bool to_console; /* or else to the keys */
    bool after_return;
    bool hinted;
    int patience; /* milliseconds */

    bool fast;
    uint64_t entered;      /* the cycle at which this run began */
    uint64_t origin_cycle; /* in real time, the board was here at `origin_time` */
    double origin_time;

    const board_panel *panel; /* NULL unless it is shown */
    char *frame;              /* as it is on the screen */
    unsigned columns, rows;
    double drawn_time;

    m6x09_tape *tapes[3]; /* for each m6x09_jack */
    output wav_files[3];
    uint64_t wav_rate, wav_bits, wav_channels;
    output screenshot;
} board_host;

/* live.c: input, output and pacing while the board runs. */
outcome live_choose(machine *self);
outcome live_enter(machine *self);
void live_leave(machine *self);
outcome live_serve(machine *self, uint64_t *cycles);

/* screen.c */
const board_panel *find_panel(const char *board);
outcome screen_draw(board_host *host, const char *hint);

/* typing.c: queues each --type. */
outcome queue_typing(m6x09_board *board, const command_line *line);

/* media.c: the files of tape, sound and picture. */
outcome media_open(board_host *host, const command_line *line);
void media_start_recording(board_host *host);
outcome media_write(board_host *host);
void media_close(board_host *host);

#endif
