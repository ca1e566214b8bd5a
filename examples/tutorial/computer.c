/* Steps 3 and 4 of docs/tutorial.md: devices that keep time, and snapshots. */
#include "computer.h"
#include <6x09/region.h>
#include <stdlib.h>
#include <string.h>

/* Devices */

static void end_frame(void *user, uint64_t cycle)
{
    computer *c = user;
    m6x09_cpu_set_line_at(c->cpu, M6X09_LINE_FIRQ, true, cycle);
    m6x09_timer_set(c->frame_timer, cycle + FRAME_CYCLES);
}

static void serve_acia(void *user, uint64_t cycle)
{
    computer *c = user;
    m6x09_mc6850_advance(c->acia, cycle);

    for (int sent; (sent = m6x09_mc6850_transmitted(c->acia)) >= 0;)
        if (!m6x09_cpu_hooks_muted(c->cpu)) /* as they are while a debugger repeats the past */
            putchar(sent);
    if (c->keys[c->typed] && m6x09_mc6850_can_receive(c->acia))
        m6x09_mc6850_receive(c->acia, (uint8_t)c->keys[c->typed++], cycle);

    m6x09_cpu_set_line_at(c->cpu, M6X09_LINE_IRQ, m6x09_mc6850_irq(c->acia), cycle);
    m6x09_timer_set(c->acia_timer, m6x09_mc6850_next_event(c->acia));
}

/* The bus */

static void select_bank(computer *c, unsigned bank)
{
    c->bank = bank;
    m6x09_cpu_map(c->cpu, 0x8000, 0x4000, c->banks[bank], M6X09_READ | M6X09_WRITE);
}

static bool is_acia(uint16_t address)
{
    return address == 0xC010 || address == 0xC011;
}

static uint8_t read_io(void *user, uint16_t address)
{
    computer *c = user;
    uint64_t now = m6x09_scheduler_sync(c->scheduler);
    uint8_t value = 0xFF;
    if (address == 0xC001) {
        m6x09_cpu_set_line(c->cpu, M6X09_LINE_FIRQ, false);
    } else if (is_acia(address)) {
        value = m6x09_mc6850_read(c->acia, address, now);
        serve_acia(c, now);
    }
    return value;
}

static void write_io(void *user, uint16_t address, uint8_t value)
{
    computer *c = user;
    uint64_t now = m6x09_scheduler_sync(c->scheduler);
    if (address == 0xC000) {
        select_bank(c, value % 4);
    } else if (is_acia(address)) {
        m6x09_mc6850_write(c->acia, address, value, now);
        serve_acia(c, now);
    }
}

static int peek_io(void *user, uint16_t address)
{
    computer *c = user;
    return is_acia(address) ? m6x09_mc6850_peek(c->acia, address, m6x09_cpu_cycles(c->cpu)) : -1;
}

/* Snapshots */

static void list_fields(void *user, m6x09_archive *archive)
{
    computer *c = user;
    m6x09_cpu_archive(c->cpu, archive, "cpu");
    m6x09_mc6850_archive(c->acia, archive, "acia");
    m6x09_archive_bytes(archive, "ram", c->ram, sizeof c->ram);
    m6x09_archive_bytes(archive, "banks", c->banks, sizeof c->banks);
    c->bank = (unsigned)m6x09_archive_number(archive, "bank", c->bank, 3);
    c->typed = (size_t)m6x09_archive_number(archive, "typed", c->typed, strlen(c->keys));
    uint64_t frame_end =
        m6x09_archive_number(archive, "frame end", m6x09_timer_due(c->frame_timer), UINT64_MAX);

    if (m6x09_archive_loading(archive)) {
        select_bank(c, c->bank);
        m6x09_timer_set(c->frame_timer, frame_end);
        m6x09_timer_set(c->acia_timer, m6x09_mc6850_next_event(c->acia));
    }
}

size_t computer_save(void *user, void *buffer, size_t capacity)
{
    return m6x09_snapshot_save("tutorial", list_fields, user, buffer, capacity);
}

m6x09_status computer_restore(void *user, const void *snapshot, size_t size, m6x09_error *error)
{
    return m6x09_snapshot_restore("tutorial", list_fields, user, snapshot, size, error);
}

/* Putting it together */

static bool make_parts(computer *c)
{
    c->cpu = m6x09_cpu_new(M6X09_MC6809);
    c->acia = m6x09_mc6850_new(CLOCK_RATE, 16 * 9600, 16 * 9600);
    c->scheduler = c->cpu ? m6x09_scheduler_new(c->cpu) : NULL;
    if (!c->acia || !c->scheduler)
        return false;
    c->frame_timer = m6x09_timer_new(c->scheduler, end_frame, c);
    c->acia_timer = m6x09_timer_new(c->scheduler, serve_acia, c);
    return c->frame_timer && c->acia_timer;
}

static m6x09_status prepare_for_debugging(computer *c)
{
    m6x09_cpu_set_inspector(c->cpu, peek_io, NULL, c);
    return m6x09_cpu_add_region(c->cpu, "banks", (uint8_t *)c->banks, sizeof c->banks, NULL);
}

computer *computer_new(const char *rom_path, const char *keys)
{
    computer *c = calloc(1, sizeof *c);
    if (!c || !load_rom(c->rom, rom_path) || !make_parts(c) ||
        prepare_for_debugging(c) != M6X09_OK) {
        computer_free(c);
        return NULL;
    }
    c->keys = keys;
    m6x09_cpu_map(c->cpu, 0x0000, sizeof c->ram, c->ram, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_map_rom(c->cpu, ROM_START, sizeof c->rom, c->rom);
    select_bank(c, 0);
    m6x09_cpu_set_bus(c->cpu, read_io, write_io, c);
    m6x09_timer_set(c->frame_timer, FRAME_CYCLES);
    m6x09_cpu_reset(c->cpu);
    return c;
}

void computer_free(computer *c)
{
    if (!c)
        return;
    m6x09_timer_free(c->frame_timer);
    m6x09_timer_free(c->acia_timer);
    m6x09_scheduler_free(c->scheduler);
    m6x09_mc6850_free(c->acia);
    m6x09_cpu_free(c->cpu);
    free(c);
}
