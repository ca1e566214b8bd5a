/* The directives that set the direct page, give messages and end the source. */
#include "asm/assembler.h"

/* With `argument`, the address at which a page starts also names it. */
static void set_direct_page(m6x09_asm *as, const directive *self)
{
    if (is_6805(as))
        x09_error(as, "the 6805 has no use for %s", self->name);
    value page = ends_statement(*as->at) ? known_value(0) : x09_expression(as);
    if (self->argument && !(page.number & 0xFF))
        page.number /= 0x100;
    if (has_flag(as, TRUNCATE) || as->habits->checks_only_immediate_bytes)
        as->pass.direct_page = page.number < 0 ? -1 : page.number & 0xFF;
    else
        as->pass.direct_page =
            x09_check_range(as, page, -1, UINT8_MAX, "direct page") ? page.number : 0;
}

/* AS's `ASSUME DPR:page`. */
static void assume(m6x09_asm *as, const directive *self)
{
    if (!starts_with(as->at, "DPR:")) {
        x09_expected(as, "DPR: and a page");
        return;
    }
    as->at = skip_blanks(as->at + strlen("DPR:"));
    if (!spells(word_at(as->at), "NOTHING")) {
        set_direct_page(as, self);
        return;
    }
    as->at += strlen("NOTHING");
    as->pass.direct_page = -1;
}

/* `END of the program`: several words, of which the first is no name. */
static bool is_remark(m6x09_asm *as)
{
    span word = word_at(as->at);
    const char *next = skip_blanks(as->at + word.length);
    if (!starts_name(*as->at) || !is_letter(*next) || x09_is_defined(as, word))
        return false;
    x09_warn(as, "'%.*s' is undefined, so it is taken as a comment", SHOWN(word));
    return true;
}

/* In most dialects it ends only the file that it is in. */
static void end(m6x09_asm *as, const directive *self)
{
    (void)self;
    if (!ends_statement(*as->at) && !(*as->at == '*' && is_blank(as->at[1])) && !is_remark(as))
        as->pass.entry = (int32_t)x09_bounded(as, 0, UINT16_MAX, "entry address");
    else
        as->at = "\n";
    input *ended = current_input(as);
    as->pass.has_ended = has_flag(as, END_ENDS_ALL);
    for (; ended->macro || (as->pass.has_ended && ended > as->inputs); ended--)
        ended->at = ended->end;
    ended->at = ended->end;
    x09_close_conditions(as, ended->outer_conditions, true);
}

static void give_message(m6x09_asm *as, const directive *self)
{
    span text = rest_of_line(as->at);
    int length = text.length < 160 ? (int)text.length : 160;
    if (self->argument)
        x09_error(as, "%s%s%.*s", self->name, length ? ": " : "", length, text.start);
    else
        x09_warn(as, "%.*s", length, text.start);
    as->at = "\n";
}

/* ASxxxx's hold if the value is 0, and have `argument` set. */
static void check_assertion(m6x09_asm *as, const directive *self)
{
    const char *start = as->at;
    as->statement.spaced = true;
    value holds = x09_expression(as);
    if (holds.known && (holds.number == 0) != self->argument)
        x09_error(as, "the assertion '%.*s' fails", SHOWN(span_between(start, as->at)));
    as->at = "\n";
}

static void ignore(m6x09_asm *as, const directive *self)
{
    (void)self;
    as->at = "\n";
}

/* TASM's local names last from one of these to the next. */
static void start_module(m6x09_asm *as, const directive *self)
{
    as->pass.stretch++;
    ignore(as, self);
}

#define IGNORED(dialects, name) ONLY(dialects, RARE, name, ignore, 0)

/* clang-format off */
const directive x09_control_directives[] = {
    DIRECTIVE("SETDP", set_direct_page, 0), DIRECTIVE("END", end, 0),
    DIRECTIVE("FAIL", give_message, true),  DIRECTIVE("ERROR", give_message, true),
    DIRECTIVE("ERR", give_message, true),   DIRECTIVE("WARNING", give_message, false),
    DIRECTIVE("MSG", give_message, false),  DIRECTIVE("ASSERT", check_assertion, 0),
    DIRECTIVE("IDNT", ignore, 0),           SPECIAL(OWNS_LABEL, "EXPORT", ignore, 0),
    DIRECTIVE("GLOBL", ignore, 0),          DIRECTIVE("MODULE", ignore, 0),
    DIRECTIVE("PROCESSOR", ignore, 0),

    SPECIAL(RARE, "ASSUME", assume, 0),
    SPECIAL(RARE, "DIRECT", set_direct_page, true),
    ONLY(IN(ASXXXX), PLAIN, "ASSUME", check_assertion, true),
    ONLY(IN(ASXXXX), PLAIN, "ERROR", check_assertion, true),
    ONLY(IN(TSC), PLAIN, "SETDP", set_direct_page, true),
    ONLY(IN(AS), PLAIN, "FATAL", give_message, true),
    ONLY(IN(TASM), PLAIN, "MODULE", start_module, 0),

    /* These are about another assembler's listing, console or linker. */
    IGNORED(ALL_DIALECTS, "PAGELENGTH"), IGNORED(ALL_DIALECTS, "PAGEWIDTH"),
    IGNORED(ALL_DIALECTS, "NOPAGE"),     IGNORED(ALL_DIALECTS, "LISTING"),
    IGNORED(ALL_DIALECTS, "MACEXP"),     IGNORED(ALL_DIALECTS, "NOOPT"),
    IGNORED(IN(ASXXXX), "SETDP"), IGNORED(IN(ASXXXX) | IN(AS), "LOCAL"), IGNORED(IN(ASXXXX), "MSG"),
    IGNORED(IN(ASXXXX), "6805"),
    IGNORED(IN(AS), "MESSAGE"), IGNORED(IN(AS), "MACEXP_DFT"), IGNORED(IN(AS), "RELAXED"),
    IGNORED(IN(AS), "SHARED"),  IGNORED(IN(AS), "SAVE"),       IGNORED(IN(AS), "RESTORE"),
    IGNORED(IN(AS), "OUTRADIX"), IGNORED(IN(AS), "OPTION"),
    IGNORED(IN(TASM), "ECHO"), IGNORED(IN(TASM), "CODES"), IGNORED(IN(TASM), "NOCODES"),
    IGNORED(IN(TASM), "SYM"),  IGNORED(IN(TASM), "AVSYM"), IGNORED(IN(TASM), "CSEG"),
    IGNORED(IN(TASM), "DSEG"), IGNORED(IN(TASM), "NSEG"),
    IGNORED(IN(PE), "CYCLE_ADDER_ON"), IGNORED(IN(PE), "CYCLE_ADDER_OFF"),
    {0},
};
/* clang-format on */
