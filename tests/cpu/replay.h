/* Replays a file of vectors on every interpreter, or on the translator, and reports the first
 * failures on stderr. */
#ifndef TESTS_CPU_REPLAY_H
#define TESTS_CPU_REPLAY_H

#include <6x09/types.h>
#include <stdbool.h>

/* As fgets. */
typedef char *line_reader(void *file, char *line, int capacity);

typedef struct replay_tally {
    unsigned passed;
    unsigned failed; /* a malformed line counts here */
    unsigned
        translated; /* those that ran as translated code, and were not left to the interpreter */
} replay_tally;

/* If `translated`, on the translator alone, which the host must have. */
replay_tally replay_vectors(m6x09_model model, bool translated, line_reader *read_line, void *file);

#endif
