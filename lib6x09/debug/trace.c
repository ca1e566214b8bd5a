#include "common/error.h"
#include "source/place.h"
#include <6x09/model.h>
#include <6x09/trace.h>
#include <inttypes.h>
#include <stdlib.h>

enum {
    BYTES_END = 28,
    LABEL_END = 41,
    TEXT_END = 64
};

struct m6x09_trace {
    m6x09_cpu *cpu;
    m6x09_hook *hook;
    const m6x09_symbols *symbols;
    m6x09_sink_fn *sink;
    void *user;
    bool failed;
    size_t length;
    char line[2048]; /* a name has at most 255 bytes and an instruction 160, before escapes */
};

static void put(m6x09_trace *trace, const char *text)
{
    size_t length = strlen(text);
    memcpy(trace->line + trace->length, text, length);
    trace->length += length;
}

static void put_harmless(m6x09_trace *trace, const char *text)
{
    char *end = trace->line + trace->length;
    trace->length += strlen(copy_harmless(end, sizeof trace->line - trace->length, text));
}

static void put_hex(m6x09_trace *trace, uint32_t value, unsigned digits)
{
    while (digits--)
        trace->line[trace->length++] = "0123456789ABCDEF"[value >> 4 * digits & 15];
}

static void pad_to(m6x09_trace *trace, size_t column)
{
    do
        trace->line[trace->length++] = ' ';
    while (trace->length < column);
}

static void begin_line(m6x09_trace *trace, uint16_t address)
{
    trace->length = (size_t)snprintf(trace->line, sizeof trace->line, "%10" PRIu64 "  ",
                                     m6x09_cpu_cycles(trace->cpu));
    put_hex(trace, address, 4);
    put(trace, " ");
}

static void end_line(m6x09_trace *trace, m6x09_location location)
{
    char text[MAX_LOCATION_TEXT];
    if (needs_naming(trace->cpu, location)) {
        put(trace, " ");
        put(trace, x09_format_location(trace->cpu, location, text));
    }
    put(trace, "\n");
    if (trace->sink(trace->user, trace->line, trace->length))
        return;
    trace->failed = true;
    m6x09_cpu_remove_hook(trace->cpu, trace->hook);
    trace->hook = NULL;
    m6x09_cpu_stop(trace->cpu);
}

static void put_registers(m6x09_trace *trace)
{
    m6x09_model model = m6x09_cpu_model(trace->cpu);
    m6x09_reg reg;
    for (size_t i = 0; m6x09_model_reg_at(model, i, &reg); i++) {
        if (reg == M6X09_REG_PC || reg == M6X09_REG_D || reg == M6X09_REG_W || reg == M6X09_REG_Q)
            continue;
        put(trace, " ");
        put(trace, m6x09_reg_name(reg));
        put(trace, "=");
        put_hex(trace, m6x09_cpu_get_reg(trace->cpu, reg),
                m6x09_model_reg_bits(model, reg) > 8 ? 4 : 2);
    }
}

static void on_instruction(void *user, const m6x09_event *event)
{
    m6x09_trace *trace = user;
    place where = x09_place_at(trace->cpu, event->address);
    begin_line(trace, event->address);
    if (event->kind == M6X09_EVENT_INTERRUPT) {
        put(trace, "-- ");
        put(trace, m6x09_interrupt_name(event->interrupt));
        end_line(trace, where.location);
        return;
    }

    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    bool known =
        m6x09_disasm_at(trace->cpu, event->address, trace->symbols, &instruction) == M6X09_OK;
    for (uint32_t i = 0; known && i < instruction.length; i++)
        put_hex(trace, instruction.bytes[i], 2);
    pad_to(trace, BYTES_END);
    m6x09_symbol_kind kind;
    const char *name =
        x09_symbols_name(trace->symbols, x09_symbol_key(trace->symbols, where), &kind);
    put_harmless(trace, name && kind == M6X09_SYMBOL_LABEL ? name : "");
    pad_to(trace, LABEL_END);
    put_harmless(trace, known ? instruction.text : "?");
    pad_to(trace, TEXT_END);
    put_registers(trace);
    end_line(trace, where.location);
}

static void on_cycle(void *user, const m6x09_event *event)
{
    static const char *const kinds[] = {[M6X09_CYCLE_NONE] = "",
                                        [M6X09_CYCLE_OPCODE] = " opcode",
                                        [M6X09_CYCLE_OPERAND] = " operand",
                                        [M6X09_CYCLE_READ] = " read",
                                        [M6X09_CYCLE_WRITE] = " write",
                                        [M6X09_CYCLE_DEAD] = " dead",
                                        [M6X09_CYCLE_VECTOR] = " vector"};
    m6x09_trace *trace = user;
    m6x09_cycle_kind kind = m6x09_cpu_cycle_kind(trace->cpu);
    unsigned access = kind == M6X09_CYCLE_WRITE ? M6X09_WRITE : M6X09_READ;
    place where = {m6x09_cpu_locate(trace->cpu, event->address, access), event->address};
    const char *name =
        x09_symbols_name(trace->symbols, x09_symbol_key(trace->symbols, where), NULL);
    begin_line(trace, event->address);
    put(trace, kind == M6X09_CYCLE_WRITE ? "W " : "R ");
    put_hex(trace, event->value, 2);
    put(trace, kinds[kind]);
    if (name && kind != M6X09_CYCLE_DEAD && kind != M6X09_CYCLE_OPERAND) {
        put(trace, " ");
        put_harmless(trace, name);
    }
    end_line(trace, where.location);
}

m6x09_trace *m6x09_trace_new_at(m6x09_cpu *cpu, m6x09_trace_kind kind, m6x09_location first,
                                m6x09_location last, const m6x09_symbols *symbols,
                                m6x09_sink_fn *sink, void *user, m6x09_error *error)
{
    bool bus = kind == M6X09_TRACE_BUS;
    if (!bus && kind != M6X09_TRACE_INSTRUCTIONS) {
        fail(error, M6X09_ERROR_ARGUMENT, "no such kind of trace");
        return NULL;
    }
    if (first > last || (last > UINT16_MAX && last - first >= room_at(cpu, first))) {
        char from[MAX_LOCATION_TEXT];
        char to[MAX_LOCATION_TEXT];
        fail(error, M6X09_ERROR_RANGE, "the range %s-%s is %s",
             x09_format_location(cpu, first, from), x09_format_location(cpu, last, to),
             first > last ? "empty" : "not within a region");
        return NULL;
    }
    m6x09_trace *trace = malloc(sizeof *trace);
    if (trace) {
        *trace = (m6x09_trace){.cpu = cpu, .symbols = symbols, .sink = sink, .user = user};
        unsigned events = bus ? M6X09_EVENT_CYCLE : M6X09_EVENT_EXECUTE | M6X09_EVENT_INTERRUPT;
        if (m6x09_cpu_add_hook_at(cpu, events, first, last, bus ? on_cycle : on_instruction, trace,
                                  &trace->hook) == M6X09_OK)
            return trace;
    }
    free(trace);
    fail_for_memory(error);
    return NULL;
}

m6x09_trace *m6x09_trace_new(m6x09_cpu *cpu, m6x09_trace_kind kind, uint16_t first, uint16_t last,
                             const m6x09_symbols *symbols, m6x09_sink_fn *sink, void *user,
                             m6x09_error *error)
{
    return m6x09_trace_new_at(cpu, kind, first, last, symbols, sink, user, error);
}

void m6x09_trace_free(m6x09_trace *trace)
{
    if (trace)
        m6x09_cpu_remove_hook(trace->cpu, trace->hook);
    free(trace);
}

m6x09_status m6x09_trace_status(const m6x09_trace *trace)
{
    return trace->failed ? M6X09_ERROR_IO : M6X09_OK;
}
