/* Passes, lines and the fields of a statement. */
#include "asm/assembler.h"
#include <stdlib.h>

enum {
    LINE_WORK = 24,
    MAX_SHORTENING_PASSES = 20
};

static bool starts_comment(char c)
{
    return ends_statement(c) || c == '*';
}

static span operation_at(const char *at)
{
    if (*at == '=')
        return span_of("EQU");
    const char *end = at;
    while (!starts_comment(*at) && !ends_field(*end) && (*end != '#' || end == at))
        end++;
    return span_between(at, end);
}

static span label_at(const char *at)
{
    if (*at == '!')
        return (span){at, 1};
    span digits = digits_at(at);
    return starts_name(*at) || (digits.length && at[digits.length] == '$') ? word_at(at) : digits;
}

static bool is_operation(m6x09_asm *as, span name)
{
    return x09_find_operation(as, name) || (name.length && x09_find_user_operation(as, name));
}

/* Whether the field can only be a label, wherever it stands. */
static bool looks_like_label(m6x09_asm *as, const char *at)
{
    span label = label_at(at);
    const char *end = at + label.length;
    return label.length && !is_operation(as, operation_at(at)) &&
           (*end == ':' || is_operation(as, operation_at(skip_blanks(end))));
}

/* In the Motorola dialect, a short number in the first column is a label, until another label after
 * one shows that the lines are numbered. Returns where the label would be. */
static const char *skip_sequence_number(m6x09_asm *as, const char *at)
{
    span digits = digits_at(at);
    const char *end = at + digits.length;
    if (!digits.length || !ends_field(*end))
        return at;
    bool has_label = !as->pass.recording.active && looks_like_label(as, skip_blanks(end));
    as->pass.has_numbered_lines |= has_label && !as->pass.skipping;
    if (as->dialect == M6X09_DIALECT_MOTOROLA && digits.length < 4 && !as->pass.has_numbered_lines)
        return at;
    end = has_label ? skip_blanks(end) : end + is_blank(*end);
    as->statement.sequence_number = span_between(at, end);
    return end;
}

/* Reads up to the operand, and returns the operation's name. */
static span split_fields(m6x09_asm *as, const char *start, bool first_column_is_label)
{
    const char *at = skip_blanks(start);
    /* In the body of a macro, parameters may stand for any part of a label. */
    bool is_pattern = as->pass.recording.active && at == start && !starts_comment(*at);
    span label = is_pattern ? (span){at, strcspn(at, " \t:;\n")} : label_at(at);
    const char *end = at + label.length;
    if (*end == ':' || *end == '=' || (at == start && first_column_is_label && ends_field(*end)))
        at = skip_blanks(end + (*end == ':'));
    else
        label.length = 0;
    as->statement.label = label;
    span name = operation_at(at);
    as->at = skip_blanks(at + (*at == '=' ? 1 : name.length));
    return name;
}

/* `lda #1` in the first column can only be an instruction, but `rts` there is a label. */
static bool label_is_operation(m6x09_asm *as, const char *start, span name)
{
    span label = as->statement.label;
    if (label.start != start || !label.length || label.start[label.length] == ':')
        return false;
    const operation *found = x09_find_operation(as, label);
    if (!found || name.length)
        return found && !x09_find_user_operation(as, name);
    if (found->form && found->form->mode == X09_INHERENT && !as->pass.skipping &&
        !as->pass.recording.active)
        x09_warn(as, "'%.*s' is a label, because it is in the first column", SHOWN(label));
    return false;
}

static void run_user_operation(m6x09_asm *as, const symbol *defined)
{
    if (defined->kind == KIND_STRUCTURE) {
        x09_instantiate(as, defined);
    } else {
        x09_define_label(as);
        x09_expand_macro(as, defined);
    }
}

static void run_statement(m6x09_asm *as, span name, const operation *found)
{
    const symbol *defined = name.length ? x09_find_user_operation(as, name) : NULL;
    if (defined) {
        run_user_operation(as, defined);
        return;
    }
    const directive *special = found ? found->directive : NULL;
    if (!special || (special->role != OWNS_LABEL && special->role != OPENS_MACRO))
        x09_define_label(as);
    if (found) {
        x09_run_operation(as, found);
        if (!ends_field(*as->at))
            x09_error(as, "unexpected '%.*s'", SHOWN(field_at(as->at)));
        else if (starts_with(as->at, " ,"))
            x09_warn(as, "'%.*s' is taken as a comment, because a blank comes before it",
                     SHOWN(field_at(as->at + 1)));
    } else if (name.length) {
        x09_error(as, "unknown operation '%.*s'", SHOWN(name));
    }
}

static void assemble_line(m6x09_asm *as)
{
    const char *start = as->statement.line.start;
    if (!as->is_one_line)
        start = skip_sequence_number(as, start);
    if (*skip_blanks(start) == '\n' && !as->pass.macro_depth && !as->pass.skipping)
        as->pass.block = ++as->pass.blocks;

    span name = split_fields(as, *start == '#' ? "\n" : start, !as->is_one_line);
    const operation *found = x09_find_operation(as, name);
    if (!found && label_is_operation(as, start, name)) {
        name = split_fields(as, start, false);
        found = x09_find_operation(as, name);
    }
    const directive *special = found ? found->directive : NULL;
    if (as->pass.recording.active) {
        x09_record_macro_line(as, special);
    } else if (!as->pass.skipping) {
        run_statement(as, name, found);
    } else if (special && special->role == CONDITIONAL) {
        special->run(as, special);
    } else {
        as->statement.listed_if |= LIST_SKIPPED;
    }
}

static void next_line(m6x09_asm *as, input *from)
{
    const char *end = memchr(from->at, '\n', (size_t)(from->end - from->at));
    if (from->macro)
        from->macro_line++;
    else
        from->place.line++;
    as->statement = (statement){
        .source = span_between(from->at, end),
        .place = from->place,
        .start = as->pass.pc,
        .first_byte = as->run.bytes.size,
        .load_address = as->pass.pc + as->pass.load_offset,
        .listed_if = as->pass.macro_depth ? LIST | LIST_EXPANSIONS : LIST,
    };
    from->at = end + 1;
    if (!x09_spend(as, as->statement.source.length + LINE_WORK))
        return;
    as->statement.line = x09_with_plain_blanks(as, as->statement.source);
    assemble_line(as);
    x09_record_piece(as);
    x09_rewind_union(as);
    x09_list_statement(as);
}

/* The caller has checked the depth. */
input *x09_push_input(m6x09_asm *as, span text, place from)
{
    input *pushed = &as->inputs[as->pass.input_count++];
    *pushed = (input){.at = text.start,
                      .end = text.start + text.length,
                      .place = from,
                      .outer_block = as->pass.block,
                      .outer_conditions = as->pass.condition_count};
    return pushed;
}

static void pop_input(m6x09_asm *as)
{
    input *done = current_input(as);
    if (as->pass.recording.active)
        x09_error_at(as, as->pass.recording.place, "this macro has no ENDM");
    as->pass.recording.active = false;
    x09_close_conditions(as, done->outer_conditions, false);
    if (done->macro) {
        as->pass.block = done->outer_block;
        as->pass.macro_depth--;
        free(done->expansion);
    }
    as->pass.input_count--;
}

static void start_pass(m6x09_asm *as)
{
    run *results = &as->run;
    /* What IFP1 defines is not defined again, so its place in the order is kept. */
    if (++results->pass_number == 2 && results->has_lasting_names)
        results->lasting_definitions = results->defined.size;
    results->defined.size = results->lasting_definitions;
    results->messages.size = results->bytes.size = results->pieces.size = results->guessed.size = 0;
    results->formulas.size = 0;
    memset(&as->pass, 0, sizeof as->pass);
    as->pass.flags = x09_initial_flags(as);
    as->pass.pc = as->origin;
    as->pass.entry = M6X09_NO_ADDRESS;
}

void x09_run_pass(m6x09_asm *as)
{
    const source_file *main_file = as->run.files.data;
    start_pass(as);
    x09_push_input(as, (span){main_file->data, main_file->size}, (place){main_file->path, 0});
    while (as->pass.input_count) {
        input *from = current_input(as);
        if (from->at == from->end || has_stopped(as))
            pop_input(as);
        else
            next_line(as, from);
    }
    x09_close_all_scopes(as);
    x09_close_sections(as);
}

void x09_assemble(m6x09_asm *as)
{
    for (size_t work = 0;; work += as->pass.work) {
        x09_run_pass(as);
        const symbol *wrong = x09_review_guesses(as);
        if (has_stopped(as) || (!wrong && !as->pass.needs_another))
            break;
        /* A shorter form can move its own target out of reach. The longest form cannot. */
        if (as->run.pass_number == MAX_SHORTENING_PASSES)
            as->run.gave_up_shortening = true;
        if (wrong && (as->run.pass_number >= MAX_PASSES || work > 2 * (size_t)MAX_WORK)) {
            as->statement.place = wrong->place;
            x09_stop(as, M6X09_ERROR_LIMIT, "the value of '%s' has not settled after %u passes",
                     wrong->name, as->run.pass_number);
            break;
        }
        x09_settle_equates(as);
        if (has_stopped(as))
            break;
    }
    if (as->pass.errors > MAX_ERRORS)
        x09_stop(as, M6X09_ERROR_LIMIT, "%u more errors are not shown",
                 as->pass.errors - MAX_ERRORS);
}
