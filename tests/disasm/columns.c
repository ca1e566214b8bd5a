/* The opcode tables' columns against the core, which runs each row on random state. */
#include "disasm/cases.h"
#include "disasm/opcodes.h"

#include <6x09/core/6805-opcodes.h>
#include <6x09/core/6809-opcodes.h>
#include <6x09/hooks.h>
#include <6x09/model.h>

enum {
    CODE_AT = 0x0400,
    MIN_TRIALS = 150,
    MAX_TRIALS = 20000,
    BIL = 0x2E
};

typedef struct columns {
    unsigned opcode, chips, access, flags;
    m6x09_flow flow;
} columns;

#define COLUMNS(opcode, mnemonic, operation, subject, mode, chips, access, flags, flow) \
    {opcode, CHIPS_##chips, ACCESS_##access, FLAGS_##flags, M6X09_FLOW_##flow},
static const columns rows_6809[] = {X09_PAGE1(COLUMNS) X09_PAGE2(COLUMNS) X09_PAGE3(COLUMNS)};
static const columns rows_6805[] = {X05_OPCODES(COLUMNS)};

/* What the trials of one row have shown. */
typedef struct probe {
    m6x09_cpu *cpu;
    uint64_t seed;
    uint8_t code[8];
    unsigned flags;
    unsigned events;
    bool went_elsewhere, stopped, changed_register, has_memory_operand;
} probe;

/* Half of them are at the edges, where the rare flags are. */
static uint8_t likely_byte(probe *self)
{
    static const uint8_t edges[] = {0x00, 0x00, 0x00, 0x01, 0x7F, 0x80, 0xFF, 0xFF};
    uint32_t pick = random_below(&self->seed, 512);
    return pick < 256 ? (uint8_t)pick : edges[pick % COUNT_OF(edges)];
}

static int peek_code(void *user, uint16_t address)
{
    probe *self = user;
    unsigned offset = (unsigned)address - CODE_AT;
    return offset < sizeof self->code ? self->code[offset] : likely_byte(self);
}

static uint8_t read_code(void *user, uint16_t address)
{
    return (uint8_t)peek_code(user, address);
}

static void note_event(void *user, const m6x09_event *event)
{
    ((probe *)user)->events |= event->kind;
}

static unsigned flags_of(const m6x09_cpu *cpu, bool is_6805)
{
    unsigned cc = m6x09_cpu_get_reg(cpu, M6X09_REG_CC);
    return is_6805 ? (cc & 1) | (cc & 0x1E) << 1 : cc;
}

static void try_row(probe *self, const columns *row, bool is_6805)
{
    static const m6x09_reg registers[] = {M6X09_REG_A, M6X09_REG_B, M6X09_REG_E, M6X09_REG_F,
                                          M6X09_REG_X, M6X09_REG_Y, M6X09_REG_U, M6X09_REG_S};
    uint32_t before[COUNT_OF(registers)];
    unsigned events = self->events;
    m6x09_cpu_reset(self->cpu);
    self->events = events;
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        unsigned bits = m6x09_model_reg_bits(m6x09_cpu_model(self->cpu), registers[i]);
        unsigned high = likely_byte(self);
        m6x09_cpu_set_reg(self->cpu, registers[i],
                          (high << 8 | likely_byte(self)) & ((1U << bits) - 1));
        before[i] = m6x09_cpu_get_reg(self->cpu, registers[i]);
    }
    m6x09_cpu_set_reg(self->cpu, M6X09_REG_CC, random_below(&self->seed, 256));
    m6x09_cpu_set_reg(self->cpu, M6X09_REG_PC, CODE_AT);
    for (size_t i = 0; i < sizeof self->code; i++)
        self->code[i] = likely_byte(self);
    self->code[0] = (uint8_t)(row->opcode >> 8);
    self->code[row->opcode > 0xFF] = (uint8_t)row->opcode;

    /* A postbyte can trap, write PC, or read and change registers on its own account. */
    m6x09_instruction said = M6X09_INSTRUCTION_INIT;
    m6x09_disasm_at(self->cpu, CODE_AT, NULL, &said);
    const m6x09_operand *last = &said.operands[said.operand_count ? said.operand_count - 1 : 0];
    bool is_indexed = said.operand_count && last->kind == M6X09_OPERAND_INDEXED;
    bool changes_a = last->kind == M6X09_OPERAND_EXTENDED && !last->bytes;
    if (changes_a || said.validity == M6X09_VALIDITY_ILLEGAL || said.flow != row->flow ||
        last->indirect || (is_indexed && last->step))
        return;

    unsigned flags = flags_of(self->cpu, is_6805);
    m6x09_cpu_step(self->cpu);
    if (m6x09_cpu_get_reg(self->cpu, M6X09_REG_MD) & 0x80) { /* a division by zero */
        self->events = events;
        return;
    }
    self->flags |= flags ^ flags_of(self->cpu, is_6805);
    self->went_elsewhere |= m6x09_cpu_get_reg(self->cpu, M6X09_REG_PC) != CODE_AT + said.length;
    m6x09_state state = m6x09_cpu_state(self->cpu);
    self->stopped |= state != M6X09_STATE_RUNNING && state != M6X09_STATE_TFM;
    self->has_memory_operand |=
        is_indexed || last->kind == M6X09_OPERAND_DIRECT || last->kind == M6X09_OPERAND_EXTENDED;
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        self->changed_register |= before[i] != m6x09_cpu_get_reg(self->cpu, registers[i]);
}

static bool flow_agrees(const probe *self, m6x09_flow flow)
{
    unsigned events =
        self->events & (M6X09_EVENT_CALL | M6X09_EVENT_RETURN | M6X09_EVENT_INTERRUPT);
    if (self->stopped != (flow == M6X09_FLOW_WAIT || flow == M6X09_FLOW_HALT))
        return false;
    switch (flow) {
    case M6X09_FLOW_JUMP:
    case M6X09_FLOW_BRANCH:
        return !events && self->went_elsewhere;
    case M6X09_FLOW_CALL:
        return events == M6X09_EVENT_CALL;
    case M6X09_FLOW_RETURN:
    case M6X09_FLOW_INTERRUPT_RETURN:
        return events == M6X09_EVENT_RETURN;
    case M6X09_FLOW_INTERRUPT:
        return events == M6X09_EVENT_INTERRUPT;
    default:
        return !events && !self->went_elsewhere;
    }
}

static bool access_agrees(const probe *self, const columns *row)
{
    bool reads = self->events & M6X09_EVENT_READ;
    bool writes = self->events & M6X09_EVENT_WRITE;
    if (!self->has_memory_operand)
        return row->access != ACCESS_TEST || !self->changed_register;
    switch (row->access) {
    case ACCESS_LOAD:
    case ACCESS_READ:
        return reads && !writes && self->changed_register;
    case ACCESS_STORE:
        return writes && !reads && !self->changed_register;
    case ACCESS_TEST:
        return reads && !writes && !self->changed_register;
    case ACCESS_MODIFY:
        return writes && !self->changed_register;
    default:
        return row->access == ACCESS_ADDRESS && !reads && writes == (row->flow == M6X09_FLOW_CALL);
    }
}

static bool runs_on(const columns *row, m6x09_model model)
{
    switch (row->chips) {
    case CHIPS_HD6309:
        return model == M6X09_HD6309;
    case CHIPS_CMOS:
        return model == M6X09_M146805 || model == M6X09_M68HC05;
    case CHIPS_HC05:
        return model == M6X09_M68HC05;
    case CHIPS_UNDOC:
    case CHIPS_REUSED:
        return model == M6X09_MC6809;
    default:
        return row->chips == CHIPS_BOTH;
    }
}

static bool row_agrees(const probe *self, const columns *row)
{
    bool flags_agree =
        row->flags == FLAGS_ANY ? (self->flags & FLAGS_I) != 0 : self->flags == row->flags;
    return flags_agree && flow_agrees(self, row->flow) && access_agrees(self, row);
}

START_TEST(each_row_does_what_its_columns_say)
{
    bool is_6805 = !m6x09_model_reg_bits(_i, M6X09_REG_Y);
    const columns *rows = is_6805 ? rows_6805 : rows_6809;
    probe self;
    m6x09_cpu *cpu = m6x09_cpu_new(_i);
    m6x09_cpu_set_bus(cpu, read_code, NULL, &self);
    m6x09_cpu_set_inspector(cpu, peek_code, NULL, &self);
    m6x09_cpu_add_hook(cpu,
                       M6X09_EVENT_READ | M6X09_EVENT_WRITE | M6X09_EVENT_CALL |
                           M6X09_EVENT_RETURN | M6X09_EVENT_INTERRUPT,
                       0, 0xFFFF, note_event, &self, NULL);
    for (size_t i = 0; i < (is_6805 ? COUNT_OF(rows_6805) : COUNT_OF(rows_6809)); i++) {
        if (!runs_on(&rows[i], _i))
            continue;
        self = (probe){.cpu = cpu, .seed = first_seed()};
        self.went_elsewhere = is_6805 && rows[i].opcode == BIL; /* the pin stays high here */
        for (int trial = 0; trial < MIN_TRIALS || !row_agrees(&self, &rows[i]); trial++) {
            if (trial == MAX_TRIALS)
                ck_abort_msg("opcode %02X changed the flags %02X, with the events %02X",
                             rows[i].opcode, self.flags, self.events);
            try_row(&self, &rows[i], is_6805);
        }
    }
    m6x09_cpu_free(cpu);
}
END_TEST

TCase *columns_case(void)
{
    TCase *tests = tcase_create("columns");
    tcase_add_loop_test(tests, each_row_does_what_its_columns_say, 0, MODEL_COUNT);
    return tests;
}
