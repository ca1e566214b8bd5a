/* What a profile has counted, for the writers of its two formats. */
#ifndef M6X09_DEBUG_PROFILE_H
#define M6X09_DEBUG_PROFILE_H

#include "calls.h"
#include <6x09/profile.h>

typedef struct tally {
    uint64_t count;
    uint64_t cycles;
    /* Where control went from here. Two are enough for a branch. */
    uint64_t went[2];
    uint16_t successor[2];

    /* An instruction in a region is counted twice: by its location and by its address. */
    uint16_t address;        /* at which it last ran */
    bool is_shared;          /* of an address: several locations have run there */
    m6x09_location last_ran; /* of an address */
    uint32_t slot;           /* where its cost probably is, which spares a search */
} tally;

/* Cycles spent at a location on behalf of a routine: in its instruction, or in what that called. */
typedef struct cost {
    m6x09_location routine;
    m6x09_location location;
    m6x09_location callee; /* or NO_LOCATION */
    uint64_t calls;
    uint64_t cycles; /* 0 in a free slot of the table, as is `calls` */
} cost;

struct m6x09_profile {
    m6x09_cpu *cpu;
    m6x09_hook *hook; /* NULL once it has ended */
    uint64_t end;     /* the last cycle that then counts */
    bool incomplete;  /* memory ran out */

    m6x09_location root;     /* stands for the routine that nothing called */
    m6x09_location location; /* that the cycles from `since` on are spent at, or NO_LOCATION */
    tally *current[2];       /* its tallies: by address, and by location if it is in a region */
    uint64_t since;
    bool in_instruction;   /* it has yet to be given its successor */
    uint64_t repeats;      /* how often it has jumped to itself */
    uint64_t first_repeat; /* the cycle */
    uint64_t last_repeat;

    cost *costs; /* a hash table */
    size_t cost_count;
    size_t capacity;

    x09_sparse tallies;
    x09_sparse_page recent[2]; /* of those, by address and by location: spares a search */
    call_stack calls;
};

/* All zeros if nothing ran there. */
tally x09_profile_tally(const m6x09_profile *profile, m6x09_location location);

/* All costs, with those of the instruction and the calls in progress, in no order and not merged.
 * The caller frees them. NULL if there is no memory, or was none while counting. */
cost *x09_profile_costs(const m6x09_profile *profile, size_t *count);

#endif
