/* Two 6809s on one RAM, ticked in turn, so that each sees the other's writes in the right cycle.
 *
 * Both add one to the same counter with INC, which reads in its fifth cycle and writes in its
 * seventh. If the second starts a little later, it reads before the first has written, and one
 * count is lost. Hosts that run a whole instruction at a time cannot show that race.
 *
 *     cc two-cpus.c $(pkg-config --cflags --libs lib6x09)
 */
#include <6x09/cpu.h>
#include <stdio.h>

enum {
    COUNTER = 0x0010,
    CYCLES = 20
};

static const uint8_t rom[0x100] = {
    0x7C,          0x00, COUNTER, /* FF00: INC COUNTER */
    0x20,          0xFE,          /*       BRA * */
    [0xFE] = 0xFF, 0x00,          /* the reset vector */
};

/* The counter after a race in which the second CPU starts `lag` cycles late, or -1. */
static int race(unsigned lag)
{
    uint8_t ram[0x100] = {0};
    m6x09_cpu *cpus[2] = {m6x09_cpu_new_mc6809(), m6x09_cpu_new_mc6809()};
    int count = -1;
    if (cpus[0] && cpus[1]) {
        for (int i = 0; i < 2; i++) {
            m6x09_cpu_map(cpus[i], 0, sizeof ram, ram, M6X09_READ | M6X09_WRITE);
            m6x09_cpu_map_rom(cpus[i], 0xFF00, sizeof rom, rom);
            m6x09_cpu_reset(cpus[i]);
        }
        for (unsigned cycle = 0; cycle < CYCLES; cycle++) {
            m6x09_cpu_tick(cpus[0]);
            if (cycle >= lag)
                m6x09_cpu_tick(cpus[1]);
        }
        count = ram[COUNTER];
    }
    m6x09_cpu_free(cpus[0]);
    m6x09_cpu_free(cpus[1]);
    return count;
}

int main(void)
{
    for (unsigned lag = 0; lag < 4; lag++)
        printf("%u cycles apart: the counter is %d\n", lag, race(lag));
    return 0;
}
