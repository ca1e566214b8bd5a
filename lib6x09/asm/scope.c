/* Namespaces, structures and unions: what puts a prefix on the names within it. */
#include "asm/assembler.h"

static const char *const unclosed[] = {
    [SCOPE_STRUCT] = "this STRUCT has no ENDSTRUCT",
    [SCOPE_UNION] = "this UNION has no ENDUNION",
    [SCOPE_PROC] = "this PROC has no ENDPROC",
};

scope *x09_open_scope(m6x09_asm *as, scope_kind kind, span name)
{
    pass *now = &as->pass;
    if (now->scope_count == MAX_SCOPE_DEPTH)
        x09_stop(as, M6X09_ERROR_LIMIT, "scopes nest past the limit of %d levels", MAX_SCOPE_DEPTH);
    if (now->prefix_length + name.length > MAX_NAME_LENGTH)
        x09_stop(as, M6X09_ERROR_LIMIT, "a name passes the limit of %d characters",
                 MAX_NAME_LENGTH);
    if (has_stopped(as))
        return NULL;
    scope *opened = &as->scopes[now->scope_count++];
    *opened = (scope){.kind = kind,
                      .place = as->statement.place,
                      .outer_prefix = now->prefix_length,
                      .name = {now->prefix + now->prefix_length, name.length},
                      .start = now->pc,
                      .first_field = (uint32_t)(as->run.defined.size / sizeof(symbol *))};
    if (name.length) {
        memcpy(now->prefix + now->prefix_length, name.start, name.length);
        now->prefix_length += name.length;
        now->prefix[now->prefix_length++] = '.';
    }
    return opened;
}

/* NULL unless the innermost scope is of this kind. */
scope *x09_innermost_scope(m6x09_asm *as, scope_kind kind)
{
    scope *found = as->pass.scope_count ? &as->scopes[as->pass.scope_count - 1] : NULL;
    return found && found->kind == kind ? found : NULL;
}

void x09_close_scope(m6x09_asm *as)
{
    as->pass.prefix_length = as->scopes[--as->pass.scope_count].outer_prefix;
}

void x09_close_all_scopes(m6x09_asm *as)
{
    for (; as->pass.scope_count; x09_close_scope(as)) {
        const scope *open = &as->scopes[as->pass.scope_count - 1];
        if (open->kind != SCOPE_NAMESPACE)
            x09_error_at(as, open->place, unclosed[open->kind]);
    }
}

static void open_namespace(m6x09_asm *as, const directive *self)
{
    (void)self;
    span name = as->statement.label;
    x09_open_scope(as, SCOPE_NAMESPACE, name.length ? name : x09_take_name(as));
    as->at = "\n";
}

/* All that are open, or with `argument` the innermost. */
static void close_namespaces(m6x09_asm *as, const directive *self)
{
    if (!x09_innermost_scope(as, SCOPE_NAMESPACE))
        x09_error(as, "%s has no NAMESPACE", self->name);
    for (bool more = true; more && x09_innermost_scope(as, SCOPE_NAMESPACE); more = !self->argument)
        x09_close_scope(as);
    as->at = "\n";
}

/* Defines each field of a structure in the innermost scope, from the current address. */
static void copy_fields(m6x09_asm *as, const symbol *structure)
{
    symbol_kind kind = as->pass.templates || as->pass.module.is_on_data ? KIND_FIELD : KIND_LABEL;
    for (uint32_t i = structure->first; i < structure->last && x09_spend(as, 16); i++) {
        const symbol *field = ((symbol **)as->run.defined.data)[i];
        bool is_placed = field->kind == KIND_FIELD || field->kind == KIND_LABEL;
        if (field->space != SPACE_GLOBAL || !is_placed || field->length <= structure->length)
            continue;
        int64_t offset = (int64_t)field->value.number - structure->base;
        x09_define_in(as, span_of(field->name + structure->length + 1), SPACE_GLOBAL, kind,
                      known_value(as->pass.pc + offset));
    }
}

/* CCASM fills an instance with zeros, where lwasm only reserves it. */
void x09_instantiate(m6x09_asm *as, const symbol *structure)
{
    span label = as->statement.label;
    uint32_t size = (uint32_t)structure->value.number;
    if (!label.length) {
        x09_error(as, "an instance of '%s' needs a label", structure->name);
        return;
    }
    x09_define_label(as);
    x09_define_in(as, label, SPACE_SIZE, KIND_CONSTANT, known_value(size));
    if (!x09_open_scope(as, SCOPE_NAMESPACE, label))
        return;
    copy_fields(as, structure);
    x09_close_scope(as);
    if (!as->habits->fills_structures)
        x09_reserve(as, size);
    else if (x09_spend(as, 4 * (size_t)size))
        while (size--)
            x09_emit(as, 0, 1);
}

static bool is_in_structure(m6x09_asm *as)
{
    return x09_innermost_scope(as, SCOPE_STRUCT) || x09_innermost_scope(as, SCOPE_UNION);
}

/* Outside CCASM, a word that names no structure is a comment. */
static const symbol *take_parent(m6x09_asm *as)
{
    span name = word_at(as->at);
    const symbol *parent = name.length ? x09_find_user_operation(as, name) : NULL;
    if (parent && parent->kind == KIND_STRUCTURE)
        return parent;
    if (name.length && as->habits->structures_take_no_comment &&
        ends_statement(*skip_blanks(as->at + name.length)))
        x09_error(as, "undefined structure '%.*s'", SHOWN(name));
    return NULL;
}

static void open_structure(m6x09_asm *as, const directive *self)
{
    bool is_outermost = !is_in_structure(as);
    bool is_template = is_outermost && self->argument == SCOPE_STRUCT;
    const symbol *parent = self->argument == SCOPE_STRUCT ? take_parent(as) : NULL;
    if (is_outermost && !as->statement.label.length)
        x09_error(as, "%s needs a label", self->name);
    if (!is_template)
        x09_define_label(as);
    as->at = "\n";
    scope *opened = x09_open_scope(as, (scope_kind)self->argument, as->statement.label);
    if (!opened)
        return;
    if (is_template) {
        opened->is_template = true;
        opened->outer_pc = as->pass.pc;
        opened->start = as->pass.pc = 0;
        as->pass.templates++;
    }
    if (parent) {
        copy_fields(as, parent);
        x09_reserve(as, (uint32_t)parent->value.number);
    }
}

/* Runs after every statement: each member of a union starts at the same address. */
void x09_rewind_union(m6x09_asm *as)
{
    scope *open = x09_innermost_scope(as, SCOPE_UNION);
    if (!open)
        return;
    if (as->pass.pc > open->start + open->size)
        open->size = as->pass.pc - open->start;
    as->pass.pc = open->start;
}

static void define_structure(m6x09_asm *as, const scope *closed, value size)
{
    uint32_t last = (uint32_t)(as->run.defined.size / sizeof(symbol *));
    x09_define_in(as, closed->name, SPACE_SIZE, KIND_CONSTANT, size);
    if (closed->is_template)
        x09_define_in(as, closed->name, SPACE_GLOBAL, KIND_CONSTANT, size);
    /* A member called `word` must not take the place of a directive. */
    if (is_in_structure(as))
        return;
    symbol *structure = x09_define_in(as, closed->name, SPACE_OPERATION, KIND_STRUCTURE, size);
    if (structure) {
        structure->first = closed->first_field;
        structure->last = last;
        structure->base = (uint16_t)closed->start;
        as->run.has_operations = true;
    }
}

static void close_structure(m6x09_asm *as, const directive *self)
{
    const scope *open = x09_innermost_scope(as, (scope_kind)self->argument);
    as->at = "\n";
    if (!open) {
        x09_error(as, "%s has no %s", self->name,
                  self->argument == SCOPE_UNION ? "UNION" : "STRUCT");
        return;
    }
    if (open->kind == SCOPE_UNION)
        as->pass.pc = open->start + open->size;
    value size = known_value(as->pass.pc > open->start ? as->pass.pc - open->start : 0);
    x09_close_scope(as);
    if (open->is_template) {
        as->pass.templates--;
        as->pass.pc = open->outer_pc;
    }
    if (open->name.length)
        define_structure(as, open, size);
}

const directive x09_scope_directives[] = {
    SPECIAL(OWNS_LABEL, "NAMESPACE", open_namespace, 0),
    DIRECTIVE("ENDNAMESPACE", close_namespaces, 0),
    DIRECTIVE("ENDNAME", close_namespaces, 0),
    SPECIAL(OWNS_LABEL, "STRUCT", open_structure, SCOPE_STRUCT),
    DIRECTIVE("ENDSTRUCT", close_structure, SCOPE_STRUCT),
    DIRECTIVE("ENDS", close_structure, SCOPE_STRUCT),
    SPECIAL(OWNS_LABEL, "UNION", open_structure, SCOPE_UNION),
    DIRECTIVE("ENDUNION", close_structure, SCOPE_UNION),
    DIRECTIVE("ENDU", close_structure, SCOPE_UNION),
    ONLY(IN(AS), OWNS_LABEL, "SECTION", open_namespace, 0),
    ONLY(IN(AS), PLAIN, "ENDSECTION", close_namespaces, true),
    {0},
};
