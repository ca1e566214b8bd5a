/* Conditional assembly, and REPT, which is a condition that holds a number of times. */
#include "asm/assembler.h"

/* The signs that make a condition hold. */
enum {
    NEGATIVE = 1,
    ZERO = 2,
    POSITIVE = 4
};

static value take_decided(m6x09_asm *as)
{
    as->statement.in_condition = true;
    value tested = x09_expression(as);
    if (as->habits->conditions_look_ahead)
        return tested.known ? tested : known_value(0);
    if (tested.forward && as->run.pass_number > 1)
        x09_error(as, "a condition cannot use a name that is defined after it");
    return tested.forward ? (value){0} : tested;
}

static bool has_sign(m6x09_asm *as, int signs)
{
    value tested = take_decided(as);
    return tested.known && signs & (tested.number < 0 ? NEGATIVE : tested.number ? POSITIVE : ZERO);
}

static span take_compared_string(m6x09_asm *as)
{
    const char *start = as->at;
    const char *close =
        *start == '"' || *start == '\'' ? strpbrk(start + 1, *start == '"' ? "\"\n" : "'\n") : NULL;
    if (close && *close == *start) {
        as->at = close + 1;
        return span_between(start + 1, close);
    }
    while (!ends_field(*as->at) && *as->at != ',')
        as->at++;
    return span_between(start, as->at);
}

/* A blank after the comma ends an empty second string, and what follows is a comment. */
static bool strings_match(m6x09_asm *as)
{
    span first = take_compared_string(as);
    if (!take(as, ','))
        x09_expected(as, "a comma");
    return same_text(first, take_compared_string(as));
}

static void set_taken(m6x09_asm *as, condition *changed, bool taken)
{
    as->pass.skipping += (unsigned)changed->taken - (unsigned)taken;
    if (changed->first_pass_only)
        as->pass.first_pass_only--;
    changed->first_pass_only = false;
    changed->taken = taken;
    changed->was_taken |= taken;
}

/* Returns it if it is for the caller to decide: among skipped lines, no branch is ever taken. */
static condition *open_condition(m6x09_asm *as)
{
    as->statement.listed_if |= as->pass.skipping ? LIST_SKIPPED : LIST_CONDITIONS;
    if (as->pass.condition_count == MAX_CONDITION_DEPTH) {
        x09_stop(as, M6X09_ERROR_LIMIT, "conditions nest past the limit of %d levels",
                 MAX_CONDITION_DEPTH);
        return NULL;
    }
    condition *opened = &as->conditions[as->pass.condition_count++];
    *opened = (condition){.place = as->statement.place, .was_taken = as->pass.skipping++};
    return opened->was_taken ? NULL : opened;
}

static void if_sign(m6x09_asm *as, const directive *self)
{
    condition *opened = open_condition(as);
    if (opened)
        set_taken(as, opened, has_sign(as, self->argument));
}

static void if_defined(m6x09_asm *as, const directive *self)
{
    condition *opened = open_condition(as);
    if (!opened)
        return;
    bool is_defined = false;
    do
        is_defined |= x09_is_defined(as, x09_take_name(as));
    while (take(as, '|'));
    set_taken(as, opened, is_defined == self->argument);
}

static void if_same(m6x09_asm *as, const directive *self)
{
    condition *opened = open_condition(as);
    if (opened)
        set_taken(as, opened, strings_match(as) == self->argument);
}

static void if_blank(m6x09_asm *as, const directive *self)
{
    condition *opened = open_condition(as);
    if (opened)
        set_taken(as, opened, ends_statement(*as->at) == self->argument);
    as->at = "\n";
}

static void if_pragma(m6x09_asm *as, const directive *self)
{
    (void)self;
    condition *opened = open_condition(as);
    unsigned set = 0;
    unsigned cleared = 0;
    if (opened && !x09_apply_pragma(word_at(as->at), &set, &cleared))
        x09_expected(as, "a pragma");
    if (opened)
        set_taken(as, opened, (as->pass.flags & (set | cleared)) == set);
    as->at = "\n";
}

/* lwasm reads the source once, and takes both IFP1 and IFP2. */
static void if_always(m6x09_asm *as, const directive *self)
{
    (void)self;
    condition *opened = open_condition(as);
    if (opened)
        set_taken(as, opened, true);
    as->at = "\n";
}

/* Every pass after the first counts as the second. */
static void if_first_pass(m6x09_asm *as, const directive *self)
{
    condition *opened = open_condition(as);
    bool is_first = as->run.pass_number == 1;
    as->at = "\n";
    as->pass.needs_another |= is_first;
    if (!opened)
        return;
    set_taken(as, opened, is_first == self->argument);
    if (is_first && opened->taken) {
        opened->first_pass_only = as->run.has_lasting_names = true;
        as->pass.first_pass_only++;
    }
}

static condition *innermost(m6x09_asm *as, const directive *self, bool is_loop, bool is_end)
{
    if (as->pass.condition_count <= current_input(as)->outer_conditions ||
        as->conditions[as->pass.condition_count - 1].is_loop != is_loop) {
        if (is_end && !is_loop && as->habits->forgives_unpaired_conditions)
            x09_warn(as, "%s has no IF", self->name);
        else
            x09_error(as, "%s has no %s", self->name, is_loop ? "REPT" : "IF");
        return NULL;
    }
    condition *found = &as->conditions[as->pass.condition_count - 1];
    as->statement.listed_if |= as->pass.skipping > !found->taken ? LIST_SKIPPED : LIST_CONDITIONS;
    return found;
}

/* `argument` is set for ELSIF, which without a test is ELSE, as in AS and P&E. */
static void otherwise(m6x09_asm *as, const directive *self)
{
    condition *open = innermost(as, self, false, false);
    if (!open)
        return;
    if (open->had_else)
        x09_error(as, "%s follows ELSE", self->name);
    bool has_test = self->argument && !ends_statement(*as->at);
    open->had_else = !has_test;
    set_taken(as, open, !open->was_taken && (!has_test || has_sign(as, self->argument)));
    as->at = "\n";
}

static void open_switch(m6x09_asm *as, const directive *self)
{
    (void)self;
    condition *opened = open_condition(as);
    if (opened)
        opened->selector = take_decided(as).number;
}

static void open_case(m6x09_asm *as, const directive *self)
{
    condition *open = innermost(as, self, false, false);
    bool matches = false;
    if (open && !open->was_taken) {
        do
            matches |= take_decided(as).number == open->selector;
        while (take_comma(as));
    }
    if (open)
        set_taken(as, open, matches);
    as->at = "\n";
}

void x09_close_conditions(m6x09_asm *as, unsigned outer, bool quietly)
{
    while (as->pass.condition_count > outer) {
        condition *closed = &as->conditions[--as->pass.condition_count];
        if (!quietly)
            (as->habits->forgives_unpaired_conditions ? x09_warn_at : x09_error_at)(
                as, closed->place,
                closed->is_loop ? "this REPT has no ENDR" : "this condition has no ENDIF");
        set_taken(as, closed, true);
    }
}

static void end_if(m6x09_asm *as, const directive *self)
{
    if (innermost(as, self, false, true))
        x09_close_conditions(as, as->pass.condition_count - 1, true);
    as->at = "\n";
}

static void open_loop(m6x09_asm *as, const directive *self)
{
    (void)self;
    condition *opened = open_condition(as);
    as->conditions[as->pass.condition_count - 1].is_loop = true;
    value count = opened ? take_decided(as) : (value){0};
    if (!opened || !x09_check_range(as, count, 0, ADDRESS_SPACE, "count") || !count.number)
        return;
    opened->repeats = (uint32_t)count.number - 1;
    opened->body = current_input(as)->at;
    opened->macro_line = current_input(as)->macro_line;
    set_taken(as, opened, true);
}

static void close_loop(m6x09_asm *as, const directive *self)
{
    condition *open = innermost(as, self, true, true);
    as->at = "\n";
    if (open && open->repeats) {
        input *from = current_input(as);
        open->repeats--;
        from->at = open->body;
        from->place = open->place;
        from->macro_line = open->macro_line;
    } else if (open) {
        x09_close_conditions(as, as->pass.condition_count - 1, true);
    }
}

/* Where ENDM ends REPT too. That of a macro among skipped lines ends nothing. */
static void close_loop_or_macro(m6x09_asm *as, const directive *self)
{
    if (!as->pass.skipping || as->conditions[as->pass.condition_count - 1].is_loop)
        close_loop(as, self);
}

static void repeat_next_line(m6x09_asm *as, const directive *self)
{
    value count = take_decided(as);
    if (current_input(as)->repeats)
        x09_error(as, "%s cannot be repeated", self->name);
    else if (x09_check_range(as, count, 1, ADDRESS_SPACE, "count"))
        current_input(as)->repeats = (uint32_t)count.number - 1;
}

const directive x09_conditional_directives[] = {
    SPECIAL(CONDITIONAL, "IF", if_sign, NEGATIVE | POSITIVE),
    SPECIAL(CONDITIONAL, "COND", if_sign, NEGATIVE | POSITIVE),
    SPECIAL(CONDITIONAL, "IFNE", if_sign, NEGATIVE | POSITIVE),
    SPECIAL(CONDITIONAL, "IFEQ", if_sign, ZERO),
    SPECIAL(CONDITIONAL, "IFLT", if_sign, NEGATIVE),
    SPECIAL(CONDITIONAL, "IFLE", if_sign, NEGATIVE | ZERO),
    SPECIAL(CONDITIONAL, "IFGT", if_sign, POSITIVE),
    SPECIAL(CONDITIONAL, "IFGE", if_sign, POSITIVE | ZERO),
    SPECIAL(CONDITIONAL | TAKES_DEFINED_NAME, "IFDEF", if_defined, true),
    SPECIAL(CONDITIONAL | TAKES_DEFINED_NAME, "IFNDEF", if_defined, false),
    SPECIAL(CONDITIONAL, "IFC", if_same, true),
    SPECIAL(CONDITIONAL, "IFNC", if_same, false),
    SPECIAL(CONDITIONAL, "IFP1", if_first_pass, true),
    SPECIAL(CONDITIONAL, "IFP2", if_first_pass, false),
    SPECIAL(CONDITIONAL, "ELSE", otherwise, 0),
    SPECIAL(CONDITIONAL, "ELSIF", otherwise, NEGATIVE | POSITIVE),
    SPECIAL(CONDITIONAL, "ELSEIF", otherwise, NEGATIVE | POSITIVE),
    SPECIAL(CONDITIONAL, "ELIF", otherwise, NEGATIVE | POSITIVE),
    SPECIAL(CONDITIONAL, "ENDIF", end_if, 0),
    SPECIAL(CONDITIONAL, "ENDC", end_if, 0),
    SPECIAL(CONDITIONAL, "ENDP", end_if, 0),
    SPECIAL(CONDITIONAL, "REPT", open_loop, 0),
    SPECIAL(CONDITIONAL, "ENDR", close_loop, 0),

    SPECIAL(CONDITIONAL | RARE, "IFN", if_sign, ZERO),
    SPECIAL(CONDITIONAL | RARE, "IFNOT", if_sign, ZERO),
    SPECIAL(CONDITIONAL | RARE, "IFB", if_blank, true),
    SPECIAL(CONDITIONAL | RARE, "IFNB", if_blank, false),
    SPECIAL(CONDITIONAL | RARE, "IFIDN", if_same, true),
    SPECIAL(CONDITIONAL | RARE, "IFDIF", if_same, false),
    SPECIAL(CONDITIONAL | RARE, "IFPRAGMA", if_pragma, 0),
    SPECIAL(CONDITIONAL | RARE, "IFOPT", if_pragma, 0),
    SPECIAL(RARE, "RPT", repeat_next_line, 0),

    ONLY(IN(LWASM) | IN(NITROS9), CONDITIONAL, "IFP1", if_always, 0),
    ONLY(IN(LWASM) | IN(NITROS9), CONDITIONAL, "IFP2", if_always, 0),
    ONLY(IN(TSC), CONDITIONAL, "DUP", open_loop, 0),
    ONLY(IN(TSC), CONDITIONAL, "ENDD", close_loop, 0),
    ONLY(IN(AS) | IN(ASXXXX), CONDITIONAL | OPENS_MACRO, "REPT", open_loop, 0),
    ONLY(IN(AS) | IN(ASXXXX), CONDITIONAL | CLOSES_MACRO, "ENDR", close_loop, 0),
    ONLY(IN(AS) | IN(ASXXXX), CONDITIONAL | CLOSES_MACRO, "ENDM", close_loop_or_macro, 0),
    ONLY(IN(AS), CONDITIONAL, "SWITCH", open_switch, 0),
    ONLY(IN(AS), CONDITIONAL, "CASE", open_case, 0),
    ONLY(IN(AS), CONDITIONAL, "ELSECASE", otherwise, 0),
    ONLY(IN(AS), CONDITIONAL, "ENDCASE", end_if, 0),
    ONLY(IN(PE), CONDITIONAL, "ELSEIF", otherwise, 0),
    {0},
};
