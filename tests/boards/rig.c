#include "rig.h"

#include <6x09/region.h>
#include <stdlib.h>
#include <string.h>

enum {
    CODE = 0x0100,
    LDA = 0xB6,
    STA = 0xB7
};

static m6x09_board *switch_on(m6x09_board *board, const m6x09_error *error)
{
    ck_assert_msg(board, "%u: %s", error->line, error->message);
    if (m6x09_board_reset(board, NULL) != M6X09_OK) {
        m6x09_cpu_poke(m6x09_board_cpu(board), 0xFFFF, 0);
        m6x09_board_reset(board, NULL);
    }
    return board;
}

m6x09_board *describe(const char *text)
{
    m6x09_error error = M6X09_ERROR_INIT;
    return switch_on(m6x09_board_new_described("test.board", text, strlen(text), NULL, &error),
                     &error);
}

m6x09_board *make(const char *name, const char *options)
{
    m6x09_error error = M6X09_ERROR_INIT;
    return switch_on(m6x09_board_new(name, options, &error), &error);
}

static void access_bus(m6x09_board *board, uint8_t opcode, uint16_t address)
{
    m6x09_cpu *cpu = m6x09_board_cpu(board);
    const uint8_t code[] = {opcode, address >> 8, address & 0xFF};
    for (size_t i = 0; i < sizeof code; i++)
        m6x09_cpu_poke(cpu, CODE + i, code[i]);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, CODE);
    m6x09_cpu_step(cpu);
}

uint8_t get(m6x09_board *board, uint16_t address)
{
    access_bus(board, LDA, address);
    return (uint8_t)m6x09_cpu_get_reg(m6x09_board_cpu(board), M6X09_REG_A);
}

void put(m6x09_board *board, uint16_t address, uint8_t value)
{
    m6x09_cpu_set_reg(m6x09_board_cpu(board), M6X09_REG_A, value);
    access_bus(board, STA, address);
}

void start(m6x09_board *board, const char *source)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_image *image = assemble_text(m6x09_cpu_model(m6x09_board_cpu(board)), source);
    uint32_t first;
    uint32_t size;
    must(m6x09_board_load(board, image, &error), &error);
    m6x09_image_segment(image, 0, &first, &size);
    m6x09_cpu_set_reg(m6x09_board_cpu(board), M6X09_REG_PC, first);
    m6x09_image_free(image);
}

uint8_t *region(m6x09_board *board, const char *name)
{
    unsigned number;
    ck_assert_int_eq(m6x09_cpu_find_region(m6x09_board_cpu(board), name, &number), M6X09_OK);
    return m6x09_cpu_region_memory(m6x09_board_cpu(board), number);
}

uint64_t now(const m6x09_board *board)
{
    return m6x09_cpu_cycles(m6x09_board_cpu(board));
}

const char *printed(m6x09_board *board)
{
    static char text[1024];
    text[m6x09_board_receive(board, text, sizeof text - 1)] = '\0';
    return text;
}

saved save(const m6x09_board *board)
{
    saved state = {.size = m6x09_board_save(board, NULL, 0)};
    state.bytes = malloc(state.size);
    ck_assert_uint_gt(m6x09_board_save(board, state.bytes, state.size), 0);
    return state;
}

void assert_same_state(const m6x09_board *one, const m6x09_board *other)
{
    saved states[] = {save(one), save(other)};
    ck_assert_uint_eq(states[0].size, states[1].size);
    ck_assert(memcmp(states[0].bytes, states[1].bytes, states[0].size) == 0);
    free(states[0].bytes);
    free(states[1].bytes);
}

typedef struct wanted_item {
    const char *name;
    int64_t value;
} wanted_item;

static void look_for(void *user, const char *name, uint32_t value, unsigned bits)
{
    wanted_item *item = user;
    ck_assert_uint_eq((uint64_t)value >> bits, 0);
    if (strcmp(name, item->name) == 0)
        item->value = value;
}

uint32_t shown(const m6x09_board *board, const char *device, const char *item)
{
    wanted_item wanted = {item, -1};
    m6x09_board_show_device(board, device, look_for, &wanted);
    ck_assert_msg(wanted.value >= 0, "%s does not show %s", device, item);
    return (uint32_t)wanted.value;
}
