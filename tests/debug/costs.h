/* The benchmark's table of how the debugger's costs grow. */
#ifndef TESTS_DEBUG_COSTS_H
#define TESTS_DEBUG_COSTS_H

void print_costs(void);

#endif
