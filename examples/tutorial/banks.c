/* Step 2 of docs/tutorial.md: RAM, ROM, four banks and a page of I/O. */
#include "files.h"

typedef struct computer {
    m6x09_cpu *cpu;
    uint8_t ram[0x8000];
    uint8_t banks[4][0x4000];
    uint8_t rom[ROM_SIZE];
} computer;

static void write_io(void *user, uint16_t address, uint8_t value)
{
    computer *c = user;
    if (address == 0xC000)
        m6x09_cpu_map(c->cpu, 0x8000, 0x4000, c->banks[value % 4], M6X09_READ | M6X09_WRITE);
    else if (address == 0xC011)
        putchar(value);
}

int main(int argc, char **argv)
{
    static computer c;
    if (argc != 2) {
        fputs("usage: banks ROM\n", stderr);
        return 2;
    }
    c.cpu = load_rom(c.rom, argv[1]) ? m6x09_cpu_new(M6X09_MC6809) : NULL;
    if (!c.cpu)
        return 1;

    m6x09_cpu_map(c.cpu, 0x0000, sizeof c.ram, c.ram, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_map_rom(c.cpu, ROM_START, sizeof c.rom, c.rom);
    m6x09_cpu_set_bus(c.cpu, NULL, write_io, &c);
    m6x09_cpu_reset(c.cpu);
    m6x09_cpu_run(c.cpu, 20000);

    m6x09_cpu_free(c.cpu);
    return 0;
}
