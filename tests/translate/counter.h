/* A 6809 in a loop that adds a constant to D, so that arithmetic gives its result. */
#ifndef TESTS_TRANSLATE_COUNTER_H
#define TESTS_TRANSLATE_COUNTER_H

#include <6x09/6x09.h>

enum {
    COUNTER_LOOP_CYCLES = 4 + 3,                  /* ADDD, BRA */
    LOOPS_TO_GAIN = 4000000 / COUNTER_LOOP_CYCLES /* before M6X09_OPTION_AUTO_TRANSLATE acts */
};

/* Writes the loop at an address, and starts it with D at 0. */
void start_counting(m6x09_cpu *cpu, uint16_t address, uint8_t step);

/* Runs it so many times round. False if D or the time is then wrong. */
bool counts_rightly(m6x09_cpu *cpu, uint8_t step, uint32_t loops);

uint64_t translated_cycles(const m6x09_cpu *cpu);

#endif
