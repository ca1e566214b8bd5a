/* The location counter: ORG, and sections that each have a counter of their own. */
#include "asm/assembler.h"

static uint32_t take_location(m6x09_asm *as)
{
    return x09_bounded(as, 0, UINT16_MAX, "address");
}

static void move_to(m6x09_asm *as, uint32_t pc)
{
    as->pass.previous_pc = as->pass.pc;
    as->pass.pc = pc;
    as->pass.has_offset_since_origin &= as->pass.module.is_open;
    if (!as->pass.module.is_open)
        as->pass.load_offset = 0;
    as->statement.shown = known_value(pc);
    x09_define_label(as);
}

/* Within an OS-9 module, it places the variables. */
void x09_set_origin(m6x09_asm *as, const directive *self)
{
    (void)self;
    uint32_t location = x09_bounded(as, INT16_MIN, UINT16_MAX, "address");
    as->pass.module.has_data_counter = as->pass.module.is_open;
    bool is_on_data = x09_enter_data(as);
    move_to(as, location);
    if (is_on_data)
        x09_leave_data(as);
}

static void restore_origin(m6x09_asm *as, const directive *self)
{
    (void)self;
    move_to(as, as->pass.previous_pc);
    as->at = "\n";
}

/* The bytes go elsewhere than where they are to run. */
static void put(m6x09_asm *as, const directive *self)
{
    (void)self;
    as->pass.load_offset = take_location(as) - as->pass.pc;
}

static void shift_counter(m6x09_asm *as, uint32_t load_offset)
{
    as->pass.pc = (as->pass.pc + as->pass.load_offset - load_offset) % ADDRESS_SPACE;
    as->pass.load_offset = load_offset;
}

/* The bytes go on from here, but are to run elsewhere. */
static void start_phase(m6x09_asm *as, const directive *self)
{
    uint32_t location = take_location(as);
    if (as->pass.phase_count == MAX_PHASE_DEPTH) {
        x09_stop(as, M6X09_ERROR_LIMIT, "%s nests past the limit of %d levels", self->name,
                 MAX_PHASE_DEPTH);
        return;
    }
    as->pass.phases[as->pass.phase_count++] = as->pass.load_offset;
    shift_counter(as, as->pass.pc + as->pass.load_offset - location);
}

static void end_phase(m6x09_asm *as, const directive *self)
{
    if (as->pass.phase_count)
        shift_counter(as, as->pass.phases[--as->pass.phase_count]);
    else
        x09_error(as, "%s has no PHASE", self->name);
    x09_define_label(as);
    as->at = "\n";
}

static void leave_section(m6x09_asm *as)
{
    if (!as->pass.section_count)
        as->sections[as->pass.section_count++].end =
            x09_intern(as, span_of("ASCT"), SPACE_SECTION, 0);
    as->sections[as->pass.section].pc = as->pass.pc;
    as->sections[as->pass.section].load_offset = as->pass.load_offset;
}

/* Until an ORG says otherwise, a section follows all of the one that was opened before it. */
static void enter_section(m6x09_asm *as, span name)
{
    leave_section(as);
    symbol *end = x09_intern(as, name, SPACE_SECTION, 0);
    unsigned index = 0;
    while (index < as->pass.section_count && as->sections[index].end != end)
        index++;
    if (index == MAX_SECTIONS) {
        x09_stop(as, M6X09_ERROR_LIMIT, "the sections pass the limit of %d", MAX_SECTIONS);
        return;
    }
    if (index == as->pass.section_count) {
        value start =
            spells(name, "BSCT") ? known_value(0) : x09_use(as, as->sections[index - 1].end);
        as->sections[as->pass.section_count++] = (section){end, (uint32_t)start.number, 0};
    }
    as->pass.section = index;
    as->pass.pc = as->sections[index].pc;
    as->pass.load_offset = as->sections[index].load_offset;
    x09_define_label(as);
}

void x09_close_sections(m6x09_asm *as)
{
    if (as->pass.section_count)
        leave_section(as);
    for (unsigned i = 0; i < as->pass.section_count; i++)
        x09_assign(as, as->sections[i].end, KIND_CONSTANT, known_value(as->sections[i].pc));
}

static void enter_fixed_section(m6x09_asm *as, const directive *self)
{
    /* `data fcb 1` with blanks before it has a misplaced label, not a comment. */
    if (self->role & RARE && x09_find_operation(as, field_at(as->at)))
        x09_error(as, "'%s' is a directive unless it starts in the first column", self->name);
    enter_section(as, span_of(self->argument ? self->name : "ASCT"));
    as->at = "\n";
}

/* `argument` is set for ASxxxx's. */
static void enter_named_section(m6x09_asm *as, const directive *self)
{
    as->pass.has_areas |= self->argument;
    bool quoted = take(as, '"');
    span name = x09_take_name(as);
    if (quoted && !take(as, '"'))
        x09_expected(as, "a closing quote");
    enter_section(as, name);
    if (is_among(*skip_blanks(as->at), ",(")) /* attributes, which are for a linker */
        as->at = "\n";
}

void x09_refuse_linking(m6x09_asm *as, const char *what)
{
    x09_error(as, "%s needs a linker, and this assembler makes only absolute programs", what);
}

static void refuse(m6x09_asm *as, const directive *self)
{
    x09_refuse_linking(as, self->name);
}

const directive x09_section_directives[] = {
    SPECIAL(OWNS_LABEL, "ORG", x09_set_origin, 0),
    SPECIAL(OWNS_LABEL, "REORG", restore_origin, 0),
    DIRECTIVE("PUT", put, 0),
    SPECIAL(OWNS_LABEL, "ASCT", enter_fixed_section, true),
    SPECIAL(OWNS_LABEL, "BSCT", enter_fixed_section, true),
    SPECIAL(OWNS_LABEL, "CSCT", enter_fixed_section, true),
    SPECIAL(OWNS_LABEL, "DSCT", enter_fixed_section, true),
    SPECIAL(OWNS_LABEL, "PSCT", enter_fixed_section, true),
    SPECIAL(OWNS_LABEL, "SECTION", enter_named_section, 0),
    SPECIAL(OWNS_LABEL, "SECT", enter_named_section, 0),
    SPECIAL(OWNS_LABEL, "ENDSECTION", enter_fixed_section, false),
    SPECIAL(OWNS_LABEL, "ENDSECT", enter_fixed_section, false),
    SPECIAL(OWNS_LABEL | RARE, "CODE", enter_fixed_section, true),
    SPECIAL(OWNS_LABEL | RARE, "DATA", enter_fixed_section, true),
    SPECIAL(OWNS_LABEL | RARE, "BSS", enter_fixed_section, true),
    SPECIAL(OWNS_LABEL | RARE, "RAM", enter_fixed_section, true),
    SPECIAL(OWNS_LABEL | RARE, "AUTO", enter_fixed_section, true),
    SPECIAL(OWNS_LABEL | RARE, "AREA", enter_named_section, true),
    SPECIAL(OWNS_LABEL | RARE, "SEGMENT", enter_named_section, 0),
    SPECIAL(RARE, "PHASE", start_phase, 0),
    SPECIAL(OWNS_LABEL | RARE, "DEPHASE", end_phase, 0),
    DIRECTIVE("COMM", refuse, 0),
    DIRECTIVE("XDEF", refuse, 0),
    DIRECTIVE("XREF", refuse, 0),
    DIRECTIVE("EXTERN", refuse, 0),
    DIRECTIVE("EXTERNAL", refuse, 0),
    DIRECTIVE("IMPORT", refuse, 0),
    {0},
};
