/* Evaluates expressions. Arithmetic wraps at 64 bits. */
#include "common/error.h"
#include "expression.h"
#include "source/place.h"

typedef struct evaluation {
    const m6x09_cpu *cpu;
    m6x09_error *error;
    m6x09_status status;
} evaluation;

static bool is_cpu_address(const evaluation *e, int64_t number)
{
    return number >= 0 && number <= last_address(e->cpu);
}

static int64_t refuse_location(evaluation *e, const char *before, m6x09_location location,
                               const char *after)
{
    char text[MAX_LOCATION_TEXT];
    e->status = fail(e->error, M6X09_ERROR_RANGE, "%s%s%s", before,
                     x09_format_location(e->cpu, location, text), after);
    return 0;
}

static int64_t read_memory(evaluation *e, const node *n, int64_t first)
{
    bool by_address = !n->left->is_location;
    if (by_address && !is_cpu_address(e, first)) {
        e->status =
            fail(e->error, M6X09_ERROR_RANGE, "cannot read memory at $%04lX", (unsigned long)first);
        return 0;
    }
    int64_t value = 0;
    for (int64_t i = 0; i < n->value; i++) {
        m6x09_location at = (m6x09_location)(first + i);
        at = by_address ? at & last_address(e->cpu) : at;
        int byte = x09_peek(e->cpu, at);
        if (byte < 0)
            return refuse_location(e, "cannot read memory at ", at, "");
        value = value * 256 + (i == 0 && n->type.is_signed ? (int8_t)byte : byte);
    }
    return value;
}

/* A location some way from another, which may be just past the end of its region. */
static int64_t move_location(evaluation *e, int64_t from, int64_t distance)
{
    m6x09_location location = (m6x09_location)from;
    if (distance < -(int64_t)m6x09_location_offset(location) ||
        distance > room_at(e->cpu, location) ||
        !same_region(location, (m6x09_location)(from + distance)))
        return refuse_location(e, "that distance from ", location, " is outside its region");
    return from + distance;
}

static int64_t address_of(evaluation *e, int64_t location)
{
    int32_t address = m6x09_cpu_address_of(e->cpu, (m6x09_location)location, M6X09_READ);
    return address < 0 ? refuse_location(e, "", (m6x09_location)location, " is not mapped")
                       : address;
}

static int64_t divide(evaluation *e, operation kind, int64_t left, int64_t right)
{
    if (right == 0) {
        e->status = fail(e->error, M6X09_ERROR_RANGE, "division by zero");
        return 0;
    }
    if (right == -1) /* which traps on the host for the least number */
        return kind == OP_DIVIDE ? (int64_t)(0 - (uint64_t)left) : 0;
    return kind == OP_DIVIDE ? left / right : left % right;
}

static int64_t shift(evaluation *e, operation kind, int64_t left, int64_t right)
{
    if (right < 0 || right > 63) {
        e->status = fail(e->error, M6X09_ERROR_RANGE, "a shift must be by 0 to 63 bits");
        return 0;
    }
    if (kind == OP_SHIFT_LEFT)
        return (int64_t)((uint64_t)left << right);
    return left < 0 ? ~(~left >> right) : left >> right;
}

static int64_t compute(evaluation *e, const node *n, int64_t left, int64_t right)
{
    /* clang-format off */
    switch (n->operation) {
    case OP_NUMBER:      return n->value;
    case OP_REGISTER:    return m6x09_cpu_get_reg(e->cpu, (m6x09_reg)n->value);
    case OP_FLAG:        return m6x09_cpu_get_reg(e->cpu, M6X09_REG_CC) >> n->value & 1;
    case OP_CYCLES:      return (int64_t)m6x09_cpu_cycles(e->cpu);
    case OP_FRAME:       return (uint16_t)(m6x09_cpu_get_reg(e->cpu, M6X09_REG_U) + n->value);
    case OP_REGION:      return move_location(e, n->value * M6X09_MAX_REGION_SIZE, left);
    case OP_MEMORY:      return read_memory(e, n, left);
    case OP_NEGATE:      return (int64_t)(0 - (uint64_t)left);
    case OP_NOT:         return !left;
    case OP_COMPLEMENT:  return ~left;
    case OP_OR_ELSE:     return left || right;
    case OP_AND_THEN:    return left && right;
    case OP_OR:          return left | right;
    case OP_XOR:         return left ^ right;
    case OP_AND:         return left & right;
    case OP_EQUAL:       return left == right;
    case OP_UNEQUAL:     return left != right;
    case OP_LESS:        return left < right;
    case OP_AT_MOST:     return left <= right;
    case OP_GREATER:     return left > right;
    case OP_AT_LEAST:    return left >= right;
    case OP_ADD:         return (int64_t)((uint64_t)left + (uint64_t)right);
    case OP_SUBTRACT:    return (int64_t)((uint64_t)left - (uint64_t)right);
    case OP_INDEX:       return (int64_t)((uint64_t)left + (uint64_t)right * (uint64_t)n->value);
    case OP_MULTIPLY:    return (int64_t)((uint64_t)left * (uint64_t)right);
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT: return shift(e, n->operation, left, right);
    case OP_DIVIDE:
    case OP_REMAINDER:   return divide(e, n->operation, left, right);
    }
    /* clang-format on */
    return 0;
}

/* Turns the value of one of a node's operands into what the node works on. */
static int64_t convert(evaluation *e, const node *n, const node *operand, int64_t value)
{
    if (!operand || e->status != M6X09_OK)
        return 0;
    const node *other = operand == n->left ? n->right : n->left;
    bool meets_location = other && other->is_location;
    bool compares = n->operation >= OP_EQUAL && n->operation <= OP_AT_LEAST;
    if (!operand->is_location)
        return compares && meets_location && is_cpu_address(e, value)
                   ? locate(e->cpu, (uint16_t)value)
                   : value;
    bool stays = compares || n->operation == OP_MEMORY ||
                 (n->operation == OP_SUBTRACT && meets_location && n->left->is_location) ||
                 (n->is_location && n->operation != OP_REGION);
    return stays ? value : address_of(e, value);
}

static int64_t evaluate(evaluation *e, const node *n)
{
    if (!n || e->status != M6X09_OK)
        return 0;
    int64_t left = convert(e, n, n->left, evaluate(e, n->left));
    bool decided = n->operation == (left ? OP_OR_ELSE : OP_AND_THEN);
    int64_t right = decided ? 0 : convert(e, n, n->right, evaluate(e, n->right));
    int64_t value = e->status == M6X09_OK ? compute(e, n, left, right) : 0;
    if (e->status != M6X09_OK || !n->is_location || !n->right)
        return value;
    int64_t from = n->left->is_location ? left : right;
    return move_location(e, from, (int64_t)((uint64_t)value - (uint64_t)from));
}

m6x09_status m6x09_expression_value(const m6x09_expression *expression, const m6x09_cpu *cpu,
                                    int64_t *value, m6x09_error *error)
{
    evaluation e = {cpu, error, M6X09_OK};
    int64_t result = evaluate(&e, expression->root);
    if (e.status == M6X09_OK && expression->root->is_location)
        result = address_of(&e, result);
    if (e.status == M6X09_OK)
        *value = result;
    return e.status;
}

m6x09_status x09_evaluate(const scope *names, const char *text, typed_value *value,
                          m6x09_error *error)
{
    m6x09_expression *expression;
    evaluation e = {names->cpu, error, x09_compile(names, text, &expression, error)};
    if (e.status != M6X09_OK)
        return e.status;
    const node *root = expression->root;
    *value =
        (typed_value){evaluate(&e, root), root->is_location, root->type, root->is_object,
                      root->is_object ? (m6x09_location)evaluate(&e, place_of_object(root)) : 0};
    m6x09_expression_free(expression);
    return e.status;
}

static m6x09_status check_address(const m6x09_cpu *cpu, const char *text, typed_value value,
                                  m6x09_location *location, m6x09_error *error)
{
    evaluation e = {cpu, error, M6X09_OK};
    if (!value.is_location && !is_cpu_address(&e, value.number))
        return fail(error, M6X09_ERROR_RANGE, "%s is no address: the last is $%04X", text,
                    last_address(e.cpu));
    if (room_at(e.cpu, (m6x09_location)value.number))
        *location = (m6x09_location)value.number;
    else
        refuse_location(&e, "", (m6x09_location)value.number, " is outside its region");
    return e.status;
}

m6x09_status x09_evaluate_address(const scope *names, const char *text, m6x09_location *location,
                                  m6x09_error *error)
{
    typed_value value = {0};
    m6x09_status status = x09_evaluate(names, text, &value, error);
    return status == M6X09_OK ? check_address(names->cpu, text, value, location, error) : status;
}

m6x09_status x09_evaluate_number(const scope *names, const char *text, int64_t *value,
                                 m6x09_error *error)
{
    m6x09_expression *expression;
    m6x09_status status = x09_compile(names, text, &expression, error);
    if (status != M6X09_OK)
        return status;
    status = m6x09_expression_value(expression, names->cpu, value, error);
    m6x09_expression_free(expression);
    return status;
}

m6x09_status m6x09_evaluate(const m6x09_cpu *cpu, const char *text, const m6x09_symbols *symbols,
                            int64_t *value, m6x09_error *error)
{
    scope names = x09_scope_of(cpu, symbols);
    return x09_evaluate_number(&names, text, value, error);
}

m6x09_status m6x09_evaluate_location(const m6x09_cpu *cpu, const char *text,
                                     const m6x09_symbols *symbols, m6x09_location *location,
                                     m6x09_error *error)
{
    span file;
    unsigned line;
    if (x09_split_line_number(cpu, text, &file, &line) && file.length)
        return x09_locate_line(symbols, file, line, location, error);
    scope names = x09_scope_of(cpu, symbols);
    typed_value value = {0};
    m6x09_status status = x09_evaluate(&names, text, &value, error);
    if (status != M6X09_OK)
        return status;
    if (!value.is_object)
        return check_address(cpu, text, value, location, error);
    *location = value.place;
    return M6X09_OK;
}
