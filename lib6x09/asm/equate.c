/* EQU and SET.
 *
 * Left to the passes, a chain of equates that refer forwards would take one pass for each link. So
 * such equates are noted, and between passes worked out again, each after those that it uses. That
 * only improves the guesses of the next pass, which checks them like any others.
 */
#include "asm/assembler.h"
#include <stdlib.h>

/* An equate's expression, with all that its value depends on besides names. */
typedef struct formula {
    symbol *named;
    const char *text;
    uint32_t pc;
    unsigned block, flags, radix;
} formula;

static void note_formula(m6x09_asm *as, symbol *named, const char *text)
{
    if (!named || !named->value.forward || named->kind != KIND_CONSTANT ||
        as->statement.uses_passing_name || as->statement.is_rewritten || as->pass.macro_depth ||
        as->pass.scope_count)
        return;
    formula noted = {named, text, as->pass.pc, as->pass.block, as->pass.flags, as->pass.radix};
    if (x09_append(as, &as->run.formulas, &noted, sizeof noted))
        named->formula = (uint32_t)(as->run.formulas.size / sizeof noted);
}

static void assign(m6x09_asm *as, const directive *self)
{
    span label = as->statement.label;
    if (label.length == 1 && is_among(*label.start, ".*$")) {
        as->statement.label.length = 0;
        x09_set_origin(as, self);
        return;
    }
    /* ASxxxx and AS also write `.equ name,value`. */
    if (!label.length && starts_name(*as->at) && as->at[word_at(as->at).length] == ',') {
        label = as->statement.label = x09_take_name(as);
        take_comma(as);
    }
    if (as->habits->has_string_values && x09_define_string(as))
        return;
    const char *text = as->at;
    as->statement.allows_missing = !as->run.needs_every_equate;
    value assigned = x09_expression(as);
    if (!label.length) {
        x09_error(as, "%s needs a label", self->name);
        return;
    }
    if (!assigned.known && as->run.pass_number > 1 &&
        !(assigned.missing && as->statement.allows_missing))
        x09_error(as, "'%.*s' depends on itself, or on a name without a value", SHOWN(label));
    /* `here EQU *` names a place as surely as a label does. */
    bool is_place = as->at[-1] == '*' && (uint32_t)assigned.number == as->statement.start &&
                    self->argument == KIND_CONSTANT &&
                    !(as->habits->macros_own_their_labels && as->pass.macro_depth);
    if (is_place)
        x09_define_label(as);
    else
        note_formula(as, x09_define(as, label, (symbol_kind)self->argument, assigned), text);
    as->statement.shown = assigned;
}

/* Adds to `agenda` the formulas that this one uses and that have not been started. */
static value evaluate(m6x09_asm *as, const formula *noted, byte_buffer *agenda)
{
    as->statement = (statement){
        .place = noted->named->place, .start = noted->pc, .tentative = true, .agenda = agenda};
    as->pass.pc = noted->pc;
    as->pass.block = noted->block;
    as->pass.flags = noted->flags;
    as->pass.radix = noted->radix;
    as->statement.spaced = has_flag(as, FREE_SPACING);
    as->at = noted->text;
    value result = x09_expression(as);
    as->statement.agenda = NULL;
    return result;
}

/* Depth first, with a stack of its own, since a chain can be as long as the source. The stack holds
 * the numbers of formulas, negated once they are started. */
static void settle(m6x09_asm *as, int32_t first, byte_buffer *agenda)
{
    x09_append(as, agenda, &first, sizeof first);
    while (agenda->size && !has_stopped(as)) {
        int32_t *top = (int32_t *)agenda->data + agenda->size / sizeof *top - 1;
        const formula *noted = (const formula *)as->run.formulas.data + abs(*top) - 1;
        if (noted->named->formula) {
            noted->named->formula = 0;
            *top = -*top;
            evaluate(as, noted, agenda);
            continue;
        }
        if (*top < 0)
            noted->named->value = evaluate(as, noted, NULL);
        agenda->size -= sizeof *top;
    }
}

void x09_settle_equates(m6x09_asm *as)
{
    byte_buffer agenda = {0};
    for (size_t i = 1; i <= as->run.formulas.size / sizeof(formula); i++)
        settle(as, (int32_t)i, &agenda);
    free(agenda.data);
}

/* P&E's `$SET name` and `$SETNOT name`. */
static void set_switch(m6x09_asm *as, const directive *self)
{
    span name = x09_take_name(as);
    if (name.length)
        x09_define(as, name, KIND_VARIABLE, known_value(self->argument));
}

/* `ENUM a,b=5,c` counts from 0, and NEXTENUM goes on from the last. */
static void enumerate(m6x09_asm *as, const directive *self)
{
    value *next = &as->pass.next_enum;
    if (!self->argument || !next->known)
        *next = known_value(0);
    do {
        span name = x09_take_name(as);
        if (*skip_blanks(as->at) == '=') {
            as->at = skip_blanks(as->at) + 1;
            *next = x09_expression(as);
        }
        if (name.length)
            x09_define(as, name, KIND_CONSTANT, *next);
        next->number = (int32_t)((uint32_t)next->number + next->known);
    } while (take_comma(as));
}

const directive x09_equate_directives[] = {
    SPECIAL(OWNS_LABEL | ASSIGNS, "EQU", assign, KIND_CONSTANT),
    SPECIAL(OWNS_LABEL | ASSIGNS, "SET", assign, KIND_VARIABLE),
    SPECIAL(OWNS_LABEL | RARE, "EVAL", assign, KIND_VARIABLE),
    ONLY(IN(ASXXXX), OWNS_LABEL | ASSIGNS, "EQU", assign, KIND_VARIABLE),
    ONLY(IN(ASXXXX), OWNS_LABEL | ASSIGNS, "GBLEQU", assign, KIND_VARIABLE),
    ONLY(IN(ASXXXX), OWNS_LABEL | ASSIGNS, "LCLEQU", assign, KIND_VARIABLE),
    ONLY(IN(AS), PLAIN, "ENUM", enumerate, false),
    ONLY(IN(AS), PLAIN, "NEXTENUM", enumerate, true),
    ONLY(IN(PE), PLAIN, "SET", set_switch, true),
    ONLY(IN(PE), PLAIN, "SETNOT", set_switch, false),
    {0},
};
