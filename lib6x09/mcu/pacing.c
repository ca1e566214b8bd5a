#include "mcu/pacing.h"

enum {
    BRISK_SCI_CYCLES = 128, /* between two polls: too few to interpret a statement in */
    BRISK_PIN_CYCLES = 16   /* or half a bit, if that is more */
};

/* In milliseconds */
enum {
    QUIET_TIME = 5,    /* before a program that does not poll gets the next character */
    RECENT_TIME = 100, /* since the last poll of a program that still waits */
    IDLE_TIME = 1000,
    PATIENCE_TIME = 30000, /* with a program that only glances at the SCI */
    SILENT_TIME = 60000
};

enum {
    OPCODE_BIL = 0x2E,
    OPCODE_BIH = 0x2F
};

static bool is_quiet_for(const m6x09_mcu *mcu, unsigned milliseconds)
{
    return present_cycle(mcu) >= mcu->console.last_active + cycles_in(mcu, milliseconds);
}

static unsigned current_opcode(const m6x09_mcu *mcu)
{
    return (uint8_t)m6x09_cpu_peek(mcu->cpu, m6x09_cpu_instruction_address(mcu->cpu));
}

/* A port is also read to change it, and to test its other pins. */
static bool instruction_looks_at_rx(const m6x09_mcu *mcu)
{
    unsigned opcode = current_opcode(mcu);
    switch (opcode >> 4) {
    case 0x0: /* BRSET and BRCLR */
        return mcu->console.rx & UINT32_C(0x01010101) << opcode / 2;
    case 0x1: /* BSET and BCLR */
        return false;
    case 0x3:
    case 0x6:
    case 0x7:
        return opcode % 16 == 0xD; /* TST */
    default:
        return true;
    }
}

static bool is_polling_irq(const m6x09_mcu *mcu)
{
    return mcu->console.rx == pin_bit(M6X09_PIN_IRQ) &&
           (current_opcode(mcu) == OPCODE_BIL || current_opcode(mcu) == OPCODE_BIH);
}

static bool is_interrupt_driven(const m6x09_mcu *mcu)
{
    if (uses_sci(mcu))
        return mcu->hc05.units.sci.control & SCI_RIE;
    return mcu->console.rx & mcu->family->interrupting_pins(mcu) && takes_interrupts(mcu);
}

/* An SCI holds a character until it is read, so a slow poll will do, unless the program is known to
 * wait in a tight loop: then it is looking for a break key, and would throw any other away. */
static bool is_waiting(const m6x09_mcu *mcu)
{
    const console *self = &mcu->console;
    if (self->brisk_polls == POLLS_OF_WAITING)
        return true;
    return self->polls == POLLS_OF_WAITING &&
           (uses_sci(mcu) ? !self->waits_briskly : self->hurried > 0);
}

static bool is_listening(const m6x09_mcu *mcu)
{
    m6x09_state state = m6x09_cpu_state(mcu->cpu);
    if (is_interrupt_driven(mcu) && (state == M6X09_STATE_WAIT || state == M6X09_STATE_STOP))
        return true;
    return is_polling_irq(mcu) ||
           (is_waiting(mcu) &&
            present_cycle(mcu) < mcu->console.last_poll + cycles_in(mcu, RECENT_TIME));
}

static bool line_is_busy(const m6x09_mcu *mcu)
{
    return mcu->now < m6x09_serial_idle_from(&mcu->console.line) ||
           (uses_sci(mcu) && x09_sci_is_transmitting(&mcu->hc05.units.sci));
}

bool x09_console_is_active(const m6x09_mcu *mcu, bool input_to_come)
{
    const console *self = &mcu->console;
    if (m6x09_serial_next_event(&self->line) != M6X09_NEVER)
        return true;
    return (input_to_come || queue_size(&self->input)) &&
           (is_interrupt_driven(mcu) || is_polling_irq(mcu));
}

bool x09_pacing_is_ready_unasked(const m6x09_mcu *mcu)
{
    const console *self = &mcu->console;
    if (uses_sci(mcu) && self->hurried)
        return true;
    if (line_is_busy(mcu))
        return false;
    if (uses_sci(mcu) && self->polls == POLLS_OF_WAITING && is_quiet_for(mcu, PATIENCE_TIME))
        return true;
    return (is_interrupt_driven(mcu) || is_polling_irq(mcu)) && is_quiet_for(mcu, QUIET_TIME);
}

bool x09_pacing_count_poll(m6x09_mcu *mcu)
{
    console *self = &mcu->console;
    if (line_is_busy(mcu) || (self->baud && !instruction_looks_at_rx(mcu)))
        return false;
    uint64_t gap = mcu->now - self->last_poll;
    bool brisk = uses_sci(mcu)
                     ? gap <= BRISK_SCI_CYCLES
                     : gap <= BRISK_PIN_CYCLES || gap <= self->line.bus_rate / self->line.baud / 2;
    self->last_poll = mcu->now;
    self->polls += self->polls < POLLS_OF_WAITING;
    self->brisk_polls = brisk ? self->brisk_polls + (self->brisk_polls < POLLS_OF_WAITING) : 0;
    self->waits_briskly |= self->brisk_polls >= POLLS_OF_WAITING / 2;
    return queue_size(&self->input) && is_waiting(mcu);
}

bool m6x09_mcu_idle(const m6x09_mcu *mcu)
{
    return is_quiet_for(mcu, IDLE_TIME) && !m6x09_mcu_pending(mcu) && is_listening(mcu);
}

bool m6x09_mcu_silent(const m6x09_mcu *mcu)
{
    return m6x09_mcu_idle(mcu) || is_quiet_for(mcu, SILENT_TIME);
}
