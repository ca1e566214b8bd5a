/* Runs the differential test on a range of seeds. It needs only libc, so it runs on any host. */
#include "difference.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    MAX_REPORTS = 5
};

int main(int argc, char **argv)
{
    if (argc != 3 && argc != 4) {
        fputs("usage: differ FIRST_SEED COUNT [PROCESSOR_SECONDS]\n", stderr);
        return 2;
    }
    uint64_t first = strtoull(argv[1], NULL, 10);
    uint64_t count = strtoull(argv[2], NULL, 10);
    long seconds = argc == 4 ? strtol(argv[3], NULL, 10) : LONG_MAX;
    comparison result = {0};
    uint64_t done = 0;
    unsigned failed = 0;
    for (; done < count && failed < MAX_REPORTS && clock() / CLOCKS_PER_SEC < seconds; done++) {
        if (translator_agrees(first + done, NULL, 0, &result))
            continue;
        fprintf(stderr, "seed %" PRIu64 ", %s\n", first + done, result.difference);
        failed++;
    }
    printf("%" PRIu64 " seeds, %u failed; %" PRIu64 " of %" PRIu64 " cycles ran translated\n", done,
           failed, result.translated_cycles, result.cycles);
    return failed || !result.translated_cycles;
}
