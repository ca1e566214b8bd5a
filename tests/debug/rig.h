/* A CPU with RAM throughout, a program assembled into it, and a debugger. */
#ifndef TESTS_DEBUG_RIG_H
#define TESTS_DEBUG_RIG_H

#include "support/support.h"
#include <6x09/6x09.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PLENTY = 1 << 24, /* of cycles, or of bytes for a history */
    MAX_OUTPUT = 1 << 16
};

typedef struct rig {
    m6x09_cpu *cpu;
    m6x09_debugger *debugger;
    m6x09_symbols *symbols;
    uint8_t memory[0x10000];
    char output[MAX_OUTPUT]; /* of collect() */
    size_t output_size;
} rig;

/* Check runs each test in a process of its own. */
extern rig the;

#define OK(call) ck_assert_int_eq(call, M6X09_OK)

/* The program starts at $100, and PC is there. A 6809's S is $8000. */
void load(m6x09_model model, const char *source);

/* The same for the banked machine of banks.c, with its calls and its history followed. */
void load_tasks(void);
void unload(void);

/* The value of an expression, which may name the program's labels. */
int64_t value_of(const char *expression);
uint16_t address_of(const char *expression);
#define assert_true(expression) \
    ck_assert_msg(value_of(expression), "%s, with pc=%04X", expression, address_of("pc"))

unsigned break_at(const char *expression);
unsigned watch(const char *expression, unsigned access);
void record(void);

/* Pursues a motion to its end, in short runs. */
m6x09_reason move(m6x09_motion motion);
m6x09_reason move_times(m6x09_motion motion, uint64_t count, const m6x09_symbols *lines);
m6x09_reason finish_motion(void);
m6x09_report report(void);
size_t call_depth(void);

/* Makes a motion, which must end for that reason at that address. */
#define assert_move(motion, reason, where)                     \
    do {                                                       \
        ck_assert_int_eq(move(motion), M6X09_REASON_##reason); \
        assert_true("pc == " where);                           \
    } while (0)

m6x09_sink_fn collect, refuse_output;
void assert_output_has(const char *text);

/* A case whose tests each call load(). */
TCase *rig_case(const char *name);

TCase *expression_case(void);
TCase *breakpoint_case(void);
TCase *step_case(void);
TCase *history_case(void);
TCase *bank_case(void);
TCase *command_case(void);
TCase *inspect_case(void);
TCase *machine_case(void);
TCase *observer_case(void);
TCase *protocol_case(void);

#endif
