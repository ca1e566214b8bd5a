/* The protocol has the process's standard streams, so the machine and the commands get others.
 *
 * What they print collects in files, which unlike pipes never fill up while nobody reads them.
 */
#ifndef TOOLS_DAP_STREAMS_H
#define TOOLS_DAP_STREAMS_H

#include "common/array.h"
#include "common/span.h"
#include "report.h"

typedef struct streams {
    int original[3]; /* by the descriptors that they had */
    int keyboard;    /* leads to the new standard input */
} streams;

/* Restore them only if this succeeds. */
outcome streams_divert(streams *self);
void streams_restore(streams *self);

/* Moves what has been printed on stdout or stderr to the end of `text`. */
void streams_collect(FILE *stream, byte_buffer *text);

/* Queues text as standard input. False if there was no room for all of it. */
bool streams_type(const streams *self, span text);

#endif
