/* What sets one assembler's language apart from the others'. dialect.c has a row for each.
 *
 * Zero is the common way in every field. Besides these, a dialect has a column in the table of
 * operators, and some rows in the tables of directives and numbers are for a few dialects only.
 */
#ifndef M6X09_ASM_DIALECT_H
#define M6X09_ASM_DIALECT_H

#include <6x09/asm.h>

/* A set of dialects is these joined by `|`, or ALL_DIALECTS. */
#define IN(name) (1U << M6X09_DIALECT_##name)

enum {
    ALL_DIALECTS = 0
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
    FREE_SPACING = 1 << 14,
    AUTO_BRANCHES = 1 << 15,
    CONVENIENCE_6809 = 1 << 16,
    NO_OUTPUT = 1 << 17,
    END_ENDS_ALL = 1 << 18,
    LIST = 1 << 19,
    LIST_CONDITIONS = 1 << 20,
    LIST_SKIPPED = 1 << 21,
    LIST_ALL_BYTES = 1 << 22,
    LIST_CALLS = 1 << 23,
    LIST_DEFINITIONS = 1 << 24,
    LIST_EXPANSIONS = 1 << 25,
    LIST_SEQUENCE_NUMBERS = 1 << 26,
    LIST_SYMBOLS = 1 << 27,
    LIST_REFERENCES = 1 << 28,
    LIST_PAGES = 1 << 29,
    LIST_NEVER = 1 << 30 /* is never set */
};

typedef enum operator_set {
    MOTOROLA_OPERATORS,
    CCASM_OPERATORS,
    RASM05_OPERATORS,
    C_OPERATORS,
    ASXXXX_OPERATORS,
    AS_OPERATORS,
    TSC_OPERATORS,
    PE_OPERATORS,
    OPERATOR_SETS
} operator_set;

/* What `<` and `>` do before a value that is not an address. */
typedef enum arrow_style {
    ARROWS_PICK_BYTES_ON_6805,
    ARROWS_PICK_BYTES, /* before an address too, where `*` is the only mark of size */
    ARROWS_DO_NOTHING
} arrow_style;

/* How FCC tells a string from a value. */
typedef enum string_style {
    STRINGS_START_WITH_A_MARK, /* the first item, between two of any punctuation mark */
    STRINGS_START_WITH_ANYTHING,
    STRINGS_IN_EVERY_ITEM,
    STRINGS_MAY_BE_COUNTED, /* FCC 5,TEXT is always a count and a string */
    STRINGS_ARE_QUOTED      /* as for FCB */
} string_style;

typedef enum argument_style {
    ARGUMENTS_KEEP_GROUPS, /* a comma within quotes or brackets does not end one */
    ARGUMENTS_END_AT_ANY_COMMA,
    ARGUMENTS_LOSE_QUOTES,
    ARGUMENTS_ARE_VALUES
} argument_style;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the fields go by subject. */
typedef struct habits {
    const char *name;
    unsigned flags; /* on at first */
    bool warns_of_other_dialects;

    /* Lines */
    const char *directive_marks; /* these start a directive, even in the first column */
    unsigned label_digits;       /* a longer number in the first column is a line number */
    bool labels_need_colons;
    bool comments_need_semicolons;
    bool any_blank_starts_comment; /* even in a condition or a list of registers */
    bool forgives_operands;        /* a missing value is 0, and what is left over a comment */
    bool splits_lines_at_backslash;
    bool assigns_to_star; /* `*=` and `$=` are ORG */
    bool refuses_unknown_options;
    bool pages_only_on_request;
    const char *source_ending; /* tried for an included file, besides .asm */

    /* Names */
    const char *local_marks;      /* a name that starts with one is local to its stretch */
    bool has_block_labels;        /* `loop@`, `?b` and `1$` are local up to a blank line */
    bool has_sign_labels;         /* `+`, `-` and `/` */
    bool modules_start_stretches; /* ordinary labels otherwise do */
    bool macros_own_their_labels;
    bool set_overrides_equ;
    unsigned significant_characters;

    /* Values */
    operator_set operators;
    arrow_style arrows;
    bool starts_in_hex;
    bool prefixes_outrank_hex; /* 0b1 is binary even where numbers are hex */
    bool dollar_is_address;    /* it always is on the 6805 */
    bool dot_is_statement;
    bool characters_have_escapes;
    bool octal_escapes_have_three_digits;
    bool parentheses_replace_value; /* 2(0) is 0 */
    bool has_string_values;
    bool has_fractions;
    bool negates_loosely;    /* -1&3 is -(1&3) */
    bool has_double_tilde;   /* it tests for zero */
    bool has_unsigned_words; /* in dividing, shifting right and comparing */
    bool has_bitwise_truth;  /* true is all ones, and `!` complements */

    /* Instructions */
    bool assumes_no_direct_page;
    bool keeps_zero_offset_on_6805;
    bool labels_are_long_offsets;
    bool settles_sizes_once; /* see offsets.c */
    bool offsets_wrap;       /* $FFFF,X is -1,X */

    /* Data */
    string_style strings;
    bool has_single_quoted_strings; /* even where the first character could be a value */
    bool checks_only_immediate_bytes;
    bool only_warns_of_range;
    bool starts_low_byte_first;
    bool fills_structures;
    bool structures_take_no_comment;

    /* Conditions */
    bool forgives_unpaired_conditions;
    bool conditions_look_ahead;

    /* Macros */
    argument_style arguments;
    char parameter_mark; /* in place of the backslash */
    bool names_parameters;
    char parameter_joiner; /* may stand between a named one and other text */
    bool macro_names_ignore_case;
    bool macr_counts_from_zero;
} habits;

/* NULL if there is none. */
const habits *x09_habits_of(m6x09_dialect dialect);

#endif
