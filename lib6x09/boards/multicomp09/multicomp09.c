/* Neal Crook's Multicomp09: a 6809 in an FPGA, with 1 MB of RAM, an 8 KB ROM and an SD card.
 * docs/banked.md has the map. */
#include "boards/serial_port.h"
#include "devices/disk/controllers.h"
#include "devices/tick.h"
#include "mapper.h"

enum {
    TICK_HERTZ = 50
};

enum address {
    CONSOLE = 0xFFD0,
    SERIAL_1 = 0xFFD2,
    SERIAL_2 = 0xFFD4,
    GPIO = 0xFFD6,
    SD_CARD = 0xFFD8,
    TIMER = 0xFFDD,
    MAPPER = 0xFFDE
};

enum {
    CLOCK_OPTION = CONSOLE_OPTION_COUNT
};

static const board_option options[] = {
    CONSOLE_OPTIONS("115200"),
    {"clock=10000000", "bus cycles a second", OPTION_DECIMAL, 10000, 100000000, NULL},
};

/* Two ports behind an index. A 1 in a direction register makes an input, and nothing drives it. */
typedef struct gpio {
    uint8_t index;
    uint8_t registers[4]; /* each port's data, then its direction */
} gpio;

typedef struct multicomp09 {
    m6x09_board board;
    multicomp_mapper mapper;
    sd_controller card;
    tick timer;
    gpio pins;
} multicomp09;

/* GPIO */

static void reset_gpio(void *device, uint64_t cycle)
{
    (void)cycle;
    *(gpio *)device = (gpio){0};
}

static uint8_t read_gpio(void *device, unsigned reg, uint64_t cycle)
{
    const gpio *self = device;
    (void)cycle;
    if (!reg)
        return self->index;
    if (self->index >= sizeof self->registers)
        return 0;
    return self->registers[self->index] | self->registers[self->index | 1];
}

static int peek_gpio(void *device, unsigned reg, uint64_t cycle)
{
    return read_gpio(device, reg, cycle);
}

static void write_gpio(void *device, unsigned reg, uint8_t value, uint64_t cycle)
{
    enum {
        FIRST_PORT_PINS = 0x07
    };
    gpio *self = device;
    (void)cycle;
    if (!reg)
        self->index = value;
    else if (self->index < sizeof self->registers)
        self->registers[self->index] = self->index < 2 ? value & FIRST_PORT_PINS : value;
}

static void list_gpio(void *device, m6x09_archive *archive)
{
    gpio *self = device;
    ARCHIVE_MEMBER(archive, self, index, UINT8_MAX);
    m6x09_archive_bytes(archive, "registers", self->registers, sizeof self->registers);
}

static void show_gpio(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    static const char *const names[] = {"port 0", "ddr 1", "port 2", "ddr 3"};
    (void)cycle;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        show(user, names[i], ((const gpio *)device)->registers[i], 8);
}

static const m6x09_device_type gpio_type = {
    .size = sizeof(m6x09_device_type),
    .name = "gpio",
    .registers = 2,
    .reset = reset_gpio,
    .read = read_gpio,
    .peek = peek_gpio,
    .write = write_gpio,
    .archive = list_gpio,
    .show = show_gpio,
};

/* The board */

static m6x09_status configure(m6x09_board *board, m6x09_error *error)
{
    (void)error;
    board->clock_rate = (uint32_t)board->option[CLOCK_OPTION];
    return M6X09_OK;
}

static bool build(m6x09_board *board)
{
    multicomp09 *self = (multicomp09 *)board;
    const device_wiring devices[] = {
        {.name = "mapper",
         .type = &x09_multicomp_mapper_type,
         .state = &self->mapper,
         .address = MAPPER,
         .lines = {[M6X09_LINE_NMI] = 1}},
        {.name = "sd",
         .type = &x09_sd_type,
         .state = &self->card,
         .address = SD_CARD,
         .is_disk = true},
        {.name = "timer",
         .type = &x09_multicomp_tick_type,
         .state = &self->timer,
         .address = TIMER,
         .lines = {[M6X09_LINE_IRQ] = 1}},
        {.name = "gpio", .type = &gpio_type, .state = &self->pins, .address = GPIO},
    };
    if (!x09_multicomp_add_memory(&self->mapper, board))
        return false;
    self->timer = (tick){.bus_rate = board->clock_rate, .hertz = TICK_HERTZ};
    self->card.drive = x09_board_add_drive(board);
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        x09_board_add_device(board, devices[i]);
    return x09_add_uart(board, "console", CONSOLE, true) &&
           x09_add_uart(board, "serial1", SERIAL_1, false) &&
           x09_add_uart(board, "serial2", SERIAL_2, false);
}

const board_type x09_multicomp09_board = {
    .name = "multicomp09",
    .summary = "Multicomp09: MC6809, 1M of banked RAM, 8K of ROM, an SD card and a tick",
    .size = sizeof(multicomp09),
    .model = M6X09_MC6809,
    .options = options,
    .option_count = COUNT_OF(options),
    .configure = configure,
    .build = build,
};
