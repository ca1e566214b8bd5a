/* Macros. A call is expanded whole, as text, and then read like a file. */
#include "asm/assembler.h"

enum {
    CALL_WORK = 64
};

/* The text of a macro starts with a line for the names of its parameters. */
static void start_recording(m6x09_asm *as, symbol *macro, span parameters, bool is_loop)
{
    as->run.macro_text.size = 0;
    x09_append(as, &as->run.macro_text, parameters.start, parameters.length);
    x09_append(as, &as->run.macro_text, "\n", 1);
    as->run.has_operations = as->pass.recording.active = true;
    as->pass.recording.macro = macro;
    as->pass.recording.is_loop = is_loop;
    as->pass.recording.depth = 1;
    as->pass.recording.place = as->statement.place;
    as->statement.listed_if |= LIST_DEFINITIONS;
    as->at = "\n";
}

static void open_macro(m6x09_asm *as, const directive *self)
{
    span name = as->statement.label;
    if (!name.length && starts_name(*as->at))
        name = x09_take_name(as);
    symbol *macro = NULL;
    if (name.length)
        macro =
            x09_define_in(as, name, SPACE_OPERATION, (symbol_kind)self->argument, known_value(0));
    else
        x09_error(as, "%s needs a name", self->name);
    start_recording(as, macro, as->habits->names_parameters ? operand_at(as->at) : span_of(""),
                    false);
}

/* `IRP name,a,b` is a macro that its ENDM calls for each item. They wait in its first line. */
static void open_item_loop(m6x09_asm *as, const directive *self)
{
    span line = operand_at(as->at);
    x09_take_name(as);
    symbol *macro = x09_intern(as, span_of(self->name), SPACE_ITEM_LOOP, ++as->pass.expansions);
    if (macro)
        macro->kind = KIND_MACRO;
    start_recording(as, as->statement.failed ? NULL : macro, line, true);
}

static bool may_nest(m6x09_asm *as)
{
    if (as->pass.macro_depth == MAX_MACRO_DEPTH)
        x09_stop(as, M6X09_ERROR_LIMIT, "macros nest past the limit of %d levels", MAX_MACRO_DEPTH);
    return x09_spend(as, CALL_WORK);
}

/* It takes over `text`. */
static void push_expansion(m6x09_asm *as, const call *made, byte_buffer text)
{
    if (has_stopped(as)) {
        free(text.data);
        return;
    }
    input *pushed = x09_push_input(as, (span){text.data, text.size}, as->statement.place);
    pushed->macro = made->macro;
    pushed->expansion = text.data;
    pushed->argument_count = made->count;
    as->pass.macro_depth++;
    as->pass.block = ++as->pass.blocks;
}

static void run_item_loop(m6x09_asm *as, const symbol *macro)
{
    call items = {.macro = macro};
    byte_buffer text = {0};
    as->at = macro->text.start;
    x09_take_arguments(as, &items);
    for (unsigned i = 1; i < items.count && may_nest(as); i++) {
        call each = {
            .macro = macro, .arguments = {items.arguments[i]}, .count = 1, .is_loop = true};
        x09_substitute(as, &each, &text);
    }
    if (text.data)
        push_expansion(as, &items, text);
}

/* The first place outside the comments of a body at which `matches` holds, or NULL. */
static const char *find_in_code(const char *body, bool (*matches)(const char *at))
{
    for (bool in_comment = false; *body; body++) {
        in_comment = *body != '\n' && (in_comment || *body == ';');
        if (!in_comment && matches(body))
            return body;
    }
    return NULL;
}

static bool is_parameter_zero(const char *at)
{
    return starts_with(at, "\\0");
}

static bool is_usual_parameter(const char *at)
{
    return (*at == '\\' || *at == '{') && is_digit(at[1]);
}

/* `&1` where a value starts. It is also a way to write the number 1. */
static bool is_ampersand_and_digit(const char *at)
{
    return is_among(*at, " \t\n#,([<>+-") && at[1] == '&' && is_digit(at[2]) && !is_digit(at[3]);
}

/* `&1HEAD` is no number. */
static bool is_pasted_ampersand(const char *at)
{
    return is_ampersand_and_digit(at) && is_letter(at[3]);
}

static void choose_kind(const m6x09_asm *as, symbol *macro)
{
    const char *body = macro->text.start;
    /* lwasm has MACR too, but counts from 1. */
    if (!as->habits->macr_counts_from_zero && !find_in_code(body, is_parameter_zero))
        macro->kind = KIND_MACRO;
    if (as->habits->warns_of_other_dialects && !find_in_code(body, is_usual_parameter) &&
        find_in_code(body, is_pasted_ampersand))
        macro->kind = KIND_MACRO_OF_TSC;
}

void x09_record_macro_line(m6x09_asm *as, const operation *found)
{
    byte_buffer *text = &as->run.macro_text;
    span line = as->statement.line;
    as->statement.listed_if |= LIST_DEFINITIONS;
    as->pass.recording.depth += has_role(found, OPENS_MACRO);
    if (!has_role(found, CLOSES_MACRO) || --as->pass.recording.depth) {
        x09_append(as, text, line.start, line.length + 1);
        return;
    }
    as->pass.recording.active = false;
    /* A label on ENDM is the last line of the body. */
    span label = as->statement.label;
    if (label.length) {
        x09_append(as, text, line.start, (size_t)(label.start - line.start) + label.length);
        x09_append(as, text, ":\n", 2);
    }
    symbol *macro = as->pass.recording.macro;
    if (macro && !has_stopped(as))
        x09_keep_text(as, &macro->text, (span){text->data, text->size});
    if (!macro || has_stopped(as))
        return;
    if (as->pass.recording.is_loop)
        run_item_loop(as, macro);
    else
        choose_kind(as, macro);
}

static void close_unopened_macro(m6x09_asm *as, const directive *self)
{
    x09_error(as, "%s has no MACRO", self->name);
}

static void exit_macro(m6x09_asm *as, const directive *self)
{
    input *from = current_input(as);
    as->at = "\n";
    if (!from->macro) {
        close_unopened_macro(as, self);
        return;
    }
    from->at = from->end;
    x09_close_conditions(as, from->outer_conditions, true);
}

static void warn_of_ampersand(m6x09_asm *as, const call *made)
{
    const char *body = made->macro->text.start;
    if (!as->habits->warns_of_other_dialects || made->macro->kind != KIND_MACRO || !made->count ||
        !strchr(body, '&') || find_in_code(body, is_usual_parameter))
        return;
    const char *found = find_in_code(body, is_ampersand_and_digit);
    if (found)
        x09_warn(as, "'%.2s' in macro %s is a number; it is an argument in dialect tsc", found + 1,
                 made->macro->name);
}

void x09_expand_macro(m6x09_asm *as, const symbol *macro)
{
    as->statement.listed_if |= LIST_CALLS;
    if (!may_nest(as) || !macro->text.length) /* one without ENDM has no text */
        return;
    call made = {.macro = macro, .serial = as->pass.expansions++};
    byte_buffer text = {0};
    x09_take_arguments(as, &made);
    warn_of_ampersand(as, &made);
    x09_substitute(as, &made, &text);
    push_expansion(as, &made, text);
}

const directive x09_macro_directives[] = {
    SPECIAL(OWNS_LABEL | OPENS_MACRO, "MACRO", open_macro, KIND_MACRO),
    SPECIAL(OWNS_LABEL | OPENS_MACRO, "MACR", open_macro, KIND_MACRO_FROM_ZERO),
    SPECIAL(CLOSES_MACRO, "ENDM", close_unopened_macro, 0),
    SPECIAL(RARE, "EXITM", exit_macro, 0),
    SPECIAL(RARE, "MEXIT", exit_macro, 0),
    ONLY(IN(AS) | IN(ASXXXX), OPENS_MACRO, "IRP", open_item_loop, 0),
    ONLY(IN(PE), CLOSES_MACRO, "MACROEND", close_unopened_macro, 0),
    {0},
};
