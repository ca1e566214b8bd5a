/* Replays the vectors on standard input. It needs only libc, so it runs on any host. */
#include "replay.h"

#include <6x09/model.h>
#include <stdio.h>
#include <string.h>

static char *read_line(void *file, char *line, int capacity)
{
    return fgets(line, capacity, file);
}

int main(int argc, char **argv)
{
    m6x09_model model;
    bool translated = argc == 3 && strcmp(argv[2], "translated") == 0;
    if (argc != 2 + translated || m6x09_model_find(argv[1], &model) != M6X09_OK) {
        fputs("usage: replay MODEL [translated] <VECTORS\n", stderr);
        return 2;
    }
    replay_tally tally = replay_vectors(model, translated, read_line, stdin);
    printf("%u passed, %u failed\n", tally.passed, tally.failed);
    if (translated)
        printf("%u ran translated\n", tally.translated);
    return !tally.passed || tally.failed || (translated && !tally.translated);
}
