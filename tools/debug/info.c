/* The topics of `info`. */
#include "session.h"
#include "show.h"

#include <inttypes.h>

static void print_register(const session *self, m6x09_reg reg)
{
    uint32_t value = m6x09_cpu_get_reg(self->host.cpu, reg);
    int digits = (int)(m6x09_model_reg_bits(m6x09_cpu_model(self->host.cpu), reg) + 3) / 4;
    printf("%-4s", m6x09_reg_name(reg));
    if (reg == M6X09_REG_PC)
        print_place(self, (uint16_t)value);
    else
        printf("$%0*" PRIX32 "%*s", digits, value, 10 - digits, "");
    if (reg == M6X09_REG_CC)
        show_flags(self->host.cpu);
    else if (reg != M6X09_REG_PC)
        printf("%" PRIu32, value);
    putchar('\n');
}

static outcome registers(session *self, char *text, int variant)
{
    (void)variant;
    m6x09_model model = m6x09_cpu_model(self->host.cpu);
    m6x09_reg reg;
    for (size_t i = 0; !*text && m6x09_model_reg_at(model, i, &reg); i++)
        print_register(self, reg);
    for (char *rest; *text; text = rest) {
        rest = cut_word(text);
        if (!find_register(self, text, &reg))
            return complain(self, "the %s has no register '%s'", m6x09_model_name(model), text);
        print_register(self, reg);
    }
    return SUCCESS;
}

static outcome place(session *self, char *text, int by_line)
{
    uint16_t address;
    TRY(by_line ? evaluate_location(self, text, &address) : evaluate_address(self, text, &address));
    print_place(self, address);
    putchar('\n');
    return SUCCESS;
}

static outcome symbols(session *self, char *text, int variant)
{
    (void)variant;
    const char *name;
    uint32_t value;
    for (size_t i = 0; (name = m6x09_symbols_at(self->host.symbols, i, &value, NULL)); i++)
        if (strstr(name, text))
            print_text(stdout, "$%04" PRIX32 " %s\n", value, name);
    return SUCCESS;
}

static outcome history(session *self, char *text, int variant)
{
    (void)text, (void)variant;
    printf("The history reaches back %" PRIu64 " cycles, and takes %zu of %zu bytes\n",
           m6x09_debugger_history_cycles(self->debugger),
           m6x09_debugger_history_size(self->debugger), self->history_budget);
    return SUCCESS;
}

const verb info_topics[] = {
    {"registers", "r", "[NAME...]", "the registers, one a line", registers, 0, 0},
    {"breakpoints", "b", "", "the breakpoints of all kinds", list_breakpoints, 0, 0},
    {"watchpoints", NULL, "", "the same", list_breakpoints, 0, 0},
    {"stack", "s", "[N]", "the calls in progress", print_backtrace, 0, 0},
    {"frame", "f", "", "how the selected frame was entered", describe_frame, 0, 0},
    {"display", NULL, "", "the values that every stop shows", show_displays, 0, 0},
    {"line", NULL, "[PLACE]", "the address, name and line of a place", place, true, 0},
    {"symbol", NULL, "ADDR", "the same for an address", place, false, 0},
    {"address", NULL, "SYMBOL", "the same", place, false, 0},
    {"symbols", NULL, "[TEXT]", "the names that contain TEXT", symbols, 0, 0},
    {"history", NULL, "", "how far back the history reaches", history, 0, 0},
    {0}};
