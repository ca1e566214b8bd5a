/* --cpu: a bare CPU with RAM throughout, and optional ports for output and for ending. */
#include "machine.h"
#include "show.h"

#include <6x09/hooks.h>
#include <stdlib.h>

enum {
    PATIENCE = 100000 /* cycles, so that a debugger can step a CPU that is stuck, or free it */
};

typedef struct flat {
    uint64_t may_end_at; /* the cycle from which being stuck ends this run */
} flat;

static const option options[] = {
    {"--output-port", NULL, "ADDR", "print each byte that is written to ADDR"},
    {"--exit-port", NULL, "ADDR", "end when ADDR is written: a success for 0, else a failure"},
    {"--start", NULL, "ADDR", "start at ADDR, whatever the reset vector holds"},
    {"--address-bits", NULL, "N", "give a 6805 from 8 to 13 address bits"},
    {"--stack-bits", NULL, "N", "give a 6805 a stack pointer of 1 to 7 bits"},
    {0}};

/* Ports */

static void write_output_port(void *user, const m6x09_event *event)
{
    machine_put(user, event->value);
}

static void write_exit_port(void *user, const m6x09_event *event)
{
    machine *self = user;
    m6x09_cpu_stop(self->cpu);
    /* A debugger that runs the past again must stop here too, but may be going backwards. */
    if (m6x09_cpu_hooks_muted(self->cpu))
        return;
    self->ended = true;
    if (event->value) {
        machine_end_line(self);
        self->verdict = failure("the program ended with code %u", event->value);
    }
}

static outcome read_address(const machine *self, const char *name, uint16_t *address)
{
    TRY(option_address(self->line, name, address));
    uint32_t last = address_space(self->cpu) - 1;
    return *address <= last ? SUCCESS
                            : bad_usage("%s %04X is beyond the last address, %04X", name, *address,
                                        (unsigned)last);
}

static outcome add_port(machine *self, const char *name, unsigned events, m6x09_hook_fn *write)
{
    uint16_t address = 0;
    TRY(read_address(self, name, &address));
    if (option_given(self->line, name) &&
        m6x09_cpu_add_hook(self->cpu, events, address, address, write, self, NULL))
        return out_of_memory();
    return SUCCESS;
}

/* The machine */

static outcome check_name(const machine *self)
{
    m6x09_model model;
    return option_model(self->line, &model);
}

static outcome create(machine *self)
{
    if (!(self->state = calloc(1, sizeof(flat))))
        return out_of_memory();
    TRY(add_port(self, "--output-port", M6X09_EVENT_WRITE, write_output_port));
    return add_port(self, "--exit-port", M6X09_EVENT_WRITE | M6X09_HOOK_ESSENTIAL, write_exit_port);
}

static void destroy(machine *self)
{
    free(self->state);
}

static outcome reset(machine *self)
{
    m6x09_machine_reset(self->whole, NULL);
    uint16_t start = (uint16_t)m6x09_cpu_get_reg(self->cpu, M6X09_REG_PC);
    TRY(read_address(self, "--start", &start));
    m6x09_cpu_set_reg(self->cpu, M6X09_REG_PC, start);
    return SUCCESS;
}

/* Nothing here raises an interrupt, so a CPU that waits or jumps to itself does so for good. */
static bool is_stuck(const m6x09_cpu *cpu)
{
    switch (m6x09_cpu_state(cpu)) {
    case M6X09_STATE_CWAI:
    case M6X09_STATE_SYNC:
    case M6X09_STATE_HCF:
    case M6X09_STATE_WAIT:
    case M6X09_STATE_STOP:
        return true;
    default:
        return jumps_to_itself(cpu);
    }
}

static outcome enter(machine *self)
{
    flat *board = self->state;
    /* GDB expects a target to run until it is interrupted. */
    bool endless = self->cycle_limit != UNLIMITED_CYCLES || option_given(self->line, "--gdb");
    board->may_end_at = endless ? UINT64_MAX : m6x09_cpu_cycles(self->cpu) + PATIENCE;
    return SUCCESS;
}

static outcome serve(machine *self, uint64_t *cycles)
{
    (void)cycles;
    const flat *board = self->state;
    if (m6x09_cpu_cycles(self->cpu) >= board->may_end_at && is_stuck(self->cpu))
        self->ended = true;
    return SUCCESS;
}

const machine_kind cpu_machine = {
    .id = M6X09_MACHINE_CPU,
    .selector = {"--cpu", NULL, "MODEL", "a CPU with RAM throughout: " MODEL_NAMES},
    .options = options,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .check_name = check_name,
    .enter = enter,
    .serve = serve,
};
