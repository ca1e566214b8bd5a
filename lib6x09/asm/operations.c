/* The index of mnemonics and directives, built from the core's opcode tables. */
#include "asm/assembler.h"
#include <6x09/core/6805-opcodes.h>
#include <6x09/core/6809-opcodes.h>

enum {
    MAX_OPERATION_LENGTH = 16
};

enum {
    ON_BOTH,
    ON_HD6309,
    ON_CMOS,
    ON_HC05,
    ON_UNDOC,
    ON_REUSED = ON_UNDOC,
    ON_NEITHER,
    ON_PREFIX = ON_NEITHER
};

#define FORM(opcode, mnemonic, operation, subject, mode, chips, ...) \
    {#mnemonic, X09_##mode, ON_##chips, opcode},
static const form forms_6809[] = {X09_PAGE1(FORM) X09_PAGE2(FORM) X09_PAGE3(FORM)};
static const form forms_6805[] = {X05_OPCODES(FORM)};

_Static_assert(COUNT_OF(forms_6809) <= MAX_FORMS, "next_form has a place for every row");

/* A name as one number, the same in either letter case. 0 for one that no operation could have. */
static uint64_t key_of(span name)
{
    uint64_t key = 0;
    if (name.length > MAX_OPERATION_LENGTH)
        return 0;
    for (size_t i = 0; i < name.length; i++) {
        char c = name.start[i];
        if (is_letter(c))
            key = key * 43 + (unsigned)(c & 31);
        else if (is_digit(c) || c == '-' || c == '.')
            key = key * 43 + (unsigned)(c - '-' + 27);
        else if (c == '_' || c == '*')
            key = key * 43 + 40 + (c == '*');
        else
            return 0;
    }
    return key;
}

static size_t slot_of(const m6x09_asm *as, uint64_t key)
{
    size_t slot = (size_t)(key * 0x9E3779B97F4A7C15U >> 40) % OPERATION_SLOTS;
    while (as->operations[slot].key && as->operations[slot].key != key)
        slot = (slot + 1) % OPERATION_SLOTS;
    return slot;
}

static operation *claim_slot(m6x09_asm *as, const char *name)
{
    uint64_t key = key_of(span_of(name));
    operation *slot = &as->operations[slot_of(as, key)];
    slot->key = key;
    return slot;
}

static const form *forms_of(const m6x09_asm *as)
{
    return is_6805(as) ? forms_6805 : forms_6809;
}

void x09_choose_dialect(m6x09_asm *as, m6x09_dialect dialect)
{
    as->dialect = dialect;
    as->habits = x09_habits_of(dialect);
    memset(as->operations, 0, sizeof as->operations);
    /* Backwards, so that a documented opcode comes before its undocumented twins. */
    for (size_t i = is_6805(as) ? COUNT_OF(forms_6805) : COUNT_OF(forms_6809); i--;) {
        const form *row = &forms_of(as)[i];
        if (row->chips != ON_NEITHER) {
            operation *slot = claim_slot(as, row->name);
            as->next_form[i] = slot->form;
            slot->form = row;
        }
    }
    const directive *tables[] = {is_6805(as) ? x09_6805_aliases : x09_6809_aliases,
                                 x09_data_directives,
                                 x09_control_directives,
                                 x09_equate_directives,
                                 x09_conditional_directives,
                                 x09_macro_directives,
                                 x09_file_directives,
                                 x09_scope_directives,
                                 x09_procedure_directives,
                                 x09_section_directives,
                                 x09_pragma_directives,
                                 x09_listing_directives,
                                 x09_module_directives,
                                 x09_define_directives,
                                 x09_number_directives,
                                 x09_date_directives};
    /* A row for a few dialects hides the one for all, whichever table has it. */
    for (int for_all = 1; for_all >= 0; for_all--)
        for (size_t i = 0; i < COUNT_OF(tables); i++)
            for (const directive *row = tables[i]; row->name; row++)
                if ((row->dialects == ALL_DIALECTS) == for_all && is_in_dialects(as, row->dialects))
                    claim_slot(as, row->name)->directive = row;
}

/* Elsewhere the name is free, as for a macro that multiplies. */
static bool is_only_for_68hc05(const m6x09_asm *as, const operation *slot)
{
    return slot->form && slot->form->chips == ON_HC05 && as->model != M6X09_M68HC05 &&
           !as->pass.names_68hc05;
}

/* A dot before the name makes no difference. Nor does a dollar, or a mark of the dialect's, before
 * a directive. */
const operation *x09_find_operation(const m6x09_asm *as, span name)
{
    if (!name.length)
        return NULL;
    char mark = *name.start;
    const char *marks = as->habits->directive_marks;
    bool marks_directive = mark != '.' && (mark == '$' || (marks && is_among(mark, marks)));
    const operation *slot =
        &as->operations[slot_of(as, key_of(span_after(name, mark == '.' || marks_directive)))];
    if (is_only_for_68hc05(as, slot))
        return NULL;
    return slot->key && (!marks_directive || slot->directive) ? slot : NULL;
}

const form *x09_find_form(const m6x09_asm *as, const form *first, x09_mode mode)
{
    while (first && first->mode != mode)
        first = as->next_form[first - forms_of(as)];
    return first;
}

static void check_chip(m6x09_asm *as, const form *row)
{
    if (row->chips == ON_HD6309 && !has_flag(as, ALLOW_6309))
        x09_error(as, "%s needs the 6309", row->name);
    else if (row->chips == ON_UNDOC && has_flag(as, ALLOW_6309))
        x09_error(as, "%s is an undocumented instruction of the 6809, which the 6309 lacks",
                  row->name);
    else if (row->chips == ON_CMOS && !has_flag(as, ALLOW_CMOS))
        x09_error(as, "%s needs the CMOS m146805, or OPT CMO", row->name);
}

void x09_run_operation(m6x09_asm *as, const operation *found)
{
    if (found->directive) {
        found->directive->run(as, found->directive);
        return;
    }
    if (x09_run_convenience(as, found->form))
        return;
    check_chip(as, found->form);
    if (found->form->mode == X09_INHERENT) {
        x09_emit_opcode(as, found->form, X09_INHERENT, 0);
        as->at = "\n";
    } else if (is_6805(as)) {
        x09_encode_6805(as, found->form);
    } else {
        x09_encode_6809(as, found->form);
    }
}

/* Another name for the instruction in `text`. If that has operands, the statement has none. */
void x09_run_alias(m6x09_asm *as, const directive *self)
{
    if (!strchr(self->text, '\n')) {
        x09_run_operation(as, x09_find_operation(as, span_of(self->text)));
        return;
    }
    x09_generate(as, self->text);
    as->at = "\n";
}

/* Assembles instructions of our own as part of the statement. */
void x09_generate(m6x09_asm *as, const char *lines)
{
    const char *resume = as->at;
    unsigned radix = as->pass.radix;
    as->pass.radix = 10;
    x09_spend(as, strlen(lines));
    for (; *lines; lines = strchr(lines, '\n') + 1) {
        span name = field_at(lines);
        as->at = skip_blanks(lines + name.length);
        x09_run_operation(as, x09_find_operation(as, name));
    }
    as->at = resume;
    as->pass.radix = radix;
}
