/* The Pico-Thing: a 6809 or 6309 with 2 MB behind a table of 32 tasks, and a Raspberry Pi Pico for
 * its peripherals. docs/banked.md has the map. */
#include "boards/serial_port.h"
#include "devices/disk/controllers.h"
#include "devices/tick.h"
#include <6x09/region.h>

enum {
    BLOCK_SIZE = 0x2000,
    RAM_SIZE = 256 * BLOCK_SIZE,
    WINDOWS = 8,
    TASKS = 32,
    TICK_HERTZ = 50
};

enum address {
    TABLE = 0xFE00,
    TOP_PAGE = 0xFF00,
    IDE = 0xFF00,
    TASK = 0xFFC0,
    CONSOLE = 0xFFC4,
    AUXILIARY = 0xFFC6,
    TICK = 0xFFC8
};

enum {
    CPU_OPTION = CONSOLE_OPTION_COUNT,
    CLOCK_OPTION
};

static const board_option options[] = {
    CONSOLE_OPTIONS("115200"),
    {"cpu=mc6809", "mc6809 or hd6309", OPTION_CHOICE, 0, 0, "mc6809|hd6309"},
    {"clock=2000000", "bus cycles a second", OPTION_DECIMAL, 10000, 100000000, NULL},
};

typedef struct picothing {
    m6x09_board board;
    uint8_t *ram;
    memory_view *windows[WINDOWS];
    uint8_t table[TASKS * WINDOWS]; /* the block in each window of each task */
    unsigned task;
    ide disks;
    tick tick;
} picothing;

/* The mapper */

static void map_window(picothing *self, unsigned window)
{
    uint8_t *block = self->ram + (size_t)self->table[self->task * WINDOWS + window] * BLOCK_SIZE;
    x09_board_point_view(&self->board, self->windows[window], block, block);
}

static void map_task(picothing *self)
{
    for (unsigned window = 0; window < WINDOWS; window++)
        map_window(self, window);
    m6x09_cpu_set_task(self->board.cpu, self->task);
}

static void reset_mapper(void *device, uint64_t cycle)
{
    picothing *self = device;
    (void)cycle;
    for (unsigned entry = 0; entry < sizeof self->table; entry++)
        self->table[entry] = entry % WINDOWS;
    self->task = 0;
    map_task(self);
}

static uint8_t read_table(void *device, unsigned reg, uint64_t cycle)
{
    (void)cycle;
    return ((const picothing *)device)->table[reg];
}

static int peek_table(void *device, unsigned reg, uint64_t cycle)
{
    return read_table(device, reg, cycle);
}

static void write_table(void *device, unsigned reg, uint8_t value, uint64_t cycle)
{
    picothing *self = device;
    (void)cycle;
    self->table[reg] = value;
    if (reg / WINDOWS == self->task)
        map_window(self, reg % WINDOWS);
}

static uint8_t read_task(void *device, unsigned reg, uint64_t cycle)
{
    (void)reg;
    (void)cycle;
    return (uint8_t)((const picothing *)device)->task;
}

static int peek_task(void *device, unsigned reg, uint64_t cycle)
{
    return read_task(device, reg, cycle);
}

static void write_task(void *device, unsigned reg, uint8_t value, uint64_t cycle)
{
    picothing *self = device;
    (void)reg;
    (void)cycle;
    self->task = value % TASKS;
    map_task(self);
}

static void list_mapper(void *device, m6x09_archive *archive)
{
    picothing *self = device;
    m6x09_archive_bytes(archive, "table", self->table, sizeof self->table);
    ARCHIVE_MEMBER(archive, self, task, TASKS - 1);
    if (m6x09_archive_loading(archive))
        map_task(self);
}

static void show_task(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    (void)cycle;
    show(user, "task", ((const picothing *)device)->task, 5);
}

static void show_windows(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    const picothing *self = device;
    (void)cycle;
    for (unsigned window = 0; window < WINDOWS; window++) {
        char name[16];
        snprintf(name, sizeof name, "%04X", window * BLOCK_SIZE);
        show(user, name, self->table[self->task * WINDOWS + window], 8);
    }
}

static const m6x09_device_type table_type = {
    .size = sizeof(m6x09_device_type),
    .name = "mapper",
    .registers = TASKS * WINDOWS,
    .reset = reset_mapper,
    .read = read_table,
    .peek = peek_table,
    .write = write_table,
    .archive = list_mapper,
    .show = show_windows,
};

static const m6x09_device_type task_type = {
    .size = sizeof(m6x09_device_type),
    .name = "latch",
    .registers = 1,
    .read = read_task,
    .peek = peek_task,
    .write = write_task,
    .show = show_task,
};

/* The board */

static m6x09_status configure(m6x09_board *board, m6x09_error *error)
{
    (void)error;
    board->model = board->option[CPU_OPTION] ? M6X09_HD6309 : M6X09_MC6809;
    board->clock_rate = (uint32_t)board->option[CLOCK_OPTION];
    return M6X09_OK;
}

static bool add_memory(picothing *self)
{
    m6x09_board *board = &self->board;
    self->ram = x09_board_new_memory(board, "ram", RAM_SIZE, 0);
    uint8_t *top = x09_board_new_memory(board, "vectors", ADDRESS_SPACE - TOP_PAGE, 0);
    if (!self->ram || !top)
        return false;
    for (uint32_t window = 0; window < WINDOWS; window++) {
        uint32_t address = window * BLOCK_SIZE;
        uint32_t size = (uint32_t)earlier(BLOCK_SIZE, TABLE - address);
        self->windows[window] =
            x09_board_add_view(board, (memory_view){.address = address, .size = size});
    }
    x09_board_add_view(board, (memory_view){TOP_PAGE, ADDRESS_SPACE - TOP_PAGE, 0, top, top, 0});
    return true;
}

static bool build(m6x09_board *board)
{
    picothing *self = (picothing *)board;
    m6x09_device_type ide_type = x09_ide_type(IDE_BUS_16);
    const device_wiring devices[] = {
        {.name = "dat", .type = &table_type, .state = self, .address = TABLE},
        {.name = "task", .type = &task_type, .state = self, .address = TASK},
        {.name = "ide", .type = &ide_type, .state = &self->disks, .address = IDE, .is_disk = true},
        {.name = "tick",
         .type = &x09_tick_type,
         .state = &self->tick,
         .address = TICK,
         .lines = {[M6X09_LINE_IRQ] = 1}},
    };
    if (!add_memory(self))
        return false;
    self->tick = (tick){.bus_rate = board->clock_rate, .hertz = TICK_HERTZ};
    self->disks.bus = IDE_BUS_16;
    for (size_t i = 0; i < COUNT_OF(self->disks.drives); i++)
        self->disks.drives[i] = x09_board_add_drive(board);
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        x09_board_add_device(board, devices[i]);
    return x09_add_uart(board, "console", CONSOLE, true) &&
           x09_add_uart(board, "auxiliary", AUXILIARY, false);
}

const board_type x09_picothing_board = {
    .name = "picothing",
    .summary = "Pico-Thing: MC6809 or HD6309, 2M of banked RAM, IDE disks and a tick",
    .size = sizeof(picothing),
    .options = options,
    .option_count = COUNT_OF(options),
    .configure = configure,
    .build = build,
};
