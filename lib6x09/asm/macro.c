/* Macros. A call is expanded whole, as text, and then read like a file. */
#include "asm/assembler.h"
#include <stdlib.h>

enum {
    CALL_WORK = 64
};

typedef struct call {
    const symbol *macro;
    span all, arguments[MAX_ARGUMENTS];
    unsigned count, serial;
    char made[16]; /* a replacement that is not in the source */
} call;

static void open_macro(m6x09_asm *as, const directive *self)
{
    span name = as->statement.label;
    if (!name.length && starts_name(*as->at))
        name = x09_take_name(as);
    as->pass.recording.macro = NULL;
    if (name.length)
        as->pass.recording.macro =
            x09_define_in(as, name, SPACE_OPERATION, (symbol_kind)self->argument, known_value(0));
    else
        x09_error(as, "%s needs a name", self->name);
    as->run.has_operations = as->pass.recording.active = true;
    as->pass.recording.depth = 1;
    as->pass.recording.start = current_input(as)->at;
    as->pass.recording.place = as->statement.place;
    as->statement.listed_if |= LIST_DEFINITIONS;
    as->at = "\n";
}

static bool uses_parameter_zero(const char *body)
{
    for (bool in_comment = false; *body; body++) {
        in_comment = *body != '\n' && (in_comment || *body == ';');
        if (!in_comment && starts_with(body, "\\0"))
            return true;
    }
    return false;
}

void x09_record_macro_line(m6x09_asm *as, const directive *found)
{
    as->statement.listed_if |= LIST_DEFINITIONS;
    if (found && found->role == OPENS_MACRO)
        as->pass.recording.depth++;
    if (!found || found->role != CLOSES_MACRO || --as->pass.recording.depth)
        return;
    as->pass.recording.active = false;
    /* A label on ENDM is the last line of the body. */
    span label = as->statement.label;
    span before = label.length ? span_between(as->statement.line.start, label.start + label.length)
                               : span_of("");
    symbol *macro = as->pass.recording.macro;
    if (!macro)
        return;
    byte_buffer body = {0};
    span lines = span_between(as->pass.recording.start, as->statement.source.start);
    if (x09_append(as, &body, lines.start, lines.length) &&
        x09_append(as, &body, before.start, before.length))
        x09_keep_text(as, &macro->text, (span){body.data, body.size});
    free(body.data);
    if (has_stopped(as))
        return;
    /* lwasm has MACR too, but counts from 1. */
    if (as->dialect != M6X09_DIALECT_RASM05 && !uses_parameter_zero(macro->text.start))
        macro->kind = KIND_MACRO;
}

static void close_unopened_macro(m6x09_asm *as, const directive *self)
{
    x09_error(as, "%s has no MACRO", self->name);
}

static bool is_escape(const char *at)
{
    return *at == '\\' && (at[1] == ',' || at[1] == ' ');
}

/* Commas and blanks within quotes, parentheses or brackets belong to the argument, and so do
 * those after a backslash. */
static const char *argument_end(const char *at)
{
    for (unsigned depth = 0; *at != '\n' && (depth || (!ends_field(*at) && *at != ',')); at++) {
        if (is_escape(at)) {
            at++;
        } else if (*at == '"') {
            const char *close = strpbrk(at + 1, "\"\n");
            at = *close == '"' ? close : at;
        } else if (*at == '\'' && at[1] != '\n') {
            at += at[2] == '\'' ? 2 : 1;
        } else if (*at == '(' || *at == '[') {
            depth++;
        } else if ((*at == ')' || *at == ']') && depth) {
            depth--;
        }
    }
    return at;
}

static void take_arguments(m6x09_asm *as, call *made)
{
    const char *start = as->at;
    for (bool more = !ends_statement(*start); more; more = take_comma(as)) {
        span argument = span_between(as->at, argument_end(as->at));
        as->at += argument.length;
        /* RASM05 drops the parentheses that protect an argument. */
        if (made->macro->kind == KIND_MACRO_FROM_ZERO && *argument.start == '(' &&
            as->at[-1] == ')')
            argument = (span){argument.start + 1, argument.length - 2};
        if (made->count < MAX_ARGUMENTS)
            made->arguments[made->count++] = argument;
        else
            x09_error(as, "the arguments pass the limit of %d", MAX_ARGUMENTS);
    }
    made->all = span_between(start, as->at);
}

static span numbered_argument(const call *from, unsigned number)
{
    if (from->macro->kind == KIND_MACRO && number-- == 0)
        return span_of(from->macro->name);
    return number < from->count ? from->arguments[number] : span_of("");
}

static span made_number(call *from, const char *lead, int digits, unsigned number)
{
    snprintf(from->made, sizeof from->made, "%s%0*u", lead, digits, number);
    return span_of(from->made);
}

/* {1} or {12}. Returns its length, or 0. */
static size_t match_braces(const call *from, const char *at, span *replacement)
{
    if (*at != '{')
        return 0;
    span digits = digits_at(at + 1);
    uint64_t number = 0;
    if (digits.length > 2 || parse_digits(digits, 10, 99, &number) != M6X09_OK ||
        at[digits.length + 1] != '}')
        return 0;
    *replacement = numbered_argument(from, (unsigned)number);
    return digits.length + 2;
}

/* Returns the length of the parameter at `at`, or 0 if there is none. */
static size_t match_parameter(call *from, const char *at, span *replacement)
{
    bool from_zero = from->macro->kind == KIND_MACRO_FROM_ZERO;
    if (*at != '\\' && *at != '&')
        return match_braces(from, at, replacement);
    if (at[1] == '{') {
        size_t length = match_braces(from, at + 1, replacement);
        return length ? length + 1 : 0;
    }
    if (*at == '&')
        return 0;
    if (is_digit(at[1]))
        *replacement = numbered_argument(from, (unsigned)(at[1] - '0'));
    else if (from_zero && at[1] >= 'A' && at[1] <= 'Z')
        *replacement = numbered_argument(from, (unsigned)(at[1] - 'A' + 10));
    else if (at[1] == '*')
        *replacement = from->all;
    else if (at[1] == '#')
        *replacement = made_number(from, "", 1, from->count);
    else if (at[1] == '.' || at[1] == '@')
        *replacement = made_number(from, at[1] == '.' ? "." : "_", 5, from->serial);
    else
        return 0;
    return 2;
}

/* Without the backslashes that protect its commas and blanks. */
static bool append_argument(m6x09_asm *as, byte_buffer *text, span argument)
{
    const char *start = argument.start;
    const char *end = start + argument.length;
    for (const char *at = start; at + 1 < end && *argument.start != '"'; at++) {
        if (is_escape(at)) {
            x09_append(as, text, start, (size_t)(at - start));
            start = ++at;
        }
    }
    return x09_append(as, text, start, (size_t)(end - start));
}

static bool substitute(m6x09_asm *as, call *from, byte_buffer *text)
{
    const char *at = from->macro->text.start;
    while (at && *at) {
        span piece_of_text = {at, strcspn(at + 1, "\\{&") + 1};
        size_t length = match_parameter(from, at, &piece_of_text);
        at += length ? length : piece_of_text.length;
        if (!x09_spend(as, piece_of_text.length + 4) ||
            !(length ? append_argument(as, text, piece_of_text)
                     : x09_append(as, text, piece_of_text.start, piece_of_text.length)))
            return false;
    }
    bool is_whole = !text->size || ((char *)text->data)[text->size - 1] == '\n';
    return x09_append(as, text, "\n", !is_whole);
}

void x09_expand_macro(m6x09_asm *as, const symbol *macro)
{
    as->statement.listed_if |= LIST_CALLS;
    if (as->pass.macro_depth == MAX_MACRO_DEPTH) {
        x09_stop(as, M6X09_ERROR_LIMIT, "macros nest past the limit of %d levels", MAX_MACRO_DEPTH);
        return;
    }
    call made = {.macro = macro, .serial = as->pass.expansions++};
    byte_buffer text = {0};
    take_arguments(as, &made);
    if (!x09_spend(as, CALL_WORK) || !substitute(as, &made, &text)) {
        free(text.data);
        return;
    }
    input *pushed = x09_push_input(as, (span){text.data, text.size}, as->statement.place);
    pushed->macro = macro;
    pushed->expansion = text.data;
    pushed->argument_count = made.count;
    as->pass.macro_depth++;
    as->pass.block = ++as->pass.blocks;
}

const directive x09_macro_directives[] = {
    SPECIAL(OPENS_MACRO, "MACRO", open_macro, KIND_MACRO),
    SPECIAL(OPENS_MACRO, "MACR", open_macro, KIND_MACRO_FROM_ZERO),
    SPECIAL(CLOSES_MACRO, "ENDM", close_unopened_macro, 0),
    {0},
};
