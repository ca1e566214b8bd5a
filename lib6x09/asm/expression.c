/* Operators and their precedence in each dialect. Arithmetic is signed, and wraps at 32 bits. */
#include "asm/assembler.h"

typedef enum action {
    POWER,
    MULTIPLY,
    DIVIDE,
    REMAINDER,
    ADD,
    SUBTRACT,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    ROTATE_LEFT,
    ROTATE_RIGHT,
    AND,
    XOR,
    OR,
    EQUAL,
    UNEQUAL,
    LESS,
    GREATER,
    AT_MOST,
    AT_LEAST,
    BOTH,
    ONLY_ONE,
    EITHER
} action;

/* A higher level binds more tightly, and 0 means that the dialect lacks the operator. Of two
 * spellings that start alike, the longer comes first. */
/* clang-format off */
static const struct infix {
    char text[6];
    action action;
    uint8_t level[OPERATOR_SETS];
} infixes[] = {
    /*                   Motorola CCASM RASM05 C ASxxxx AS TSC P&E */
    {"+",     ADD,          {  8,   8,   8,   9,   8,   8,   8,   8}},
    {"-",     SUBTRACT,     {  8,   8,   8,   9,   8,   8,   8,   8}},
    {"*",     MULTIPLY,     {  9,  10,   9,  10,   9,   9,   9,   9}},
    {"/",     DIVIDE,       {  9,   9,   9,  10,   9,   9,   9,   9}},
    {"%",     REMAINDER,    {  9,   9,   9,  10,   9,   9,   9,   9}},
    {"#",     REMAINDER,    {  0,   0,   0,   0,   0,   9,   0,   0}},
    {"\\",    DIVIDE,       {  9,   0,   0,   0,   0,   0,   0,   9}},
    {"&&",    BOTH,         {  2,   2,   2,   2,   2,   4,   2,   0}},
    {"&",     AND,          {  5,   6,   5,   5,   5,  13,   5,   5}},
    {"||",    EITHER,       {  1,   1,   1,   1,   1,   3,   1,   0}},
    {"|",     OR,           {  5,   6,   5,   3,   4,  12,   5,   5}},
    {"^",     XOR,          {  5,   0,   5,   4,   6,   0,   5,   5}},
    {"^",     POWER,        {  0,   0,   0,   0,   0,  10,   0,   0}},
    {"~",     XOR,          {  5,   6,   0,   0,   0,   0,   0,   0}},
    {"<<",    SHIFT_LEFT,   {  7,   7,   7,   8,   7,  14,  10,   7}},
    {">>",    SHIFT_RIGHT,  {  7,   7,   7,   8,   7,  14,  10,   7}},
    {"<=",    AT_MOST,      {  6,   5,   6,   7,   3,   1,   6,   3}},
    {">=",    AT_LEAST,     {  6,   5,   6,   7,   3,   1,   6,   3}},
    {"<>",    UNEQUAL,      {  6,   5,   6,   6,   3,   1,   6,   3}},
    {"<",     LESS,         {  6,   5,   6,   7,   3,   1,   6,   0}},
    {">",     GREATER,      {  6,   5,   6,   7,   3,   1,   6,   0}},
    {"<",     SHIFT_LEFT,   {  0,   0,   0,   0,   0,   0,   0,   7}},
    {">",     SHIFT_RIGHT,  {  0,   0,   0,   0,   0,   0,   0,   7}},
    {"==",    EQUAL,        {  6,   5,   6,   6,   3,   1,   6,   3}},
    {"=",     EQUAL,        {  6,   5,   6,   6,   3,   1,   6,   3}},
    {"!=",    UNEQUAL,      {  6,   5,   6,   6,   3,   1,   6,   0}},
    {"!.",    AND,          {  9,   0,   9,   0,   0,   0,   0,   0}},
    {"!+",    OR,           {  9,   0,   9,   0,   0,   0,   0,   0}},
    {"!<",    SHIFT_LEFT,   {  9,   0,   9,   0,   0,   0,   0,   0}},
    {"!>",    SHIFT_RIGHT,  {  9,   0,   9,   0,   0,   0,   0,   0}},
    {"!X",    XOR,          {  0,   0,   9,   0,   0,   0,   0,   0}},
    {"!^",    POWER,        {  0,   0,   9,   0,   0,   0,   0,   0}},
    {"!L",    ROTATE_LEFT,  {  0,   0,   9,   0,   0,   0,   0,   0}},
    {"!R",    ROTATE_RIGHT, {  0,   0,   9,   0,   0,   0,   0,   0}},
    {"!!",    ONLY_ONE,     {  0,   0,   0,   0,   0,   2,   0,   0}},
    {"!",     OR,           {  5,   6,   0,   0,   0,   0,   0,   0}},
    {"!",     XOR,          {  0,   0,   0,   0,   0,  11,   0,   0}},
    {".DIV.", DIVIDE,       {  9,   9,   9,   0,   0,   0,   0,   0}},
    {".MOD.", REMAINDER,    {  9,   9,   9,   0,   0,   0,   0,   0}},
    {".AND.", AND,          {  5,   6,   5,   0,   0,   0,   0,   0}},
    {".XOR.", XOR,          {  5,   6,   5,   0,   0,   0,   0,   0}},
    {".OR.",  OR,           {  5,   6,   5,   0,   0,   0,   0,   0}},
    {".EQU.", EQUAL,        {  6,   5,   6,   0,   0,   0,   0,   0}},
    {".NEQ.", UNEQUAL,      {  6,   5,   6,   0,   0,   0,   0,   0}},
};
/* clang-format on */

size_t x09_dotted_operator_length(const char *at)
{
    for (size_t i = 0; *at == '.' && i < COUNT_OF(infixes); i++)
        if (starts_with(at, infixes[i].text))
            return strlen(infixes[i].text);
    return 0;
}

static const struct infix *infix_at(const m6x09_asm *as, const char *at)
{
    if (ends_field(*at) || *at == ',' || is_letter(*at) ||
        (*at == '.' && !has_flag(as, DOTTED_OPERATORS)))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(infixes); i++)
        if (infixes[i].level[as->habits->operators] && starts_with(at, infixes[i].text))
            return &infixes[i];
    return NULL;
}

bool x09_is_operator(const m6x09_asm *as, const char *at)
{
    return infix_at(as, at);
}

static int64_t power(uint32_t base, uint32_t exponent)
{
    uint32_t result = 1;
    for (; exponent; exponent >>= 1, base *= base)
        if (exponent & 1)
            result *= base;
    return result;
}

static int64_t rotate_word_left(uint32_t word, uint32_t count)
{
    word = (word & 0xFFFF) << (count & 15);
    return (word | word >> 16) & 0xFFFF;
}

static int64_t shift_right(int64_t number, uint32_t count)
{
    count = count < 32 ? count : 32;
    return number < 0 ? ~(~number >> count) : number >> count;
}

static int64_t calculate(action chosen, int64_t a, int64_t b)
{
    switch (chosen) {
    case POWER:
        return power((uint32_t)a, (uint32_t)b);
    case MULTIPLY:
        return a * b;
    case DIVIDE:
        return a / b;
    case REMAINDER:
        return a % b;
    case ADD:
        return a + b;
    case SUBTRACT:
        return a - b;
    case SHIFT_LEFT:
        return (uint32_t)b < 32 ? (uint32_t)a << b : 0;
    case SHIFT_RIGHT:
        return shift_right(a, (uint32_t)b);
    case ROTATE_LEFT:
        return rotate_word_left((uint32_t)a, (uint32_t)b);
    case ROTATE_RIGHT:
        return rotate_word_left((uint32_t)a, (uint32_t)-b);
    case AND:
        return a & b;
    case XOR:
        return a ^ b;
    case OR:
        return a | b;
    case EQUAL:
        return a == b;
    case UNEQUAL:
        return a != b;
    case LESS:
        return a < b;
    case GREATER:
        return a > b;
    case AT_MOST:
        return a <= b;
    case AT_LEAST:
        return a >= b;
    case BOTH:
        return a && b;
    case ONLY_ONE:
        return !a != !b;
    default:
        return a || b;
    }
}

static double real_of(value whole)
{
    return whole.number + whole.fraction;
}

/* asm6809 divides exactly, and drops the fraction only where it needs a whole number. */
static value calculate_exactly(action chosen, double a, double b)
{
    double real = chosen == MULTIPLY ? a * b
                  : chosen == DIVIDE ? a / b
                  : chosen == ADD    ? a + b
                                     : a - b;
    if (!(real > -0x1p62 && real < 0x1p62))
        return known_value(0);
    value result = known_value((int64_t)real);
    result.fraction = real - (double)(int64_t)real;
    return result;
}

static value combine(m6x09_asm *as, action chosen, value a, value b)
{
    if (as->habits->has_unsigned_words &&
        (chosen == DIVIDE || chosen == REMAINDER || chosen == SHIFT_RIGHT || chosen >= EQUAL)) {
        a.number &= 0xFFFF;
        b.number &= 0xFFFF;
    }
    bool is_arithmetic =
        chosen == MULTIPLY || chosen == DIVIDE || chosen == ADD || chosen == SUBTRACT;
    bool is_exact = as->habits->has_fractions && is_arithmetic &&
                    (chosen == DIVIDE || a.fraction != 0 || b.fraction != 0);
    bool is_by_zero = is_exact ? real_of(b) == 0 : !b.number;
    value result = {0};
    if ((chosen == DIVIDE || chosen == REMAINDER) && b.known && is_by_zero)
        x09_error(as, "division by zero");
    else if (a.known && b.known && is_exact)
        result = calculate_exactly(chosen, real_of(a), real_of(b));
    else if (a.known && b.known)
        result = known_value(calculate(chosen, a.number, b.number));
    if (chosen >= EQUAL && as->habits->has_bitwise_truth)
        result.number = -result.number;
    result.forward = a.forward || b.forward;
    result.missing = a.missing || b.missing;
    result.inverted = a.inverted || b.inverted;
    result.is_address = chosen == ADD ? a.is_address != b.is_address
                                      : chosen == SUBTRACT && a.is_address && !b.is_address;
    return result;
}

/* Skips the blanks after a comma or an operator. Words after a wide gap may be a comment. */
void x09_skip_gap(m6x09_asm *as)
{
    bool is_far = is_wide_gap(as->at);
    as->at = skip_blanks(as->at);
    span word = *as->at == '*' ? (span){as->at, 1} : word_at(as->at);
    const char *end = as->at + word.length;
    if (is_far && word.length && *end == ' ' && is_letter(end[1]) && !as->statement.spaced)
        x09_warn(as, "'%.*s' is taken as part of the operand; a comment needs a ';'", SHOWN(word));
}

static value binary(m6x09_asm *as, unsigned above);
static value unary(m6x09_asm *as);

static bool take_mark(m6x09_asm *as, char mark)
{
    const char *at = as->statement.spaced ? skip_blanks(as->at) : as->at;
    if (*at == mark)
        as->at = skip_blanks(at + 1);
    return *at == mark;
}

/* Reads one level deeper. */
static value nested(m6x09_asm *as, value (*read)(m6x09_asm *as))
{
    value result = {0};
    if (as->statement.depth++ > MAX_EXPRESSION_DEPTH)
        x09_stop(as, M6X09_ERROR_LIMIT, "the expression nests past the limit of %d levels",
                 MAX_EXPRESSION_DEPTH);
    else if (!has_stopped(as))
        result = read(as);
    as->statement.depth--;
    return result;
}

/* A whole expression, which may be `test ? yes : no`. */
static value choice(m6x09_asm *as)
{
    value test = binary(as, 0);
    if (!take_mark(as, '?'))
        return test;
    value yes = nested(as, choice);
    if (!take_mark(as, ':'))
        x09_expected(as, "':'");
    value no = nested(as, choice);
    value chosen = !test.known ? test : test.number ? yes : no;
    chosen.forward |= test.forward;
    return chosen;
}

static value enclosed(m6x09_asm *as, char close)
{
    bool was_spaced = as->statement.spaced;
    as->statement.spaced = true;
    as->at = skip_blanks(as->at);
    value inner = choice(as);
    as->statement.spaced = was_spaced;
    as->at = skip_blanks(as->at);
    if (!take(as, close))
        x09_expected(as, close == ')' ? "')'" : "'}'");
    return inner;
}

/* An operand that takes in every operator which binds more tightly than this one. */
static value operand_of(m6x09_asm *as, const char *infix)
{
    return binary(as, infix_at(as, infix)->level[as->habits->operators]);
}

static value complement(m6x09_asm *as, value inverted)
{
    value result = combine(as, XOR, inverted, known_value(-1));
    result.inverted = true;
    return result;
}

static value pick_byte(m6x09_asm *as, value whole, bool is_high)
{
    return combine(as, AND, combine(as, SHIFT_RIGHT, whole, known_value(is_high ? 8 : 0)),
                   known_value(0xFF));
}

static value after_arrow(m6x09_asm *as)
{
    bool is_high = *as->at++ == '>';
    if (as->habits->arrows == ARROWS_DO_NOTHING)
        return unary(as);
    return pick_byte(as, as->habits->arrows == ARROWS_PICK_BYTES ? unary(as) : binary(as, 0),
                     is_high);
}

static bool is_byte_function(const char *at)
{
    return starts_with(at, "HI(") || starts_with(at, "LO(") || starts_with(at, "HIGH(") ||
           starts_with(at, "LOW(");
}

static value after_byte_function(m6x09_asm *as)
{
    bool is_high = to_upper(*as->at) == 'H';
    as->at += word_at(as->at).length;
    return pick_byte(as, unary(as), is_high);
}

static value is_zero(m6x09_asm *as, value tested)
{
    return combine(as, EQUAL, tested, known_value(0));
}

static bool take_text(m6x09_asm *as, const char *upper_case)
{
    bool is_there = starts_with(as->at, upper_case);
    if (is_there)
        as->at += strlen(upper_case);
    return is_there;
}

static value prefixed(m6x09_asm *as)
{
    const habits *own = as->habits;
    value number;
    if (has_flag(as, FREE_SPACING))
        as->at = skip_blanks(as->at);
    if (x09_take_literal(as, &number))
        return number;
    if (is_letter(*as->at))
        return is_byte_function(as->at) ? after_byte_function(as) : x09_term(as);
    if (is_among(*as->at, "({"))
        return enclosed(as, *as->at++ == '(' ? ')' : '}');
    if (take(as, '+') || (own->arrows == ARROWS_PICK_BYTES && take(as, '#')))
        return unary(as);
    if (take(as, '-'))
        return combine(as, SUBTRACT, known_value(0),
                       own->negates_loosely ? operand_of(as, "-") : unary(as));
    if (own->has_double_tilde && take_text(as, "~~"))
        return is_zero(as, unary(as));
    if (take(as, '^') || take(as, '~') ||
        (has_flag(as, DOTTED_OPERATORS) && take_text(as, ".NOT.")))
        return complement(as, unary(as));
    if (take(as, '!'))
        return own->has_bitwise_truth ? complement(as, operand_of(as, "&"))
                                      : is_zero(as, unary(as));
    if (is_among(*as->at, "<>") && (is_6805(as) || own->arrows != ARROWS_PICK_BYTES_ON_6805))
        return after_arrow(as);
    return x09_term(as);
}

static value unary(m6x09_asm *as)
{
    return nested(as, prefixed);
}

static value binary(m6x09_asm *as, unsigned above)
{
    value left = unary(as);
    while (*as->at == '(' && as->habits->parentheses_replace_value && !has_stopped(as)) {
        x09_warn(as, "no operator comes before '(', so the value before it is dropped");
        left = unary(as);
    }
    while (!has_stopped(as)) {
        const char *at = as->statement.spaced ? skip_blanks(as->at) : as->at;
        const struct infix *found = infix_at(as, at);
        if (!found)
            break;
        unsigned level = has_flag(as, LEFT_TO_RIGHT) ? 1 : found->level[as->habits->operators];
        if (level <= above)
            break;
        as->at = at + strlen(found->text);
        x09_skip_gap(as);
        as->pass.work += 4;
        left = combine(as, found->action, left, binary(as, level));
    }
    return left;
}

/* Whether the statement has `? yes : no` in it. */
static bool has_choice(m6x09_asm *as, const char *at)
{
    size_t length = strcspn(at, "?,;\n");
    bool has_mark = at[length] == '?' && is_blank(at[length + 1]);
    if (has_mark)
        length += strcspn(at + length, ":,;\n");
    return x09_spend(as, length) && has_mark && at[length] == ':';
}

/* Whether blanks and an operator follow. A comparison there is far more often a comment. */
static bool may_continue(m6x09_asm *as)
{
    if (!is_blank(*as->at) || as->statement.spaced ||
        !(has_flag(as, SPACED_OPERATORS) || as->statement.in_condition))
        return false;
    const char *at = skip_blanks(as->at);
    const struct infix *found = infix_at(as, at);
    if (!found)
        return *at == '?' && has_choice(as, at);
    return is_blank(at[strlen(found->text)]) &&
           (found->action < EQUAL || as->statement.in_condition || has_choice(as, at));
}

/* Whether a comma is followed by a word that can be neither a register nor a value. */
static bool comma_leads_to_prose(m6x09_asm *as, const char *comma)
{
    span word = word_at(skip_blanks(comma + 1));
    return is_blank(comma[1]) && is_letter(*word.start) && !x09_names_register(as, word) &&
           !x09_is_symbol(as, word);
}

/* The operand again, with blanks allowed around its operators. */
typedef struct spaced_reading {
    value value;
    const char *end;
    bool is_whole; /* it leaves no words over */
    bool uses_name;
} spaced_reading;

static spaced_reading read_with_blanks(m6x09_asm *as, const char *start)
{
    const char *resume = as->at;
    statement before = as->statement;
    as->statement.tentative = as->statement.spaced = true;
    as->statement.uses_name = false;
    as->at = start;
    spaced_reading read = {.value = choice(as)};
    read.value.known &= !as->statement.failed;
    read.end = as->at;
    read.uses_name = as->statement.uses_name;
    read.is_whole = ends_statement(*skip_blanks(read.end)) || *read.end == ']' ||
                    (*read.end == ',' && !comma_leads_to_prose(as, read.end));
    before.uses_passing_name = as->statement.uses_passing_name;
    as->statement = before;
    as->at = resume;
    x09_spend(as, (size_t)(read.end - start));
    return read;
}

/* A blank ends the operand and starts the comment, yet people also write `size * 2`. The longer
 * reading wins if it has a value and leaves no words over. After a wide gap it may still be a
 * comment, and a star there is taken for one. */
static value choose_reading(m6x09_asm *as, const char *start, value tight)
{
    spaced_reading spaced = read_with_blanks(as, start);
    span rest = span_between(skip_blanks(as->at), spaced.end);
    bool is_star = *rest.start == '*';
    bool differs = spaced.value.known && spaced.value.number != tight.number;
    bool is_far = is_wide_gap(as->at);
    if (!spaced.is_whole)
        return tight;
    if (as->habits->any_blank_starts_comment && !has_flag(as, SPACED_OPERATORS)) {
        if (differs && !is_far)
            x09_warn(as, "'%.*s' is taken as a comment, because a blank comes before it",
                     SHOWN(rest));
        return tight;
    }
    if (is_star && (is_far || !spaced.value.known)) {
        if (differs && spaced.uses_name && *spaced.end != ',')
            x09_warn(as, "'%.*s' is taken as a comment, because of the gap before it", SHOWN(rest));
        return tight;
    }
    if (!spaced.value.known) {
        x09_warn(as, "'%.*s' has no value, so it is taken as a comment", SHOWN(rest));
        return tight;
    }
    if (differs && is_far)
        x09_warn(as, "'%.*s' is taken as part of the operand; a comment needs a ';'", SHOWN(rest));
    as->at = spaced.end;
    return spaced.value;
}

value x09_expression(m6x09_asm *as)
{
    const char *start = as->at;
    value tight = choice(as);
    return may_continue(as) ? choose_reading(as, start, tight) : tight;
}

/* True if the value is known and in range. */
bool x09_check_range(m6x09_asm *as, value checked, int32_t low, int32_t high, const char *what)
{
    bool fits = checked.number >= low && checked.number <= high;
    if (checked.known && !fits)
        x09_error(as, "%s %ld is out of range (%ld to %ld)", what, (long)checked.number, (long)low,
                  (long)high);
    return checked.known && fits;
}

/* An expression that must be in a range which includes 0. It gives 0 if it is not. */
uint32_t x09_bounded(m6x09_asm *as, int32_t low, int32_t high, const char *what)
{
    value found = x09_expression(as);
    return x09_check_range(as, found, low, high, what) ? (uint32_t)found.number : 0;
}
