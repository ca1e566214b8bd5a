#include "c-series.h"

enum {
    SCRATCH = 0xB0,
    IRQ_VECTOR = 0x1FFA
};

void use_c_part(int index)
{
    use_part(m6x09_mcu_name_at(PART_COUNT + (size_t)index));
}

void use_c8a(void)
{
    use_part("mc68hc705c8a");
}

TCase *new_c8a_case(const char *name)
{
    TCase *tests = new_case(name);
    tcase_add_checked_fixture(tests, use_c8a, NULL);
    return tests;
}

/* A jump to itself follows the instruction. */
static void execute(const uint8_t *code, unsigned size)
{
    for (unsigned i = 0; i < size; i++)
        poke(SCRATCH + i, code[i]);
    poke(SCRATCH + size, 0x20);
    poke(SCRATCH + size + 1, 0xFE);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, SCRATCH);
    m6x09_cpu_step(cpu);
}

uint8_t cpu_read(unsigned address)
{
    if (address < 0x100)
        execute((uint8_t[]){0xB6, address}, 2);
    else
        execute((uint8_t[]){0xC6, address >> 8, address}, 3);
    return (uint8_t)m6x09_cpu_get_reg(cpu, M6X09_REG_A);
}

void cpu_write(unsigned address, uint8_t value)
{
    m6x09_cpu_set_reg(cpu, M6X09_REG_A, value);
    execute((uint8_t[]){0xC7, address >> 8, address}, 3);
}

void pass_until(uint64_t clock)
{
    ck_assert_uint_le(now(), clock + RESET_CYCLES);
    pass((uint32_t)(clock + RESET_CYCLES - now()));
}

unsigned peek_word(unsigned address)
{
    return (unsigned)peek(address) << 8 | peek(address + 1);
}

bool requests(m6x09_line line)
{
    return m6x09_cpu_get_line(cpu, line);
}

m6x09_level level(m6x09_pin pin)
{
    return m6x09_mcu_get_pin(mcu, pin);
}

void enter_stop(void)
{
    poke(IRQ_VECTOR, 0x01); /* the idle loop */
    poke(IRQ_VECTOR + 1, 0x00);
    execute((uint8_t[]){0x8E}, 1);
}

uint64_t wake_by_irq(void)
{
    uint64_t start = now();
    set_pin(M6X09_PIN_IRQ, M6X09_LOW);
    run(1);
    set_pin(M6X09_PIN_IRQ, M6X09_HIGH);
    return start + STARTUP_DELAY;
}

size_t count_of_changes(m6x09_pin pin, m6x09_level to)
{
    size_t count = 0;
    for (size_t i = 0; i < change_count && i < COUNT_OF(changes); i++)
        count += changes[i].pin == pin && changes[i].level == to;
    return count;
}

uint64_t cycle_of_change(m6x09_pin pin, m6x09_level to, size_t nth)
{
    for (size_t i = 0; i < change_count && i < COUNT_OF(changes); i++)
        if (changes[i].pin == pin && changes[i].level == to && nth-- == 0)
            return changes[i].cycle;
    ck_abort_msg("%s has not gone to %d that often", m6x09_pin_name(pin), to);
    return 0;
}
