#include "cases.h"

#include "common/array.h"
#include "show.h"

#include <6x09/model.h>
#include <6x09/snapshot.h>

enum {
    LONGEST_CODE = 6,  /* bytes, with a prefix */
    RELATED_EVERY = 8, /* cases */
    MAX_TFM_COUNT = 7,
    FIRST_TFM = 0x1138,
    LAST_TFM = 0x113B,
    NATIVE_MODE = 0x01
};

/* Random numbers */

/* SplitMix64, so that a seed gives the same cases on every host. */
static uint64_t next_random(uint64_t *state)
{
    uint64_t mixed = *state += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return mixed ^ mixed >> 31;
}

static uint64_t combine(uint64_t state, uint64_t number)
{
    return next_random(&state) ^ number;
}

/* One in four is a byte at which flags change, since even odds would seldom give a zero word. */
static uint8_t independent_byte(generator *self)
{
    static const uint8_t edges[] = {0x00, 0x00, 0x00, 0x01, 0x7F, 0x80, 0xFF, 0xFF};
    uint64_t bits = next_random(&self->random);
    return bits % 4 ? (uint8_t)(bits >> 8) : edges[(bits >> 8) % COUNT_OF(edges)];
}

/* Some cases are made of one byte, its complement and its negative. In the others, two words are
 * hardly ever equal, and a sum is hardly ever zero. */
static uint8_t random_byte(generator *self)
{
    if (!self->has_related_bytes)
        return independent_byte(self);
    const uint8_t related[] = {self->base, self->base, (uint8_t)~self->base, (uint8_t)-self->base};
    return related[next_random(&self->random) % COUNT_OF(related)];
}

static uint16_t random_word(generator *self)
{
    uint8_t high = random_byte(self);
    return (uint16_t)(high << 8 | random_byte(self));
}

/* Memory, whose bytes are chosen when they are first reached */

static case_byte *byte_at(generator *self, uint16_t address)
{
    test_case *made = &self->current;
    for (size_t i = 0; i < made->byte_count; i++)
        if (made->ram[i].address == address)
            return &made->ram[i];
    uint8_t value = random_byte(self);
    made->ram[made->byte_count] = (case_byte){address, value, value};
    return &made->ram[made->byte_count++];
}

/* Cycles past the limit are only counted, for make_case() to refuse. */
static uint8_t access_memory(generator *self, case_cycle cycle)
{
    size_t index = self->current.cycle_count++;
    if (index >= MAX_CASE_CYCLES)
        return 0;
    case_byte *byte = byte_at(self, cycle.address);
    if (cycle.is_write)
        byte->final = cycle.value;
    cycle.value = byte->final;
    self->current.cycles[index] = cycle;
    return cycle.value;
}

static uint8_t read_bus(void *user, uint16_t address)
{
    return access_memory(user, (case_cycle){address, 0, false});
}

static void write_bus(void *user, uint16_t address, uint8_t value)
{
    access_memory(user, (case_cycle){address, value, true});
}

/* Instructions */

/* Puts the opcode at the start of `code`. True if that is then an instruction to be tested. */
static bool decode(const generator *self, unsigned opcode, uint8_t code[LONGEST_CODE],
                   m6x09_instruction *instruction)
{
    code[0] = (uint8_t)(opcode >> 8);
    code[opcode > 0xFF] = (uint8_t)opcode;
    instruction->size = sizeof *instruction;
    m6x09_disasm(m6x09_cpu_model(self->cpu), code, LONGEST_CODE, 0, NULL, instruction);
    return self->has_undefined || instruction->validity == M6X09_VALIDITY_DOCUMENTED;
}

static bool is_prefix(const generator *self, unsigned byte)
{
    return m6x09_model_reg_bits(m6x09_cpu_model(self->cpu), M6X09_REG_DP) &&
           (byte == 0x10 || byte == 0x11);
}

bool has_opcode(const generator *self, unsigned opcode)
{
    if (is_prefix(self, opcode & 0xFF) || (opcode > 0xFF && !is_prefix(self, opcode >> 8)))
        return false;
    for (unsigned postbyte = 0; postbyte <= 0xFF; postbyte++) {
        uint8_t code[LONGEST_CODE];
        m6x09_instruction instruction;
        memset(code, (int)postbyte, sizeof code);
        if (decode(self, opcode, code, &instruction))
            return true;
    }
    return false;
}

static void choose_instruction(generator *self, unsigned opcode)
{
    m6x09_instruction *chosen = &self->current.instruction;
    uint8_t code[LONGEST_CODE];
    for (size_t i = 0; i < sizeof code; i++)
        code[i] = random_byte(self);
    while (!decode(self, opcode, code, chosen)) /* related bytes may hold no valid postbyte */
        for (size_t i = 0; i < sizeof code; i++)
            code[i] = independent_byte(self);

    uint32_t pc = m6x09_cpu_get_reg(self->cpu, M6X09_REG_PC);
    for (uint32_t i = 0; i < chosen->length; i++) {
        case_byte *byte = byte_at(self, (uint16_t)((pc + i) % address_space(self->cpu)));
        byte->initial = byte->final = code[i];
    }
}

/* Registers */

static void list_registers(test_case *made, m6x09_model model)
{
    m6x09_reg reg;
    while (m6x09_model_reg_at(model, made->register_count, &reg) && reg != M6X09_REG_D)
        made->registers[made->register_count++] = reg;
}

static void choose_registers(generator *self, unsigned opcode)
{
    m6x09_cpu *cpu = self->cpu;
    m6x09_model model = m6x09_cpu_model(cpu);
    for (size_t i = 0; i < self->current.register_count; i++) {
        m6x09_reg reg = self->current.registers[i];
        uint32_t value = random_word(self) % (1U << m6x09_model_reg_bits(model, reg));
        if (reg == M6X09_REG_PC)
            value %= address_space(cpu);
        if (reg == M6X09_REG_MD)
            value = (value & ~(uint32_t)NATIVE_MODE) | self->is_native;
        m6x09_cpu_set_reg(cpu, reg, value);
    }
    if (model == M6X09_HD6309 && opcode >= FIRST_TFM && opcode <= LAST_TFM)
        m6x09_cpu_set_reg(cpu, M6X09_REG_W,
                          (uint32_t)(next_random(&self->random) % (MAX_TFM_COUNT + 1)));
}

static void note_registers(const generator *self, uint32_t *values)
{
    for (size_t i = 0; i < self->current.register_count; i++)
        values[i] = m6x09_cpu_get_reg(self->cpu, self->current.registers[i]);
}

/* Cases */

outcome start_generator(generator *self)
{
    m6x09_cpu *cpu = self->cpu;
    m6x09_cpu_set_option(cpu, M6X09_OPTION_DEAD_CYCLES, 1);
    m6x09_cpu_set_option(cpu, M6X09_OPTION_STOP_AT_UNDEFINED, 0);
    m6x09_cpu_reset(cpu);
    m6x09_cpu_map(cpu, 0, address_space(cpu), NULL, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_set_bus(cpu, read_bus, write_bus, self);
    list_registers(&self->current, m6x09_cpu_model(cpu));
    self->snapshot_size = m6x09_cpu_save(cpu, self->after_reset, sizeof self->after_reset);
    return self->snapshot_size <= sizeof self->after_reset ? SUCCESS
                                                           : failure("the CPU cannot be saved");
}

outcome make_case(generator *self, unsigned opcode, uint64_t number)
{
    test_case *made = &self->current;
    m6x09_error error = M6X09_ERROR_INIT;
    if (m6x09_cpu_restore(self->cpu, self->after_reset, self->snapshot_size, &error) != M6X09_OK)
        return library_failure(NULL, &error);
    self->random = combine(combine(self->seed, opcode), number);
    self->random = next_random(&self->random);
    self->has_related_bytes = number % RELATED_EVERY == RELATED_EVERY - 1;
    if (self->has_related_bytes)
        self->base = independent_byte(self);
    made->byte_count = made->cycle_count = 0;
    choose_registers(self, opcode);
    choose_instruction(self, opcode);

    note_registers(self, made->initial);
    uint32_t cycles = m6x09_cpu_step_cycles(self->cpu);
    note_registers(self, made->final);
    if (cycles != made->cycle_count || cycles > MAX_CASE_CYCLES)
        return failure("the bus cycles of opcode %02X cannot be written down", opcode);
    return SUCCESS;
}
