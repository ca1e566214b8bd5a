/* The two things that a board can be built around. */
#include "parts.h"

#include <6x09/core/traits.h>

/* A bare CPU */

static bool make_cpu(m6x09_board *board)
{
    board->cpu = m6x09_cpu_new(board->model);
    board->scheduler = board->cpu ? m6x09_scheduler_new(board->cpu) : NULL;
    return board->scheduler && x09_memory_start(board);
}

static void destroy_cpu(m6x09_board *board)
{
    m6x09_scheduler_free(board->scheduler);
    m6x09_cpu_free(board->cpu);
}

static void set_cpu_bus(m6x09_board *board, m6x09_read_fn *read, m6x09_write_fn *write,
                        m6x09_peek_fn *peek)
{
    m6x09_cpu_set_bus(board->cpu, read, write, board);
    m6x09_cpu_set_inspector(board->cpu, peek, x09_memory_poke, board);
}

/* A 6809 reads FFFF in most dead cycles. With a device on that page each would be a call, and no
 * sleep could be skipped, so they are left out unless they could make a difference. */
static void finish_cpu(m6x09_board *board)
{
    enum {
        IDLE_ADDRESS = 0xFFFF
    };
    m6x09_cpu_set_option(board->cpu, M6X09_OPTION_AUTO_TRANSLATE, 1);
    if (!x09_is_6805(board->model) && !board->type->read)
        m6x09_cpu_set_option(board->cpu, M6X09_OPTION_DEAD_CYCLES,
                             board->device_at[IDLE_ADDRESS] || board->has_wait_states ||
                                 m6x09_cpu_mapped(board->cpu, IDLE_ADDRESS, M6X09_READ));
}

static void reset_cpu(m6x09_board *board)
{
    m6x09_cpu_reset(board->cpu);
}

static void archive_cpu(m6x09_board *board, m6x09_archive *archive)
{
    m6x09_cpu_archive(board->cpu, archive, "cpu");
}

static bool cpu_has_line(const m6x09_board *board, m6x09_line line)
{
    return line == M6X09_LINE_IRQ || !x09_is_6805(board->model);
}

static void drive_cpu_line(m6x09_board *board, m6x09_line line, bool asserted, uint64_t cycle)
{
    if (asserted != m6x09_cpu_get_line(board->cpu, line))
        m6x09_cpu_set_line_at(board->cpu, line, asserted, cycle);
}

static bool is_on_cpu_bus(const m6x09_board *board, uint16_t address)
{
    return !(address >> m6x09_cpu_get_option(board->cpu, M6X09_OPTION_ADDRESS_BITS));
}

const processor x09_bare_processor = {
    .make = make_cpu,
    .destroy = destroy_cpu,
    .set_bus = set_cpu_bus,
    .finish = finish_cpu,
    .reset = reset_cpu,
    .archive = archive_cpu,
    .has_line = cpu_has_line,
    .drive_line = drive_cpu_line,
    .is_external = is_on_cpu_bus,
};

/* A microcontroller with an external bus */

enum {
    ON_CHIP = 1 /* the view of its RAM, which is the first */
};

static bool is_on_mcu_bus(const m6x09_board *board, uint16_t address)
{
    return m6x09_mcu_region_at(board->mcu, address) == M6X09_MCU_REGION_EXTERNAL;
}

static bool is_on_chip_ram(const m6x09_board *board, uint16_t address)
{
    return m6x09_mcu_region_at(board->mcu, address) == M6X09_MCU_REGION_RAM;
}

static void add_on_chip_ram(m6x09_board *board)
{
    memory_view view = {0};
    while (!is_on_chip_ram(board, (uint16_t)view.address))
        view.address++;
    while (is_on_chip_ram(board, (uint16_t)(view.address + view.size)))
        view.size++;
    view.read = view.write = m6x09_cpu_mapped(board->cpu, (uint16_t)view.address, M6X09_WRITE);
    x09_board_add_view(board, view);
}

static bool make_mcu(m6x09_board *board)
{
    board->mcu = m6x09_mcu_new(board->part, NULL);
    if (!board->mcu)
        return false;
    board->cpu = m6x09_mcu_cpu(board->mcu);
    board->model = m6x09_cpu_model(board->cpu);
    board->scheduler = m6x09_mcu_scheduler(board->mcu);
    m6x09_mcu_set_option(board->mcu, M6X09_MCU_OPTION_BUS_ECHO, false, NULL);
    if (!x09_memory_start(board))
        return false;
    add_on_chip_ram(board);
    return true;
}

static void destroy_mcu(m6x09_board *board)
{
    m6x09_mcu_free(board->mcu);
}

static void set_mcu_bus(m6x09_board *board, m6x09_read_fn *read, m6x09_write_fn *write,
                        m6x09_peek_fn *peek)
{
    m6x09_mcu_set_bus(board->mcu, read, write, peek, x09_memory_poke, board);
}

/* The part's registers and RAM hide whatever the board has at their addresses. */
static void finish_mcu(m6x09_board *board)
{
    uint16_t end = (uint16_t)(board->views[ON_CHIP].address + board->views[ON_CHIP].size);
    for (uint16_t address = 0; address < end; address++)
        if (!is_on_mcu_bus(board, address))
            board->view_at[address] = is_on_chip_ram(board, address) ? ON_CHIP : 0;
    x09_memory_remap(board, 0, end);
}

static void reset_mcu(m6x09_board *board)
{
    m6x09_mcu_reset(board->mcu);
}

static void archive_mcu(m6x09_board *board, m6x09_archive *archive)
{
    m6x09_mcu_archive(board->mcu, archive, "mcu");
}

/* The part dates it, since this comes from a timer or from a bus cycle. */
static void drive_mcu_line(m6x09_board *board, m6x09_line line, bool asserted, uint64_t cycle)
{
    (void)line;
    (void)cycle;
    m6x09_mcu_set_pin(board->mcu, M6X09_PIN_IRQ, asserted ? M6X09_LOW : M6X09_FLOATING);
}

const processor x09_mcu_processor = {
    .make = make_mcu,
    .destroy = destroy_mcu,
    .set_bus = set_mcu_bus,
    .finish = finish_mcu,
    .reset = reset_mcu,
    .archive = archive_mcu,
    .has_line = cpu_has_line,
    .drive_line = drive_mcu_line,
    .is_external = is_on_mcu_bus,
    .has_peripherals = true,
};
