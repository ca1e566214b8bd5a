/* --mcu: a microcontroller, with its inputs from the command line, its pins in a VCD file and
 * its console on standard input and output. */
#include "board/live.h"
#include "inputs.h"
#include "machine.h"
#include "parts.h"
#include "show.h"
#include "uart.h"
#include "vcd.h"

#include <6x09/hooks.h>
#include <stdlib.h>

typedef struct bench {
    m6x09_mcu *mcu;
    inputs inputs;
    vcd vcd;
    live_io live;
    bool console_is_open;
    bool started;
    bool resuming; /* the next snapshot is that of --resume */
    bool was_idle;
    uint64_t served_at;
} bench;

static const option options[] = {
    {"--pin", NULL, "PIN=LEVEL[@CYCLE]",
     "drive a pin with 0, 1 or z, or a port with a hex byte: irq=0@5000, pa=3C"},
    {"--analog", NULL, "PIN=VOLTS[@CYCLE]",
     "drive an0 to an3, vrl or vrh, or a comparator's pin, with a voltage"},
    {"--square", NULL, "PIN=HZ[@CYCLE]", "drive a pin with a square wave, which starts high"},
    {"--pll-input", NULL, "HZ[@CYCLE]", "set the frequency at the input of the PLL"},
    {"--vcd", NULL, "FILE", "write the levels of all pins for GTKWave or PulseView"},
    {"--uart", NULL, "tx=PIN,rx=PIN,baud=N",
     "join two pins to the console, for a program that times its own bits; without this, a part's "
     "SCI is its console"},
    {"--type", NULL, "TEXT",
     "type at the console: \\r is RETURN, and \\w waits one emulated second"},
    {"--fast", NULL, NULL, "with the console in a terminal, run at full speed except when idle"},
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
    if (option_given(self->line, "--uart"))
        TRY(connect_uart(rig->mcu, option_value(self->line, "--uart")));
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

/* The console waits until now, since a snapshot may bring one and would replace what is typed. */
static outcome enter(machine *self)
{
    bench *rig = self->state;
    if (!m6x09_mcu_has_console(rig->mcu))
        return option_given(self->line, "--type")
                   ? bad_usage("--type: the %s has no SCI; give it a console with --uart",
                               self->name)
                   : SUCCESS;
    if (!rig->console_is_open) {
        rig->console_is_open = true;
        TRY(live_choose(self, &rig->live));
        if (m6x09_mcu_send(rig->mcu, NULL, 0, NULL) != M6X09_OK)
            rig->live.source = FROM_NOWHERE; /* it only sends */
        TRY(queue_typing(self));
    }
    return live_enter(self, &rig->live);
}

static void leave(machine *self)
{
    const bench *rig = self->state;
    if (rig->console_is_open)
        live_leave(self, &rig->live);
}

static bool awaits_input(const bench *rig, const m6x09_cpu *cpu)
{
    return inputs_next(&rig->inputs, m6x09_cpu_cycles(cpu)) != NO_MORE_INPUTS;
}

/* No input is to come, and the program waits for what its peripherals will not do. */
static bool is_idle(const bench *rig, const m6x09_cpu *cpu)
{
    m6x09_state state = m6x09_cpu_state(cpu);
    if (awaits_input(rig, cpu) || m6x09_mcu_active(rig->mcu, rig->live.source != FROM_NOWHERE))
        return false;
    return state == M6X09_STATE_STOP || state == M6X09_STATE_RESET || state == M6X09_STATE_WAIT ||
           jumps_to_itself(cpu);
}

static outcome serve(machine *self, uint64_t *cycles)
{
    bench *rig = self->state;
    vcd_update(&rig->vcd, rig->mcu);
    if (rig->console_is_open) {
        rig->live.outlasts_silence = awaits_input(rig, self->cpu);
        TRY(live_serve(self, &rig->live, cycles));
    }
    /* Twice running, since an interrupt may have been on its way the first time. */
    bool idle =
        !self->debugging && self->cycle_limit == UNLIMITED_CYCLES && is_idle(rig, self->cpu);
    self->ended |= idle && rig->was_idle && m6x09_cpu_cycles(self->cpu) != rig->served_at;
    rig->was_idle = idle;
    rig->served_at = m6x09_cpu_cycles(self->cpu);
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
    .enter = enter,
    .leave = leave,
    .serve = serve,
    .finish = finish,
};
