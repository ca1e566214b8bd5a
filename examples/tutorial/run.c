/* Step 3 of docs/tutorial.md: runs the computer for a second. */
#include "computer.h"

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: run ROM KEYS\n", stderr);
        return 2;
    }
    computer *c = computer_new(argv[1], argv[2]);
    if (!c)
        return 1;

    for (uint64_t end = FRAME_CYCLES; end <= CLOCK_RATE; end += FRAME_CYCLES) {
        m6x09_cpu_run(c->cpu, end - m6x09_cpu_cycles(c->cpu));
        /* Here an emulator draws its screen, and waits for the wall clock. */
    }
    printf("\n%d frames counted in %lu cycles\n", c->ram[0],
           (unsigned long)m6x09_cpu_cycles(c->cpu));

    computer_free(c);
    return 0;
}
