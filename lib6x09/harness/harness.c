/* One call of a routine. */
#include "harness/undo.h"
#include <6x09/debug.h>
#include <6x09/model.h>
#include <stdlib.h>

enum {
    /* The last cycles before the limit run an instruction at a time, to leave a trail. */
    TRAIL_CYCLES = 200,

    BYTES_IN_PAGE = 1 << PAGE_BITS_6809,
    PAGES_OF_6809 = 256,
    USUAL_STACK_PAGE = 0x7F
};

/* Setting up */

int32_t m6x09_harness_find_stack(const m6x09_cpu *cpu, const m6x09_image *image,
                                 const m6x09_symbols *symbols)
{
    if (x09_is_6805(cpu->core.model))
        return (int32_t)cpu->core.stack_top;

    bool is_used[PAGES_OF_6809] = {false};
    for (uint32_t at = 0, size = 0; image && m6x09_image_segment(image, at + size, &at, &size);)
        for (uint32_t page = at / BYTES_IN_PAGE; page * BYTES_IN_PAGE < at + size; page++)
            is_used[page] = true;
    uint32_t value;
    m6x09_symbol_kind kind;
    for (size_t i = 0; symbols && m6x09_symbols_at(symbols, i, &value, &kind); i++)
        if (value / BYTES_IN_PAGE < PAGES_OF_6809)
            is_used[value / BYTES_IN_PAGE] = true;

    /* Downwards as far as the direct page, and then upwards as far as the vectors. */
    for (unsigned tried = 0; tried < PAGES_OF_6809 - 2; tried++) {
        unsigned page = tried < USUAL_STACK_PAGE ? USUAL_STACK_PAGE - tried : tried + 1;
        if (!is_used[page] && cpu->map.write[page])
            return (int32_t)((page + 1) * BYTES_IN_PAGE);
    }
    return M6X09_NO_ADDRESS;
}

static void arrive(void *user, X09_UNUSED const m6x09_event *event)
{
    m6x09_harness *harness = user;
    harness->call.has_arrived = true;
    m6x09_cpu_stop(harness->cpu);
}

m6x09_harness *m6x09_harness_new(m6x09_cpu *cpu, uint16_t stack, m6x09_error *error)
{
    bool is_6805 = x09_is_6805(cpu->core.model);
    if (is_6805 && x09_on_6805_stack(&cpu->core, stack) != stack) {
        fail(error, M6X09_ERROR_RANGE, "S cannot be $%04X on the %s", stack,
             m6x09_model_name(cpu->core.model));
        return NULL;
    }
    m6x09_harness *harness = calloc(1, sizeof *harness);
    if (!harness ||
        m6x09_cpu_add_hook(cpu, M6X09_EVENT_EXECUTE, last_address(cpu), last_address(cpu), arrive,
                           harness, &harness->return_hook) != M6X09_OK) {
        free(harness);
        fail_for_memory(error);
        return NULL;
    }
    harness->cpu = cpu;
    harness->stack = stack;
    harness->defaults[M6X09_REG_CC] = is_6805 ? X09_6805_CC_I : X09_CC_F | X09_CC_I;
    return harness;
}

void m6x09_harness_free(m6x09_harness *harness)
{
    if (!harness)
        return;
    x09_pause_write_log(harness);
    m6x09_cpu_remove_hook(harness->cpu, harness->return_hook);
    free(harness->writes);
    free(harness);
}

/* With PC and S, these are all the registers of any model. */
static const m6x09_reg plain_registers[] = {M6X09_REG_A,  M6X09_REG_B, M6X09_REG_X, M6X09_REG_Y,
                                            M6X09_REG_U,  M6X09_REG_W, M6X09_REG_V, M6X09_REG_DP,
                                            M6X09_REG_CC, M6X09_REG_MD};

void m6x09_harness_keep_registers(m6x09_harness *harness)
{
    for (const m6x09_reg *reg = plain_registers; reg < plain_registers + COUNT_OF(plain_registers);
         reg++)
        harness->defaults[*reg] = m6x09_cpu_get_reg(harness->cpu, *reg);
}

/* Calling */

static m6x09_status check_idle(const m6x09_cpu *cpu, m6x09_error *error)
{
    return cpu->before_remap ? fail(error, M6X09_ERROR_STATE, "a sweep is under way on the CPU")
                             : check_not_running(cpu, error);
}

m6x09_status m6x09_harness_prepare(m6x09_harness *harness, m6x09_error *error)
{
    m6x09_cpu *cpu = harness->cpu;
    m6x09_status status = check_idle(cpu, error);
    if (status != M6X09_OK)
        return status;
    harness->call.is_under_way = false;
    m6x09_cpu_expect_change(cpu);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, cpu->core.reg[M6X09_REG_PC]); /* ends any ticking */
    m6x09_cpu_set_reg(cpu, M6X09_REG_S, harness->stack);
    for (size_t i = 0; i < COUNT_OF(plain_registers); i++) /* one that the model lacks is refused */
        m6x09_cpu_set_reg(cpu, plain_registers[i], harness->defaults[plain_registers[i]]);
    return M6X09_OK;
}

/* The bytes between S and the bottom of a 6805's stack, past which it would wrap round. */
static uint32_t room_on_6805_stack(const m6x09_core *core)
{
    return (core->reg[M6X09_REG_S] & core->stack_mask) + 1;
}

static m6x09_status refuse_push(const m6x09_cpu *cpu, const char *lacking, m6x09_error *error)
{
    return fail(error, M6X09_ERROR_RANGE, "there is no %s for the stack below $%04X", lacking,
                (unsigned)cpu->core.reg[M6X09_REG_S]);
}

static inline m6x09_status push(m6x09_harness *harness, const uint8_t *bytes, uint32_t size,
                                m6x09_error *error)
{
    m6x09_cpu *cpu = harness->cpu;
    uint32_t s = cpu->core.reg[M6X09_REG_S] - size;
    for (uint32_t i = 0; i < size; i++)
        if (!store_byte(harness, (top_of_stack(cpu, s) + i) & last_address(cpu), bytes[i]))
            return refuse_push(cpu, "RAM", error);
    x09_write_now(&cpu->core, M6X09_REG_S, s & last_address(cpu));
    return M6X09_OK;
}

m6x09_status m6x09_harness_push(m6x09_harness *harness, const void *bytes, size_t size,
                                m6x09_error *error)
{
    const m6x09_core *core = &harness->cpu->core;
    if (size > core->reg[M6X09_REG_S] ||
        (x09_is_6805(core->model) && size + RETURN_ADDRESS_SIZE > room_on_6805_stack(core)))
        return refuse_push(harness->cpu, "room", error);
    return push(harness, bytes, (uint32_t)size, error);
}

m6x09_status x09_enter_routine(m6x09_harness *harness, uint64_t limit, m6x09_error *error)
{
    m6x09_cpu *cpu = harness->cpu;
    const uint8_t address[RETURN_ADDRESS_SIZE] = {last_address(cpu) >> 8, last_address(cpu) & 0xFF};
    harness->call = (routine_call){.stack = (uint16_t)cpu->core.reg[M6X09_REG_S],
                                   .start = x09_cycle_number(&cpu->core, cpu->core.cycles),
                                   .limit = limit};
    harness->trail_count = 0;
    cpu->announced_pc = NO_ADDRESS; /* a hook at the routine may have ended the last call */
    if (x09_is_6805(cpu->core.model) && room_on_6805_stack(&cpu->core) < sizeof address)
        return refuse_push(cpu, "room", error);
    m6x09_status status = push(harness, address, sizeof address, error);
    harness->call.is_under_way = status == M6X09_OK;
    return status;
}

m6x09_status x09_check_start(const m6x09_cpu *cpu, uint16_t routine, m6x09_error *error)
{
    return routine > last_address(cpu)
               ? fail(error, M6X09_ERROR_RANGE, "there is no address $%04X", routine)
               : check_idle(cpu, error);
}

m6x09_status m6x09_harness_start(m6x09_harness *harness, uint16_t routine, uint64_t max_cycles,
                                 m6x09_error *error)
{
    m6x09_status status = x09_check_start(harness->cpu, routine, error);
    if (status != M6X09_OK)
        return status;
    if (!x09_start_write_log(harness))
        return fail_for_memory(error);
    jump_to(harness->cpu, routine);
    return x09_enter_routine(harness, max_cycles, error);
}

m6x09_outcome x09_judge_call(m6x09_harness *harness, m6x09_stop stop)
{
    const m6x09_core *core = &harness->cpu->core;
    routine_call *call = &harness->call;
    call->cycles = x09_cycle_number(core, core->cycles) - call->start;
    bool is_at_end = core->reg[M6X09_REG_PC] == core->address_mask;
    bool has_popped = !((core->reg[M6X09_REG_S] - call->stack) & 0x8000);
    m6x09_outcome outcome = is_at_end && has_popped && call->cycles <= call->limit
                                ? M6X09_OUTCOME_RETURNED
                            : call->cycles >= call->limit ? M6X09_OUTCOME_OVER_LIMIT
                            : is_at_end                   ? M6X09_OUTCOME_BAD_STACK
                            : stop == M6X09_STOP_BUDGET   ? M6X09_OUTCOME_UNFINISHED
                                                          : M6X09_OUTCOME_STOPPED;
    call->is_under_way = outcome == M6X09_OUTCOME_UNFINISHED;
    return outcome;
}

static m6x09_stop run_an_instruction(m6x09_harness *harness)
{
    bool was_running = m6x09_cpu_state(harness->cpu) == M6X09_STATE_RUNNING;
    m6x09_stop stop = m6x09_cpu_run(harness->cpu, 1);
    if (was_running && stop == M6X09_STOP_BUDGET)
        harness->trail[harness->trail_count++ % TRAIL_LENGTH] =
            m6x09_cpu_instruction_address(harness->cpu);
    return stop;
}

void x09_explain_outcome(const m6x09_harness *harness, m6x09_outcome outcome, m6x09_error *error)
{
    const routine_call *call = &harness->call;
    const uint32_t *reg = harness->cpu->core.reg;
    if (outcome == M6X09_OUTCOME_OVER_LIMIT)
        fail(error, M6X09_ERROR_LIMIT,
             "the call did not return within %" PRIu64 " cycles; PC is $%04X", call->limit,
             (unsigned)reg[M6X09_REG_PC]);
    else if (outcome == M6X09_OUTCOME_BAD_STACK)
        fail(error, M6X09_ERROR_STATE, "the call ran off the end of memory; S is $%04X, not $%04X",
             (unsigned)reg[M6X09_REG_S], call->stack);
    else
        fail(error, M6X09_ERROR_STATE, "the call was stopped after %" PRIu64 " cycles; PC is $%04X",
             call->cycles, (unsigned)reg[M6X09_REG_PC]);
}

m6x09_outcome m6x09_harness_run(m6x09_harness *harness, uint64_t cycles, m6x09_error *error)
{
    const routine_call *call = &harness->call;
    if (check_idle(harness->cpu, error) != M6X09_OK)
        return M6X09_OUTCOME_FAILED;
    if (!call->is_under_way) {
        fail(error, M6X09_ERROR_STATE, "no call has been started");
        return M6X09_OUTCOME_FAILED;
    }
    m6x09_outcome outcome = x09_judge_call(harness, M6X09_STOP_BUDGET);
    for (uint64_t before = call->cycles;
         outcome == M6X09_OUTCOME_UNFINISHED && call->cycles - before < cycles;) {
        uint64_t left = call->limit - call->cycles;
        uint64_t budget = cycles - (call->cycles - before);
        outcome = x09_judge_call(
            harness, left > TRAIL_CYCLES ? run_at_most(harness->cpu, budget, left - TRAIL_CYCLES)
                                         : run_an_instruction(harness));
    }
    if (outcome != M6X09_OUTCOME_UNFINISHED && outcome != M6X09_OUTCOME_RETURNED)
        x09_explain_outcome(harness, outcome, error);
    return outcome;
}

m6x09_status m6x09_harness_call(m6x09_harness *harness, uint16_t routine, uint64_t max_cycles,
                                m6x09_error *error)
{
    m6x09_status status = m6x09_harness_start(harness, routine, max_cycles, error);
    if (status != M6X09_OK)
        return status;
    m6x09_outcome outcome = m6x09_harness_run(harness, UINT64_MAX, error);
    return outcome == M6X09_OUTCOME_RETURNED     ? M6X09_OK
           : outcome == M6X09_OUTCOME_OVER_LIMIT ? M6X09_ERROR_LIMIT
                                                 : M6X09_ERROR_STATE;
}

m6x09_status m6x09_harness_return(m6x09_harness *harness, uint32_t cycles)
{
    m6x09_cpu *cpu = harness->cpu;
    uint32_t s = m6x09_cpu_get_reg(cpu, M6X09_REG_S);
    uint32_t address = 0;
    for (unsigned i = 0; i < RETURN_ADDRESS_SIZE; i++) {
        bool is_6805 = x09_is_6805(cpu->core.model);
        uint32_t next = is_6805 ? x09_on_6805_stack(&cpu->core, s + 1) : (uint16_t)(s + 1);
        int byte = m6x09_cpu_peek(cpu, (uint16_t)(is_6805 ? next : s));
        if (byte < 0)
            return M6X09_ERROR_RANGE;
        address = address << 8 | (uint32_t)byte;
        s = next;
    }
    m6x09_cpu_set_reg(cpu, M6X09_REG_S, s);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, address & last_address(cpu));
    m6x09_cpu_steal(cpu, cycles);
    if (harness->undo)
        harness->undo->host_may_have_written = true;
    return M6X09_OK;
}

uint64_t m6x09_harness_cycles(const m6x09_harness *harness)
{
    return harness->call.cycles;
}

int32_t m6x09_harness_recent_address_at(const m6x09_harness *harness, size_t index)
{
    if (index >= harness->trail_count || index >= TRAIL_LENGTH)
        return M6X09_NO_ADDRESS;
    return harness->trail[(harness->trail_count - 1 - index) % TRAIL_LENGTH];
}
