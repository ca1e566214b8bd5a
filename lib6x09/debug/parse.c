/* Compiles expressions, by precedence climbing. After a failure every function returns NULL. */
#include "common/error.h"
#include "common/number.h"
#include "expression.h"
#include "source/place.h"
#include <6x09/model.h>
#include <stdlib.h>

enum {
    MAX_TEXT_LENGTH = 1024,
    MAX_DEPTH = 32,
    NODES_PER_BYTE = 3
};

typedef struct parser {
    const scope *names;
    m6x09_error *error;
    const char *at;
    node *next_node;
    unsigned depth;
} parser;

/* Longer spellings come before those that they start with. */
static const struct binary {
    char text[3];
    operation operation;
    unsigned precedence;
} binaries[] = {
    {"||", OP_OR_ELSE, 1},    {"&&", OP_AND_THEN, 2},    {"==", OP_EQUAL, 6},
    {"!=", OP_UNEQUAL, 6},    {"<=", OP_AT_MOST, 7},     {">=", OP_AT_LEAST, 7},
    {"<<", OP_SHIFT_LEFT, 8}, {">>", OP_SHIFT_RIGHT, 8}, {"|", OP_OR, 3},
    {"^", OP_XOR, 4},         {"&", OP_AND, 5},          {"<", OP_LESS, 7},
    {">", OP_GREATER, 7},     {"+", OP_ADD, 9},          {"-", OP_SUBTRACT, 9},
    {"*", OP_MULTIPLY, 10},   {"/", OP_DIVIDE, 10},      {"%", OP_REMAINDER, 10},
};

static const node *parse_binary(parser *p, unsigned least_precedence);
static const node *parse_unary(parser *p);

static const node *add_node(parser *p, node added)
{
    *p->next_node = added;
    return p->next_node++;
}

static const node *leaf(parser *p, operation kind, int64_t value)
{
    return add_node(p, (node){.operation = kind, .value = value});
}

static const node *apply(parser *p, operation kind, int64_t value, const node *operand)
{
    if (!operand)
        return NULL;
    return add_node(p, (node){.operation = kind,
                              .value = value,
                              .left = operand,
                              .is_location = kind == OP_REGION});
}

/* C's variables */

static bool has_elements(const node *n)
{
    return n && (n->type.shape == POINTER || n->type.shape == ARRAY);
}

static const node *object_at(parser *p, const node *address, c_type type)
{
    if (!address)
        return NULL;
    node object = *address;
    if (type.shape == INTEGER || type.shape == POINTER)
        object = (node){.operation = OP_MEMORY, .value = type.size, .left = address};
    object.is_object = true;
    object.type = type;
    return add_node(p, object);
}

static const node *parse_variable(parser *p, const x09_declaration *variable)
{
    int32_t base = p->names->frame_pointer;
    if (variable->kind == DECLARED_STATIC)
        return object_at(p,
                         add_node(p, (node){.operation = OP_NUMBER,
                                            .value = variable->location,
                                            .is_location = !is_address(variable->location)}),
                         x09_type_of(variable));
    if (base == FRAME_UNKNOWN) {
        fail(p->error, M6X09_ERROR_STATE, "%.200s has no known place here", variable->name);
        return NULL;
    }
    const node *address = base == FRAME_IN_U
                              ? leaf(p, OP_FRAME, variable->offset)
                              : leaf(p, OP_NUMBER, (uint16_t)((int64_t)base + variable->offset));
    return object_at(p, address, x09_type_of(variable));
}

static c_type element_of(const parser *p, const node *pointer)
{
    return x09_element_type(p->names->symbols, pointer->type);
}

static bool check_element(const parser *p, const node *pointer)
{
    if (element_of(p, pointer).size)
        return true;
    fail(p->error, M6X09_ERROR_UNSUPPORTED, "the size of \"%.*s\" is not known",
         SHOWN(pointer->type.element));
    return false;
}

/* `pointer` plus or minus `index` elements. */
static const node *step_pointer(parser *p, const node *pointer, int sign, const node *index)
{
    if (!index || !check_element(p, pointer))
        return NULL;
    span element = pointer->type.element;
    return add_node(p, (node){.operation = OP_INDEX,
                              .value = sign * (int64_t)element_of(p, pointer).size,
                              .left = pointer,
                              .right = index,
                              .is_location = pointer->is_location,
                              .type = {.shape = POINTER, .size = 2, .element = element}});
}

/* Without a type, it is a byte. */
static const node *dereference(parser *p, const node *pointer)
{
    if (!has_elements(pointer))
        return apply(p, OP_MEMORY, 1, pointer);
    return check_element(p, pointer) ? object_at(p, pointer, element_of(p, pointer)) : NULL;
}

/* A symbol is its address already. */
static const node *take_address(parser *p, const node *operand)
{
    if (!operand || !operand->is_object)
        return operand;
    node address = *place_of_object(operand);
    address.is_object = false;
    address.type = (c_type){0};
    return add_node(p, address);
}

/* The rest */

static const node *combine(parser *p, operation kind, const node *left, const node *right)
{
    if (!right)
        return NULL;
    if (has_elements(left) != has_elements(right) && kind == OP_ADD)
        return has_elements(left) ? step_pointer(p, left, 1, right)
                                  : step_pointer(p, right, 1, left);
    if (has_elements(left) && !has_elements(right) && kind == OP_SUBTRACT)
        return step_pointer(p, left, -1, right);
    if (has_elements(left) && kind == OP_SUBTRACT)
        return check_element(p, left)
                   ? combine(p, OP_DIVIDE,
                             add_node(p, (node){.operation = kind, .left = left, .right = right}),
                             leaf(p, OP_NUMBER, element_of(p, left).size))
                   : NULL;
    bool is_location = left->is_location != right->is_location &&
                       (kind == OP_ADD || (kind == OP_SUBTRACT && left->is_location));
    return add_node(
        p, (node){.operation = kind, .left = left, .right = right, .is_location = is_location});
}

static const node *expected(const parser *p, const char *what)
{
    if (*p->at)
        fail(p->error, M6X09_ERROR_FORMAT, "expected %s at \"%.20s\"", what, p->at);
    else
        fail(p->error, M6X09_ERROR_FORMAT, "expected %s at the end of the expression", what);
    return NULL;
}

static void skip_space(parser *p)
{
    p->at += strspn(p->at, " \t\r\n");
}

static bool accept(parser *p, char wanted)
{
    skip_space(p);
    if (*p->at != wanted)
        return false;
    p->at++;
    return true;
}

static size_t name_length(const char *text)
{
    size_t length = 0;
    while (is_digit(text[length]) || is_letter(text[length]) || (uint8_t)text[length] >= 0x80 ||
           is_among(text[length], "_.$@?"))
        length++;
    return length;
}

static const node *parse_literal(parser *p, size_t prefix, unsigned base)
{
    span digits = {p->at + prefix, name_length(p->at + prefix)};
    uint64_t value = 0;
    m6x09_status status = parse_digits(digits, base, INT64_MAX, &value);
    if (status == M6X09_ERROR_RANGE)
        return expected(p, "a number of at most 63 bits");
    if (status != M6X09_OK)
        return expected(p,
                        digits.length && *p->at == '$' ? "a register or a hex number" : "a number");
    p->at = digits.start + digits.length;
    return leaf(p, OP_NUMBER, (int64_t)value);
}

/* The closing quote may be left out, as in Motorola's assemblers. */
static const node *parse_character(parser *p)
{
    static const char escapes[] = "0nrt\\'";
    static const char meanings[] = "\0\n\r\t\\'";
    if (!*p->at)
        return expected(p, "a character");
    char character = *p->at++;
    if (character == '\\') {
        const char *escape = *p->at ? strchr(escapes, *p->at) : NULL;
        if (!escape)
            return expected(p, "one of 0, n, r, t, \\ and '");
        character = meanings[escape - escapes];
        p->at++;
    }
    p->at += *p->at == '\'';
    return leaf(p, OP_NUMBER, (uint8_t)character);
}

static const node *parse_enclosed(parser *p, char closer)
{
    const node *inner = parse_binary(p, 0);
    if (inner && !accept(p, closer))
        return expected(p, closer == ')' ? "\")\"" : "\"]\"");
    return inner;
}

/* A register, a flag or `cycles`; NULL, without an error, for any other name. */
static const node *find_builtin(parser *p, const char *name)
{
    m6x09_reg reg;
    if (m6x09_model_find_reg(p->names->model, strcmp(name, "sp") == 0 ? "s" : name, &reg) ==
        M6X09_OK)
        return leaf(p, OP_REGISTER, reg);
    if (strcmp(name, "cycles") == 0)
        return leaf(p, OP_CYCLES, 0);
    if (strncmp(name, "cc.", 3) != 0 || strlen(name) != 4 || name[3] == '1')
        return NULL;
    const char *flags = m6x09_model_flag_names(p->names->model);
    for (int bit = 0; bit < 8; bit++)
        if (to_lower(flags[7 - bit]) == name[3])
            return leaf(p, OP_FLAG, bit);
    return NULL;
}

static unsigned access_width(const char *name)
{
    return strcmp(name, "byte") == 0   ? 1
           : strcmp(name, "word") == 0 ? 2
           : strcmp(name, "long") == 0 ? 4
                                       : 0;
}

/* `$cc` is both a register and hex. In lower case, as GDB spells them, registers win. */
static const node *parse_dollar(parser *p)
{
    char name[sizeof "cycles"] = "";
    size_t length = name_length(p->at + 1);
    bool is_hex = strspn(p->at + 1, "0123456789ABCDEF") == length;
    for (size_t i = 0; !is_hex && length < sizeof name && i < length; i++)
        name[i] = (char)to_lower(p->at[1 + i]);
    const node *builtin = find_builtin(p, name);
    if (!builtin)
        return parse_literal(p, 1, 16);
    p->at += 1 + length;
    return builtin;
}

static const node *parse_location(parser *p, const char *name)
{
    unsigned region;
    if (p->names->cpu && m6x09_cpu_find_region(p->names->cpu, name, &region) == M6X09_OK)
        return apply(p, OP_REGION, region, parse_unary(p));
    fail(p->error, M6X09_ERROR_ARGUMENT, "no region \"%.200s\"", name);
    return NULL;
}

static const node *symbol_value(parser *p, const x09_symbol *symbol)
{
    bool in_region = symbol->location != NO_LOCATION && !is_address(symbol->location);
    return add_node(p, (node){.operation = OP_NUMBER,
                              .value = in_region ? symbol->location : symbol->value,
                              .is_location = in_region});
}

static const node *refuse_member(const parser *p)
{
    fail(p->error, M6X09_ERROR_UNSUPPORTED,
         "CMOC does not describe the members of a struct; use an offset, as in word(&name + 2)");
    return NULL;
}

/* A function of CMOC's library has no listing, so only the map knows it, with an underscore. */
static const x09_symbol *find_in_c_library(const parser *p, const char *name)
{
    char linked[MAX_SYMBOL_LENGTH + 2];
    snprintf(linked, sizeof linked, "_%s", name);
    const m6x09_symbols *table = p->names->symbols;
    return table && table->declaration_count ? x09_symbols_find(table, linked) : NULL;
}

static bool names_a_member(const parser *p, const char *name)
{
    char start[MAX_SYMBOL_LENGTH + 1];
    span_copy(start, sizeof start, span_first(span_of(name), strcspn(name, ".")));
    return x09_find_variable(p->names->symbols, p->names->function, start) != NULL;
}

/* Where several objects have a name, each has "@" and the object after it. */
static void refuse_name(const parser *p, const char *name)
{
    char choices[160] = "";
    size_t length = strlen(name);
    const char *each;
    for (size_t i = 0; (each = m6x09_symbols_at(p->names->symbols, i, NULL, NULL)); i++)
        if (strncmp(each, name, length) == 0 && each[length] == '@')
            snprintf(choices + strlen(choices), sizeof choices - strlen(choices), " %s", each);
    if (choices[0])
        fail(p->error, M6X09_ERROR_ARGUMENT, "\"%.60s\" could be any of:%s", name, choices);
    else
        fail(p->error, M6X09_ERROR_ARGUMENT, "no symbol or register \"%.200s\"", name);
}

static const node *parse_name(parser *p)
{
    char name[MAX_SYMBOL_LENGTH + 1] = "";
    char folded[MAX_SYMBOL_LENGTH + 1] = "";
    size_t length = name_length(p->at);
    if (length == 0 || length > MAX_SYMBOL_LENGTH)
        return expected(p, length ? "a shorter name" : "a value");
    for (size_t i = 0; i < length; i++, p->at++) {
        name[i] = *p->at;
        folded[i] = (char)to_lower(*p->at);
    }

    if (access_width(folded) && accept(p, '('))
        return apply(p, OP_MEMORY, access_width(folded), parse_enclosed(p, ')'));
    if (accept(p, ':'))
        return parse_location(p, name);
    const x09_declaration *variable =
        x09_find_variable(p->names->symbols, p->names->function, name);
    if (variable)
        return parse_variable(p, variable);
    const x09_symbol *symbol = x09_symbols_find(p->names->symbols, name);
    if (symbol)
        return symbol_value(p, symbol);
    const node *builtin = find_builtin(p, folded);
    if (builtin)
        return builtin;
    if ((symbol = find_in_c_library(p, name)))
        return symbol_value(p, symbol);
    if (names_a_member(p, name))
        return refuse_member(p);
    refuse_name(p, name);
    return NULL;
}

static const node *parse_operand(parser *p)
{
    if (accept(p, '('))
        return parse_enclosed(p, ')');
    if (accept(p, '['))
        return apply(p, OP_MEMORY, 1, parse_enclosed(p, ']'));
    if (accept(p, '*'))
        return dereference(p, parse_unary(p));
    if (accept(p, '-'))
        return apply(p, OP_NEGATE, 0, parse_unary(p));
    if (accept(p, '!'))
        return apply(p, OP_NOT, 0, parse_unary(p));
    if (accept(p, '~'))
        return apply(p, OP_COMPLEMENT, 0, parse_unary(p));
    if (accept(p, '&'))
        return take_address(p, parse_unary(p));
    if (accept(p, '+'))
        return parse_unary(p);
    if (accept(p, '\''))
        return parse_character(p);
    if (*p->at == '$')
        return parse_dollar(p);
    if (*p->at == '%')
        return parse_literal(p, 1, 2);
    if (*p->at == '0' && (to_lower(p->at[1]) == 'x' || to_lower(p->at[1]) == 'b'))
        return parse_literal(p, 2, to_lower(p->at[1]) == 'x' ? 16 : 2);
    return is_digit(*p->at) ? parse_literal(p, 0, 10) : parse_name(p);
}

static const node *parse_unary(parser *p)
{
    if (p->depth > MAX_DEPTH) {
        fail(p->error, M6X09_ERROR_LIMIT, "the expression is nested more than %d deep", MAX_DEPTH);
        return NULL;
    }
    p->depth++;
    const node *operand = parse_operand(p);
    while (has_elements(operand) && accept(p, '[')) {
        const node *element = step_pointer(p, operand, 1, parse_enclosed(p, ']'));
        operand = element ? dereference(p, element) : NULL;
    }
    p->depth--;
    bool takes_member = *p->at == '.' || strncmp(p->at, "->", 2) == 0;
    return operand && operand->type.shape != UNTYPED && takes_member ? refuse_member(p) : operand;
}

static const struct binary *next_binary(parser *p)
{
    skip_space(p);
    for (size_t i = 0; i < COUNT_OF(binaries); i++)
        if (strncmp(p->at, binaries[i].text, strlen(binaries[i].text)) == 0)
            return &binaries[i];
    return NULL;
}

static const node *parse_binary(parser *p, unsigned least_precedence)
{
    const node *left = parse_unary(p);
    const struct binary *binary;
    while (left && (binary = next_binary(p)) && binary->precedence >= least_precedence) {
        p->at += strlen(binary->text);
        left = combine(p, binary->operation, left, parse_binary(p, binary->precedence + 1));
    }
    return left;
}

scope x09_scope_at(const m6x09_cpu *cpu, const m6x09_symbols *symbols, m6x09_location location)
{
    m6x09_location key = x09_symbol_key(symbols, x09_place_at(cpu, location));
    const x09_declaration *function = x09_function_at(symbols, key);
    return (scope){m6x09_cpu_model(cpu), cpu, symbols, function,
                   function && key >= function_body(function) ? FRAME_IN_U : FRAME_UNKNOWN};
}

scope x09_scope_of(const m6x09_cpu *cpu, const m6x09_symbols *symbols)
{
    scope names = x09_scope_at(cpu, symbols, program_counter(cpu));
    if (names.frame_pointer == FRAME_IN_U)
        names.frame_pointer = (int32_t)m6x09_cpu_get_reg(cpu, M6X09_REG_U);
    return names;
}

m6x09_status x09_compile(const scope *names, const char *text, m6x09_expression **compiled,
                         m6x09_error *error)
{
    size_t length = strlen(text);
    *compiled = NULL;
    if (length > MAX_TEXT_LENGTH)
        return fail(error, M6X09_ERROR_LIMIT, "the expression is longer than %d bytes",
                    MAX_TEXT_LENGTH);
    m6x09_expression *expression =
        malloc(sizeof *expression + NODES_PER_BYTE * length * sizeof(node));
    if (!expression)
        return fail_for_memory(error);

    m6x09_error cause = M6X09_ERROR_INIT;
    parser p = {names, &cause, text, expression->nodes, 0};
    expression->root = parse_binary(&p, 0);
    if (expression->root && *p.at)
        expression->root = expected(&p, *p.at == '=' ? "\"==\"" : "an operator");
    if (expression->root) {
        *compiled = expression;
        return M6X09_OK;
    }
    free(expression);
    return fail(error, cause.status, "%s", cause.message);
}

m6x09_expression *m6x09_expression_new(m6x09_model model, const char *text,
                                       const m6x09_symbols *symbols, m6x09_error *error)
{
    m6x09_expression *expression = NULL;
    if (m6x09_model_name(model))
        x09_compile(&(scope){.model = model, .symbols = symbols}, text, &expression, error);
    else
        fail(error, M6X09_ERROR_ARGUMENT, "no such model");
    return expression;
}

void m6x09_expression_free(m6x09_expression *expression)
{
    free(expression);
}
