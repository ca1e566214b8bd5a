/* One machine, flat RAM with scheduled line changes, on any of the engines. */
#ifndef TESTS_CPU_RIG_H
#define TESTS_CPU_RIG_H

#include "support/basics.h"
#include <6x09/6x09.h>
#include <6x09/core/clock.h>

typedef enum engine_kind {
    ENGINE_CALLBACK,
    ENGINE_MAPPED,
    ENGINE_INLINE,
    ENGINE_COUNT
} engine_kind;

enum {
    MODEL_COUNT = 5,
    MAX_LOGGED = 7168,
    MAX_EVENTS = 64
};

typedef struct bus_access {
    uint64_t cycle;
    uint16_t address;
    uint8_t value;
    m6x09_cycle_kind kind;
    unsigned signals;
} bus_access;

typedef struct line_event {
    uint64_t cycle;
    m6x09_line line;
    bool asserted;
} line_event;

typedef struct inline_engine {
    void (*init)(m6x09_core *core, void *rig);
    void (*reset)(m6x09_core *core);
    m6x09_stop (*run)(m6x09_core *core, uint64_t cycles);
    m6x09_stop (*step)(m6x09_core *core);
} inline_engine;

extern const inline_engine inline_mc6809, inline_hd6309, inline_m6805, inline_m146805,
    inline_m68hc05;

typedef struct test_rig {
    m6x09_model model;
    m6x09_cpu *cpu; /* NULL on the inline engine */
    m6x09_core core;
    uint8_t memory[0x10000];
    uint16_t scatter; /* an address is exclusive-ored with this to give its place in `memory` */
    bool ticking;     /* runs are made of ticks */

    /* In order of cycle. Each is made from its cycle's callback, or else dated back afterwards. */
    line_event events[MAX_EVENTS];
    size_t event_count;
    size_t next_event;
    bool dating_all; /* never from a callback */

    bus_access log[MAX_LOGGED];
    size_t logged; /* goes on counting when the log is full */

    void (*on_access)(struct test_rig *rig, const bus_access *access);
    void *user;
} test_rig;

extern const char *const engine_names[ENGINE_COUNT];

/* While set, every rig has the mapped engine switched off, and checks that it ran no cycle. */
extern bool rig_forbids_mapped_engine;

test_rig *rig_new(m6x09_model model, engine_kind engine);
void rig_free(test_rig *rig);

/* Makes the rig as new, with a CPU that has been reset and an empty log, but keeps its memory. */
void rig_renew(test_rig *rig, m6x09_model model, engine_kind engine);

/* Swaps the CPU for a new one, with the callbacks and nothing mapped. */
void rig_replace_cpu(test_rig *rig);

/* Puts bytes written as hex at an address. */
void rig_load(test_rig *rig, uint16_t address, const char *hex);

/* A rig with PC at a program, and on a 6809 with S at 8000 and no interrupt masked. */
test_rig *rig_with_program(m6x09_model model, engine_kind engine, uint16_t address,
                           const char *hex);

void rig_reset(test_rig *rig);
m6x09_stop rig_step(test_rig *rig);
m6x09_stop rig_tick(test_rig *rig);
m6x09_stop rig_run(test_rig *rig, uint64_t cycles);
void rig_stop(test_rig *rig);
uint64_t rig_cycles(const test_rig *rig);
m6x09_state rig_state(const test_rig *rig);
uint32_t rig_get(const test_rig *rig, m6x09_reg reg);
void rig_set(test_rig *rig, m6x09_reg reg, uint32_t value);
void rig_set_line(test_rig *rig, m6x09_line line, bool asserted);
void rig_set_option(test_rig *rig, m6x09_option option, unsigned value);

/* Adds a change `delay` cycles from now, after those already scheduled. */
void rig_schedule(test_rig *rig, uint64_t delay, m6x09_line line, bool asserted);

/* The cycles that one step takes. */
uint64_t rig_timed_step(test_rig *rig);

/* The bus, as every engine calls it. */
uint8_t rig_read(void *user, uint16_t address, m6x09_cycle cycle);
void rig_write(void *user, uint16_t address, uint8_t value, m6x09_cycle cycle);

#endif
