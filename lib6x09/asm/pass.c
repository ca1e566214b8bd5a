/* Passes, lines and statements. */
#include "asm/assembler.h"
#include <stdlib.h>

enum {
    LINE_WORK = 24,
    MAX_SHORTENING_PASSES = 20
};

static void run_user_operation(m6x09_asm *as, const symbol *defined)
{
    if (defined->kind != KIND_STRUCTURE) {
        x09_define_label(as);
        x09_expand_macro(as, defined);
        return;
    }
    bool is_on_data = x09_enter_data(as);
    x09_instantiate(as, defined);
    if (is_on_data)
        x09_leave_data(as);
}

static void check_rest_of_line(m6x09_asm *as)
{
    const char *next = skip_blanks(as->at);
    if (ends_statement(*next))
        return;
    if (next == as->at && as->habits->forgives_operands)
        x09_warn(as, "'%.*s' is taken as a comment", SHOWN(field_at(next)));
    else if (next == as->at || as->habits->comments_need_semicolons)
        x09_error(as, "unexpected '%.*s'", SHOWN(field_at(next)));
    else if (starts_with(as->at, " ,"))
        x09_warn(as, "'%.*s' is taken as a comment, because a blank comes before it",
                 SHOWN(field_at(next)));
}

static void run_statement(m6x09_asm *as, span name, const operation *found)
{
    const symbol *defined = name.length ? x09_find_user_operation(as, name) : NULL;
    if (defined) {
        run_user_operation(as, defined);
        return;
    }
    const operation *joined = found && found->directive && !found->directive->text
                                  ? NULL
                                  : x09_join_accumulator(as, name);
    if (joined)
        found = joined;
    if (found && *name.start == '$' && as->habits->warns_of_other_dialects)
        as->pass.radix_is_in_doubt = !as->pass.has_stated_radix;

    bool is_on_data = has_role(found, MOVES_DATA) && x09_enter_data(as);
    if (!has_role(found, OWNS_LABEL))
        x09_define_label(as);
    if (found) {
        x09_run_operation(as, found);
        check_rest_of_line(as);
    } else if (name.length) {
        x09_error(as, "unknown operation '%.*s'", SHOWN(name));
    }
    if (is_on_data)
        x09_leave_data(as);
}

static void assemble_statement(m6x09_asm *as)
{
    const operation *found;
    span name = x09_split_statement(as, &found);
    if (as->pass.recording.active)
        x09_record_macro_line(as, found);
    else if (!as->pass.skipping)
        run_statement(as, name, found);
    else if (has_role(found, CONDITIONAL))
        found->directive->run(as, found->directive);
    else
        as->statement.listed_if |= LIST_SKIPPED;
    x09_record_piece(as);
    x09_rewind_union(as);
    x09_list_statement(as);
}

static void start_statement(m6x09_asm *as, place where, span source)
{
    as->statement = (statement){
        .source = source,
        .line = source,
        .place = where,
        .start = as->pass.pc,
        .first_byte = as->run.bytes.size,
        .load_address = as->pass.pc + as->pass.load_offset,
        .listed_if = as->pass.macro_depth ? LIST | LIST_EXPANSIONS : LIST,
        .spaced = has_flag(as, FREE_SPACING),
    };
}

/* DEFINE may have made several statements of the line. The listing shows it beside the first. */
static void assemble_line(m6x09_asm *as, place where, span source)
{
    start_statement(as, where, source);
    if (!x09_spend(as, source.length + LINE_WORK))
        return;
    span rest = x09_with_defines_replaced(as, x09_with_plain_blanks(as, source));
    bool is_rewritten = rest.start != source.start;
    as->statement.line = is_rewritten ? span_take_until(&rest, '\n') : source;
    as->statement.is_rewritten = is_rewritten;
    assemble_statement(as);
    while (is_rewritten && rest.length && !as->pass.recording.active && x09_spend(as, LINE_WORK)) {
        start_statement(as, where, span_take_until(&rest, '\n'));
        as->statement.is_rewritten = true;
        as->statement.listed_if |= LIST_EXPANSIONS;
        assemble_statement(as);
    }
}

static void next_line(m6x09_asm *as, input *from)
{
    span source = span_between(from->at, memchr(from->at, '\n', (size_t)(from->end - from->at)));
    place where = {from->place.file, from->place.line + !from->macro};
    if (from->repeats) {
        from->repeats--;
    } else {
        from->at += source.length + 1;
        from->place = where;
        from->macro_line++;
    }
    assemble_line(as, where, source);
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
    as->pass.pc = as->pass.load_end = as->origin;
    as->pass.radix = as->habits->starts_in_hex ? 16 : 10;
    as->pass.direct_page = as->habits->assumes_no_direct_page ? -1 : 0;
    as->pass.low_byte_first = as->habits->starts_low_byte_first;
    as->pass.entry = M6X09_NO_ADDRESS;
}

static void read_main_file(m6x09_asm *as, const source_file *file)
{
    x09_push_input(as, (span){file->data, file->size}, (place){file->path, 0});
    while (as->pass.input_count) {
        input *from = current_input(as);
        if (from->at == from->end || has_stopped(as))
            pop_input(as);
        else
            next_line(as, from);
    }
}

void x09_run_pass(m6x09_asm *as)
{
    start_pass(as);
    for (size_t i = 0; i < as->run.main_count && !as->pass.has_ended; i++)
        read_main_file(as, (const source_file *)as->run.files.data + i);
    x09_check_module_closed(as);
    x09_close_all_scopes(as);
    x09_close_sections(as);
}

/* After a pass whose guesses were all right. If an equate without a value has been used, one more
 * pass reports why it has none. */
static bool is_final(m6x09_asm *as)
{
    if (!as->pass.uses_missing || as->run.needs_every_equate)
        return !x09_lengthen_offsets(as);
    as->run.needs_every_equate = true;
    return false;
}

void x09_assemble(m6x09_asm *as)
{
    for (size_t work = 0;; work += as->pass.work) {
        x09_run_pass(as);
        const symbol *wrong = x09_review_guesses(as);
        if (has_stopped(as) || (!wrong && !as->pass.needs_another && is_final(as)))
            break;
        /* A shorter form can move its own target out of reach. The longest form cannot. */
        if (as->run.pass_number == MAX_SHORTENING_PASSES)
            as->run.gave_up_shortening = true;
        if (wrong && (as->run.pass_number >= MAX_PASSES || work > 2 * as->max_work)) {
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
