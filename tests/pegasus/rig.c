#include "rig.h"

#include <stdio.h>

enum {
    CALLER = 0xBC00,
    CALLER_STACK = 0xBD00,
    MASK_FIRQ = 0x40,
    MASKS = 0x50,
    MAX_CALL_CYCLES = 60 * SECOND
};

m6x09_board *board;
m6x09_cpu *cpu;

static void switch_off(void)
{
    m6x09_board_free(board);
    board = NULL;
}

void switch_on(const char *options)
{
    switch_off();
    board = start_board("pegasus", options);
    cpu = m6x09_board_cpu(board);
    run(SECOND / 2);
}

static void switch_on_as_sold(void)
{
    switch_on(NULL);
}

TCase *new_case(const char *name)
{
    TCase *tests = tcase_create(name);
    tcase_add_checked_fixture(tests, switch_on_as_sold, switch_off);
    tcase_set_timeout(tests, 300);
    return tests;
}

void run(uint64_t cycles)
{
    m6x09_board_run(board, cycles);
}

unsigned peek(uint16_t address)
{
    return (unsigned)m6x09_cpu_peek(cpu, address);
}

unsigned peek_word(uint16_t address)
{
    return peek(address) << 8 | peek(address + 1);
}

void poke(uint16_t address, uint8_t value)
{
    ck_assert_int_eq(m6x09_cpu_poke(cpu, address, value), M6X09_OK);
}

void poke_word(uint16_t address, uint16_t value)
{
    poke_bytes(address, (uint8_t[]){value >> 8, value & 0xFF}, 2);
}

void poke_bytes(uint16_t address, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        poke(address + i, ((const uint8_t *)bytes)[i]);
}

void assert_memory(uint16_t address, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (peek(address + i) != ((const uint8_t *)bytes)[i])
            ck_abort_msg("%04X holds %02X", (unsigned)(address + i), peek(address + i));
}

void will_type(const char *text)
{
    ck_assert_int_eq(m6x09_board_type(board, text, strlen(text), NULL), M6X09_OK);
}

static void finish_typing(void)
{
    while (m6x09_board_pending(board))
        run(FRAME);
    run(10 * FRAME);
}

void type(const char *text)
{
    will_type(text);
    finish_typing();
}

void tap(const char *key)
{
    ck_assert_int_eq(m6x09_board_tap(board, key, NULL), M6X09_OK);
    finish_typing();
}

void load(const char *source)
{
    char placed[2048];
    snprintf(placed, sizeof placed, " org %d\n%s\n", PROGRAM, source);
    m6x09_image *image = assemble_text(M6X09_MC6809, placed);
    ck_assert_int_eq(m6x09_board_load(board, image, NULL), M6X09_OK);
    m6x09_image_free(image);
}

static void leave_handler(void)
{
    for (int steps = 0; steps < FRAME && m6x09_cpu_get_reg(cpu, M6X09_REG_CC) & MASK_FIRQ; steps++)
        m6x09_cpu_step(cpu);
}

void launch(const char *source)
{
    leave_handler();
    load(source);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, PROGRAM);
    run(2 * FRAME);
}

const char *row_text(unsigned row)
{
    static char text[2048];
    run(3 * FRAME);
    m6x09_board_text(board, text, sizeof text);
    char *line = text;
    while (row--)
        line = strchr(line, '\n') + 1;
    line[strcspn(line, "\n")] = '\0';
    return line;
}

unsigned dots_at(unsigned cell, unsigned line)
{
    static uint8_t pixels[16][16][32][8][3];
    run(2 * FRAME);
    ck_assert_uint_eq(m6x09_board_pixels(board, (uint8_t *)pixels, sizeof pixels), sizeof pixels);
    unsigned dots = 0;
    for (unsigned dot = 0; dot < 8; dot++)
        dots = dots << 1 | (pixels[cell / 32][line][cell % 32][dot][0] != 0);
    return dots;
}

/* Calling the monitor */

static const struct {
    m6x09_reg reg;
    uint32_t value;
} always_kept[] = {{M6X09_REG_Y, 0x1357},
                   {M6X09_REG_U, 0x2468},
                   {M6X09_REG_DP, 0x77},
                   {M6X09_REG_S, CALLER_STACK}};

void enter(enum routine routine, registers given)
{
    leave_handler();
    /* NOP and JSR to the routine, or JSR through the table; then BRA to itself. */
    poke_word(CALLER, routine == WORDOUT ? 0x12BD : 0xAD9F);
    poke_word(CALLER + 2, routine);
    poke_word(CALLER + 4, 0x20FE);
    for (size_t i = 0; i < COUNT_OF(always_kept); i++)
        m6x09_cpu_set_reg(cpu, always_kept[i].reg, always_kept[i].value);
    m6x09_cpu_set_reg(cpu, M6X09_REG_A, given.a);
    m6x09_cpu_set_reg(cpu, M6X09_REG_B, given.b);
    m6x09_cpu_set_reg(cpu, M6X09_REG_X, given.x);
    m6x09_cpu_set_reg(cpu, M6X09_REG_CC, given.cc);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, CALLER);
}

static void stop(void *user, const m6x09_event *event)
{
    (void)event;
    m6x09_cpu_stop(user);
}

registers call(enum routine routine, registers given, unsigned may_change)
{
    given.b = given.b ? given.b : 0x5B;
    given.x = given.x ? given.x : 0x9ABC;
    enter(routine, given);
    m6x09_hook *hook;
    m6x09_cpu_add_hook(cpu, M6X09_EVENT_EXECUTE, CALLER + 4, CALLER + 4, stop, cpu, &hook);
    ck_assert_int_eq(m6x09_board_run(board, MAX_CALL_CYCLES), M6X09_STOP_REQUESTED);
    m6x09_cpu_remove_hook(cpu, hook);

    registers got = {m6x09_cpu_get_reg(cpu, M6X09_REG_A), m6x09_cpu_get_reg(cpu, M6X09_REG_B),
                     m6x09_cpu_get_reg(cpu, M6X09_REG_X), m6x09_cpu_get_reg(cpu, M6X09_REG_CC)};
    ck_assert(may_change & CHANGES_A || got.a == given.a);
    ck_assert(may_change & CHANGES_B || got.b == given.b);
    ck_assert(may_change & CHANGES_X || got.x == given.x);
    ck_assert_uint_eq((got.cc ^ given.cc) & (may_change & CHANGES_CC ? MASKS : 0xFF), 0);
    for (size_t i = 0; i < COUNT_OF(always_kept); i++)
        ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, always_kept[i].reg), always_kept[i].value);
    return got;
}

void echo_bytes(const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        call(ECHO, (registers){.a = ((const uint8_t *)bytes)[i], .cc = i % 2 ? 0x2F : 0}, 0);
}

void echo(const char *text)
{
    echo_bytes(text, strlen(text));
}
