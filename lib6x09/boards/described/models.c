/* The devices that a description can name, and how each is made. */
#include "description.h"

#include "boards/serial_port.h"
#include "devices/chip_types.h"
#include "devices/disk/controllers.h"
#include "devices/tick.h"
#include <6x09/mc6821.h>
#include <6x09/mc6840.h>
#include <6x09/mos6522.h>
#include <6x09/mos6532.h>
#include <6x09/region.h>
#include <stdlib.h>

#define PLAIN_CHIP(kind)                                                                     \
    static void free_##kind(void *chip)                                                      \
    {                                                                                        \
        m6x09_##kind##_free(chip);                                                           \
    }                                                                                        \
    static bool add_##kind(m6x09_board *board, const board_part *part, device_wiring wiring) \
    {                                                                                        \
        (void)part;                                                                          \
        wiring.state = wiring.chip = m6x09_##kind##_new();                                   \
        wiring.free_state = free_##kind;                                                     \
        return x09_board_add_device(board, wiring);                                          \
    }

PLAIN_CHIP(mc6821)
PLAIN_CHIP(mc6840)
PLAIN_CHIP(mos6522)
PLAIN_CHIP(mos6532)

static bool add_riot(m6x09_board *board, const board_part *part, device_wiring wiring)
{
    uint64_t range = part->value[KEY_RAM];
    if (!add_mos6532(board, part, wiring))
        return false;
    if (!range)
        return true;
    uint8_t *ram = m6x09_mos6532_ram(m6x09_board_device(board, part->name));
    if (m6x09_cpu_add_region(board->cpu, part->name, ram, M6X09_MOS6532_RAM_SIZE, NULL) != M6X09_OK)
        return false;
    x09_board_add_view(board, (memory_view){option_start(range), option_size(range),
                                            M6X09_MOS6532_RAM_SIZE, ram, ram, wiring.wait});
    return true;
}

static serial_setup serial_setup_of(const m6x09_board *board, const board_part *part, bool is_uart)
{
    return (serial_setup){.baud = (uint32_t)part->value[KEY_BAUD],
                          .is_console = part->value[KEY_CONSOLE],
                          .is_paced = board->option[0],
                          .waits_between_lines = true,
                          .is_uart = is_uart};
}

static bool add_acia(m6x09_board *board, const board_part *part, device_wiring wiring)
{
    return x09_add_serial_port(board, wiring, serial_setup_of(board, part, false));
}

static bool add_uart(m6x09_board *board, const board_part *part, device_wiring wiring)
{
    return x09_add_serial_port(board, wiring, serial_setup_of(board, part, true));
}

/* The board gets its own copy of the state. */
static bool add_copy(m6x09_board *board, device_wiring wiring, const void *state, size_t size)
{
    wiring.state = malloc(size);
    wiring.free_state = free;
    if (wiring.state)
        memcpy(wiring.state, state, size);
    return x09_board_add_device(board, wiring);
}

static bool add_tick(m6x09_board *board, const board_part *part, device_wiring wiring)
{
    tick state = {.bus_rate = board->clock_rate,
                  .hertz = (uint32_t)part->value[KEY_HERTZ],
                  .runs_from_reset = part->value[KEY_RUNNING]};
    return add_copy(board, wiring, &state, sizeof state);
}

static bool add_ide(m6x09_board *board, const board_part *part, device_wiring wiring)
{
    ide state = {.bus = (ide_bus)part->value[KEY_BUS]};
    for (size_t i = 0; i < part->value[KEY_DRIVES]; i++)
        state.drives[i] = x09_board_add_drive(board);
    return add_copy(board, wiring, &state, sizeof state);
}

static bool add_sd(m6x09_board *board, const board_part *part, device_wiring wiring)
{
    (void)part;
    sd_controller state = {.drive = x09_board_add_drive(board)};
    return add_copy(board, wiring, &state, sizeof state);
}

static const device_model models[] = {
    {"mc6821", 0, false, &x09_mc6821_type, add_mc6821},
    {"mc6840", 0, false, &x09_mc6840_type, add_mc6840},
    {"mc6850", KEY(BAUD) | KEY(CONSOLE), false, &x09_mc6850_type, add_acia},
    {"mos6522", 0, false, &x09_mos6522_type, add_mos6522},
    {"mos6532", KEY(RAM), false, &x09_mos6532_type, add_riot},
    {"uart", KEY(BAUD) | KEY(CONSOLE), false, &x09_mc6850_type, add_uart},
    {"tick", KEY(HERTZ) | KEY(RUNNING), false, &x09_tick_type, add_tick},
    {"ide", KEY(BUS) | KEY(DRIVES), true, NULL, add_ide},
    {"sd", 0, true, &x09_sd_type, add_sd},
};

const device_model *x09_device_model_at(size_t index)
{
    return index < COUNT_OF(models) ? &models[index] : NULL;
}

m6x09_device_type x09_type_of_part(const board_part *part)
{
    return part->model->type ? *part->model->type : x09_ide_type((ide_bus)part->value[KEY_BUS]);
}
