/* Calls a routine from the prompt, and puts the registers back when it returns. */
#include "session.h"

enum {
    MAX_ARGUMENTS = 32,
    ADDRESS_SIZE = 2,
    /* Keeps S after the return below S before the call, so that the two moments differ. */
    GAP = 1
};

static bool has_own_value(m6x09_reg reg)
{
    return reg != M6X09_REG_D && reg != M6X09_REG_W && reg != M6X09_REG_Q;
}

static bool is_call_pending(const session *self)
{
    return self->call.id && m6x09_cpu_get_reg(self->cpu, M6X09_REG_S) <= self->call.stack;
}

static void forget_call(session *self)
{
    m6x09_debugger_delete(self->debugger, self->call.id);
    self->call.id = 0;
}

bool x09_finish_call(session *self)
{
    const pending_call *call = &self->call;
    m6x09_reg reg;
    if (!call->id || m6x09_cpu_get_reg(self->cpu, M6X09_REG_S) != call->stack ||
        program_counter(self->cpu) != call->registers[M6X09_REG_PC])
        return false;
    x09_show_address(self, call->entry);
    x09_say(self, " has returned\n");
    x09_show_registers(self);
    m6x09_debugger_expect_change(self->debugger);
    for (size_t i = 0; m6x09_model_reg_at(m6x09_cpu_model(self->cpu), i, &reg); i++)
        if (has_own_value(reg))
            m6x09_cpu_set_reg(self->cpu, reg, call->registers[reg]);
    forget_call(self);
    return true;
}

/* Cuts "(1, 2)" off the routine's name, and adds each value as a word. */
static m6x09_status take_arguments(session *self, char *text, byte_buffer *pushed)
{
    char *list = strchr(text, '(');
    if (!list || list == text || text[strlen(text) - 1] != ')')
        return M6X09_OK;
    if (spells(span_trim(span_between(text, list)), "word")) /* a vector */
        return M6X09_OK;
    text[strlen(text) - 1] = '\0';
    *list++ = '\0';
    list = x09_trim(list);
    if (strchr(list, '"') && !strstr(list, "'\""))
        return complain(self, "a string cannot be an argument");
    if (*list)
        TRY(x09_take_values(self, list, 2, pushed));
    return pushed->size <= ADDRESS_SIZE + 2 * MAX_ARGUMENTS
               ? M6X09_OK
               : complain(self, "there are more than %d arguments", MAX_ARGUMENTS);
}

static m6x09_status await_return(session *self, m6x09_location entry, uint16_t stack)
{
    pending_call call = {.entry = entry, .stack = stack};
    char condition[sizeof "$s == 65535"];
    m6x09_reg reg;
    for (size_t i = 0; m6x09_model_reg_at(m6x09_cpu_model(self->cpu), i, &reg); i++)
        call.registers[reg] = m6x09_cpu_get_reg(self->cpu, reg);
    snprintf(condition, sizeof condition, "$s == %u", stack);
    TRY(x09_explain(self, m6x09_debugger_break_at(self->debugger,
                                                  locate(self->cpu, program_counter(self->cpu)),
                                                  &call.id)));
    forget_call(self);
    self->call = call;
    return m6x09_debugger_condition(self->debugger, call.id, condition, NULL, self->error);
}

/* So that the routine has a frame, for backtraces and for `finish`. */
static void note_call(session *self, uint16_t from)
{
    call_stack *calls = &self->debugger->calls;
    m6x09_event event = {.size = sizeof event,
                         .kind = M6X09_EVENT_CALL,
                         .address = program_counter(self->cpu),
                         .return_address = from};
    x09_calls_select(calls, self->cpu);
    frame *entered =
        x09_calls_follow(calls, x09_calls_surviving(calls, self->cpu, &event), self->cpu, &event);
    entered->call_address = from;
    entered->call_location = locate(self->cpu, from);
}

static m6x09_status enter(session *self, m6x09_location entry, const byte_buffer *pushed)
{
    m6x09_cpu *cpu = self->cpu;
    uint16_t from = program_counter(cpu);
    int32_t address = x09_place_at(cpu, entry).address;
    uint32_t top = stack_level(cpu);
    uint32_t stack = top - GAP - (uint32_t)pushed->size;
    /* A 6805's S points below the last byte pushed, and only its low bits can change. */
    bool is_6805 = x09_is_6805(m6x09_cpu_model(cpu));
    uint32_t room =
        is_6805 ? top % (1U << m6x09_cpu_get_option(cpu, M6X09_OPTION_STACK_BITS)) : top;
    if (address < 0)
        return complain(self, "the routine is not mapped");
    if (GAP + pushed->size > room)
        return complain(self, "there is no room on the stack");

    m6x09_status status = await_return(self, entry, (uint16_t)(stack + ADDRESS_SIZE));
    if (status == M6X09_OK)
        status = x09_poke(cpu, stack + is_6805, pushed->data, pushed->size, self->error);
    if (status != M6X09_OK) {
        forget_call(self);
        return status;
    }
    m6x09_cpu_set_reg(cpu, M6X09_REG_S, stack);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, (uint32_t)address);
    note_call(self, from);
    return x09_start_motion(self, M6X09_CONTINUE, 1, false);
}

static m6x09_status call(session *self, char *text, int variant)
{
    (void)variant;
    uint16_t pc = program_counter(self->cpu);
    if (m6x09_cpu_state(self->cpu) != M6X09_STATE_RUNNING)
        return complain(self, "the CPU is not between two instructions");
    if (is_call_pending(self))
        return complain(self, "the last call has not returned");

    byte_buffer pushed = {0};
    m6x09_location entry = 0;
    m6x09_status status = buffer_append(&pushed, (uint8_t[]){pc >> 8, pc & 0xFF}, ADDRESS_SIZE)
                              ? take_arguments(self, text, &pushed)
                              : x09_explain(self, M6X09_ERROR_MEMORY);
    if (status == M6X09_OK)
        status = x09_take_location(self, text, &entry);
    if (status == M6X09_OK)
        status = enter(self, entry, &pushed);
    free(pushed.data);
    return status;
}

const command x09_call_commands[] = {
    {"call", NULL, "ADDR[(VALUE...)]",
     "call a routine, with each value as a word on the stack, and restore the registers after it",
     call, 0, RUNS | CHANGES},
    {0}};
