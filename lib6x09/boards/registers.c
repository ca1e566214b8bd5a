/* A debugger's way to the registers of a board's devices, which no poke reaches. */
#include "parts.h"
#include "poll_loop.h"
#include <6x09/debug.h>

int32_t m6x09_board_device_address(const m6x09_board *board, const char *name, unsigned reg)
{
    for (const board_device *each = board->devices; each < board->devices + board->device_count;
         each++)
        if (same_letters(name, each->name) && reg < each->type.registers && reg < each->wiring.size)
            return (int32_t)(each->wiring.address + reg);
    return M6X09_NO_ADDRESS;
}

void m6x09_board_write(m6x09_board *board, uint16_t address, uint8_t value)
{
    m6x09_cpu_expect_change(board->cpu);
    m6x09_scheduler_sync(board->scheduler);
    x09_poll_loop_forget(board);
    if (board->processor->is_external(board, address))
        (board->type->write && !board->device_at[address]
             ? board->type->write
             : x09_bus_write_board)(board, address, value);
}

/* The items that a device shows and that a write to its registers can set. */
static const struct writable_item {
    const char *type;
    const char *name;
    uint8_t reg;
    uint8_t bits; /* 16 is two registers, the low byte first */

    /* Where items share a register: the bits of another that choose this one. */
    uint8_t chooser;
    uint8_t choice_mask;
    uint8_t choice;
} writable_items[] = {
    /* clang-format off */
    {"gpio",    "port 0",    1,  8, 0, 0xFF, 0},
    {"gpio",    "ddr 1",     1,  8, 0, 0xFF, 1},
    {"gpio",    "port 2",    1,  8, 0, 0xFF, 2},
    {"gpio",    "ddr 3",     1,  8, 0, 0xFF, 3},
    {"latch",   "task",      0,  5, 0, 0,    0},
    {"latch",   "value",     0,  8, 0, 0,    0},
    {"mapper",  "control",   0,  8, 0, 0,    0},
    {"mc6821",  "port a",    0,  8, 1, 0x04, 0x04},
    {"mc6821",  "ddr a",     0,  8, 1, 0x04, 0},
    {"mc6821",  "control a", 1,  8, 0, 0,    0},
    {"mc6821",  "port b",    2,  8, 3, 0x04, 0x04},
    {"mc6821",  "ddr b",     2,  8, 3, 0x04, 0},
    {"mc6821",  "control b", 3,  8, 0, 0,    0},
    {"mos6522", "port b",    0,  8, 0, 0,    0},
    {"mos6522", "ddr b",     2,  8, 0, 0,    0},
    {"mos6522", "ddr a",     3,  8, 0, 0,    0},
    {"mos6522", "timer 1",   4, 16, 0, 0,    0},
    {"mos6522", "latch 1",   6, 16, 0, 0,    0},
    {"mos6522", "timer 2",   8, 16, 0, 0,    0},
    {"mos6522", "shift",    10,  8, 0, 0,    0},
    {"mos6522", "acr",      11,  8, 0, 0,    0},
    {"mos6522", "pcr",      12,  8, 0, 0,    0},
    {"mos6522", "port a",   15,  8, 0, 0,    0},
    {"mos6532", "port a",    0,  8, 0, 0,    0},
    {"mos6532", "ddr a",     1,  8, 0, 0,    0},
    {"mos6532", "port b",    2,  8, 0, 0,    0},
    {"mos6532", "ddr b",     3,  8, 0, 0,    0},
    /* clang-format on */
};

typedef struct item_search {
    const char *name;
    bool is_found;
} item_search;

static void compare_item(void *user, const char *name, uint32_t value, unsigned bits)
{
    item_search *search = user;
    (void)value, (void)bits;
    search->is_found |= same_letters(name, search->name);
}

/* Devices of different boards share a type's name, so it must also be one that this one shows. */
static const struct writable_item *find_item(const m6x09_board *board, const char *name,
                                             const char *item)
{
    const char *type = m6x09_board_device_type_name(board, name);
    item_search shown = {item, false};
    m6x09_board_show_device(board, name, compare_item, &shown);
    for (size_t i = 0; shown.is_found && i < COUNT_OF(writable_items); i++)
        if (strcmp(type, writable_items[i].type) == 0 &&
            same_letters(item, writable_items[i].name) &&
            m6x09_board_device_address(board, name, writable_items[i].reg) != M6X09_NO_ADDRESS)
            return &writable_items[i];
    return NULL;
}

bool m6x09_board_can_write_item(const m6x09_board *board, const char *name, const char *item)
{
    return find_item(board, name, item) != NULL;
}

m6x09_status m6x09_board_write_item(m6x09_board *board, const char *name, const char *item,
                                    int64_t value, m6x09_error *error)
{
    const struct writable_item *found = find_item(board, name, item);
    if (!found)
        return fail(error, M6X09_ERROR_ARGUMENT,
                    "\"%.40s\" is not one of the registers of \"%.40s\" that can be written", item,
                    name);
    if (value < 0 || value >> found->bits)
        return fail(error, M6X09_ERROR_RANGE, "%s takes 0 to %u", found->name,
                    (1U << found->bits) - 1);

    uint16_t first = (uint16_t)m6x09_board_device_address(board, name, 0);
    uint16_t chooser = (uint16_t)(first + found->chooser);
    uint8_t chosen = (uint8_t)m6x09_cpu_peek(board->cpu, chooser);
    if (found->choice_mask)
        m6x09_board_write(board, chooser,
                          (uint8_t)((chosen & ~found->choice_mask) | found->choice));
    for (unsigned i = 0; 8 * i < found->bits; i++)
        m6x09_board_write(board, (uint16_t)(first + found->reg + i), (uint8_t)(value >> 8 * i));
    if (found->choice_mask)
        m6x09_board_write(board, chooser, chosen);
    return M6X09_OK;
}
