/* The dialects. docs/dialects.md says what each row rests on. */
#include "asm/dialect.h"
#include "common/ascii.h"
#include "common/error.h"

enum {
    LIST_USUAL = LIST | LIST_CONDITIONS | LIST_CALLS | LIST_DEFINITIONS,
    LIST_EVERYTHING = LIST_USUAL | LIST_SKIPPED | LIST_ALL_BYTES | LIST_EXPANSIONS |
                      LIST_SEQUENCE_NUMBERS | LIST_SYMBOLS,
    DROP_ZERO = DROP_ZERO_SYMBOL | DROP_ZERO_DIGIT
};

/* clang-format off */
#define LWASM(dialect_name, pragmas) { \
        .name = (dialect_name), \
        .flags = LIST_EVERYTHING | DROP_ZERO_SYMBOL | END_ENDS_ALL | (pragmas), \
        .any_blank_starts_comment = true, \
        .has_block_labels = true, \
        .dot_is_statement = true, \
        .settles_sizes_once = true, \
        .strings = STRINGS_START_WITH_ANYTHING, \
        .checks_only_immediate_bytes = true, \
        .forgives_unpaired_conditions = true, \
        .arguments = ARGUMENTS_END_AT_ANY_COMMA, \
        .macro_names_ignore_case = true, \
    }

static const habits dialects[] = {
    [M6X09_DIALECT_MOTOROLA] = {
        .name = "motorola",
        .flags = LIST_EVERYTHING | DROP_ZERO_SYMBOL | SPACED_OPERATORS | DOLLAR_IS_LOCAL,
        .warns_of_other_dialects = true,
        .label_digits = 3,
        .has_block_labels = true,
        .macro_names_ignore_case = true,
    },
    [M6X09_DIALECT_CCASM] = {
        .name = "ccasm",
        .flags = LIST_EVERYTHING | DROP_ZERO_SYMBOL | PC_AS_PCR,
        .has_block_labels = true,
        .operators = CCASM_OPERATORS,
        .fills_structures = true,
        .structures_take_no_comment = true,
    },
    [M6X09_DIALECT_RASM05] = {
        .name = "rasm05",
        .flags = LIST_USUAL | LIST_PAGES | ANY_CASE,
        .refuses_unknown_options = true,
        .pages_only_on_request = true,
        .has_block_labels = true,
        .operators = RASM05_OPERATORS,
        .strings = STRINGS_MAY_BE_COUNTED,
        .macr_counts_from_zero = true,
    },
    [M6X09_DIALECT_LWASM] = LWASM("lwasm", DOLLAR_IS_LOCAL),
    [M6X09_DIALECT_AS9] = {
        .name = "as9",
        .flags = LIST_EVERYTHING | DROP_ZERO | LEFT_TO_RIGHT | TRUNCATE,
        .forgives_operands = true,
        .arrows = ARROWS_DO_NOTHING,
        .strings = STRINGS_START_WITH_ANYTHING,
    },
    [M6X09_DIALECT_ASM6809] = {
        .name = "asm6809",
        .flags = LIST_EVERYTHING | DROP_ZERO | SHORTEST | TRUNCATE | FREE_SPACING | C_ESCAPES |
                 UNDEFINED_IS_ZERO,
        .label_digits = 10,
        .operators = C_OPERATORS,
        .arrows = ARROWS_DO_NOTHING,
        .has_string_values = true,
        .has_fractions = true,
        .assumes_no_direct_page = true,
        .strings = STRINGS_ARE_QUOTED,
        .conditions_look_ahead = true,
        .arguments = ARGUMENTS_ARE_VALUES,
    },
    [M6X09_DIALECT_TSC] = {
        .name = "tsc",
        .flags = LIST_EVERYTHING | DROP_ZERO | TRUNCATE | CONVENIENCE_6809,
        .source_ending = ".txt",
        .significant_characters = 6,
        .operators = TSC_OPERATORS,
        .arrows = ARROWS_DO_NOTHING,
        .has_unsigned_words = true,
        .has_bitwise_truth = true,
        .offsets_wrap = true,
        .strings = STRINGS_IN_EVERY_ITEM,
        .arguments = ARGUMENTS_LOSE_QUOTES,
        .parameter_mark = '&',
    },
    [M6X09_DIALECT_ASXXXX] = {
        .name = "asxxxx",
        .flags = LIST_EVERYTHING | SHORTEST | TRUNCATE | FREE_SPACING | C_ESCAPES,
        .labels_need_colons = true,
        .comments_need_semicolons = true,
        .operators = ASXXXX_OPERATORS,
        .arrows = ARROWS_PICK_BYTES,
        .prefixes_outrank_hex = true,
        .has_unsigned_words = true,
        .characters_have_escapes = true,
        .assumes_no_direct_page = true,
        .keeps_zero_offset_on_6805 = true,
        .labels_are_long_offsets = true,
        .offsets_wrap = true,
        .names_parameters = true,
        .parameter_joiner = '\'',
        .macro_names_ignore_case = true,
    },
    [M6X09_DIALECT_AS] = {
        .name = "as",
        .flags = LIST_EVERYTHING | DROP_ZERO | SHORTEST | FREE_SPACING | C_ESCAPES | ANY_CASE |
                 PC_AS_PCR,
        .directive_marks = "#",
        .comments_need_semicolons = true,
        .source_ending = ".inc",
        .local_marks = ".$",
        .has_sign_labels = true,
        .macros_own_their_labels = true,
        .operators = AS_OPERATORS,
        .negates_loosely = true,
        .has_double_tilde = true,
        .has_string_values = true,
        .characters_have_escapes = true,
        .offsets_wrap = true,
        .strings = STRINGS_ARE_QUOTED,
        .has_single_quoted_strings = true,
        .only_warns_of_range = true,
        .names_parameters = true,
        .parameter_joiner = '_',
    },
    [M6X09_DIALECT_TASM] = {
        .name = "tasm",
        .flags = LIST_EVERYTHING | LEFT_TO_RIGHT | TRUNCATE | FREE_SPACING | C_ESCAPES,
        .directive_marks = "#.",
        .comments_need_semicolons = true,
        .forgives_operands = true,
        .splits_lines_at_backslash = true,
        .assigns_to_star = true,
        .local_marks = "_",
        .modules_start_stretches = true,
        .set_overrides_equ = true,
        .operators = C_OPERATORS,
        .dollar_is_address = true,
        .characters_have_escapes = true,
        .octal_escapes_have_three_digits = true,
        .parentheses_replace_value = true,
        .keeps_zero_offset_on_6805 = true,
        .strings = STRINGS_ARE_QUOTED,
        .starts_low_byte_first = true,
    },
    [M6X09_DIALECT_PE] = {
        .name = "pe",
        .flags = LIST_EVERYTHING | DROP_ZERO | ANY_CASE,
        .directive_marks = "#./",
        .macros_own_their_labels = true,
        .operators = PE_OPERATORS,
        .starts_in_hex = true,
        .dollar_is_address = true,
        .strings = STRINGS_ARE_QUOTED,
        .has_single_quoted_strings = true,
        .parameter_mark = '%',
    },
    [M6X09_DIALECT_NITROS9] = LWASM("nitros9", SHORTEST | ANY_CASE | PC_AS_PCR | UNDEFINED_IS_ZERO),
};
/* clang-format on */

const habits *x09_habits_of(m6x09_dialect dialect)
{
    return (size_t)dialect < COUNT_OF(dialects) ? &dialects[dialect] : NULL;
}

const char *m6x09_dialect_name(m6x09_dialect dialect)
{
    return x09_habits_of(dialect) ? dialects[dialect].name : NULL;
}

m6x09_status m6x09_dialect_find(const char *name, m6x09_dialect *dialect)
{
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        if (same_letters(name, dialects[i].name)) {
            *dialect = (m6x09_dialect)i;
            return M6X09_OK;
        }
    }
    return M6X09_ERROR_ARGUMENT;
}
