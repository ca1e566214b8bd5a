/* Compiles expressions, by precedence climbing. After a failure every function returns NULL. */
#include "common/error.h"
#include "common/number.h"
#include "expression.h"
#include <6x09/model.h>
#include <stdlib.h>

enum {
    MAX_TEXT_LENGTH = 1024,
    MAX_DEPTH = 32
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

static const node *combine(parser *p, operation kind, const node *left, const node *right)
{
    if (!right)
        return NULL;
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

static const node *parse_name(parser *p)
{
    char name[LONGEST_NAME + 1] = "";
    char folded[LONGEST_NAME + 1] = "";
    size_t length = name_length(p->at);
    if (length == 0 || length > LONGEST_NAME)
        return expected(p, length ? "a shorter name" : "a value");
    for (size_t i = 0; i < length; i++, p->at++) {
        name[i] = *p->at;
        folded[i] = (char)to_lower(*p->at);
    }

    if (access_width(folded) && accept(p, '('))
        return apply(p, OP_MEMORY, access_width(folded), parse_enclosed(p, ')'));
    if (accept(p, ':'))
        return parse_location(p, name);
    const x09_symbol *symbol = x09_symbols_find(p->names->symbols, name);
    if (symbol)
        return symbol_value(p, symbol);
    const node *builtin = find_builtin(p, folded);
    if (!builtin)
        fail(p->error, M6X09_ERROR_ARGUMENT, "no symbol or register \"%.200s\"", name);
    return builtin;
}

static const node *parse_operand(parser *p)
{
    if (accept(p, '('))
        return parse_enclosed(p, ')');
    if (accept(p, '['))
        return apply(p, OP_MEMORY, 1, parse_enclosed(p, ']'));
    if (accept(p, '*'))
        return apply(p, OP_MEMORY, 1, parse_unary(p));
    if (accept(p, '-'))
        return apply(p, OP_NEGATE, 0, parse_unary(p));
    if (accept(p, '!'))
        return apply(p, OP_NOT, 0, parse_unary(p));
    if (accept(p, '~'))
        return apply(p, OP_COMPLEMENT, 0, parse_unary(p));
    if (accept(p, '+') || accept(p, '&')) /* a symbol is its address already */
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
    p->depth--;
    return operand;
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

scope x09_scope_of(const m6x09_cpu *cpu, const m6x09_symbols *symbols)
{
    return (scope){m6x09_cpu_model(cpu), cpu, symbols};
}

m6x09_status x09_compile(const scope *names, const char *text, m6x09_expression **compiled,
                         m6x09_error *error)
{
    size_t length = strlen(text);
    *compiled = NULL;
    if (length > MAX_TEXT_LENGTH)
        return fail(error, M6X09_ERROR_LIMIT, "the expression is longer than %d bytes",
                    MAX_TEXT_LENGTH);
    m6x09_expression *expression = malloc(sizeof *expression + length * sizeof(node));
    if (!expression)
        return fail(error, M6X09_ERROR_MEMORY, "out of memory");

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
