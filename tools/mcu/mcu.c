/* --mcu: a microcontroller, with its inputs from the command line and its pins in a VCD file. */
#include "inputs.h"
#include "machine.h"
#include "parts.h"
#include "show.h"
#include "vcd.h"

#include <6x09/hooks.h>
#include <stdlib.h>

enum {
    TCR = 0x09,
    TIMER_MASK = 0x40,
    INTERRUPT_MASK = 0x08
};

typedef struct bench {
    m6x09_mcu *mcu;
    inputs inputs;
    vcd vcd;
    bool started;
    bool resuming; /* the next snapshot is that of --resume */
    bool was_idle;
} bench;

static const option options[] = {
    {"--pin", NULL, "PIN=LEVEL[@CYCLE]",
     "drive a pin with 0, 1 or z, or a port with a hex byte: irq=0@5000, pa=3C"},
    {"--analog", NULL, "PIN=VOLTS[@CYCLE]", "drive an0 to an3, vrl or vrh with a voltage"},
    {"--square", NULL, "PIN=HZ[@CYCLE]", "drive a pin with a square wave, which starts high"},
    {"--pll-input", NULL, "HZ[@CYCLE]", "set the frequency at the input of the PLL"},
    {"--vcd", NULL, "FILE", "write the levels of all pins for GTKWave or PulseView"},
    {0}};

/* Pins */

static void on_output(void *user, m6x09_pin pin, m6x09_level level, uint64_t cycle)
{
    machine *self = user;
    (void)level;
    if (!m6x09_cpu_hooks_muted(self->cpu))
        vcd_note(&((bench *)self->state)->vcd, pin, cycle);
}

static void on_input(void *user, uint64_t cycle);

static void await_inputs(machine *self, uint64_t after)
{
    bench *rig = self->state;
    m6x09_mcu_set_alarm(rig->mcu, inputs_next(&rig->inputs, after), on_input, self);
}

static void on_input(void *user, uint64_t cycle)
{
    machine *self = user;
    bench *rig = self->state;
    inputs_apply(&rig->inputs, cycle);
    for (m6x09_pin pin = 0; rig->vcd.mcu && m6x09_pin_name(pin); pin++)
        on_output(self, pin, M6X09_FLOATING, cycle);
    await_inputs(self, cycle);
}

/* The machine */

static outcome check_name(const machine *self)
{
    return check_part_name(self->name);
}

static outcome create(machine *self)
{
    bench *rig = self->state = calloc(1, sizeof(bench));
    if (!rig)
        return out_of_memory();
    rig->mcu = m6x09_machine_mcu(self->whole);
    rig->resuming = option_given(self->line, "--resume");
    TRY(inputs_read(&rig->inputs, rig->mcu, self->line));
    if (!option_given(self->line, "--vcd"))
        return SUCCESS;
    m6x09_mcu_set_listener(rig->mcu, on_output, self);
    return output_open(&rig->vcd.file, option_value(self->line, "--vcd"));
}

static void destroy(machine *self)
{
    bench *rig = self->state;
    output_discard(&rig->vcd.file);
    inputs_free(&rig->inputs);
    free(rig);
}

static outcome reset(machine *self)
{
    bench *rig = self->state;
    if (!rig->started) {
        rig->started = true;
        inputs_apply(&rig->inputs, 0);
        await_inputs(self, 0);
    }
    m6x09_mcu_reset(rig->mcu);
    if (self->has_program && m6x09_cpu_state(self->cpu) == M6X09_STATE_RUNNING &&
        m6x09_cpu_get_reg(self->cpu, M6X09_REG_PC) == 0)
        notice("the reset vector is 0000: is it missing?");
    /* The MOR may have changed the length of a cycle. */
    await_inputs(self, m6x09_cpu_cycles(self->cpu));
    return inputs_check(&rig->inputs);
}

static m6x09_status restore(machine *self, const void *snapshot, size_t size, m6x09_error *error)
{
    bench *rig = self->state;
    m6x09_mcu_set_alarm(rig->mcu, 0, NULL, NULL);
    m6x09_status status = m6x09_mcu_restore(rig->mcu, snapshot, size, error);
    if (rig->resuming)
        inputs_resume(&rig->inputs, m6x09_cpu_cycles(self->cpu));
    rig->resuming = false;
    await_inputs(self, m6x09_cpu_cycles(self->cpu));
    return status;
}

/* No input is to come, and the program waits for an interrupt that its timer cannot raise. */
static bool is_idle(const bench *rig, const m6x09_cpu *cpu)
{
    m6x09_state state = m6x09_cpu_state(cpu);
    if (inputs_next(&rig->inputs, m6x09_cpu_cycles(cpu)) != NO_MORE_INPUTS)
        return false;
    if (state == M6X09_STATE_STOP || state == M6X09_STATE_RESET)
        return true;
    if (!(m6x09_cpu_get_reg(cpu, M6X09_REG_CC) & INTERRUPT_MASK) &&
        !(m6x09_cpu_peek(cpu, TCR) & TIMER_MASK))
        return false;
    return state == M6X09_STATE_WAIT || jumps_to_itself(cpu);
}

static outcome serve(machine *self, uint64_t *cycles)
{
    bench *rig = self->state;
    (void)cycles;
    vcd_update(&rig->vcd, rig->mcu);
    /* Twice running, since an interrupt may have been on its way the first time. */
    bool idle =
        !self->debugging && self->cycle_limit == UNLIMITED_CYCLES && is_idle(rig, self->cpu);
    self->ended |= idle && rig->was_idle;
    rig->was_idle = idle;
    return rig->vcd.mcu && ferror(rig->vcd.file.stream) ? output_flush(&rig->vcd.file) : SUCCESS;
}

static outcome finish(machine *self)
{
    bench *rig = self->state;
    return vcd_finish(&rig->vcd, rig->mcu);
}

const machine_kind mcu_machine = {
    .id = M6X09_MACHINE_MCU,
    .selector = {"--mcu", NULL, "PART", "a microcontroller such as mc68705p3; see `6x09 parts`"},
    .options = options,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .check_name = check_name,
    .restore = restore,
    .serve = serve,
    .finish = finish,
};
