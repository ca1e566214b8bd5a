/* The symbol table: defining names, finding them through the scopes, and checking guesses. */
#include "asm/assembler.h"
#include <stdlib.h>

enum {
    EVERY_PASS = INT32_MAX, /* as `defined_in`, for what IFP1 defines */
    LOOK_UP_WORK = 4
};

/* What a use ahead of the definition was given. */
typedef struct guess {
    symbol *named;
    value value;
    bool is_defined;
} guess;

/* The same in either letter case, since a pragma can make names lose theirs at any line. */
static uint32_t hash_key(span name, name_space space, uint32_t instance)
{
    uint32_t hash = (2166136261U + instance * 16 + space) * 16777619U;
    for (size_t i = 0; i < name.length; i++)
        hash = (hash ^ (uint8_t)to_upper(name.start[i])) * 16777619U;
    return hash ^ hash >> 15;
}

/* The table is open-addressed, and at most half full. It holds the hashes too, so that neither a
 * miss nor growing it has to visit the symbols, which are too many to stay in the cache. */
static bool grow_table(m6x09_asm *as)
{
    run *table = &as->run;
    size_t count = table->slot_count ? table->slot_count * 2 : 64;
    name_slot *slots = calloc(count, sizeof *slots);
    if (!slots) {
        x09_out_of_memory(as);
        return false;
    }
    for (size_t i = 0; i < table->slot_count; i++) {
        size_t to = table->slots[i].hash & (count - 1);
        while (table->slots[i].number && slots[to].number)
            to = (to + 1) & (count - 1);
        if (table->slots[i].number)
            slots[to] = table->slots[i];
    }
    free(table->slots);
    table->slots = slots;
    table->slot_count = count;
    return true;
}

static symbol *add_symbol(m6x09_asm *as, span name, name_space space, uint32_t instance)
{
    symbol *made = x09_store(as, sizeof *made + name.length + 1);
    if (!made || !x09_append(as, &as->run.symbols, &made, sizeof(symbol *)))
        return NULL;
    made->instance = instance;
    made->space = (uint8_t)space;
    made->length = (uint8_t)name.length;
    memcpy(made->name, name.start, name.length);
    return made;
}

/* Finds a symbol, or makes an undefined one. */
symbol *x09_intern(m6x09_asm *as, span name, name_space space, uint32_t instance)
{
    if (name.length > MAX_NAME_LENGTH) {
        x09_error(as, "a name passes the limit of %d characters", MAX_NAME_LENGTH);
        return NULL;
    }
    size_t count = as->run.symbols.size / sizeof(symbol *);
    if (!x09_spend(as, name.length + LOOK_UP_WORK) ||
        (2 * count >= as->run.slot_count && !grow_table(as)))
        return NULL;

    bool any_case =
        has_flag(as, ANY_CASE) || (space == SPACE_OPERATION && as->habits->macro_names_ignore_case);
    uint32_t hash = hash_key(name, space, instance);
    size_t mask = as->run.slot_count - 1;
    size_t at = hash & mask;
    symbol *similar = NULL;
    for (; as->run.slots[at].number; at = (at + 1) & mask, as->pass.work++) {
        if (as->run.slots[at].hash != hash)
            continue;
        symbol *found = ((symbol **)as->run.symbols.data)[as->run.slots[at].number - 1];
        span own = {found->name, found->length};
        if (found->space != space || found->instance != instance)
            continue;
        if (same_text(own, name))
            return found;
        if (!similar && any_case && same_text_any_case(own, name))
            similar = found;
    }
    if (similar)
        return similar;
    symbol *made = add_symbol(as, name, space, instance);
    if (made)
        as->run.slots[at] = (name_slot){hash, (uint32_t)count + 1};
    return made;
}

static symbol *intern_prefixed(m6x09_asm *as, size_t prefix, span name, name_space space)
{
    if (!prefix || name.length > MAX_NAME_LENGTH)
        return x09_intern(as, name, space, 0);
    char full[sizeof as->pass.prefix + MAX_NAME_LENGTH];
    memcpy(full, as->pass.prefix, prefix);
    memcpy(full + prefix, name.start, name.length);
    return x09_intern(as, (span){full, prefix + name.length}, space, 0);
}

/* With @ or ? in it, or like 1$. */
static bool is_block_local(const m6x09_asm *as, span name)
{
    if (!as->habits->has_block_labels)
        return false;
    for (size_t i = 0; i < name.length; i++)
        if (name.start[i] == '@' || name.start[i] == '?')
            return true;
    return name.length && is_digit(*name.start);
}

/* Like 1$, or with one of the dialect's marks. */
static bool is_stretch_local(const m6x09_asm *as, span name)
{
    const char *marks = as->habits->local_marks;
    return name.length && (is_digit(*name.start) || (marks && is_among(*name.start, marks)));
}

static bool is_in_owning_macro(const m6x09_asm *as)
{
    return as->habits->macros_own_their_labels && as->pass.macro_depth;
}

/* A label with a dollar is local in lwasm and global elsewhere. Here it is both: its own block sees
 * it, and the rest see the first of that name. */
static bool is_half_local(const m6x09_asm *as, span name)
{
    return has_flag(as, DOLLAR_IS_LOCAL) && memchr(name.start, '$', name.length);
}

symbol *x09_assign(m6x09_asm *as, symbol *named, symbol_kind kind, value assigned)
{
    if (!named)
        return NULL;
    if (!is_current(as, named)) {
        named->place = as->statement.place;
        x09_append(as, &as->run.defined, &named, sizeof(symbol *));
    } else if (kind != KIND_VARIABLE ||
               (named->kind != KIND_VARIABLE && !as->habits->set_overrides_equ)) {
        x09_error(as, "'%s' is already defined at %s:%u", named->name, named->place.file,
                  named->place.line);
        return NULL;
    }
    named->kind = (uint8_t)kind;
    named->value = assigned;
    named->is_conditional = as->pass.condition_count;
    named->defined_in = as->pass.first_pass_only ? EVERY_PASS : as->run.pass_number;
    return named;
}

/* Within the innermost scope. */
symbol *x09_define_in(m6x09_asm *as, span name, name_space space, symbol_kind kind, value assigned)
{
    return x09_assign(as, intern_prefixed(as, as->pass.prefix_length, name, space), kind, assigned);
}

static uint32_t times_defined(const m6x09_asm *as, const symbol *count)
{
    return count && count->defined_in == as->run.pass_number ? (uint32_t)count->value.number : 0;
}

static void define_repeated(m6x09_asm *as, span name, symbol_kind kind, value assigned)
{
    symbol *count = x09_intern(as, name, SPACE_COUNT, 0);
    if (!count)
        return;
    uint32_t instance = times_defined(as, count) + 1;
    count->value = known_value(instance);
    count->defined_in = as->run.pass_number;
    x09_assign(as, x09_intern(as, name, SPACE_REPEATED, instance), kind, assigned);
}

/* Gives a symbol a second name, unless an earlier one has taken it. */
static void define_spare(m6x09_asm *as, symbol *spare, symbol_kind kind, value assigned)
{
    if (spare && (!is_current(as, spare) || (kind == KIND_VARIABLE && spare->kind == kind)))
        x09_assign(as, spare, kind, assigned);
}

/* False if the name is not a local one. */
static bool define_local(m6x09_asm *as, span name, symbol_kind kind, value assigned)
{
    bool is_in_block = is_block_local(as, name) || (kind == KIND_LABEL && is_in_owning_macro(as));
    if (is_in_block)
        x09_assign(as, x09_intern(as, name, SPACE_LOCAL, as->pass.block), kind, assigned);
    if (!is_stretch_local(as, name) || is_in_owning_macro(as))
        return is_in_block;
    symbol *in_stretch = x09_intern(as, name, SPACE_STRETCH, as->pass.stretch);
    if (is_in_block)
        define_spare(as, in_stretch, kind, assigned);
    else
        x09_assign(as, in_stretch, kind, assigned);
    return true;
}

static symbol *intern_shortened(m6x09_asm *as, span name)
{
    size_t length = as->habits->significant_characters;
    return length && name.length >= length
               ? x09_intern(as, span_first(name, length), SPACE_SHORTENED, 0)
               : NULL;
}

/* Returns the symbol only if it is a global one. */
symbol *x09_define(m6x09_asm *as, span name, symbol_kind kind, value assigned)
{
    if (spells(name, "/")) {
        define_repeated(as, span_of("-"), kind, assigned);
        name = span_of("+");
    }
    if (!starts_name(*name.start) && !memchr(name.start, '$', name.length)) {
        define_repeated(as, name, kind, assigned);
        return NULL;
    }
    if (define_local(as, name, kind, assigned))
        return NULL;
    if (kind == KIND_LABEL && !as->habits->modules_start_stretches)
        as->pass.stretch++;
    bool is_both = kind == KIND_LABEL && !as->pass.prefix_length && is_half_local(as, name);
    if (is_both)
        x09_assign(as, x09_intern(as, name, SPACE_LOCAL, as->pass.block), kind, assigned);
    define_spare(as, intern_shortened(as, name), kind, assigned);
    symbol *global = intern_prefixed(as, as->pass.prefix_length, name, SPACE_GLOBAL);
    if (global && is_both && is_current(as, global) && global->kind == KIND_LABEL)
        return NULL;
    return x09_assign(as, global, kind, assigned);
}

/* Gives the statement's label, if it has one, the current address. */
void x09_define_label(m6x09_asm *as)
{
    if (!as->statement.label.length)
        return;
    if (as->pass.templates || as->pass.module.is_on_data || is_below_zero(as))
        x09_define(as, as->statement.label, KIND_FIELD, known_value(as->pass.pc));
    else
        x09_define(as, as->statement.label, KIND_LABEL, address_value(as, as->pass.pc));
}

/* The value of a symbol. If this pass has yet to define it, that is a guess. */
value x09_use(m6x09_asm *as, symbol *named)
{
    if (!named)
        return (value){0};
    as->statement.uses_passing_name |= named->kind == KIND_VARIABLE ||
                                       named->space == SPACE_REPEATED ||
                                       named->space == SPACE_STRETCH;
    if (as->statement.agenda && named->formula)
        x09_append(as, as->statement.agenda, &named->formula, sizeof named->formula);
    if (is_current(as, named))
        return named->value;
    if (named->guessed_in != as->run.pass_number) {
        named->guessed_in = as->run.pass_number;
        guess made = {named, named->value, named->defined_in != 0};
        x09_append(as, &as->run.guessed, &made, sizeof made);
    }
    value guessed = named->value;
    guessed.forward = true;
    return guessed;
}

/* NULL unless this pass or the last has defined it. */
static symbol *if_defined(m6x09_asm *as, symbol *named)
{
    x09_use(as, named);
    return named && named->defined_in ? named : NULL;
}

static symbol *resolve_local(m6x09_asm *as, span name)
{
    symbol *found = NULL;
    if (is_block_local(as, name) || is_half_local(as, name) || is_in_owning_macro(as))
        found = if_defined(as, x09_intern(as, name, SPACE_LOCAL, as->pass.block));
    for (unsigned i = as->pass.input_count; is_in_owning_macro(as) && !found && --i;)
        if (as->inputs[i - 1].macro)
            found = if_defined(as, x09_intern(as, name, SPACE_LOCAL, as->inputs[i].outer_block));
    if (!is_stretch_local(as, name) || (found && !as->habits->warns_of_other_dialects))
        return found;
    symbol *in_stretch = if_defined(as, x09_intern(as, name, SPACE_STRETCH, as->pass.stretch));
    if (found && in_stretch && !as->pass.macro_depth &&
        found->place.line != in_stretch->place.line && as->pass.has_areas)
        x09_warn(as, "'%.*s' is that of line %u; in dialect asxxxx it is that of line %u",
                 SHOWN(name), found->place.line, in_stretch->place.line);
    return found ? found : in_stretch;
}

/* The symbol that a name means here, from the innermost scope outwards; NULL if there is none. */
symbol *x09_resolve(m6x09_asm *as, span name, name_space space)
{
    symbol *found = space == SPACE_GLOBAL ? resolve_local(as, name) : NULL;
    for (unsigned depth = as->pass.scope_count + 1; !found && depth--;) {
        size_t prefix =
            depth < as->pass.scope_count ? as->scopes[depth].outer_prefix : as->pass.prefix_length;
        if (!prefix || prefix + name.length <= MAX_NAME_LENGTH)
            found = if_defined(as, intern_prefixed(as, prefix, name, space));
        if (!prefix)
            break;
    }
    /* Only once the first pass has shown that nothing has the whole name. */
    if (!found && space == SPACE_GLOBAL && as->run.pass_number > 1)
        found = if_defined(as, intern_shortened(as, name));
    return found;
}

/* A macro or structure that has been defined by now. It takes the place of a built-in operation
 * only where it is spelled as it was defined, so that a macro `Clr` can use `clr`. */
const symbol *x09_find_user_operation(m6x09_asm *as, span name)
{
    if (!as->run.has_operations || !starts_name(*name.start))
        return NULL;
    const symbol *found = x09_resolve(as, name, SPACE_OPERATION);
    if (!found || !is_current(as, found))
        return NULL;
    span defined = {found->name + found->length - name.length, name.length};
    if (has_flag(as, ANY_CASE) || same_text(defined, name))
        return found;
    const operation *built_in = x09_find_operation(as, name);
    return !built_in || has_role(built_in, RARE) ? found : NULL;
}

/* The first pass cannot tell a missing name from one that comes later. */
void x09_undefined(m6x09_asm *as, const char *what, span name)
{
    if (as->run.pass_number == 1)
        as->pass.needs_another = true;
    else if (!as->statement.allows_missing)
        x09_error(as, "undefined %s '%.*s'", what, SHOWN(name));
}

static bool find_host_symbol_in_any_case(m6x09_asm *as, span name, uint32_t *number)
{
    const char *listed;
    for (size_t i = 0;
         (listed = m6x09_symbols_at(as->host_symbols, i, number, NULL)) && x09_spend(as, 1); i++)
        if (spells(name, listed))
            return true;
    return false;
}

static bool find_host_symbol(m6x09_asm *as, span name, value *found)
{
    char text[MAX_NAME_LENGTH + 1];
    uint32_t number = 0;
    if (!as->host_symbols || !span_copy(text, sizeof text, name))
        return false;
    if (!m6x09_symbols_find(as->host_symbols, text, &number) &&
        !(has_flag(as, ANY_CASE) && find_host_symbol_in_any_case(as, name, &number)))
        return false;
    *found = known_value(number);
    return true;
}

/* The names that have a value without being defined. */
static bool find_built_in(m6x09_asm *as, span name, value *found)
{
    bool is_in_macro = as->pass.macro_depth;
    const struct {
        const char *name;
        unsigned dialects;
        bool exists;
        uint32_t number;
    } names[] = {
        {"NARG", ALL_DIALECTS, is_in_macro, is_in_macro ? current_input(as)->argument_count : 0},
        {"ARGCOUNT", IN(AS), is_in_macro, is_in_macro ? current_input(as)->argument_count : 0},
        {"MOMCPU", IN(AS), true,
         is_6805(as)                ? 0x6805
         : has_flag(as, ALLOW_6309) ? 0x6309
                                    : 0x6809},
        {"TRUE", IN(AS), true, 1},
        {"FALSE", IN(AS), true, 0},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names[i].exists && is_in_dialects(as, names[i].dialects) &&
            spells(name, names[i].name)) {
            *found = known_value(names[i].number);
            return true;
        }
    }
    return false;
}

value x09_look_up(m6x09_asm *as, span name, name_space space)
{
    as->statement.uses_name = true;
    symbol *named = x09_resolve(as, name, space);
    bool is_unset = !named || (named->kind == KIND_VARIABLE && !is_current(as, named));
    value found = {.forward = true, .missing = as->run.pass_number > 1};
    if (space == SPACE_GLOBAL && is_unset && find_host_symbol(as, name, &found))
        return found;
    /* A name that IF defines is left out, or `IF !name` around it would never settle. */
    bool is_seen = named && (is_current(as, named) ||
                             (as->habits->conditions_look_ahead && !named->is_conditional));
    if (as->statement.in_condition && has_flag(as, UNDEFINED_IS_ZERO) && !is_seen)
        return known_value(0);
    if (named) {
        x09_list_reference(as, named);
        as->pass.uses_missing |= named->value.missing && !as->statement.allows_missing;
        return x09_use(as, named);
    }
    if (find_built_in(as, name, &found))
        return found;
    x09_undefined(as, space == SPACE_SIZE ? "structure" : "symbol", name);
    return found;
}

bool x09_has_repeated(m6x09_asm *as, span name)
{
    return times_defined(as, x09_intern(as, name, SPACE_COUNT, 0));
}

/* `distance` is 1 for the next of that name, and -1 for the last. */
value x09_look_up_repeated(m6x09_asm *as, span name, int distance)
{
    uint32_t passed = times_defined(as, x09_intern(as, name, SPACE_COUNT, 0));
    symbol *named =
        x09_intern(as, name, SPACE_REPEATED, passed + (uint32_t)(distance + (distance < 0)));
    value found = x09_use(as, named);
    if (named && !named->defined_in) {
        x09_undefined(as, distance > 0 ? "later label" : "earlier label", name);
        found.missing = as->run.pass_number > 1;
    }
    return found;
}

bool x09_is_defined(m6x09_asm *as, span name)
{
    const symbol *named = x09_resolve(as, name, SPACE_GLOBAL);
    value unused;
    const symbol *text = as->pass.last_define ? x09_intern(as, name, SPACE_TEXT, 0) : NULL;
    return (named && is_current(as, named)) ||
           (text && is_current(as, text) && text->value.known) ||
           find_host_symbol(as, name, &unused);
}

/* Whether the name is defined anywhere, as far as this pass can tell. */
bool x09_is_symbol(m6x09_asm *as, span name)
{
    value unused;
    return x09_resolve(as, name, SPACE_GLOBAL) || find_host_symbol(as, name, &unused);
}

static void forget_unless_current(const m6x09_asm *as, symbol *named)
{
    if (!is_current(as, named)) {
        named->defined_in = 0;
        named->value = (value){0};
    }
}

static bool is_same_value(value a, value b)
{
    return a.known == b.known && a.missing == b.missing && a.is_address == b.is_address &&
           a.number == b.number && a.fraction == b.fraction;
}

/* Ends a pass. Returns a symbol that was guessed wrongly, or NULL if there is none. */
const symbol *x09_review_guesses(m6x09_asm *as)
{
    const guess *guesses = as->run.guessed.data;
    const symbol *wrong = NULL;
    for (size_t i = 0; i < as->run.guessed.size / sizeof *guesses; i++) {
        symbol *named = guesses[i].named;
        forget_unless_current(as, named);
        if (named->space == SPACE_OPERATION || wrong)
            continue;
        if (guesses[i].is_defined != (named->defined_in != 0) ||
            !is_same_value(guesses[i].value, named->value))
            wrong = named;
    }
    return wrong;
}
