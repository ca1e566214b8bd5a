/* What the parts of the assembler share.
 *
 * Every pass reads the whole source and makes the whole program, taking a name that is not defined
 * yet from the pass before. The last pass is the first in which all such guesses prove right, and
 * only its bytes and messages are kept. So nothing here is special to one pass, and a statement
 * with an error carries on and keeps its size.
 */
#ifndef M6X09_ASM_ASSEMBLER_H
#define M6X09_ASM_ASSEMBLER_H

#include "asm/scan.h"
#include "common/array.h"
#include "common/output.h"
#include <6x09/asm.h>
#include <6x09/core/modes.h>

/* docs/assembler.md states these. */
enum {
    MAX_FILE_BYTES = 32 << 20, /* all files together */
    MAX_PATHS_TRIED = 4000,
    MAX_PATH_LENGTH = 4095,
    MAX_INCLUDE_DEPTH = 64,
    MAX_MACRO_DEPTH = 64,
    MAX_CONDITION_DEPTH = 256,
    MAX_EXPRESSION_DEPTH = 100,
    MAX_SCOPE_DEPTH = 32,
    MAX_SECTIONS = 32,
    MAX_ARGUMENTS = 36,
    MAX_NAME_LENGTH = 240,
    MAX_STORED_BYTES = 64 << 20, /* names and macros */
    MAX_OUTPUT_BYTES = 4 << 20,
    MAX_WORK = 64 << 20, /* in one pass; see x09_spend */
    MAX_PASSES = 1000,
    MAX_ERRORS = 10000,
    MAX_WARNINGS = 1000,
    ADDRESS_SPACE = 0x10000
};

/* What PRAGMA and OPT switch. */
enum {
    SHORTEST = 1 << 0,
    ANY_CASE = 1 << 1,
    PC_AS_PCR = 1 << 2,
    LEFT_TO_RIGHT = 1 << 3,
    UNDEFINED_IS_ZERO = 1 << 4,
    C_ESCAPES = 1 << 5,
    DROP_ZERO_SYMBOL = 1 << 6,
    DROP_ZERO_DIGIT = 1 << 7,
    TRUNCATE = 1 << 8,
    SPACED_OPERATORS = 1 << 9,
    DOTTED_OPERATORS = 1 << 10,
    DOLLAR_IS_LOCAL = 1 << 11,
    ALLOW_6309 = 1 << 12,
    ALLOW_CMOS = 1 << 13,
    LIST = 1 << 14,
    LIST_CONDITIONS = 1 << 15,
    LIST_SKIPPED = 1 << 16,
    LIST_ALL_BYTES = 1 << 17,
    LIST_CALLS = 1 << 18,
    LIST_DEFINITIONS = 1 << 19,
    LIST_EXPANSIONS = 1 << 20,
    LIST_SEQUENCE_NUMBERS = 1 << 21,
    LIST_SYMBOLS = 1 << 22,
    LIST_REFERENCES = 1 << 23,
    LIST_PAGES = 1 << 24,
    LIST_NEVER = 1 << 25 /* is never set */
};

typedef struct place {
    const char *file;
    unsigned line;
} place;

typedef struct value {
    int32_t number; /* 0 unless known */
    bool known;
    bool forward;  /* rests on a name that is defined further on */
    bool inverted; /* made with NOT, so that ~$80 counts as a byte */
} value;

/* Names in different spaces never clash. */
typedef enum name_space {
    SPACE_GLOBAL,
    SPACE_LOCAL,     /* one instance for each block */
    SPACE_REPEATED,  /* `!` and numeric labels: one instance for each definition */
    SPACE_COUNT,     /* how many of those have gone by */
    SPACE_SIZE,      /* sizeof{} */
    SPACE_OPERATION, /* macros and structures */
    SPACE_PROCEDURE,
    SPACE_SECTION /* where each one ends */
} name_space;

typedef enum symbol_kind {
    KIND_LABEL,
    KIND_CONSTANT,
    KIND_VARIABLE,
    KIND_FIELD,
    KIND_STRUCTURE,
    KIND_MACRO,          /* its first argument is \1 */
    KIND_MACRO_FROM_ZERO /* its first argument is \0 */
} symbol_kind;

typedef struct symbol {
    place place;
    span text;                  /* a macro's body, or the size of each parameter of a procedure */
    uint32_t first, last;       /* a structure's fields, as a range of run.defined */
    value value, guess;         /* `guess` is what a use ahead of the definition was given */
    uint32_t formula;           /* in run.formulas, from 1, until x09_settle_equates takes it up */
    uint32_t instance;          /* with `space` and `name`, the key */
    uint16_t base;              /* the address that those fields count from */
    uint32_t defined_in;        /* the latest pass to define it, or 0 */
    uint32_t guessed_in;        /* the latest pass to guess it */
    bool guessed_to_be_defined; /* what that guess was */
    uint8_t space, kind, length;
    char name[];
} symbol;

typedef struct name_slot {
    uint32_t hash;
    uint32_t number; /* in run.symbols, from 1; 0 in an empty slot */
} name_slot;

/* The bytes that one statement made or reserved. */
typedef struct piece {
    const char *file;
    unsigned line;
    uint32_t size;
    uint16_t address;
    bool reserved, is_data;
} piece;

/* A row of the core's opcode tables. */
typedef struct form {
    char name[7];
    uint8_t mode, chips;
    uint16_t opcode;
} form;

/* The roles of a directive. */
enum {
    PLAIN = 0,
    OWNS_LABEL = 1 << 0,  /* gives the label a meaning of its own */
    CONDITIONAL = 1 << 1, /* runs even among skipped lines */
    OPENS_MACRO = 1 << 2,
    CLOSES_MACRO = 1 << 3,
    TAKES_STRING = 1 << 4 /* between delimiters of the user's choice */
};

typedef struct directive {
    const char *name; /* NULL ends a table */
    void (*run)(m6x09_asm *as, const struct directive *self);
    int argument;
    unsigned role;
    const char *text;
} directive;

/* clang-format off */
#define DIRECTIVE(name, run, argument) {name, run, argument, PLAIN, NULL}
#define SPECIAL(role, name, run, argument) {name, run, argument, role, NULL}
#define ALIAS(name, text) {name, x09_run_alias, 0, PLAIN, text}
/* clang-format on */

/* A slot of the index of everything that can stand in the operation field. */
typedef struct operation {
    uint64_t key;
    const directive *directive;
    const form *form; /* the first with this mnemonic */
} operation;

/* A file or a macro expansion that is being read. */
typedef struct input {
    const char *at, *end;
    place place; /* in an expansion, that of the call */
    const symbol *macro;
    char *expansion;
    unsigned macro_line, argument_count;
    unsigned outer_block, outer_conditions;
} input;

typedef enum scope_kind {
    SCOPE_NAMESPACE,
    SCOPE_STRUCT,
    SCOPE_UNION,
    SCOPE_PROC
} scope_kind;

typedef struct scope {
    scope_kind kind;
    place place;
    size_t outer_prefix; /* the length of pass.prefix outside it */
    span name;           /* within pass.prefix; empty if it has none */
    uint32_t start, size;
    uint32_t outer_pc, first_field;
    bool is_template; /* an outermost STRUCT: it takes no room */
    bool has_parameters, begun;
} scope;

typedef struct condition {
    place place;
    bool taken, was_taken, had_else, first_pass_only, is_loop;
    uint32_t repeats; /* still to come */
    const char *body;
    unsigned macro_line;
} condition;

typedef struct section {
    symbol *end;
    uint32_t pc, load_offset;
} section;

typedef struct statement {
    span source; /* the line as it was written */
    span line, sequence_number, label;
    place place;
    uint32_t start;         /* the value of `*` */
    size_t first_byte;      /* in run.bytes */
    uint32_t load_address;  /* of that byte */
    value shown;            /* in the listing, for a line without bytes */
    unsigned listed_if;     /* the flags that it takes to be listed */
    unsigned depth;         /* of the expression */
    byte_buffer *agenda;    /* gains the `formula` of each name used, or is NULL */
    bool uses_passing_name; /* one that means something else at the end of the pass */
    bool uses_name, failed, tentative, spaced, in_condition, reserves, has_opcode;
} statement;

/* Starts afresh with each pass. */
typedef struct pass {
    unsigned flags;
    uint32_t pc, previous_pc, load_offset;
    int direct_page; /* -1 for none */
    int32_t entry;
    size_t work;
    unsigned errors, warnings;
    bool needs_another, overwriting, has_numbered_lines;
    unsigned block, blocks, expansions;
    unsigned input_count, macro_depth, condition_count, skipping, first_pass_only;
    unsigned scope_count, templates, section_count, section;
    struct {
        bool active;
        unsigned depth;
        symbol *macro;
        const char *start;
        place place;
    } recording;
    size_t prefix_length;
    char prefix[MAX_NAME_LENGTH + 2]; /* the names of the open scopes, each with its dot */
    uint8_t written[ADDRESS_SPACE / 8];
} pass;

/* Starts afresh with each run. */
typedef struct run {
    unsigned pass_number;
    bool succeeded, has_operations, gave_up_shortening, has_lasting_names, wants_references;
    m6x09_error first_error, fatal;
    byte_buffer messages; /* m6x09_error */
    byte_buffer files;    /* source_file; the first is the main one */
    size_t file_bytes;
    byte_buffer bytes, pieces, formulas;
    byte_buffer plain_line;
    byte_buffer symbols, defined, guessed; /* symbol pointers */
    size_t lasting_definitions;
    name_slot *slots;
    size_t slot_count;
    struct store_block *store;
    size_t stored_bytes;
} run;

enum {
    OPERATION_SLOTS = 1024,
    MAX_FORMS = 512
};

struct m6x09_asm {
    m6x09_model model;
    m6x09_dialect dialect;
    uint16_t origin;
    unsigned flags_set, flags_cleared;
    bool is_one_line;
    const m6x09_symbols *host_symbols;
    m6x09_asm_read_fn *read;
    void *read_user;
    byte_buffer folders; /* strings, one after another */

    operation operations[OPERATION_SLOTS];
    const form *next_form[MAX_FORMS]; /* with the same mnemonic */

    run run;
    pass pass;
    statement statement;
    const char *at; /* the next character of the statement */
    struct listing *listing;

    input inputs[1 + MAX_INCLUDE_DEPTH + MAX_MACRO_DEPTH];
    condition conditions[MAX_CONDITION_DEPTH];
    scope scopes[MAX_SCOPE_DEPTH];
    section sections[MAX_SECTIONS];
};

static inline bool has_flag(const m6x09_asm *as, unsigned flag)
{
    return as->pass.flags & flag;
}

static inline bool is_6805(const m6x09_asm *as)
{
    return as->model == M6X09_M6805 || as->model == M6X09_M146805;
}

static inline bool has_stopped(const m6x09_asm *as)
{
    return as->run.fatal.status != M6X09_OK;
}

static inline input *current_input(m6x09_asm *as)
{
    return &as->inputs[as->pass.input_count - 1];
}

static inline value known_value(int64_t number)
{
    return (value){.number = (int32_t)(uint32_t)number, .known = true};
}

static inline bool take(m6x09_asm *as, char c)
{
    if (*as->at != c)
        return false;
    as->at++;
    return true;
}

/* report.c. A statement reports only its first error; x09_stop ends the run. */
PRINTF_LIKE(2, 3) void x09_error(m6x09_asm *as, const char *format, ...);
PRINTF_LIKE(2, 3) void x09_warn(m6x09_asm *as, const char *format, ...);
PRINTF_LIKE(3, 4) void x09_stop(m6x09_asm *as, m6x09_status status, const char *format, ...);
void x09_error_at(m6x09_asm *as, place where, const char *message);
void x09_expected(m6x09_asm *as, const char *what);
void x09_expect_comma(m6x09_asm *as);
bool x09_spend(m6x09_asm *as, size_t work);

/* store.c. Those that take `as` stop the run when they fail. */
void x09_out_of_memory(m6x09_asm *as);
bool x09_append(m6x09_asm *as, byte_buffer *array, const void *data, size_t size);
void *x09_store(m6x09_asm *as, size_t size);
void x09_keep_text(m6x09_asm *as, span *kept, span text);
void x09_drop_run(m6x09_asm *as);

/* names.c. Those that return a symbol give NULL after an error. */
symbol *x09_intern(m6x09_asm *as, span name, name_space space, uint32_t instance);
symbol *x09_assign(m6x09_asm *as, symbol *named, symbol_kind kind, value assigned);
symbol *x09_define_in(m6x09_asm *as, span name, name_space space, symbol_kind kind, value assigned);
symbol *x09_define(m6x09_asm *as, span name, symbol_kind kind, value assigned);
void x09_define_label(m6x09_asm *as);
value x09_use(m6x09_asm *as, symbol *named);
symbol *x09_resolve(m6x09_asm *as, span name, name_space space);
const symbol *x09_find_user_operation(m6x09_asm *as, span name);
void x09_undefined(m6x09_asm *as, const char *what, span name);
value x09_look_up(m6x09_asm *as, span name, name_space space);
value x09_look_up_repeated(m6x09_asm *as, span name, bool forward);
bool x09_has_repeated(m6x09_asm *as, span name);
bool x09_is_defined(m6x09_asm *as, span name);
bool x09_is_symbol(m6x09_asm *as, span name);
const symbol *x09_review_guesses(m6x09_asm *as);

/* expression.c and term.c */
value x09_expression(m6x09_asm *as);
void x09_skip_gap(m6x09_asm *as);
value x09_term(m6x09_asm *as);
span x09_take_name(m6x09_asm *as);
size_t x09_dotted_operator_length(const char *at);
bool x09_check_range(m6x09_asm *as, value checked, int32_t low, int32_t high, const char *what);
uint32_t x09_bounded(m6x09_asm *as, int32_t low, int32_t high, const char *what);

/* equate.c */
void x09_settle_equates(m6x09_asm *as);

/* emit.c */
void x09_emit(m6x09_asm *as, uint32_t number, unsigned size);
void x09_emit_value(m6x09_asm *as, value emitted, unsigned size);
void x09_reserve(m6x09_asm *as, uint32_t size);
void x09_record_piece(m6x09_asm *as);

/* operations.c */
void x09_index_operations(m6x09_asm *as);
const operation *x09_find_operation(const m6x09_asm *as, span name);
const form *x09_find_form(const m6x09_asm *as, const form *first, x09_mode mode);
void x09_run_operation(m6x09_asm *as, const operation *found);
void x09_run_alias(m6x09_asm *as, const directive *self);
void x09_generate(m6x09_asm *as, const char *lines);

/* instruction.c, 6809.c and 6805.c */
typedef enum forced_size {
    FORCED_NONE,
    FORCED_5_BITS,
    FORCED_BYTE,
    FORCED_WORD
} forced_size;

typedef struct operand {
    value value;
    forced_size forced;
    bool may_shorten;  /* the value may decide the size */
    bool is_omissible; /* as an offset, it is a zero that needs no bits */
} operand;

operand x09_take_address(m6x09_asm *as);
void x09_emit_opcode(m6x09_asm *as, const form *first, x09_mode mode, unsigned variant);
void x09_emit_branch_offset(m6x09_asm *as, unsigned size);
void x09_emit_distance(m6x09_asm *as, value target, unsigned size);
bool x09_names_register(const m6x09_asm *as, span word);
void x09_encode_6809(m6x09_asm *as, const form *first);
void x09_encode_6805(m6x09_asm *as, const form *first);

/* pass.c */
void x09_assemble(m6x09_asm *as);
void x09_run_pass(m6x09_asm *as);
input *x09_push_input(m6x09_asm *as, span text, place from);

/* blanks.c. The result lasts until the next call, and is followed by a line end. */
span x09_with_plain_blanks(m6x09_asm *as, span line);

/* files.c */
typedef struct source_file {
    const char *path;
    char *data; /* NULL if there is no such file */
    size_t size;
    bool is_text;
} source_file;

bool x09_add_main_file(m6x09_asm *as, const char *name, const void *data, size_t size);

/* conditional.c, macro.c, scope.c, section.c and pragma.c */
void x09_close_conditions(m6x09_asm *as, unsigned outer, bool quietly);
void x09_record_macro_line(m6x09_asm *as, const directive *found);
void x09_expand_macro(m6x09_asm *as, const symbol *macro);
scope *x09_open_scope(m6x09_asm *as, scope_kind kind, span name);
scope *x09_innermost_scope(m6x09_asm *as, scope_kind kind);
void x09_close_scope(m6x09_asm *as);
void x09_close_all_scopes(m6x09_asm *as);
void x09_rewind_union(m6x09_asm *as);
void x09_instantiate(m6x09_asm *as, const symbol *structure);
void x09_close_sections(m6x09_asm *as);
void x09_refuse_linking(m6x09_asm *as, const char *what);
unsigned x09_initial_flags(const m6x09_asm *as);
bool x09_apply_pragma(span name, unsigned *set, unsigned *cleared);

/* listing.c. All do nothing unless a listing is being written. */
void x09_list_statement(m6x09_asm *as);
void x09_list_reference(m6x09_asm *as, const symbol *named);
void x09_set_page_size(m6x09_asm *as, unsigned lines, unsigned columns);

extern const directive x09_6809_aliases[], x09_6805_aliases[], x09_data_directives[],
    x09_control_directives[], x09_equate_directives[], x09_conditional_directives[],
    x09_macro_directives[], x09_file_directives[], x09_scope_directives[],
    x09_procedure_directives[], x09_section_directives[], x09_pragma_directives[],
    x09_listing_directives[];

/* Blanks may follow a comma in every dialect, and one may stand on each side like an operator's. */
static inline bool take_comma(m6x09_asm *as)
{
    if (starts_with(as->at, " , ") && has_flag(as, SPACED_OPERATORS))
        as->at++;
    if (!take(as, ','))
        return false;
    x09_skip_gap(as);
    return true;
}

#endif
