/* Telling what each byte of an image is.
 *
 * flow.c follows control from what is known to start code, and what it finds is firm. guess.c
 * divides the rest into code, text, addresses and bytes, by the reading that likelihood.c finds
 * cheapest to describe. tables.c looks among those guesses for what firm code points to, which
 * gives flow.c more to follow.
 */
#ifndef M6X09_DISASM_SURVEY_H
#define M6X09_DISASM_SURVEY_H

#include "disasm/hints.h"
#include "disasm/instruction.h"
#include "disasm/opcodes.h"

/* Costs and evidence are in sixteenths of a bit. */
#define BITS(count) ((int)((count)*16))

enum {
    MIN_FILL = 32
};

typedef enum x09_cell_kind {
    CELL_UNKNOWN,
    CELL_CODE,    /* the first byte of an instruction */
    CELL_POINTER, /* the first byte of a word that holds an address, less `base` */
    CELL_WORD,    /* the first byte of any other */
    CELL_INSIDE,  /* a later byte of one of those three */
    CELL_BYTE,
    CELL_TEXT
} x09_cell_kind;

/* How code or a table uses an address, as bits. */
enum x09_mark {
    MARK_TARGET = 0x01,   /* control goes there */
    MARK_TAKEN = 0x02,    /* it is put in a register or a table */
    MARK_ACCESSED = 0x04, /* it is read or written */
    MARK_DISPATCH = 0x08, /* a computed jump follows soon after one of those two */
    MARK_HEAD = 0x10,     /* an item starts here that the one before does not run into */
    MARKS_OF_DATA = MARK_TAKEN | MARK_ACCESSED
};

/* A byte whose purpose is known, so that it gets a line and a remark of its own. */
typedef enum x09_role {
    ROLE_NONE,
    ROLE_ARGUMENT, /* after a software interrupt */
    ROLE_FILL,
    ROLE_SYNC, /* from here on, the fields of an OS-9 module */
    ROLE_SIZE,
    ROLE_NAME_OFFSET,
    ROLE_TYPE,
    ROLE_ATTRIBUTES,
    ROLE_PARITY,
    ROLE_ENTRY_OFFSET,
    ROLE_STORAGE,
    ROLE_MANAGER_OFFSET,
    ROLE_DRIVER_OFFSET,
    ROLE_MODE,
    ROLE_PORT,
    ROLE_MANAGER,
    ROLE_DRIVER,
    ROLE_NAME,
    ROLE_EDITION,
    ROLE_CRC
} x09_role;

/* The instruction that would start at an address. */
typedef struct x09_decoded {
    const x09_opcode *row; /* NULL if it is illegal or incomplete */
    int32_t target;
    int32_t reference;
    int32_t number; /* an immediate value or an offset that may be an address */
    uint16_t opcode;
    int8_t pointer; /* the register that an indexed operand uses, or NO_REGISTER */
    uint8_t length;
    uint8_t validity;
    uint8_t flow;
    bool exact;
    bool ends; /* control never goes on after it */
} x09_decoded;

typedef struct x09_cell {
    x09_decoded decoded;
    uint16_t base; /* of a pointer, or the module of a field */
    uint8_t byte;
    uint8_t kind;
    uint8_t role;
    uint8_t marks;         /* made by what is firm */
    uint8_t guessed_marks; /* made by the last guesses */
    bool is_set;
    bool is_firm;
    bool is_data; /* of a kind still to be guessed */
    bool in_module;
    bool is_pending;
} x09_cell;

typedef struct x09_likelihood {
    int16_t opcode[OPCODE_SLOTS];
    int16_t postbyte[256];
    int16_t direct[256];
    int16_t page[256];
    int16_t in_image; /* the evidence that a word is an address, if it points into the image */
} x09_likelihood;

/* What the bytes after SWI, SWI2 or SWI3 have shown. */
typedef struct x09_software_interrupt {
    int evidence; /* that one byte of argument follows */
    bool is_settled;
    bool took_none, took_one;
} x09_software_interrupt;

enum {
    SOFTWARE_INTERRUPTS = 3,
    GUESS_STATES = 7
};

typedef struct x09_survey {
    m6x09_model model;
    const m6x09_image *image;
    const m6x09_symbols *symbols;
    const m6x09_hints *hints;

    uint32_t first, end;  /* of the set bytes */
    uint32_t vectors_end; /* 0 if there are no vectors */
    bool has_start;
    bool is_fragment; /* too short to judge, so it is listed as instructions from end to end */
    bool is_os9;
    bool trusts_reads;
    x09_software_interrupt interrupts[SOFTWARE_INTERRUPTS];
    x09_likelihood costs;

    x09_cell cells[ADDRESS_COUNT + 1]; /* the last stands for every address that is none */
    uint16_t pending[ADDRESS_COUNT];   /* starts to follow */
    uint16_t calls[ADDRESS_COUNT];     /* whose return is still to be followed */
    size_t pending_count, call_count;
    uint8_t choices[ADDRESS_COUNT][GUESS_STATES];
} x09_survey;

static inline uint32_t cell_index(int64_t address)
{
    return address >= 0 && address < ADDRESS_COUNT ? (uint32_t)address : ADDRESS_COUNT;
}

/* As const as the survey is. */
#define CELL(survey, address) (&(survey)->cells[cell_index(address)])

static inline bool is_firm_code(const x09_cell *cell)
{
    return cell->is_firm && cell->kind == CELL_CODE;
}

static inline bool is_open(const x09_cell *cell)
{
    return cell->is_set && !cell->is_firm;
}

static inline uint16_t word_at(const x09_survey *survey, uint32_t address)
{
    return (uint16_t)(CELL(survey, address)->byte << 8 | CELL(survey, address + 1)->byte);
}

static inline uint16_t pointer_at(const x09_survey *survey, uint32_t address)
{
    return (uint16_t)(word_at(survey, address) + CELL(survey, address)->base);
}

/* survey.c */

/* Fills in a zeroed survey that has its model, image, symbols and hints. */
void x09_survey_image(x09_survey *survey);

x09_setting x09_setting_at(const x09_survey *survey, uint32_t address);
void x09_decode_surveyed(const x09_survey *survey, uint32_t address,
                         m6x09_instruction *instruction);

/* Makes one byte firm, or a word. */
void x09_fix_byte(x09_survey *survey, uint32_t address, x09_cell_kind kind, x09_role role);
void x09_fix_word(x09_survey *survey, uint32_t address, x09_cell_kind kind, uint16_t base);

/* A label of the user's or of the symbols. */
bool x09_has_given_label(const x09_survey *survey, uint32_t address);

/* flow.c */

/* Notes that control arrives at an address, for x09_follow_flow() to go on from. */
void x09_reach(x09_survey *survey, int32_t address);
void x09_reach_unmarked(x09_survey *survey, uint32_t address); /* nothing names the address */
void x09_follow_flow(x09_survey *survey);

/* Marks the addresses that an instruction uses, firmly if it is firm. */
void x09_mark_uses(x09_survey *survey, uint32_t address);

/* The bytes of argument that follow an instruction wherever it stands. */
unsigned x09_argument_size(const x09_survey *survey, const x09_decoded *instruction);

/* Whether the instructions at an address just fill the operand of one that starts a byte before, so
 * that it could be there to skip them, as CMPX # often is. */
bool x09_is_skipped(const x09_survey *survey, uint32_t address);

/* likelihood.c */

/* Fits the costs to the code found so far. */
void x09_learn_costs(x09_survey *survey);

int x09_instruction_cost(const x09_survey *survey, uint32_t address);
int x09_byte_cost(const x09_survey *survey, uint32_t address);
int x09_character_cost(const x09_survey *survey, uint32_t address); /* -1 if it is none */

/* How much cheaper than as random bytes the code from an address is, as far as `limit`. */
int x09_code_evidence(const x09_survey *survey, uint32_t address, uint32_t limit);

/* How much likelier a table is to hold this address than a number is to hit it. */
int x09_target_evidence(const x09_survey *survey, uint16_t target, bool is_absolute);

/* guess.c */

void x09_guess(x09_survey *survey);

/* tables.c */

/* False if nothing more became firm. */
bool x09_find_tables(x09_survey *survey);

/* modules.c */

void x09_find_modules(x09_survey *survey);

/* NULL if OS-9 has no such call. */
const char *x09_os9_call_name(unsigned code);

/* What a field of a module is, for a comment. */
void x09_describe_field(const x09_survey *survey, uint32_t address, char *text, size_t size);

#endif
