/* Addresses, instructions and registers, as every command shows them. */
#include "session.h"

enum {
    ADDRESS_WIDTH = 20,
    BYTES_WIDTH = 15
};

static int show_name(session *self, place where)
{
    place_names names = x09_name_place(self->symbols, where);
    if (!names.name)
        return 0;
    return names.offset ? x09_say(self, " <%s+%" PRIu32 ">", names.name, names.offset)
                        : x09_say(self, " <%s>", names.name);
}

static void show_line_number(session *self, place where)
{
    place_names names = x09_name_place(self->symbols, where);
    if (names.file)
        x09_say(self, " (%s:%u)", names.file, names.line);
}

int x09_show_address(session *self, m6x09_location location)
{
    char text[MAX_LOCATION_TEXT];
    int width = x09_say(self, "%s", x09_format_location(self->cpu, location, text));
    return width + show_name(self, x09_place_at(self->cpu, location));
}

void x09_show_location(session *self, m6x09_location location)
{
    x09_show_address(self, location);
    show_line_number(self, x09_place_at(self->cpu, location));
}

void x09_show_place(session *self, place where)
{
    char text[MAX_LOCATION_TEXT];
    x09_say(self, "$%04X", (unsigned)where.address);
    show_name(self, where);
    show_line_number(self, where);
    if (needs_naming(self->cpu, where.location))
        x09_say(self, " in %s", x09_format_location(self->cpu, where.location, text));
}

uint16_t x09_running_address(const session *self, m6x09_location location)
{
    place where = x09_place_at(self->cpu, location);
    uint32_t offset;
    uint32_t value;
    if (where.address >= 0)
        return (uint16_t)where.address;
    const char *label = x09_symbols_nearest(self->symbols, where.location, &offset);
    bool is_known = label && m6x09_symbols_find(self->symbols, label, &value);
    return (uint16_t)(is_known ? value + offset : where.location) & last_address(self->cpu);
}

/* The disassembler knows only the names that go by address. */
static void show_target(session *self, place where, const m6x09_instruction *instruction)
{
    if (instruction->target == M6X09_NO_ADDRESS || where.address < 0)
        return;
    place target = x09_place_at(self->cpu, (m6x09_location)instruction->target);
    if (!is_address(x09_symbol_key(self->symbols, target)))
        show_name(self, target);
}

uint32_t x09_show_instruction(session *self, m6x09_location location)
{
    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    place where = x09_place_at(self->cpu, location);
    uint16_t pc = program_counter(self->cpu);
    x09_say(self, "%s ", location == pc || location == locate(self->cpu, pc) ? "=>" : "  ");
    int indent = x09_show_address(self, location);
    x09_say(self, ":%*s", indent < ADDRESS_WIDTH ? ADDRESS_WIDTH - indent : 1, "");
    if (!x09_decode_at(self->cpu, location, x09_running_address(self, location), self->symbols,
                       &instruction)) {
        x09_say(self, "--\n");
        return 1;
    }
    int width = 0;
    for (uint32_t i = 0; i < instruction.length; i++)
        width += x09_say(self, "%02X ", instruction.bytes[i]);
    x09_say(self, "%*s%s", width < BYTES_WIDTH ? BYTES_WIDTH - width : 0, "", instruction.text);
    show_target(self, where, &instruction);
    x09_say(self, "\n");
    return instruction.length;
}

void x09_show_flags(session *self)
{
    const char *flags = m6x09_model_flag_names(m6x09_cpu_model(self->cpu));
    uint32_t cc = m6x09_cpu_get_reg(self->cpu, M6X09_REG_CC);
    x09_say(self, "[");
    for (int i = 0; i < 8; i++)
        if (is_letter(flags[i]))
            x09_say(self, "%c", cc << i & 0x80 ? flags[i] : '-');
    x09_say(self, "]");
}

void x09_show_registers(session *self)
{
    const m6x09_cpu *cpu = self->cpu;
    m6x09_model model = m6x09_cpu_model(cpu);
    m6x09_reg reg;
    for (size_t i = 0; m6x09_model_reg_at(model, i, &reg) && reg != M6X09_REG_D; i++) {
        for (const char *letter = m6x09_reg_name(reg); *letter; letter++)
            x09_say(self, "%c", to_upper(*letter));
        int digits = (int)(m6x09_model_reg_bits(model, reg) + 3) / 4;
        x09_say(self, "=%0*" PRIX32 " ", digits, m6x09_cpu_get_reg(cpu, reg));
    }
    x09_show_flags(self);
    x09_say(self, " cycle %" PRIu64, m6x09_cpu_cycles(cpu));
    if (m6x09_cpu_get_task(cpu))
        x09_say(self, " task %u", m6x09_cpu_get_task(cpu));
    if (m6x09_cpu_state(cpu) != M6X09_STATE_RUNNING)
        x09_say(self, " (%s)", m6x09_state_name(m6x09_cpu_state(cpu)));
    x09_say(self, "\n");
}
