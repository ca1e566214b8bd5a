/* Random cases of one instruction each, with the bus cycles that our CPU makes for them. */
#ifndef TOOLS_VECTORS_CASES_H
#define TOOLS_VECTORS_CASES_H

#include "report.h"

#include <6x09/disasm.h>
#include <stdio.h>

enum {
    MAX_CASE_REGISTERS = 16,
    MAX_CASE_CYCLES = 64, /* the longest instruction, DIVQ, takes up to 45 */
    OPCODE_LIMIT = 0x1200 /* above the last that has a prefix */
};

typedef struct case_byte {
    uint16_t address;
    uint8_t initial;
    uint8_t final;
} case_byte;

typedef struct case_cycle {
    uint16_t address;
    uint8_t value;
    bool is_write;
} case_cycle;

typedef struct test_case {
    m6x09_instruction instruction;
    size_t register_count;
    m6x09_reg registers[MAX_CASE_REGISTERS];
    uint32_t initial[MAX_CASE_REGISTERS];
    uint32_t final[MAX_CASE_REGISTERS];
    size_t byte_count;
    case_byte ram[MAX_CASE_CYCLES + M6X09_MAX_INSTRUCTION_LENGTH];
    size_t cycle_count;
    case_cycle cycles[MAX_CASE_CYCLES];
} test_case;

typedef struct generator {
    m6x09_cpu *cpu;
    uint64_t seed;
    bool is_native;
    bool has_undefined; /* opcodes and postbytes that the manual lacks */

    /* The rest is its own. */
    uint8_t after_reset[1024]; /* a snapshot, so that no case depends on the one before */
    size_t snapshot_size;
    uint64_t random;
    bool has_related_bytes; /* the current case is made from `base` */
    uint8_t base;
    test_case current;
} generator;

/* Takes over the CPU's bus. The generator must not move afterwards. */
outcome start_generator(generator *self);

/* An opcode includes its prefix, as in 0x108E. */
bool has_opcode(const generator *self, unsigned opcode);

/* A case depends only on the settings, the opcode and its number. It lasts until the next. */
outcome make_case(generator *self, unsigned opcode, uint64_t number);

/* json.c: one case, as an object on one line. */
void write_case(FILE *stream, const test_case *made);

#endif
