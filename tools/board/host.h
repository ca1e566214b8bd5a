/* A board and everything of the host's that is connected to it. */
#ifndef TOOLS_BOARD_HOST_H
#define TOOLS_BOARD_HOST_H

#include "live.h"

#include <sys/types.h>

typedef struct disk_file {
    const char *path;
    bool is_open, was_written;
    int descriptor;
    dev_t device;
    ino_t inode;
    const char *cause; /* of the last read or write that failed */
} disk_file;

typedef struct board_host {
    m6x09_board *board;
    bool prepared;

    live_io live;

    char *frame;      /* the panel, as it is on the screen */
    char status[128]; /* and the line below it */
    unsigned columns, rows;

    m6x09_tape *tapes[3]; /* for each m6x09_jack */
    output wav_files[3];
    uint64_t wav_rate, wav_bits, wav_channels;
    output screenshot;
    bool storm_reported;
    unsigned tape_tenths; /* of the tape, as last reported */

    disk_file disks[4];
    unsigned disk_messages;
    char last_disk_message[256];
} board_host;

/* screen.c */
const board_panel *find_panel(const char *board);
outcome screen_draw(board_host *host, const char *hint);

/* media.c: the files of tape, sound and picture. */
outcome media_open(board_host *host, const command_line *line);
void media_start_recording(board_host *host);
outcome media_write(board_host *host);
void media_close(board_host *host);

/* How far the tape has played, as "tape 0:12 of 0:40"; empty unless it has begun. Returns that in
 * tenths of its length. */
unsigned media_tape_progress(const board_host *host, char *text, size_t capacity);

/* disks.c. A report tells of each error that the guest has been given. */
outcome disks_open(board_host *host, const command_line *line);
void disks_report(machine *self);
outcome disks_flush(board_host *host);
void disks_close(board_host *host);

#endif
