/* The inside of the translator. docs/translator.md explains the design.
 *
 * Translated code never calls the host. An instruction makes all its tests before it changes
 * anything, and if one fails the code leaves, and the interpreter runs that instruction. */
#ifndef M6X09_CPU_TRANSLATE_TRANSLATOR_H
#define M6X09_CPU_TRANSLATE_TRANSLATOR_H

#include "cpu/cpu.h"
#include "cpu/translate/decode.h"

enum {
    GUEST_PAGE_SIZE = 1 << PAGE_BITS_6809,
    GUEST_PAGES = 0x10000 / GUEST_PAGE_SIZE,

    /* The cache is emptied when any of these runs out. */
    CODE_SIZE = 8 << 20,
    MAX_BLOCKS = 16384,
    MAX_LINKS = 65535,
    MAX_SOURCES = 1024,

    /* Of one block */
    MAX_BLOCK_LENGTH = 32, /* in instructions */
    MAX_BLOCK_PAGES = 4,
    MAX_BLOCK_CODE = 32 << 10
};

/* A key is an address and a way to go on from it. */
enum {
    KEY_WHOLE = 0,           /* by a block that tests the budget once, for all its instructions */
    KEY_CAREFUL = 0x10000,   /* by one that tests it before each */
    KEY_INTERPRET = 0x20000, /* by the interpreter */
    BLOCK_KEYS = KEY_INTERPRET
};

/* A page's base is the host's address of its memory less the guest's. These tables hold bases, and
 * are filled as they are needed. 0 sends the code to x09_grant_access(). */
typedef enum base_table {
    BASES_TO_READ,
    BASES_TO_WRITE, /* of pages that are read from the same memory, and hold no translated code */
    BASES_OF_MARKS, /* for those that do hold some: where their source's marks are */
    BASES_TO_CALL,  /* of pages with no hook on calls or returns */
    BASE_TABLE_COUNT
} base_table;

/* What x09_grant_access() is asked: M6X09_READ, M6X09_WRITE or both, plus a size; or REQUEST_CALL
 */
enum {
    REQUEST_CALL = 4,
    REQUEST_DEAD_CYCLE = 8, /* at the byte after the last */
    REQUEST_SIZE = 16       /* times the number of bytes */
};

/* What is known of a byte of the host's memory */
enum {
    BYTE_IS_CODE = 1,      /* a block depends on its value */
    BYTE_IS_STORED_TO = 2, /* by a block that makes no test, so it may never be code */
    BYTE_REWRITTEN = 4,    /* it changed while it was code */
    BYTE_REWRITTEN_AGAIN = 8
};

/* A page's worth of the host's memory. Mirrors share one, and no two overlap. */
typedef struct source_page {
    const uint8_t *memory;
    bool has_code;
    size_t first_block; /* no earlier one depends on it */
    uint8_t marks[GUEST_PAGE_SIZE];
    uint8_t translated[GUEST_PAGE_SIZE]; /* the values of the bytes that are code */
} source_page;

enum {
    ANY_DP = -1
};

/* What a block assumes, besides the values of its bytes */
typedef struct block_guards {
    uintptr_t bases[MAX_BLOCK_PAGES];
    uint8_t pages[MAX_BLOCK_PAGES];
    uint8_t page_count; /* 0 once the block has been dropped */
    bool native;
    int16_t dp;
} block_guards;

/* Blocks with one key are versions of each other, for different banks, modes or direct pages. */
typedef struct code_block {
    /* The epoch in which it last checked its guards and bytes, plus the budget that it needs. */
    int64_t stamp;
    code_offset fallback; /* where to go if that check fails: the entry of `older`, or out */
    code_offset entry;
    block_guards guards;
    uint32_t key;
    uint16_t older; /* blocks and links are numbered from 1, and 0 is none */
} code_block;

/* A branch from one block to the newest with some key */
typedef struct block_link {
    code_offset site;
    uint32_t key;
    uint16_t next; /* with that key */
} block_link;

typedef struct key_record {
    uint16_t newest_block;
    uint16_t first_link;
    uint16_t misses;
} key_record;

typedef struct page_history {
    const uint8_t *read, *write; /* as last seen in the CPU's tables */
    bool pinned;                 /* some block reaches that memory without looking it up */
    bool banked;                 /* it has been remapped, so no block may */
    bool held_code;              /* in its memory for writing */
} page_history;

/* Pinned pages that follow each other in the host's memory. One comparison finds an address in
 * them, which is quicker than a table. */
typedef struct flat_range {
    uintptr_t base;
    unsigned start, size; /* both 0 if there is none */
} flat_range;

/* R_FRAME points to this. */
typedef struct translator {
    uint32_t key;  /* where translated code is to start, and then where it stopped */
    uint32_t last; /* the address of the last instruction, plus the 6809's residue << 16 */

    /* It falls by ONE_EPOCH whenever anything but translated code may have changed memory or the
     * map. R_BUDGET is this plus the cycles left, so one comparison with a stamp tests both. */
    int64_t epoch;

    translated_fn *enter;
    int64_t credit, savings; /* see translator.c */
    uint32_t next_rest;

    m6x09_cpu *cpu;
    bool dead_cycles_heard, flow_hooked; /* as all the blocks assume */
    bool refused;                        /* by the system, so nothing more may run */
    uintptr_t bases[BASE_TABLE_COUNT][GUEST_PAGES];
    uint32_t daa_results[DAA_CASES]; /* all 0 until a block needs them */
    interpreter_probe probe;

    /* pages.c */
    page_history pages[GUEST_PAGES];
    bool watched[GUEST_PAGES]; /* false if a change to the page's mapping would not matter */
    flat_range flat_to_read, flat_to_write;
    bool code_in_flat_range; /* so the cache must be emptied before anything runs */
    unsigned flat_ranges_lost;

    /* sources.c */
    uint16_t source_index[2 * MAX_SOURCES];
    size_t source_count;
    source_page sources[MAX_SOURCES + 1];

    /* cache.c */
    emitter out;
    code_offset helper, first_block;
    code_offset writable_from; /* while blocks are being written; else CODE_SIZE */
    size_t block_count, link_count;
    code_offset entries[BLOCK_KEYS]; /* of the newest blocks; the way out is at offset 0 */
    key_record keys[BLOCK_KEYS];
    code_block blocks[MAX_BLOCKS + 1];
    block_link links[MAX_LINKS + 1];
} translator;

#define ONE_EPOCH (INT64_C(1) << 32)
#define FIRST_EPOCH (INT64_C(1) << 62)
#define NEVER_CHECKED INT64_MAX

static inline uintptr_t base_of(const uint8_t *memory, unsigned page)
{
    return memory ? (uintptr_t)memory - page * GUEST_PAGE_SIZE : 0;
}

static inline const uint8_t *memory_at(uintptr_t base, unsigned address)
{
    return (const uint8_t *)(base + address);
}

static inline uintptr_t base_of_code(const m6x09_cpu *cpu, unsigned page)
{
    return base_of(cpu->map.read[page], page);
}

static inline bool pages_overlap(const uint8_t *one, const uint8_t *other)
{
    return (uintptr_t)one - (uintptr_t)other + GUEST_PAGE_SIZE - 1 < 2 * GUEST_PAGE_SIZE - 1;
}

static inline bool is_in_flat_range(const flat_range *range, unsigned address)
{
    return address - range->start < range->size;
}

/* pages.c */

/* Brings the tables up to date with the CPU's map, hooks and options. */
void x09_follow_changes(translator *self);

/* The base for an access that nobody would see and that changes no code; else 0. */
helper_fn x09_grant_access;

/* The base for such an access, if it will serve until the cache is next emptied; else 0. */
uintptr_t x09_pin(translator *self, unsigned address, unsigned size, unsigned access);

void x09_release_pins(translator *self);

/* For an empty cache, once its first block has been planned. */
void x09_choose_flat_ranges(translator *self);

/* Sends stores to a source's memory the slow way, since it now holds code. */
void x09_guard_code(translator *self, const uint8_t *memory);

/* sources.c */

/* NULL if there is none. `overlaps` then says whether some other has part of this memory. */
source_page *x09_find_source(translator *self, const uint8_t *memory, bool *overlaps);

/* Finds or makes one. NULL if it would overlap another. */
source_page *x09_claim_source(translator *self, const uint8_t *memory);

void x09_mark_as_code(translator *self, source_page *source, unsigned offset);

/* Drops the blocks of a guest's page if any of their code now has an execute hook. */
void x09_review_hooks(translator *self, unsigned page);

/* Drops the page's blocks if any of its code has changed. */
void x09_review_source(translator *self, source_page *source);

/* The same, for a store that is about to be made. True if it has dropped them. */
bool x09_review_store(translator *self, source_page *source, unsigned offset, unsigned size);

void x09_clear_source_pages(translator *self);

/* plan.c */

typedef struct byte_span {
    uint16_t address, length; /* within one page */
} byte_span;

typedef struct block_plan {
    uint32_t key;
    guest_instruction instructions[MAX_BLOCK_LENGTH];
    size_t length;
    uint32_t next_key; /* unless the last instruction is a computed jump */
    block_guards guards;
    byte_span spans[2 * (MAX_BLOCK_LENGTH + 1)]; /* the bytes that it depends on */
    size_t span_count;
} block_plan;

static inline bool ends_in_computed_jump(const block_plan *plan)
{
    return plan->length && is_computed_jump(&plan->instructions[plan->length - 1]);
}

typedef struct plan_options {
    bool is_entry; /* a run has merely started here, so the block ends at its first jump */
    bool any_dp;
} plan_options;

/* False if there can be no block with this key. */
bool x09_plan_block(translator *self, block_plan *plan, uint32_t key, plan_options options);

/* generate.c */

/* The code that all blocks share: the ways in and out, and the way to x09_grant_access(). Returns
 * the way in. */
code_offset x09_generate_gateways(translator *owner);
void x09_generate_block(translator *owner, const block_plan *plan, code_block *block);

/* cache.c */

m6x09_status x09_open_cache(translator *self);
void x09_close_cache(translator *self);
void x09_empty_cache(translator *self);

/* Makes a block, and those that it leads to if they have been missed `warm` times. Returns the
 * count of blocks and instructions together, which is 0 if there can be no such block. */
size_t x09_translate_from(translator *self, uint32_t key, bool is_entry, unsigned warm);

/* Has a branch aimed at each block that is made for a key from now on. */
void x09_add_link(translator *self, code_offset site, uint32_t key);

void x09_drop_blocks(translator *self, const source_page *source);

#endif
