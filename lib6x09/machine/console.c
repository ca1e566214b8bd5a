/* The serial console of a part or a board. A bare CPU has none. */
#include "machine/machine.h"

static m6x09_status no_console(const m6x09_machine *machine, m6x09_error *error)
{
    return fail(error, M6X09_ERROR_UNSUPPORTED, "a bare %s has no console",
                m6x09_machine_name(machine));
}

uint32_t m6x09_machine_clock_rate(const m6x09_machine *machine)
{
    if (!machine->mcu)
        return machine->board ? m6x09_board_clock_rate(machine->board) : 0;
    uint32_t divider = m6x09_mcu_get_option(machine->mcu, M6X09_MCU_OPTION_DIVIDER);
    return (m6x09_mcu_get_option(machine->mcu, M6X09_MCU_OPTION_CLOCK) + divider - 1) / divider;
}

bool m6x09_machine_has_console(const m6x09_machine *machine)
{
    if (machine->board)
        return m6x09_board_features(machine->board) & M6X09_BOARD_CONSOLE;
    return machine->mcu && m6x09_mcu_has_console(machine->mcu);
}

m6x09_status m6x09_machine_send(m6x09_machine *machine, const void *bytes, size_t size,
                                m6x09_error *error)
{
    m6x09_cpu_expect_change(machine->cpu);
    if (machine->board)
        return m6x09_board_send(machine->board, bytes, size, error);
    return machine->mcu ? m6x09_mcu_send(machine->mcu, bytes, size, error)
                        : no_console(machine, error);
}

m6x09_status m6x09_machine_pause(m6x09_machine *machine, uint32_t milliseconds, m6x09_error *error)
{
    m6x09_cpu_expect_change(machine->cpu);
    if (machine->board)
        return m6x09_board_pause(machine->board, milliseconds, error);
    return machine->mcu ? m6x09_mcu_pause(machine->mcu, milliseconds, error)
                        : no_console(machine, error);
}

void m6x09_machine_hurry(m6x09_machine *machine)
{
    m6x09_cpu_expect_change(machine->cpu);
    if (machine->board)
        m6x09_board_hurry(machine->board);
    else if (machine->mcu)
        m6x09_mcu_hurry(machine->mcu);
}

size_t m6x09_machine_pending(const m6x09_machine *machine)
{
    if (machine->board)
        return m6x09_board_pending(machine->board);
    return machine->mcu ? m6x09_mcu_pending(machine->mcu) : 0;
}

size_t m6x09_machine_receive(m6x09_machine *machine, void *bytes, size_t capacity)
{
    if (machine->board)
        return m6x09_board_receive(machine->board, bytes, capacity);
    return machine->mcu ? m6x09_mcu_receive(machine->mcu, bytes, capacity) : 0;
}

bool m6x09_machine_idle(const m6x09_machine *machine)
{
    if (machine->board)
        return m6x09_board_idle(machine->board);
    return machine->mcu && m6x09_mcu_idle(machine->mcu);
}

bool m6x09_machine_silent(const m6x09_machine *machine)
{
    if (machine->board)
        return m6x09_board_silent(machine->board);
    return machine->mcu && m6x09_mcu_silent(machine->mcu);
}
