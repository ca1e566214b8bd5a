/* What the parts of the assembler share.
 *
 * Every pass reads the whole source and makes the whole program, taking a name that is not defined
 * yet from the pass before. The last pass is the first in which all such guesses prove right, and
 * only its bytes and messages are kept. So nothing here is special to one pass, and a statement
 * with an error carries on and keeps its size.
 */
#ifndef M6X09_ASM_ASSEMBLER_H
#define M6X09_ASM_ASSEMBLER_H

#include "asm/dialect.h"
#include "asm/scan.h"
#include "common/array.h"
#include "common/output.h"
#include <6x09/core/modes.h>
#include <6x09/core/traits.h>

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
    MAX_PHASE_DEPTH = 8,
    MAX_SAVED_PRAGMAS = 64,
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

typedef struct place {
    const char *file;
    unsigned line;
} place;

typedef struct value {
    double fraction; /* what a division left over, in a dialect that keeps it */
    int32_t number;  /* 0 unless known */
    bool known;
    bool forward;        /* rests on a name that is defined further on */
    bool missing;        /* rests on a name that is defined nowhere */
    bool inverted : 1;   /* made with NOT, so that ~$80 counts as a byte */
    bool is_address : 1; /* a label, give or take a number */
} value;

/* Names in different spaces never clash. */
typedef enum name_space {
    SPACE_GLOBAL,
    SPACE_LOCAL,     /* one instance for each block */
    SPACE_STRETCH,   /* one for each stretch between ordinary labels */
    SPACE_SHORTENED, /* the first name to start with these characters */
    SPACE_REPEATED,  /* `!` and numeric labels: one instance for each definition */
    SPACE_COUNT,     /* how many of those have gone by */
    SPACE_SIZE,      /* sizeof{} */
    SPACE_OPERATION, /* macros and structures */
    SPACE_TEXT,      /* DEFINE and FUNCTION */
    SPACE_ITEM_LOOP, /* one instance for each IRP */
    SPACE_PROCEDURE,
    SPACE_SECTION /* where each one ends */
} name_space;

typedef enum symbol_kind {
    KIND_LABEL,
    KIND_CONSTANT,
    KIND_VARIABLE,
    KIND_FIELD,
    KIND_STRUCTURE,
    KIND_MACRO,           /* its first argument is \1 */
    KIND_MACRO_FROM_ZERO, /* its first argument is \0 */
    KIND_MACRO_OF_TSC     /* its first argument is &1 */
} symbol_kind;

typedef struct symbol {
    place place;
    span text; /* a line of parameters and a body; or the sizes of a procedure's parameters */
    uint32_t first, last; /* a structure's fields, as a range of run.defined */
    value value;
    uint32_t formula;    /* in run.formulas, from 1, until x09_settle_equates takes it up */
    uint32_t instance;   /* with `space` and `name`, the key */
    uint32_t defined_in; /* the latest pass to define it, or 0 */
    uint32_t guessed_in; /* the latest pass to guess it */
    uint16_t base;       /* the address that those fields count from */
    bool is_conditional; /* it was defined within IF */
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
    TAKES_STRING = 1 << 4,       /* between delimiters of the user's choice */
    TAKES_DEFINED_NAME = 1 << 5, /* so DEFINE does not replace its operand */
    ASSIGNS = 1 << 6,
    MOVES_DATA = 1 << 7, /* in an OS-9 module, it acts on the counter of the variables */
    RARE = 1 << 8        /* few assemblers have it, so a macro or label of that name comes first */
};

typedef struct directive {
    const char *name; /* NULL ends a table */
    void (*run)(m6x09_asm *as, const struct directive *self);
    int argument;
    unsigned role;
    const char *text;
    unsigned dialects; /* those that have it */
} directive;

/* clang-format off */
#define ONLY(dialects, role, name, run, argument) {name, run, argument, role, NULL, dialects}
#define SPECIAL(role, name, run, argument) ONLY(ALL_DIALECTS, role, name, run, argument)
#define DIRECTIVE(name, run, argument) SPECIAL(PLAIN, name, run, argument)
#define ALIAS(name, text) {name, x09_run_alias, 0, PLAIN, text, ALL_DIALECTS}
#define RARE_ALIAS(name, text) {name, x09_run_alias, 0, RARE, text, ALL_DIALECTS}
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
    uint32_t repeats; /* of the next line, after RPT */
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
    int32_t selector; /* of SWITCH */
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
    bool allows_missing;    /* an equate needs no value until it is used */
    bool is_rewritten;      /* so `line` does not outlast it */
    bool has_bit_suffixes;  /* so `.3` is not part of a name */
    bool uses_name, failed, tentative, spaced, in_condition, reserves, has_opcode;
} statement;

/* Starts afresh with each pass. */
typedef struct pass {
    unsigned flags;
    uint32_t pc, previous_pc, load_offset;
    uint32_t load_end; /* of the latest bytes */
    int direct_page;   /* -1 for none */
    int32_t entry;
    unsigned radix;
    size_t work;
    unsigned errors, warnings, truncations;
    bool needs_another, overwriting, has_numbered_lines, uses_missing, has_ended, names_68hc05;
    bool has_offset_since_origin, has_areas, has_stated_radix, radix_is_in_doubt, low_byte_first;
    unsigned block, blocks; /* these end at blank lines */
    unsigned stretch;       /* these end at ordinary labels */
    unsigned expansions;
    value next_enum;
    size_t offset_count;
    symbol *last_define;
    unsigned phase_count, saved_count;
    uint32_t phases[MAX_PHASE_DEPTH]; /* the load offsets outside them */
    struct saved_pragma {
        unsigned mask, flags;
    } saved[MAX_SAVED_PRAGMAS];
    struct {
        bool is_open;
        bool has_data_counter; /* from MOD to the first ORG after EMOD */
        bool is_on_data;       /* `pc` and `other_pc` have changed places */
        uint32_t other_pc;
        size_t first_byte;
        place place;
    } module;
    unsigned input_count, macro_depth, condition_count, skipping, first_pass_only;
    unsigned scope_count, templates, section_count, section;
    struct {
        bool active, is_loop;
        unsigned depth;
        symbol *macro;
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
    bool needs_every_equate, has_lengthened, has_time;
    uint32_t time; /* in seconds from 1970, once DTS or DTB has asked */
    m6x09_error first_error, fatal;
    byte_buffer messages; /* m6x09_error */
    byte_buffer files;    /* source_file; the main ones come first */
    size_t file_bytes, main_count;
    byte_buffer bytes, pieces, formulas;
    byte_buffer plain_line, defined_line, macro_text;
    byte_buffer symbols, defined; /* symbol pointers */
    byte_buffer guessed, offsets;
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
    const habits *habits;
    size_t max_work;
    uint16_t origin;
    unsigned flags_set, flags_cleared;
    bool is_one_line;
    const m6x09_symbols *host_symbols;
    m6x09_read_file_fn *read;
    void *read_user;
    byte_buffer folders; /* strings, one after another */
    byte_buffer sources; /* source_file, as they were given */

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
    return x09_is_6805(as->model);
}

static inline bool is_in_dialects(const m6x09_asm *as, unsigned dialects)
{
    return dialects == ALL_DIALECTS || dialects >> as->dialect & 1;
}

static inline bool has_role(const operation *found, unsigned role)
{
    return found && found->directive && found->directive->role & role;
}

/* Whether this pass has defined it by now. */
static inline bool is_current(const m6x09_asm *as, const symbol *named)
{
    return named->defined_in >= as->run.pass_number;
}

/* After a negative ORG, which names offsets. */
static inline bool is_below_zero(const m6x09_asm *as)
{
    return as->pass.pc > INT32_MAX;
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

/* Where sizes are settled once, an address that no instruction's size can move is just a number. */
static inline value address_value(const m6x09_asm *as, uint32_t address)
{
    return (value){.number = (int32_t)address,
                   .known = true,
                   .is_address =
                       !as->habits->settles_sizes_once || as->pass.has_offset_since_origin};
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
void x09_warn_at(m6x09_asm *as, place where, const char *message);
void x09_expected(m6x09_asm *as, const char *what);
void x09_expect_comma(m6x09_asm *as);
bool x09_require_6809(m6x09_asm *as, const directive *used);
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
value x09_look_up_repeated(m6x09_asm *as, span name, int distance);
bool x09_has_repeated(m6x09_asm *as, span name);
bool x09_is_defined(m6x09_asm *as, span name);
bool x09_is_symbol(m6x09_asm *as, span name);
const symbol *x09_review_guesses(m6x09_asm *as);

/* expression.c, term.c and number.c */
value x09_expression(m6x09_asm *as);
void x09_skip_gap(m6x09_asm *as);
value x09_term(m6x09_asm *as);
bool x09_take_literal(m6x09_asm *as, value *number);
size_t x09_single_quoted_length(m6x09_asm *as, bool expects_string);
unsigned x09_take_character(m6x09_asm *as);
bool x09_is_operator(const m6x09_asm *as, const char *at);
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
void x09_choose_dialect(m6x09_asm *as, m6x09_dialect dialect);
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

const operation *x09_join_accumulator(m6x09_asm *as, span name);
operand x09_take_address(m6x09_asm *as);
void x09_emit_opcode(m6x09_asm *as, const form *first, x09_mode mode, unsigned variant);
value x09_take_target(m6x09_asm *as);
void x09_emit_immediate(m6x09_asm *as, unsigned size);
void x09_emit_branch_offset(m6x09_asm *as, unsigned size);
void x09_emit_distance(m6x09_asm *as, value target, unsigned size);
bool x09_names_register(const m6x09_asm *as, span word);
bool x09_run_convenience(m6x09_asm *as, const form *first);
void x09_encode_6809(m6x09_asm *as, const form *first);
void x09_encode_6805(m6x09_asm *as, const form *first);

/* fields.c. Reads up to the operand, and returns the operation's name. */
span x09_split_statement(m6x09_asm *as, const operation **found);

/* offsets.c */
bool x09_lengthens_offset(m6x09_asm *as, const form *first, value target, int32_t number,
                          bool is_relative);
bool x09_lengthen_offsets(m6x09_asm *as);

/* hint.c */
void x09_suggest_dialect(m6x09_asm *as);

/* pass.c */
void x09_assemble(m6x09_asm *as);
void x09_run_pass(m6x09_asm *as);
input *x09_push_input(m6x09_asm *as, span text, place from);

/* blanks.c and define.c. A result lasts until the next call, and is followed by a line end. */
span x09_with_plain_blanks(m6x09_asm *as, span line);
span x09_with_defines_replaced(m6x09_asm *as, span line);

bool x09_define_string(m6x09_asm *as);

/* arguments.c */
typedef struct call {
    const symbol *macro;
    span all, arguments[MAX_ARGUMENTS];
    unsigned count, serial;
    bool is_loop;  /* so only the first name is a parameter */
    char made[16]; /* a replacement that is not in the source */
} call;

void x09_take_arguments(m6x09_asm *as, call *made);
void x09_substitute(m6x09_asm *as, call *from, byte_buffer *text);
int x09_find_parameter(const m6x09_asm *as, const symbol *macro, span word);

/* module.c */
bool x09_enter_data(m6x09_asm *as);
void x09_leave_data(m6x09_asm *as);
void x09_check_module_closed(m6x09_asm *as);

/* files.c */
typedef struct source_file {
    char *path;
    char *data; /* NULL if there is no such file */
    size_t size;
    bool is_text;
} source_file;

bool x09_add_main_file(m6x09_asm *as, const char *name, const void *data, size_t size);
bool x09_keep_file(byte_buffer *files, const char *path, const void *data, size_t size);
void x09_free_files(byte_buffer *files);

/* conditional.c, macro.c, scope.c, section.c and pragma.c */
void x09_close_conditions(m6x09_asm *as, unsigned outer, bool quietly);
void x09_record_macro_line(m6x09_asm *as, const operation *found);
void x09_expand_macro(m6x09_asm *as, const symbol *macro);
scope *x09_open_scope(m6x09_asm *as, scope_kind kind, span name);
scope *x09_innermost_scope(m6x09_asm *as, scope_kind kind);
void x09_close_scope(m6x09_asm *as);
void x09_close_all_scopes(m6x09_asm *as);
void x09_rewind_union(m6x09_asm *as);
void x09_instantiate(m6x09_asm *as, const symbol *structure);
void x09_set_origin(m6x09_asm *as, const directive *self);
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
    x09_listing_directives[], x09_module_directives[], x09_define_directives[],
    x09_number_directives[], x09_date_directives[];

/* Blanks may follow a comma in every dialect, and one may stand on each side like an operator's. */
static inline bool take_comma(m6x09_asm *as)
{
    if (has_flag(as, FREE_SPACING) && *skip_blanks(as->at) == ',')
        as->at = skip_blanks(as->at);
    if (starts_with(as->at, " , ") && has_flag(as, SPACED_OPERATORS))
        as->at++;
    if (!take(as, ','))
        return false;
    x09_skip_gap(as);
    return true;
}

#endif
