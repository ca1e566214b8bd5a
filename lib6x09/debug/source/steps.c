#include "steps.h"

static m6x09_location key_at_pc(const m6x09_symbols *symbols, const m6x09_cpu *cpu)
{
    return x09_symbol_key(symbols, x09_place_at(cpu, program_counter(cpu)));
}

static bool same_line(const m6x09_symbols *symbols, m6x09_location a, m6x09_location b)
{
    x09_source first = x09_symbols_source(symbols, a);
    x09_source second = x09_symbols_source(symbols, b);
    return first.file == second.file && first.line == second.line;
}

line_step x09_begin_line_step(const m6x09_symbols *symbols, const m6x09_cpu *cpu,
                              const frame *current, bool is_forward)
{
    if (!symbols)
        return (line_step){0};
    m6x09_location here = key_at_pc(symbols, cpu);
    return (line_step){symbols,
                       is_forward,
                       x09_function_at(symbols, here) != NULL,
                       here,
                       (uint16_t)m6x09_cpu_get_reg(cpu, M6X09_REG_S),
                       current ? current->return_address : -1};
}

bool x09_ends_line_step(const line_step *step, const m6x09_cpu *cpu)
{
    const m6x09_symbols *symbols = step->symbols;
    if (!symbols)
        return true;
    m6x09_location here = key_at_pc(symbols, cpu);
    /* C passes through its library, which has no lines, unless it returns there. */
    if (!x09_symbols_source(symbols, here).file)
        return !step->from_c || program_counter(cpu) == step->return_address;
    const x09_declaration *function = x09_function_at(symbols, here);
    if (!function)
        return !same_line(symbols, here, here - 1);

    /* Variables have their places only after the prologue, and one line of C, as a loop's is, may
     * have made code in several pieces. */
    m6x09_location body = function_body(function);
    bool is_same_pass = step->is_forward && here > step->from &&
                        same_line(symbols, here, step->from) &&
                        m6x09_cpu_get_reg(cpu, M6X09_REG_S) == step->stack;
    return (here == body || (here > body && !same_line(symbols, here, here - 1))) && !is_same_pass;
}
