/* PRAGMA, OPT and CPU, which change the switches that a dialect starts with. */
#include "asm/assembler.h"
#include <6x09/model.h>

/* NO before a name does the opposite. Those without flags are accepted and change nothing. */
static const struct pragma {
    const char *name;
    unsigned set, cleared;
} pragmas[] = {
    {"SHORTEST", SHORTEST, 0},
    {"FORWARDREFMAX", 0, SHORTEST},
    {"CASE", 0, ANY_CASE},
    {"SYMBOLNOCASE", ANY_CASE, 0},
    {"SYMBOLCASE", 0, ANY_CASE},
    {"PCASPCR", PC_AS_PCR, 0},
    {"PRECEDENCE", 0, LEFT_TO_RIGHT},
    {"CONDUNDEFZERO", UNDEFINED_IS_ZERO, 0},
    {"CESCAPES", C_ESCAPES, 0},
    {"INDEX0TONONE", DROP_ZERO_SYMBOL, 0},
    {"DROPZERO", DROP_ZERO_DIGIT, 0},
    {"TRUNCATE", TRUNCATE, 0},
    {"AS9", LEFT_TO_RIGHT | DROP_ZERO_DIGIT | TRUNCATE, 0},
    {"SPACES", SPACED_OPERATORS, 0},
    {"NEWSOURCE", SPACED_OPERATORS | FREE_SPACING, 0},
    {"OLDSOURCE", 0, SPACED_OPERATORS | FREE_SPACING},
    {"AUTOBRANCHLENGTH", AUTO_BRANCHES, 0},
    {"6809CONV", CONVENIENCE_6809, 0},
    {"OUTPUT", 0, NO_OUTPUT},
    {"M80EXT", 0, END_ENDS_ALL},
    {"EDTASM", DOTTED_OPERATORS, 0},
    {"DOLLARLOCAL", DOLLAR_IS_LOCAL, 0},
    {"DOLLARNOTLOCAL", 0, DOLLAR_IS_LOCAL},
    {"6309", ALLOW_6309, 0},
    {"6809", 0, ALLOW_6309},
    {"CMO", ALLOW_CMOS, 0},
    {"CMOS", ALLOW_CMOS, 0},
    {"L", LIST, 0},
    {"LIST", LIST, 0},
    {"CL", LIST_CONDITIONS, 0},
    {"U", LIST_SKIPPED, 0},
    {"G", LIST_ALL_BYTES, 0},
    {"MC", LIST_CALLS, 0},
    {"MD", LIST_DEFINITIONS, 0},
    {"MEX", LIST_EXPANSIONS, 0},
    {"SE", LIST_SEQUENCE_NUMBERS, 0},
    {"S", LIST_SYMBOLS, 0},
    {"CRE", LIST_REFERENCES, 0},
    {"P", LIST_PAGES, 0},
    {"ABS", 0, 0},
    {"LOAD", 0, 0},
    {"M", 0, 0},
    {"O", 0, 0},
    {"6800COMPAT", 0, 0},
    {"6309CONV", 0, 0},
    {"SHADOW", 0, 0},
    {"EXPORT", 0, 0},
    {"EXPANDCOND", 0, 0},
    {"LISTCODE", 0, 0},
    {"OPERANDSIZEWARNING", 0, 0},
    {"UNDEFEXTERN", 0, 0},
    {"IMPORTUNDEFEXPORT", 0, 0},
    {"CC", 0, 0},
    {"CD", 0, 0},
    {"CT", 0, 0},
    {"C", 0, 0},
};

unsigned x09_initial_flags(const m6x09_asm *as)
{
    unsigned flags = as->habits->flags;
    if (is_6805(as) && !as->habits->keeps_zero_offset_on_6805)
        flags |= DROP_ZERO_SYMBOL | DROP_ZERO_DIGIT;
    if (as->model == M6X09_HD6309)
        flags |= ALLOW_6309;
    if (x09_traits_of(as->model)->is_cmos_6805)
        flags |= ALLOW_CMOS;
    return (flags | as->flags_set) & ~as->flags_cleared;
}

bool x09_apply_pragma(span name, unsigned *set, unsigned *cleared)
{
    bool negated = name.length > 2 && starts_with(name.start, "NO");
    if (negated)
        name = (span){name.start + 2, name.length - 2};
    for (const struct pragma *row = pragmas; row < pragmas + COUNT_OF(pragmas); row++) {
        if (spells(name, row->name)) {
            unsigned on = negated ? row->cleared : row->set;
            unsigned off = negated ? row->set : row->cleared;
            *set = (*set | on) & ~off;
            *cleared = (*cleared | off) & ~on;
            return true;
        }
    }
    return false;
}

static bool take_page_size(m6x09_asm *as, span name)
{
    bool is_length = spells(name, "P");
    if (!(is_length || spells(name, "LLE")) || !take(as, '='))
        return false;
    value size = x09_expression(as);
    if (!x09_check_range(as, size, is_length ? 10 : 50, 255,
                         is_length ? "page length" : "line length"))
        return true;
    x09_set_page_size(as, is_length ? (unsigned)size.number : 0,
                      is_length ? 0 : (unsigned)size.number);
    if (is_length)
        as->pass.flags |= LIST_PAGES;
    return true;
}

/* Every assembler has options of its own, so OPT lets unknown ones pass. */
static void set_options(m6x09_asm *as, const directive *self)
{
    bool is_strict = self->argument || as->habits->refuses_unknown_options;
    do {
        span name = word_at(as->at);
        unsigned cleared = 0;
        as->at += name.length;
        x09_spend(as, COUNT_OF(pragmas));
        if (spells(name, "REL"))
            x09_refuse_linking(as, "OPT REL");
        else if (!take_page_size(as, name) && !x09_apply_pragma(name, &as->pass.flags, &cleared) &&
                 is_strict)
            x09_error(as, "unknown option '%.*s'", SHOWN(name));
    } while (take_comma(as));
    as->run.wants_references |= has_flag(as, LIST_REFERENCES);
    if (!is_strict)
        as->at = "\n";
}

static void push_pragma(m6x09_asm *as, unsigned mask)
{
    if (as->pass.saved_count < MAX_SAVED_PRAGMAS)
        as->pass.saved[as->pass.saved_count++] = (struct saved_pragma){mask, as->pass.flags & mask};
    else
        x09_error(as, "the saved pragmas pass the limit of %d", MAX_SAVED_PRAGMAS);
}

static void pop_pragma(m6x09_asm *as, unsigned mask)
{
    pass *now = &as->pass;
    for (unsigned i = now->saved_count; i--;) {
        if (now->saved[i].mask == mask) {
            now->flags = (now->flags & ~mask) | now->saved[i].flags;
            memmove(&now->saved[i], &now->saved[i + 1],
                    (--now->saved_count - i) * sizeof *now->saved);
            return;
        }
    }
}

/* lwasm's *PRAGMAPUSH and *PRAGMAPOP, which other assemblers take for comments. */
static void save_pragmas(m6x09_asm *as, const directive *self)
{
    do {
        span name = word_at(as->at);
        unsigned set = 0;
        unsigned cleared = 0;
        as->at += name.length;
        x09_spend(as, COUNT_OF(pragmas) + MAX_SAVED_PRAGMAS);
        x09_apply_pragma(name, &set, &cleared);
        if (set | cleared)
            (self->argument ? push_pragma : pop_pragma)(as, set | cleared);
    } while (take_comma(as));
    as->at = "\n";
}

static void switch_listing(m6x09_asm *as, const directive *self)
{
    as->pass.flags = self->argument ? as->pass.flags | LIST : as->pass.flags & ~(unsigned)LIST;
    as->at = "\n";
}

/* What assemblers call the CPUs, after any maker's prefix. */
static const struct cpu_name {
    const char *name;
    bool is_6805;
    unsigned flags;
} cpu_names[] = {
    {"6809", false, 0},
    {"68A09", false, 0},
    {"68B09", false, 0},
    {"6309", false, ALLOW_6309},
    {"63B09", false, ALLOW_6309},
    {"63C09", false, ALLOW_6309},
    {"6805", true, 0},
    {"68705", true, 0},
    {"146805", true, ALLOW_CMOS},
    {"68HC05", true, ALLOW_CMOS},
    {"68HC705", true, ALLOW_CMOS},
};

/* It can allow more instructions, but the family is for the host to choose. */
static void name_cpu(m6x09_asm *as, const directive *self)
{
    span name = field_at(as->at);
    span digits = name;
    as->at += name.length;
    while (digits.length && !is_digit(*digits.start))
        digits = span_after(digits, 1);
    for (const struct cpu_name *row = cpu_names; row < cpu_names + COUNT_OF(cpu_names); row++) {
        if (row->is_6805 == is_6805(as) && span_take_prefix(&digits, row->name)) {
            as->pass.flags |= row->flags;
            as->pass.names_68hc05 |= strstr(row->name, "HC") != NULL;
            return;
        }
    }
    x09_error(as, "%s names '%.*s', but this is an assembly for the %s", self->name, SHOWN(name),
              m6x09_model_name(as->model));
}

/* ASxxxx's `.hc05`. */
static void name_68hc05(m6x09_asm *as, const directive *self)
{
    (void)self;
    as->pass.flags |= ALLOW_CMOS;
    as->pass.names_68hc05 = true;
    as->at = "\n";
}

const directive x09_pragma_directives[] = {
    DIRECTIVE("PRAGMA", set_options, true),
    DIRECTIVE("OPT", set_options, false),
    DIRECTIVE("*PRAGMA", set_options, false),
    DIRECTIVE("*PRAGMAPUSH", save_pragmas, true),
    DIRECTIVE("*PRAGMAPOP", save_pragmas, false),
    DIRECTIVE("LIST", switch_listing, true),
    DIRECTIVE("NOLIST", switch_listing, false),
    SPECIAL(RARE, "NLIST", switch_listing, false),
    SPECIAL(RARE, "CPU", name_cpu, 0),
    ONLY(IN(ASXXXX), RARE, "HC05", name_68hc05, 0),
    {0},
};
