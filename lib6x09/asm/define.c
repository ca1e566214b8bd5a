/* Names that stand for text within a line: TASM's #DEFINE, ASxxxx's .DEFINE, AS's FUNCTION, and
 * names of strings. Their text is laid out like a macro's: a line of parameters, and then the body.
 */
#include "asm/assembler.h"

enum {
    MAX_DEFINE_DEPTH = 32
};

static void keep_definition(m6x09_asm *as, span name, symbol_kind kind, span parameters, span body)
{
    symbol *named = name.length ? x09_intern(as, name, SPACE_TEXT, 0) : NULL;
    byte_buffer text = {0};
    if (x09_append(as, &text, parameters.start, parameters.length) &&
        x09_append(as, &text, "\n", 1) && x09_append(as, &text, body.start, body.length) &&
        x09_spend(as, text.size) && x09_assign(as, named, kind, known_value(0))) {
        x09_keep_text(as, &named->text, (span){text.data, text.size});
        as->pass.last_define = has_stopped(as) ? NULL : named;
    }
    free(text.data);
    as->at = "\n";
}

static span parameters_of(const symbol *named)
{
    return (span){named->text.start, strcspn(named->text.start, "\n")};
}

static span body_of(const symbol *named)
{
    return span_after(named->text, parameters_of(named).length + 1);
}

/* `argument` is set where the text stands between two of any mark. */
static void define(m6x09_asm *as, const directive *self)
{
    span name = x09_take_name(as);
    span parameters = {as->at, 0};
    if (take(as, '(')) {
        parameters = (span){as->at, strcspn(as->at, ")\n")};
        as->at += parameters.length;
        if (!take(as, ')'))
            x09_expected(as, "')'");
    }
    if (self->argument)
        take_comma(as);
    span body = operand_at(as->at);
    if (self->argument)
        span_take_prefix(&body, "^");
    if (self->argument && body.length >= 2)
        body = (span){body.start + 1, body.length - 2};
    keep_definition(as, name, KIND_VARIABLE, parameters, body);
}

/* `name EQU "text"`, if that is what the statement is. One character is left to be a number. */
bool x09_define_string(m6x09_asm *as)
{
    span text = operand_at(as->at);
    if (*as->at != '"' || text.length < 4 || skip_quoted(as->at) != text.start + text.length ||
        !as->statement.label.length)
        return false;
    keep_definition(as, as->statement.label, KIND_VARIABLE, span_of(""), text);
    return true;
}

static void continue_definition(m6x09_asm *as, const directive *self)
{
    const symbol *last = as->pass.last_define;
    if (!last) {
        x09_error(as, "%s has no DEFINE", self->name);
        return;
    }
    span more = operand_at(as->at);
    byte_buffer body = {0};
    if (x09_append(as, &body, body_of(last).start, body_of(last).length) &&
        x09_append(as, &body, more.start, more.length))
        keep_definition(as, span_of(last->name), KIND_VARIABLE, parameters_of(last),
                        (span){body.data, body.size});
    free(body.data);
}

static void undefine(m6x09_asm *as, const directive *self)
{
    (void)self;
    span name = x09_take_name(as);
    x09_assign(as, x09_intern(as, name, SPACE_TEXT, 0), KIND_VARIABLE, (value){0});
}

/* The end of an item in a list, where parentheses and quotes may hold commas. */
static const char *item_end(const char *at)
{
    for (unsigned depth = 0; *at && !ends_statement(*at) && (depth || !is_among(*at, ",)"));
         at = skip_quoted(at))
        depth += (unsigned)(*at == '(') - (*at == ')');
    return at;
}

/* `name FUNCTION a,b,expression`. */
static void define_function(m6x09_asm *as, const directive *self)
{
    const char *body = as->at;
    for (const char *end = item_end(body); *end == ','; end = item_end(body))
        body = end + 1;
    if (!as->statement.label.length || body == as->at)
        x09_error(as, "%s needs a label, parameters and an expression", self->name);
    else
        keep_definition(as, as->statement.label, KIND_CONSTANT, span_between(as->at, body),
                        operand_at(body));
}

/* Reads `(a,b)`, and returns its end; or NULL if there is no such list. */
static const char *read_arguments(const char *at, call *made)
{
    if (*at != '(')
        return NULL;
    do {
        const char *end = item_end(++at);
        if (made->count < MAX_ARGUMENTS)
            made->arguments[made->count++] = span_trim(span_between(at, end));
        at = end;
    } while (*at == ',');
    return *at == ')' ? at + 1 : NULL;
}

/* A function's arguments and result are values, so they get parentheses. */
static void append_item(m6x09_asm *as, const call *from, byte_buffer *to, span text)
{
    bool is_value = from->macro->kind == KIND_CONSTANT;
    x09_spend(as, text.length);
    x09_append(as, to, "(", is_value);
    x09_append(as, to, text.start, text.length);
    x09_append(as, to, ")", is_value);
}

static void fill_in(m6x09_asm *as, const call *from, byte_buffer *to)
{
    x09_append(as, to, "", 0);
    for (const char *at = body_of(from->macro).start;
         *at && x09_spend(as, 4 + parameters_of(from->macro).length);) {
        span word = continues_name(*at) ? word_at(at) : (span){at, 1};
        int index = x09_find_parameter(as, from->macro, word);
        if (index < 0)
            x09_append(as, to, word.start, word.length);
        else if ((unsigned)index < from->count)
            append_item(as, from, to, from->arguments[index]);
        at += word.length;
    }
}

static void replace_all(m6x09_asm *as, const char *at, byte_buffer *to, unsigned depth);

/* Returns the end of what it has replaced, or NULL if the word stands for nothing. */
static const char *replace_word(m6x09_asm *as, span word, byte_buffer *to, unsigned depth)
{
    bool may_be_defined =
        as->pass.last_define && starts_name(*word.start) && word.length <= MAX_NAME_LENGTH;
    call made = {.macro = may_be_defined ? x09_intern(as, word, SPACE_TEXT, 0) : NULL};
    if (!made.macro || !is_current(as, made.macro) || !made.macro->value.known)
        return NULL;
    const char *end = word.start + word.length;
    if (parameters_of(made.macro).length)
        end = read_arguments(end, &made);
    if (depth == MAX_DEFINE_DEPTH)
        x09_stop(as, M6X09_ERROR_LIMIT, "'%.*s' is replaced past the limit of %d levels",
                 SHOWN(word), MAX_DEFINE_DEPTH);
    if (!end || !x09_spend(as, (size_t)(end - word.start)))
        return NULL;

    byte_buffer body = {0};
    byte_buffer replaced = {0};
    fill_in(as, &made, &body);
    if (!has_stopped(as))
        replace_all(as, body.data, &replaced, depth + 1);
    append_item(as, &made, to, (span){replaced.data, replaced.size});
    free(body.data);
    free(replaced.data);
    return end;
}

/* Up to a comment. Quoted text stays as it is. */
static void replace_all(m6x09_asm *as, const char *at, byte_buffer *to, unsigned depth)
{
    while (*at && !ends_statement(*at) && x09_spend(as, 1)) {
        span word = continues_name(*at) ? word_at(at) : span_between(at, skip_quoted(at));
        const char *end = replace_word(as, word, to, depth);
        if (*at == '\\' && as->habits->splits_lines_at_backslash)
            x09_append(as, to, "\n", 1);
        else if (!end)
            x09_append(as, to, word.start, word.length);
        at = end ? end : at + word.length;
    }
}

/* The result has a line end between its statements too. */
span x09_with_defines_replaced(m6x09_asm *as, span line)
{
    if ((!as->pass.last_define && !as->habits->splits_lines_at_backslash) ||
        as->pass.recording.active)
        return line;
    const char *first = skip_blanks(line.start);
    if (ends_statement(*first) || (*first == '*' && !as->habits->assigns_to_star) ||
        has_role(x09_find_operation(as, field_at(first)), TAKES_DEFINED_NAME))
        return line;
    byte_buffer *replaced = &as->run.defined_line;
    replaced->size = 0;
    /* A name that holds a string may be set again. */
    span label = span_first(word_at(line.start), as->habits->has_string_values ? line.length : 0);
    x09_append(as, replaced, label.start, label.length);
    replace_all(as, line.start + label.length, replaced, 0);
    x09_append(as, replaced, "\n", 1);
    if (has_stopped(as))
        return line;
    span made = {replaced->data, replaced->size - 1};
    bool is_same =
        same_text(span_first(line, made.length), made) && ends_statement(line.start[made.length]);
    return is_same ? line : made;
}

const directive x09_define_directives[] = {
    ONLY(IN(TASM) | IN(AS), TAKES_DEFINED_NAME, "DEFINE", define, false),
    ONLY(IN(TASM), TAKES_DEFINED_NAME, "DEFCONT", continue_definition, 0),
    ONLY(IN(TASM) | IN(AS), TAKES_DEFINED_NAME, "UNDEF", undefine, 0),
    ONLY(IN(ASXXXX), TAKES_DEFINED_NAME, "DEFINE", define, true),
    ONLY(IN(ASXXXX), TAKES_DEFINED_NAME, "UNDEFINE", undefine, 0),
    ONLY(IN(AS), OWNS_LABEL, "FUNCTION", define_function, 0),
    {0},
};
