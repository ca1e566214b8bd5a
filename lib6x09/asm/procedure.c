/* CCASM's procedures. docs/ccasm.md shows the frame and the code that builds it. */
#include "asm/assembler.h"

enum {
    FIRST_PARAMETER = 4 /* above the saved U and the return address */
};

static const struct {
    const char *name;
    char size;
} types[] = {
    {"BYTE", 1},  {"INT8", 1},   {"UINT8", 1}, {"CHAR", 1},  {"WORD", 2},
    {"INT16", 2}, {"UINT16", 2}, {"DWORD", 4}, {"INT32", 4}, {"UINT32", 4},
};

static void generate_with(m6x09_asm *as, const char *before, long number, const char *after)
{
    char lines[64];
    snprintf(lines, sizeof lines, "%s%ld%s\n", before, number, after);
    x09_generate(as, lines);
}

static char take_type(m6x09_asm *as)
{
    if (!take(as, ':'))
        x09_expected(as, "':' and a type");
    span name = word_at(as->at);
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (spells(name, types[i].name)) {
            as->at += name.length;
            return types[i].size;
        }
    }
    x09_expected(as, "byte, word or dword");
    return 1;
}

/* Returns how many there are. A first word without a colon starts a comment. */
static size_t take_parameters(m6x09_asm *as, char *sizes)
{
    size_t count = 0;
    int offset = FIRST_PARAMETER;
    if (!is_among(as->at[word_at(as->at).length], ":,")) {
        as->at = "\n";
        return 0;
    }
    do {
        if (count == MAX_ARGUMENTS) {
            x09_error(as, "the parameters pass the limit of %d", MAX_ARGUMENTS);
            break;
        }
        x09_define_in(as, x09_take_name(as), SPACE_GLOBAL, KIND_CONSTANT, known_value(offset));
        sizes[count] = take_type(as);
        offset += sizes[count++];
    } while (take_comma(as));
    return count;
}

static void open_procedure(m6x09_asm *as, const directive *self)
{
    span name = as->statement.label;
    if (!x09_require_6809(as, self))
        return;
    if (!name.length)
        x09_error(as, "%s needs a label", self->name);
    symbol *procedure = x09_define_in(as, name, SPACE_PROCEDURE, KIND_CONSTANT, known_value(0));
    scope *opened = x09_open_scope(as, SCOPE_PROC, name);
    if (!opened)
        return;
    char sizes[MAX_ARGUMENTS];
    span signature = {sizes, take_parameters(as, sizes)};
    opened->has_parameters = signature.length;
    as->pass.block = ++as->pass.blocks;
    if (procedure)
        x09_keep_text(as, &procedure->text, signature);
}

static scope *procedure_before_begin(m6x09_asm *as, const directive *self)
{
    scope *open = x09_innermost_scope(as, SCOPE_PROC);
    if (!open)
        x09_error(as, "%s has no PROC", self->name);
    else if (open->begun)
        x09_error(as, "%s comes after BEGIN", self->name);
    return open && !open->begun ? open : NULL;
}

static void add_variable(m6x09_asm *as, const directive *self)
{
    scope *open = procedure_before_begin(as, self);
    if (!as->statement.label.length)
        x09_error(as, "%s needs a label", self->name);
    if (!open || !as->statement.label.length)
        return;
    open->size += x09_bounded(as, 0, INT16_MAX - (int32_t)open->size, "size");
    as->statement.shown = known_value(-(int64_t)open->size);
    x09_define(as, as->statement.label, KIND_CONSTANT, as->statement.shown);
}

/* The procedure's name belongs to the scope around it. */
static void begin(m6x09_asm *as, const directive *self)
{
    scope *open = procedure_before_begin(as, self);
    if (!open)
        return;
    if (!ends_statement(*as->at) && !same_text(x09_take_name(as), open->name))
        x09_error(as, "this is the procedure '%.*s'", SHOWN(open->name));
    span full_name = {as->pass.prefix, open->outer_prefix + open->name.length};
    x09_assign(as, x09_intern(as, full_name, SPACE_GLOBAL, 0), KIND_LABEL,
               known_value(as->pass.pc));
    open->begun = true;
    x09_generate(as, "PSHS U\nTFR S,U\n");
    if (open->size)
        generate_with(as, "LEAS ", -(long)open->size, ",S");
}

/* Without parameters or variables, the body is free to change U. */
static void close_procedure(m6x09_asm *as, const directive *self)
{
    const scope *open = x09_innermost_scope(as, SCOPE_PROC);
    as->at = "\n";
    if (!open || !open->begun)
        x09_error(as, "%s has no %s", self->name, open ? "BEGIN" : "PROC");
    if (!open)
        return;
    x09_generate(as, open->size || open->has_parameters ? "TFR U,S\nPULS U,PC\n" : "PULS U,PC\n");
    x09_close_scope(as);
    as->pass.block = ++as->pass.blocks;
}

static void push_argument(m6x09_asm *as, uint32_t number, int size)
{
    if (size == 1)
        generate_with(as, "LDB #", number & 0xFF, "\nPSHS B");
    for (; size > 1; size -= 2, number >>= 16)
        generate_with(as, "LDD #", number & 0xFFFF, "\nPSHS D");
}

static void call_procedure(m6x09_asm *as, const directive *self)
{
    if (!x09_require_6809(as, self))
        return;
    span name = x09_take_name(as);
    uint32_t arguments[MAX_ARGUMENTS] = {0};
    size_t count = 0;
    for (; take_comma(as); count++) {
        take(as, '#');
        arguments[count % MAX_ARGUMENTS] = (uint32_t)x09_expression(as).number;
    }
    const symbol *procedure = x09_resolve(as, name, SPACE_PROCEDURE);
    if (!procedure) {
        x09_undefined(as, "procedure", name);
        return;
    }
    span sizes = procedure->text;
    if (count != sizes.length)
        x09_error(as, "'%s' takes %u arguments, not %lu", procedure->name, (unsigned)sizes.length,
                  (unsigned long)count);
    long pushed = 0;
    for (size_t i = sizes.length; i--; pushed += sizes.start[i])
        push_argument(as, arguments[i], sizes.start[i]);
    value entry = x09_look_up(as, name, SPACE_GLOBAL);
    generate_with(as, "LBSR ", entry.number, "");
    if (pushed)
        generate_with(as, "LEAS ", pushed, ",S");
}

const directive x09_procedure_directives[] = {
    SPECIAL(OWNS_LABEL, "PROC", open_procedure, 0),
    SPECIAL(OWNS_LABEL, "VAR", add_variable, 0),
    DIRECTIVE("BEGIN", begin, 0),
    DIRECTIVE("ENDPROC", close_procedure, 0),
    DIRECTIVE("CALL", call_procedure, 0),
    {0},
};
