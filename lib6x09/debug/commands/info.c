/* The topics of `info`. */
#include "session.h"

static void print_register(session *self, m6x09_reg reg)
{
    uint32_t value = m6x09_cpu_get_reg(self->cpu, reg);
    int digits = (int)(m6x09_model_reg_bits(m6x09_cpu_model(self->cpu), reg) + 3) / 4;
    x09_say(self, "%-4s", m6x09_reg_name(reg));
    if (reg == M6X09_REG_PC)
        x09_show_place(self, x09_place_at(self->cpu, (uint16_t)value));
    else
        x09_say(self, "$%0*" PRIX32 "%*s", digits, value, 10 - digits, "");
    if (reg == M6X09_REG_CC)
        x09_show_flags(self);
    else if (reg != M6X09_REG_PC)
        x09_say(self, "%" PRIu32, value);
    x09_say(self, "\n");
}

static m6x09_status registers(session *self, char *text, int variant)
{
    (void)variant;
    m6x09_model model = m6x09_cpu_model(self->cpu);
    m6x09_reg reg;
    for (size_t i = 0; !*text && m6x09_model_reg_at(model, i, &reg); i++)
        print_register(self, reg);
    for (char *rest; *text; text = rest) {
        rest = x09_cut_word(text);
        if (!x09_find_register(self, text, &reg))
            return complain(self, "the %s has no register '%s'", m6x09_model_name(model), text);
        print_register(self, reg);
    }
    return M6X09_OK;
}

static m6x09_status describe_place(session *self, char *text, int by_line)
{
    m6x09_location address = 0;
    TRY(by_line ? x09_take_place(self, text, &address) : x09_take_location(self, text, &address));
    if (is_address(address))
        x09_show_place(self, x09_place_at(self->cpu, address));
    else
        x09_show_location(self, address);
    x09_say(self, "\n");
    return M6X09_OK;
}

static m6x09_status symbols(session *self, char *text, int variant)
{
    (void)variant;
    const char *name;
    uint32_t value;
    for (size_t i = 0; (name = m6x09_symbols_at(self->symbols, i, &value, NULL)); i++) {
        char shown[MAX_LOCATION_TEXT];
        m6x09_location location = self->symbols->symbols[i + 1].location;
        if (!strstr(name, text))
            continue;
        if (location == NO_LOCATION || is_address(location))
            x09_say(self, "$%04" PRIX32 " %s\n", value, name);
        else
            x09_say(self, "%s %s\n", x09_format_location(self->cpu, location, shown), name);
    }
    return M6X09_OK;
}

static m6x09_status regions(session *self, char *text, int variant)
{
    (void)text, (void)variant;
    const char *name;
    for (unsigned n = 1; (name = m6x09_cpu_region_name(self->cpu, n)); n++)
        x09_say(self, "%-12s $%" PRIX32 " bytes\n", name, m6x09_cpu_region_size(self->cpu, n));
    if (!m6x09_cpu_region_name(self->cpu, 1))
        x09_say(self, "No memory has a name\n");

    uint32_t page = m6x09_cpu_page_size(self->cpu);
    for (uint32_t first = 0, end = 0; first <= last_address(self->cpu); first = end) {
        char shown[MAX_LOCATION_TEXT];
        m6x09_location location = locate(self->cpu, (uint16_t)first);
        while (end <= last_address(self->cpu) &&
               locate(self->cpu, (uint16_t)end) == location + (end - first))
            end += page;
        if (!is_address(location))
            x09_say(self, "$%04" PRIX32 "-$%04" PRIX32 "  %s\n", first, end - 1,
                    x09_format_location(self->cpu, location, shown));
    }
    return M6X09_OK;
}

static m6x09_status describe_history(session *self, char *text, int variant)
{
    (void)text, (void)variant;
    x09_say(self, "The history reaches back %" PRIu64 " cycles, and takes %lu of %lu bytes\n",
            m6x09_debugger_history_cycles(self->debugger),
            (unsigned long)m6x09_debugger_history_size(self->debugger),
            (unsigned long)self->debugger->history.budget);
    return M6X09_OK;
}

const command x09_info_topics[] = {
    {"registers", "r", "[NAME...]", "the registers, one a line", registers, 0, 0},
    {"breakpoints", "b", "", "the breakpoints of all kinds", x09_list_breakpoints, 0, 0},
    {"watchpoints", NULL, "", "the same", x09_list_breakpoints, 0, 0},
    {"stack", "s", "[N]", "the calls in progress", x09_show_backtrace, 0, 0},
    {"frame", "f", "", "how the selected frame was entered", x09_describe_frame, 0, 0},
    {"locals", NULL, "", "the local variables of the selected frame, in C", x09_list_variables,
     DECLARED_LOCAL, 0},
    {"args", NULL, "", "its parameters", x09_list_variables, DECLARED_PARAMETER, 0},
    {"display", NULL, "", "the values that every stop shows", x09_show_displays, 0, 0},
    {"line", "l", "[PLACE]", "the address, name and line of a place", describe_place, true, 0},
    {"symbol", NULL, "ADDR", "the same for an address", describe_place, false, 0},
    {"address", "a", "SYMBOL", "the same", describe_place, false, 0},
    {"symbols", NULL, "[TEXT]", "the names that contain TEXT", symbols, 0, 0},
    {"regions", NULL, "", "the named memory, and where the CPU reads it now", regions, 0, 0},
    {"history", NULL, "", "how far back the history reaches", describe_history, 0, 0},
    {0}};
