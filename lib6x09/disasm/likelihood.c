/* How many bits it takes to describe bytes as code, as text or as data. The cheapest description is
 * the likeliest. The costs of code start as rough estimates, and the image's own code corrects
 * them. */
#include "disasm/survey.h"

/* Learning */

typedef struct weighted {
    unsigned weight;
    uint16_t values[64]; /* up to the first 0 */
} weighted;

/* clang-format off */
static const weighted usual_6809[] = {
    {240, {0x26, 0x27, 0x39, 0xBD, 0x8D, 0x20, 0x86, 0xA6, 0x34, 0x35, 0x30, 0x81, 0x17, 0xA7, 0xC6,
           0xEC, 0xED, 0x8E}},
    {80,  {0xE6, 0xE7, 0xAE, 0xAF, 0x1F, 0x32, 0x4F, 0x5F, 0x24, 0x25, 0xCC, 0xB6, 0xB7, 0x7E, 0x96,
           0x97, 0xD6, 0xD7, 0x9E, 0x9F, 0xDC, 0xDD, 0xBE, 0xBF, 0xFC, 0xFD, 0xC1, 0x31, 0x33, 0x5A,
           0x84, 0x16, 0xF6, 0xF7, 0x6F}},
    {24,  {0x4A, 0x4C, 0x4D, 0x5C, 0x5D, 0x2A, 0x2B, 0x22, 0x23, 0x1A, 0x1C, 0x48, 0x58, 0x44, 0xC3,
           0x83, 0x8C, 0x8B, 0x80, 0x85, 0x8A, 0xC4, 0xC5, 0xCB, 0x0F, 0x0D, 0x0C, 0x0A, 0x7F, 0x7D,
           0x7C, 0x7A, 0x6D, 0x6C, 0x6A, 0xEE, 0xEF, 0xDE, 0xDF, 0xCE, 0xA1, 0xE1, 0xE3, 0xAD, 0x6E,
           0x3D, 0x1E, 0x49, 0x1026, 0x1027, 0x108E, 0x10AE, 0x10AF, 0x1083}},
    {10,  {0xA3, 0xAC, 0x9D, 0x3A, 0x43, 0x53, 0x59, 0x54, 0x46, 0x56, 0x2C, 0x2D, 0x2E, 0x2F, 0x3B,
           0x3F, 0x12, 0xFE, 0xFF, 0xBC, 0x9C, 0xC0, 0xCA, 0xAB, 0xEB, 0xAA, 0x89, 0x88, 0x36, 0x37,
           0x1024, 0x1025, 0x10BE, 0x10BF, 0x109E, 0x109F, 0x10A3, 0x103F, 0x10CE, 0x108C}},
};

static const weighted usual_6805[] = {
    {400, {0xB6, 0xB7, 0xA6, 0xCD, 0x26, 0x27, 0x81, 0x20, 0xA1}},
    {130, {0xAD, 0xAE, 0xBE, 0xBF, 0x3F, 0xCC, 0x24, 0x25, 0xA4, 0x5A, 0x5C, 0x4F, 0x3C, 0x3A, 0xC6,
           0xC7}},
    {40,  {0xD6, 0xE6, 0xE7, 0xF6, 0xF7, 0x97, 0x9F, 0x4A, 0x4C, 0x4D, 0x48, 0x44, 0x49, 0x46, 0x5F,
           0x3D, 0x39, 0x36, 0xA3, 0xAB, 0xA0, 0xAA, 0xB1, 0xBB, 0x2A, 0x2B, 0x22, 0x23, 0x98, 0x99,
           0x9A, 0x9B, 0x9D, 0x80}},
};

static const weighted usual_postbytes[] = {
    {100, {0x84, 0x80, 0xA4, 0xA0, 0xC4, 0xC0, 0xE4, 0xE0, 0x01, 0x1F, 0x61, 0x62}},
    {30,  {0x81, 0xA1, 0xC1, 0xE1, 0xE2, 0x82, 0x88, 0xA8, 0xC8, 0xE8, 0x89, 0xA9, 0xC9, 0x8C, 0x8D,
           0x85, 0x86, 0x8B, 0x9F, 0x02, 0x21, 0x22, 0x41, 0x42, 0x63, 0x64, 0x3F, 0x5F}},
};
/* clang-format on */

/* Of a number above 0. Between powers of two it is a straight line. */
static int logarithm(uint64_t number)
{
    int whole = 0;
    while (number >> whole > 1)
        whole++;
    return BITS(whole) + (int)((number << 4 >> whole) & 15);
}

/* How often each of up to OPCODE_SLOTS values is expected, and has been seen. */
typedef struct tally {
    uint32_t expected[OPCODE_SLOTS];
    uint32_t seen[OPCODE_SLOTS];
} tally;

static void expect_usual(tally *counts, const weighted *lists, size_t count)
{
    for (const weighted *list = lists; list < lists + count; list++)
        for (const uint16_t *value = list->values; *value; value++)
            counts->expected[OPCODE_SLOT(*value)] = list->weight;
}

/* What is expected counts as much as `trust` sightings. */
static void fit_costs(const tally *counts, size_t count, uint64_t trust, int16_t *costs)
{
    uint64_t expected = 0;
    uint64_t seen = 0;
    for (size_t i = 0; i < count; i++) {
        expected += counts->expected[i];
        seen += counts->seen[i];
    }
    for (size_t i = 0; i < count; i++)
        costs[i] =
            (int16_t)(logarithm((seen + trust) * expected) -
                      logarithm(counts->seen[i] * expected + counts->expected[i] * trust + 1));
}

static uint8_t operand_byte(const x09_survey *self, uint32_t address)
{
    const x09_decoded *instruction = &self->cells[address].decoded;
    x09_mode mode = instruction->row->mode;
    bool has_mask =
        mode == X09_MASK_DIRECT || mode == X09_MASK_INDEXED || mode == X09_MASK_EXTENDED;
    return CELL(self, address + 1 + (instruction->opcode > 0xFF) + (has_mask || mode == X09_BIT))
        ->byte;
}

typedef enum learned {
    LEARNED_OPCODE,
    LEARNED_POSTBYTE,
    LEARNED_DIRECT,
    LEARNED_PAGE
} learned;

/* Which tally the first byte of an operand belongs to. */
static learned learned_from(x09_mode mode)
{
    switch (mode) {
    case X09_INDEXED:
    case X09_MASK_INDEXED:
        return LEARNED_POSTBYTE;
    case X09_DIRECT:
    case X09_MASK_DIRECT:
    case X09_BIT:
    case X09_BIT_DIRECT:
    case X09_BIT_RELATIVE:
    case X09_INDEXED8:
        return LEARNED_DIRECT;
    case X09_EXTENDED:
    case X09_MASK_EXTENDED:
    case X09_INDEXED16:
        return LEARNED_PAGE;
    default:
        return LEARNED_OPCODE;
    }
}

/* Guessed code shows where the variables are. Its opcodes do not count, or a table once taken for
 * code would vouch for itself. */
static void count_code(const x09_survey *self, learned what, tally *counts)
{
    bool trusts_guesses = what == LEARNED_DIRECT || what == LEARNED_PAGE;
    for (uint32_t at = self->first; at < self->end; at++) {
        const x09_decoded *instruction = &self->cells[at].decoded;
        if (self->cells[at].kind != CELL_CODE || !instruction->row ||
            !(self->cells[at].is_firm || trusts_guesses))
            continue;
        if (what == LEARNED_OPCODE)
            counts->seen[OPCODE_SLOT(instruction->opcode)]++;
        else if (learned_from(instruction->row->mode) == what)
            counts->seen[operand_byte(self, at)]++;
    }
}

static void learn_opcodes(x09_survey *self)
{
    tally counts = {0};
    bool is_6805 = x09_is_6805(self->model);
    for (unsigned slot = 0; slot < (is_6805 ? 0x100 : OPCODE_SLOTS); slot++)
        counts.expected[slot] = is_6805 ? (slot < 0x20 ? 25 : 4) : slot < 0x100 ? 3 : 1;
    if (is_6805)
        expect_usual(&counts, usual_6805, COUNT_OF(usual_6805));
    else
        expect_usual(&counts, usual_6809, COUNT_OF(usual_6809));
    count_code(self, LEARNED_OPCODE, &counts);
    fit_costs(&counts, OPCODE_SLOTS, 400, self->costs.opcode);
}

static void learn_operands(x09_survey *self, learned what, int16_t *costs)
{
    tally counts = {0};
    for (unsigned byte = 0; byte < 256; byte++) {
        bool is_low = what == LEARNED_POSTBYTE ? !(byte & 0x90) : byte < 0x80;
        bool is_near = what == LEARNED_PAGE && byte >= self->first >> 8 && byte <= self->end >> 8;
        if (what == LEARNED_PAGE)
            counts.expected[byte] = is_near ? 16 : x09_is_6805(self->model) ? 1 : 4;
        else
            counts.expected[byte] = !is_low                                                ? 2
                                    : what == LEARNED_POSTBYTE || x09_is_6805(self->model) ? 12
                                                                                           : 4;
    }
    if (what == LEARNED_POSTBYTE)
        expect_usual(&counts, usual_postbytes, COUNT_OF(usual_postbytes));
    count_code(self, what, &counts);
    fit_costs(&counts, 256, what == LEARNED_POSTBYTE ? 150 : 40, costs);
}

void x09_learn_costs(x09_survey *survey)
{
    learn_opcodes(survey);
    learn_operands(survey, LEARNED_POSTBYTE, survey->costs.postbyte);
    learn_operands(survey, LEARNED_DIRECT, survey->costs.direct);
    learn_operands(survey, LEARNED_PAGE, survey->costs.page);

    uint64_t size = 256;
    for (uint32_t at = survey->first; at < survey->end; at++)
        size += survey->cells[at].is_set && survey->cells[at].role != ROLE_FILL;
    /* Small numbers are common, so hitting a low image says less. */
    int evidence = BITS(16) - logarithm(size);
    survey->costs.in_image = (int16_t)(survey->first < 0x400 ? evidence / 3 : evidence);
}

/* Code */

/* `usual` is the cost of a target of which nothing is known. */
static int target_cost(const x09_survey *self, int32_t target, int usual)
{
    const x09_cell *cell = CELL(self, target);
    if (cell->kind == CELL_INSIDE && x09_is_skipped(self, (uint32_t)target))
        return usual + BITS(2);
    if (cell->is_firm && cell->kind != CELL_CODE)
        return usual + BITS(12);
    if (cell->kind == CELL_UNKNOWN && !cell->is_data)
        return usual;
    if (cell->kind != CELL_CODE)
        return usual + BITS(cell->is_data ? 12 : 2.5);
    bool is_popular = cell->marks & MARK_TARGET || cell->guessed_marks & MARK_HEAD;
    return usual - BITS(!is_popular ? 1 : usual > BITS(8) ? 5 : 2.5);
}

static int branch_cost(const x09_survey *self, uint32_t address, int usual)
{
    const x09_decoded *branch = &self->cells[address].decoded;
    if (!CELL(self, branch->target)->is_set)
        return usual + BITS(self->has_start ? 10 : 4);
    bool goes_nowhere =
        branch->target > (int32_t)address && branch->target <= (int32_t)address + branch->length;
    return goes_nowhere ? usual + BITS(6) : target_cost(self, branch->target, usual);
}

static int extended_cost(const x09_survey *self, uint32_t address)
{
    const x09_decoded *instruction = &self->cells[address].decoded;
    uint16_t named = word_at(self, address + instruction->length - 2);
    const x09_cell *cell = &self->cells[named];
    int usual = self->costs.page[named >> 8] + BITS(8);
    if (CELL(self, instruction->target)->is_set)
        return target_cost(self, named, usual);
    if (cell->is_firm && (cell->kind == CELL_CODE || cell->kind == CELL_INSIDE) &&
        !(cell->marks & MARKS_OF_DATA))
        return usual + BITS(4);
    return cell->marks ? usual - BITS(4) : usual;
}

static int small_number_cost(uint8_t byte)
{
    return BITS(byte <= 0x20 || byte == 0xFF || byte == 0x80 ? 6.3 : byte < 0x80 ? 8 : 9);
}

static int large_number_cost(const x09_survey *self, uint16_t number)
{
    if (self->cells[number].marks & MARKS_OF_DATA)
        return BITS(9);
    int as_address = self->costs.page[number >> 8] + BITS(9);
    int usual = BITS(number < 0x100 ? 9.5 : number >= 0xFF00 || !(number & 0xFF) ? 12 : 17);
    return as_address < usual ? as_address : usual;
}

static int indexed_cost(const x09_survey *self, uint32_t address, unsigned offset_size)
{
    const x09_decoded *instruction = &self->cells[address].decoded;
    int cost = self->costs.postbyte[operand_byte(self, address)];
    if (offset_size < 2)
        return cost + BITS(7.5) * (int)offset_size;
    int32_t relative = instruction->reference >= 0 ? instruction->reference : instruction->target;
    if (CELL(self, relative)->is_set)
        return cost + BITS(13);
    return cost + large_number_cost(self, word_at(self, address + instruction->length - 2));
}

static int operand_cost(const x09_survey *self, uint32_t address)
{
    const x09_decoded *instruction = &self->cells[address].decoded;
    unsigned size = instruction->length - 1U - (instruction->opcode > 0xFF);
    uint8_t byte = operand_byte(self, address);
    switch (instruction->row->mode) {
    case X09_IMMEDIATE8:
        return small_number_cost(byte);
    case X09_IMMEDIATE16:
        return large_number_cost(self, word_at(self, address + instruction->length - 2));
    case X09_DIRECT:
    case X09_BIT_DIRECT:
    case X09_INDEXED8:
        return self->costs.direct[byte];
    case X09_BIT_RELATIVE:
        return self->costs.direct[byte] + branch_cost(self, address, BITS(7));
    case X09_RELATIVE8:
        return branch_cost(self, address, BITS((uint8_t)(byte + 0x20) < 0x40 ? 6.7 : 9));
    case X09_RELATIVE16:
        return branch_cost(self, address, BITS(13));
    case X09_EXTENDED:
    case X09_INDEXED16:
        return extended_cost(self, address);
    case X09_INDEXED:
        return indexed_cost(self, address, size - 1);
    case X09_PAIR:
    case X09_BLOCK:
        return BITS(byte >> 4 == (byte & 15) ? 12 : 5);
    case X09_LIST:
        return BITS(byte & 0x08 ? 9 : 5.5);
    default:
        return BITS(7.5) * (int)size;
    }
}

/* Shifts of a register come in rows, alone or in pairs, but never of more than its width. */
static bool repeats_shift(const x09_survey *self, uint32_t address)
{
    const x09_cell *cell = &self->cells[address];
    const x09_opcode *row = cell->decoded.row;
    bool is_shift = row->mode == X09_INHERENT && row->access == ACCESS_MODIFY &&
                    row->flags & FLAGS_C && cell->decoded.exact;
    for (int64_t back = 1; is_shift && back <= 2; back++)
        if (CELL(self, address - back)->byte == cell->byte &&
            CELL(self, address - 7 * back)->byte != cell->byte)
            return CELL(self, address - 1LL)->decoded.length == 1;
    return false;
}

int x09_instruction_cost(const x09_survey *survey, uint32_t address)
{
    const x09_decoded *instruction = &survey->cells[address].decoded;
    if (repeats_shift(survey, address))
        return BITS(3);
    bool is_odd = !instruction->exact || instruction->validity != M6X09_VALIDITY_DOCUMENTED;
    return survey->costs.opcode[OPCODE_SLOT(instruction->opcode)] + operand_cost(survey, address) +
           (is_odd ? BITS(7) : 0);
}

int x09_code_evidence(const x09_survey *survey, uint32_t address, uint32_t limit)
{
    int evidence = 0;
    int if_it_ends = INT16_MIN; /* the best, had the code ended at an earlier jump or call */
    while (address < limit) {
        const x09_cell *cell = CELL(survey, address);
        const x09_decoded *next = &cell->decoded;
        if (cell->is_firm || !cell->is_set || cell->is_data || !next->row) {
            evidence += BITS(is_firm_code(cell) ? 4 : cell->is_set ? -20 : -3);
            break;
        }
        evidence += BITS(8) * next->length - x09_instruction_cost(survey, address);
        address += next->length + x09_argument_size(survey, next);
        bool may_end =
            next->ends || next->flow == M6X09_FLOW_CALL || next->flow == M6X09_FLOW_INTERRUPT;
        int ending = evidence - BITS(next->ends ? 0 : 5);
        if (may_end && ending > if_it_ends)
            if_it_ends = ending;
    }
    return evidence > if_it_ends ? evidence : if_it_ends;
}

/* Data */

int x09_byte_cost(const x09_survey *survey, uint32_t address)
{
    uint8_t byte = survey->cells[address].byte;
    int step = byte - CELL(survey, (int64_t)address - 1)->byte;
    if (step == 0 || byte == 0x00)
        return BITS(3.3);
    for (int back = 2; back <= 8; back++)
        if (CELL(survey, (int64_t)address - back)->byte == byte)
            return BITS(byte == 0xFF ? 4.5 : 5.8);
    if (byte == 0xFF || (step >= -2 && step <= 2))
        return BITS(5.5);
    return BITS(byte < 0x10 ? 7 : 8.8);
}

int x09_character_cost(const x09_survey *survey, uint32_t address)
{
    uint8_t byte = survey->cells[address].byte;
    uint8_t before = CELL(survey, (int64_t)address - 1)->byte;
    char character = (char)(byte & 0x7F);
    if (byte & 0x80 && !(is_printable(character) && is_printable(before)))
        return -1;
    int last = byte & 0x80 ? BITS(3) : 0;
    if (byte == 0x00 || byte == 0x04)
        return is_printable(before) || before == '\r' || before == '\n' ? BITS(4) : -1;
    if (!is_printable(character))
        return is_among(character, "\r\n")           ? BITS(5)
               : is_among(character, "\a\b\t\f\x1B") ? BITS(10)
                                                     : -1;
    if (character == ' ' || (byte == before && !is_letter(character)))
        return last + BITS(3.3);
    if (is_letter(character)) {
        bool changes_case = is_letter(before) && character < 'a' && before >= 'a';
        char upper = (char)to_upper(character);
        return last + (changes_case ? BITS(4) : 0) +
               BITS(is_among(upper, "ETAOINSRL") ? 4.5
                    : is_among(upper, "JQXZ")    ? 8
                                                 : 6);
    }
    return last + BITS(is_digit(character) ? 6.5 : is_among(character, ".,-:?!'/()*=") ? 7.5 : 9.5);
}

int x09_target_evidence(const x09_survey *survey, uint16_t target, bool is_absolute)
{
    const x09_cell *cell = &survey->cells[target];
    unsigned marks = cell->marks | cell->guessed_marks;
    int evidence = is_absolute ? survey->costs.in_image : 0;
    if (!cell->is_set || cell->role == ROLE_FILL || (is_absolute && target < 0x80))
        return BITS(-7);
    switch (cell->kind) {
    case CELL_CODE:
        if (marks & MARK_HEAD)
            return evidence + BITS(marks & MARK_TARGET ? 3.5 : 6);
        return evidence + BITS(marks & MARK_TARGET ? 1.5 : -0.5);
    case CELL_INSIDE:
        if (CELL(survey, target - 1)->kind == CELL_CODE && x09_is_skipped(survey, target))
            return evidence;
        return cell->is_firm ? BITS(-10) : evidence + BITS(-6);
    default:
        return evidence + BITS(marks & MARK_HEAD ? 5 : marks & MARKS_OF_DATA ? 2 : -2.5);
    }
}
