/* The two register layouts, their target descriptions and the packets that use them. */
#include "common/output.h"
#include "debug/locations.h"
#include "stub.h"
#include <6x09/model.h>

static const char *const m68k_names[] = {"d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7", "a0",
                                         "a1", "a2", "a3", "a4", "a5", "fp", "sp", "ps", "pc"};

enum {
    M68K_SP = 15,
    M68K_PC = 17,
    M68K_COUNT = COUNT_OF(m68k_names),
    M6809_COUNT = 9
};

/* A model has those of these that it has, in this order. */
static const m6x09_reg native_order[] = {
    M6X09_REG_CC, M6X09_REG_A,  M6X09_REG_B,  M6X09_REG_DP, M6X09_REG_X, M6X09_REG_Y, M6X09_REG_U,
    M6X09_REG_S,  M6X09_REG_PC, M6X09_REG_MD, M6X09_REG_E,  M6X09_REG_F, M6X09_REG_V};
static const m6x09_reg pairs[] = {M6X09_REG_D, M6X09_REG_W, M6X09_REG_Q};

static void add_slots(m6x09_gdb *gdb, const m6x09_reg *regs, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        unsigned bits = m6x09_model_reg_bits(m6x09_cpu_model(gdb->cpu), regs[i]);
        if (bits && (regs[i] != M6X09_REG_PC || gdb->layout == M6X09_GDB_NATIVE))
            gdb->slots[gdb->slot_count++] =
                (slot){m6x09_reg_name(regs[i]), (int)regs[i], (bits + 7) / 8};
    }
}

void x09_gdb_lay_out(m6x09_gdb *gdb)
{
    bool stock = gdb->layout == M6X09_GDB_STOCK;
    for (size_t i = 0; stock && i < M68K_COUNT; i++) {
        int reg = i == M68K_SP ? M6X09_REG_S : i == M68K_PC ? M6X09_REG_PC : NO_REGISTER;
        gdb->slots[gdb->slot_count++] = (slot){m68k_names[i], reg, 4};
    }
    add_slots(gdb, native_order, COUNT_OF(native_order));
    gdb->bulk_count = gdb->slot_count;
    if (!stock)
        return;
    add_slots(gdb, pairs, COUNT_OF(pairs));
    gdb->slots[gdb->slot_count++] = (slot){"flags", M6X09_REG_CC, 1};
}

/* The description */

/* `letters` names the bits from 7 down. */
static void describe_flags(x09_output *out, const char *letters)
{
    x09_output_format(out, "<flags id=\"cc_flags\" size=\"1\">\n");
    for (int bit = 0; bit < 8; bit++)
        if (letters[7 - bit] != '1')
            x09_output_format(out, "<field name=\"%c\" start=\"%d\" end=\"%d\"/>\n",
                              letters[7 - bit], bit, bit);
    x09_output_format(out, "</flags>\n");
}

static void describe_feature(x09_output *out, const m6x09_gdb *gdb, const char *name, size_t first,
                             size_t end)
{
    if (first >= end)
        return;
    x09_output_format(out, "<feature name=\"%s\">\n", name);
    if (gdb->slots[first].reg == M6X09_REG_CC)
        describe_flags(out, m6x09_model_flag_names(m6x09_cpu_model(gdb->cpu)));
    for (size_t i = first; i < end; i++) {
        const slot *s = &gdb->slots[i];
        x09_output_format(out, "<reg name=\"%s\" bitsize=\"%u\" regnum=\"%u\" ", s->name,
                          8 * s->size, (unsigned)i);
        /* GDB assigns no number to a register of flags, so its own layout has CC both ways. */
        if (s->reg == M6X09_REG_CC && (gdb->layout == M6X09_GDB_NATIVE || i >= gdb->bulk_count))
            x09_output_format(out, "type=\"cc_flags\"");
        else if (s->reg == M6X09_REG_PC)
            x09_output_format(out, "type=\"code_ptr\"");
        else if (s->reg == M6X09_REG_S && s->size == 4)
            x09_output_format(out, "type=\"data_ptr\"");
        else
            x09_output_format(out, "type=\"uint%u\"", 8 * s->size);
        /* Which keeps those of m68k out of `info registers`, as far as GDB lets it. */
        x09_output_format(out, " group=\"%s\"/>\n", s->reg == NO_REGISTER ? "m68k" : "general");
    }
    x09_output_format(out, "</feature>\n");
}

m6x09_status x09_gdb_describe(const m6x09_gdb *gdb, m6x09_sink_fn *sink, void *user)
{
    m6x09_model model = m6x09_cpu_model(gdb->cpu);
    const char *architecture = x09_is_6805(model)      ? "m6805"
                               : model == M6X09_HD6309 ? "h6309"
                                                       : "m6809";
    bool stock = gdb->layout == M6X09_GDB_STOCK;
    x09_output out = {.sink = sink, .user = user};
    x09_output_format(&out,
                      "<?xml version=\"1.0\"?>\n<!DOCTYPE target SYSTEM \"gdb-target.dtd\">\n"
                      "<target version=\"1.0\">\n<architecture>%s</architecture>\n",
                      stock ? "m68k" : architecture);
    if (stock) {
        describe_feature(&out, gdb, "org.gnu.gdb.m68k.core", 0, M68K_COUNT);
        describe_feature(&out, gdb, "lib6x09.core", M68K_COUNT, gdb->slot_count);
    } else if (x09_is_6805(model)) {
        describe_feature(&out, gdb, "lib6x09.m6805.core", 0, gdb->slot_count);
    } else {
        describe_feature(&out, gdb, "org.gnu.gdb.m6809.core", 0, M6809_COUNT);
        describe_feature(&out, gdb, "org.gnu.gdb.h6309.core", M6809_COUNT, gdb->slot_count);
    }
    x09_output_format(&out, "</target>\n");
    return x09_output_finish(&out, NULL);
}

/* The packets */

static uint32_t value_of(const m6x09_gdb *gdb, const slot *s)
{
    return s->reg == NO_REGISTER ? 0 : m6x09_cpu_get_reg(gdb->cpu, (m6x09_reg)s->reg);
}

static void put_slot(m6x09_gdb *gdb, const slot *s)
{
    x09_link_print(&gdb->link, "%0*lx", 2 * (int)s->size, (unsigned long)value_of(gdb, s));
}

static bool fits(const m6x09_gdb *gdb, const slot *s, uint32_t value)
{
    if (s->reg == NO_REGISTER)
        return value == 0;
    if (s->reg == M6X09_REG_PC)
        return value <= last_address(gdb->cpu);
    return (uint64_t)value >> m6x09_model_reg_bits(m6x09_cpu_model(gdb->cpu), (m6x09_reg)s->reg) ==
           0;
}

static bool store(m6x09_gdb *gdb, const slot *s, uint32_t value)
{
    m6x09_debugger_expect_change(gdb->debugger);
    return s->reg == NO_REGISTER ||
           m6x09_cpu_set_reg(gdb->cpu, (m6x09_reg)s->reg, value) == M6X09_OK;
}

answer x09_gdb_read_registers(m6x09_gdb *gdb, cursor *c)
{
    if (!read_whole(c))
        return MALFORMED;
    for (size_t i = 0; i < gdb->bulk_count; i++)
        put_slot(gdb, &gdb->slots[i]);
    return REPLY;
}

/* Writes only those that differ: S has two slots, and writing S or PC has side effects. */
answer x09_gdb_write_registers(m6x09_gdb *gdb, cursor *c)
{
    uint32_t values[MAX_SLOTS];
    bool differs[MAX_SLOTS];
    bool all_fit = true;
    for (size_t i = 0; i < gdb->bulk_count; i++) {
        values[i] = x09_cursor_bytes(c, gdb->slots[i].size);
        differs[i] = values[i] != value_of(gdb, &gdb->slots[i]);
        all_fit = all_fit && fits(gdb, &gdb->slots[i], values[i]);
    }
    if (!read_whole(c) || !all_fit)
        return read_whole(c) ? REFUSED : MALFORMED;
    for (size_t i = 0; i < gdb->bulk_count; i++)
        if (differs[i])
            store(gdb, &gdb->slots[i], values[i]);
    return REPLY_OK;
}

answer x09_gdb_read_register(m6x09_gdb *gdb, cursor *c)
{
    uint32_t number = x09_cursor_number(c);
    if (!read_whole(c) || number >= gdb->slot_count)
        return MALFORMED;
    put_slot(gdb, &gdb->slots[number]);
    return REPLY;
}

answer x09_gdb_write_register(m6x09_gdb *gdb, cursor *c)
{
    uint32_t number = x09_cursor_number(c);
    x09_cursor_expect(c, "=");
    if (number >= gdb->slot_count)
        return MALFORMED;
    const slot *s = &gdb->slots[number];
    uint32_t value = x09_cursor_bytes(c, s->size);
    if (!read_whole(c))
        return MALFORMED;
    return fits(gdb, s, value) && store(gdb, s, value) ? REPLY_OK : REFUSED;
}
