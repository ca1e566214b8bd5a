#include "rig.h"

#include <stdio.h>
#include <stdlib.h>

const char *const engine_names[ENGINE_COUNT] = {"callback", "mapped", "inline"};

bool rig_forbids_mapped_engine;

static const inline_engine *const inline_engines[MODEL_COUNT] = {
    &inline_mc6809, &inline_hd6309, &inline_m6805, &inline_m146805, &inline_m68hc05};

static void require_ok(m6x09_status status)
{
    if (status == M6X09_OK)
        return;
    fprintf(stderr, "rig: %s\n", m6x09_status_message(status));
    abort();
}

static void make_events_before(test_rig *rig, uint64_t cycle, bool in_callback)
{
    for (; rig->next_event < rig->event_count; rig->next_event++) {
        const line_event *event = &rig->events[rig->next_event];
        if (event->cycle >= cycle)
            break;
        if (!rig->cpu)
            require_ok(
                m6x09_core_set_line_at(&rig->core, event->line, event->asserted, event->cycle));
        else if (in_callback && event->cycle + 1 == cycle)
            require_ok(m6x09_cpu_set_line(rig->cpu, event->line, event->asserted));
        else
            require_ok(m6x09_cpu_set_line_at(rig->cpu, event->line, event->asserted, event->cycle));
    }
}

static void note_access(test_rig *rig, uint16_t address, m6x09_cycle cycle)
{
    bus_access access = {cycle.number, address, rig->memory[address ^ rig->scatter], cycle.kind,
                         cycle.signals};
    if (rig->logged < MAX_LOGGED)
        rig->log[rig->logged] = access;
    rig->logged++;
    if (!rig->dating_all)
        make_events_before(rig, cycle.number + 1, true);
    if (rig->on_access)
        rig->on_access(rig, &access);
}

uint8_t rig_read(void *user, uint16_t address, m6x09_cycle cycle)
{
    test_rig *rig = user;
    note_access(rig, address, cycle);
    return rig->memory[address ^ rig->scatter];
}

void rig_write(void *user, uint16_t address, uint8_t value, m6x09_cycle cycle)
{
    test_rig *rig = user;
    rig->memory[address ^ rig->scatter] = value;
    note_access(rig, address, cycle);
}

static m6x09_cycle current_cycle(const test_rig *rig)
{
    return (m6x09_cycle){m6x09_cpu_cycles(rig->cpu), m6x09_cpu_cycle_kind(rig->cpu),
                         m6x09_cpu_signals(rig->cpu)};
}

static uint8_t read_callback(void *user, uint16_t address)
{
    return rig_read(user, address, current_cycle(user));
}

static void write_callback(void *user, uint16_t address, uint8_t value)
{
    rig_write(user, address, value, current_cycle(user));
}

static void free_cpu(test_rig *rig)
{
    if (rig->cpu && rig_forbids_mapped_engine &&
        m6x09_cpu_engine_cycles(rig->cpu, M6X09_ENGINE_MAPPED))
        require_ok(M6X09_ERROR_STATE);
    m6x09_cpu_free(rig->cpu);
}

void rig_replace_cpu(test_rig *rig)
{
    free_cpu(rig);
    rig->cpu = m6x09_cpu_new(rig->model);
    require_ok(rig->cpu ? M6X09_OK : M6X09_ERROR_MEMORY);
    m6x09_cpu_set_bus(rig->cpu, read_callback, write_callback, rig);
    rig_set_option(rig, M6X09_OPTION_MAPPED_ENGINE, !rig_forbids_mapped_engine);
}

void rig_renew(test_rig *rig, m6x09_model model, engine_kind engine)
{
    free_cpu(rig);
    rig->model = model;
    rig->cpu = NULL;
    rig->event_count = rig->next_event = 0;
    rig->dating_all = rig->ticking = false;
    rig->scatter = 0;
    rig->on_access = NULL;
    if (engine == ENGINE_INLINE) {
        inline_engines[model]->init(&rig->core, rig);
    } else {
        rig_replace_cpu(rig);
    }
    if (engine == ENGINE_MAPPED)
        require_ok(m6x09_cpu_map(rig->cpu, 0, 0x10000, rig->memory, M6X09_READ | M6X09_WRITE));
    rig_reset(rig);
    rig->logged = 0;
}

test_rig *rig_new(m6x09_model model, engine_kind engine)
{
    test_rig *rig = calloc(1, sizeof *rig);
    if (!rig)
        abort();
    rig_renew(rig, model, engine);
    return rig;
}

void rig_free(test_rig *rig)
{
    free_cpu(rig);
    free(rig);
}

void rig_load(test_rig *rig, uint16_t address, const char *hex)
{
    for (char *end; *hex; hex = end) {
        rig->memory[address++] = (uint8_t)strtoul(hex, &end, 16);
        require_ok(end == hex ? M6X09_ERROR_FORMAT : M6X09_OK);
    }
}

test_rig *rig_with_program(m6x09_model model, engine_kind engine, uint16_t address, const char *hex)
{
    test_rig *rig = rig_new(model, engine);
    rig_load(rig, address, hex);
    rig_set(rig, M6X09_REG_PC, address);
    rig_set(rig, M6X09_REG_CC, 0);
    if (!x09_is_6805(model))
        rig_set(rig, M6X09_REG_S, 0x8000);
    return rig;
}

void rig_reset(test_rig *rig)
{
    if (rig->cpu)
        m6x09_cpu_reset(rig->cpu);
    else
        inline_engines[rig->model]->reset(&rig->core);
}

m6x09_stop rig_step(test_rig *rig)
{
    m6x09_stop stop =
        rig->cpu ? m6x09_cpu_step(rig->cpu) : inline_engines[rig->model]->step(&rig->core);
    if (stop != M6X09_STOP_NESTED)
        make_events_before(rig, rig_cycles(rig), false);
    return stop;
}

uint64_t rig_timed_step(test_rig *rig)
{
    uint64_t start = rig_cycles(rig);
    rig_step(rig);
    return rig_cycles(rig) - start;
}

m6x09_stop rig_tick(test_rig *rig)
{
    uint64_t start = rig_cycles(rig);
    m6x09_stop stop = m6x09_cpu_tick(rig->cpu);
    uint64_t passed = rig_cycles(rig) - start;
    require_ok(passed == 1 || (!passed && stop != M6X09_STOP_BUDGET) ? M6X09_OK
                                                                     : M6X09_ERROR_STATE);
    make_events_before(rig, rig_cycles(rig), false);
    return stop;
}

m6x09_stop rig_run(test_rig *rig, uint64_t cycles)
{
    uint64_t end = rig_cycles(rig) + cycles;
    m6x09_stop stop = M6X09_STOP_BUDGET;
    while (rig->ticking && stop == M6X09_STOP_BUDGET && rig_cycles(rig) < end)
        stop = rig_tick(rig);
    while (stop == M6X09_STOP_BUDGET && rig_cycles(rig) < end) {
        uint64_t until = end;
        if (rig->next_event < rig->event_count && rig->events[rig->next_event].cycle < end)
            until = rig->events[rig->next_event].cycle + 1;
        uint64_t slice = until - rig_cycles(rig);
        stop = rig->cpu ? m6x09_cpu_run(rig->cpu, slice)
                        : inline_engines[rig->model]->run(&rig->core, slice);
        make_events_before(rig, rig_cycles(rig), false);
    }
    return stop;
}

void rig_stop(test_rig *rig)
{
    if (rig->cpu)
        m6x09_cpu_stop(rig->cpu);
    else
        m6x09_core_stop(&rig->core);
}

uint64_t rig_cycles(const test_rig *rig)
{
    return rig->cpu ? m6x09_cpu_cycles(rig->cpu) : rig->core.cycles;
}

m6x09_state rig_state(const test_rig *rig)
{
    return rig->cpu ? m6x09_cpu_state(rig->cpu) : m6x09_core_state(&rig->core);
}

uint32_t rig_get(const test_rig *rig, m6x09_reg reg)
{
    return rig->cpu ? m6x09_cpu_get_reg(rig->cpu, reg) : m6x09_core_get_reg(&rig->core, reg);
}

void rig_set(test_rig *rig, m6x09_reg reg, uint32_t value)
{
    require_ok(rig->cpu ? m6x09_cpu_set_reg(rig->cpu, reg, value)
                        : m6x09_core_set_reg(&rig->core, reg, value));
}

void rig_set_line(test_rig *rig, m6x09_line line, bool asserted)
{
    require_ok(rig->cpu ? m6x09_cpu_set_line(rig->cpu, line, asserted)
                        : m6x09_core_set_line(&rig->core, line, asserted));
}

void rig_set_option(test_rig *rig, m6x09_option option, unsigned value)
{
    require_ok(rig->cpu ? m6x09_cpu_set_option(rig->cpu, option, value)
                        : m6x09_core_set_option(&rig->core, option, value));
}

void rig_schedule(test_rig *rig, uint64_t delay, m6x09_line line, bool asserted)
{
    require_ok(rig->event_count < MAX_EVENTS ? M6X09_OK : M6X09_ERROR_LIMIT);
    rig->events[rig->event_count++] = (line_event){rig_cycles(rig) + delay, line, asserted};
}
