/* Everything is taken for code unless it is known not to be. Following control from the entry
 * address and the vectors keeps the sweep in step after a stretch of data. */
#include "disasm/survey.h"

enum {
    BYTES_PER_LINE = 8,
    SHORTEST_FILL = 32,
    SMALLEST_6805 = 0x800
};

static int byte_at(const x09_survey *self, uint32_t address)
{
    return address < ADDRESS_COUNT ? m6x09_image_byte(self->image, (uint16_t)address) : -1;
}

static int32_t word_at(const x09_survey *self, uint32_t address)
{
    int high = byte_at(self, address);
    int low = byte_at(self, address + 1);
    return high < 0 || low < 0 ? M6X09_NO_ADDRESS : high << 8 | low;
}

/* Decodes from no more than `most` bytes. */
static void decode_at(const x09_survey *self, uint32_t address, size_t most,
                      m6x09_instruction *instruction)
{
    uint8_t bytes[M6X09_LONGEST_INSTRUCTION] = {0};
    size_t size = 0;
    for (int byte; size < most && (byte = byte_at(self, address + (uint32_t)size)) >= 0; size++)
        bytes[size] = (uint8_t)byte;
    x09_decode(&self->setting, bytes, size, (uint16_t)address, instruction);
}

static void mark(x09_survey *self, int32_t address, enum x09_mark bit)
{
    if (address != M6X09_NO_ADDRESS)
        self->marks[address] |= bit;
}

/* Following control */

static bool is_data(const x09_survey *self, uint32_t address)
{
    return m6x09_symbols_is_data(self->setting.symbols, (uint16_t)address);
}

static void reach(x09_survey *self, int32_t address)
{
    if (byte_at(self, (uint32_t)address) < 0 || self->marks[address] & MARK_REACHED ||
        is_data(self, (uint32_t)address))
        return;
    self->marks[address] |= MARK_REACHED;
    self->pending[self->pending_count++] = (uint16_t)address;
}

static void land(x09_survey *self, int32_t address)
{
    mark(self, address, MARK_LANDING);
    reach(self, address);
}

static void follow(x09_survey *self, uint16_t address)
{
    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    decode_at(self, address, sizeof instruction.bytes, &instruction);
    if (instruction.validity != M6X09_VALIDITY_DOCUMENTED)
        return;
    if (instruction.flow != M6X09_FLOW_NEXT)
        land(self, instruction.target);
    if (instruction.flow != M6X09_FLOW_JUMP && instruction.flow != M6X09_FLOW_RETURN &&
        instruction.flow != M6X09_FLOW_INTERRUPT_RETURN)
        reach(self, (int32_t)(address + instruction.length));
}

/* A 6805's vectors end its address space, whose size only the image can tell. */
static uint32_t end_of_vectors(const x09_survey *self)
{
    uint32_t end = ADDRESS_COUNT;
    while (x09_is_6805(self->setting.model) && end > SMALLEST_6805 && byte_at(self, end - 1) < 0)
        end /= 2;
    return end;
}

/* There are vectors if the one for reset points into the image, below them. */
static void find_vectors(x09_survey *self)
{
    uint32_t end = end_of_vectors(self);
    uint32_t first = end - 2U * x09_traits_of(self->setting.model)->vector_count;
    uint32_t start = (uint32_t)word_at(self, end - 2);
    if (start >= first || byte_at(self, start) < 0)
        return;
    for (uint32_t at = first; at < end; at += 2) {
        int32_t handler = word_at(self, at);
        if (handler != M6X09_NO_ADDRESS)
            self->marks[at] |= MARK_VECTOR;
        if ((uint32_t)handler < first)
            land(self, handler);
    }
}

/* Lines */

static bool has_label(const x09_survey *self, uint32_t address)
{
    m6x09_symbol_kind kind;
    return m6x09_symbols_name(self->setting.symbols, (uint16_t)address, &kind) &&
           kind == M6X09_SYMBOL_LABEL;
}

/* A label may stand within an instruction, but only if that is known to be one. */
static bool continues_line(const x09_survey *self, uint32_t start, uint32_t address)
{
    return byte_at(self, address) >= 0 && !(self->marks[address] & (MARK_LANDING | MARK_VECTOR)) &&
           is_data(self, address) == is_data(self, start) &&
           (self->marks[start] & MARK_REACHED || !has_label(self, address));
}

static uint32_t room_at(const x09_survey *self, uint32_t start, uint32_t most)
{
    uint32_t size = 1;
    while (size < most && continues_line(self, start, start + size))
        size++;
    return size;
}

static uint32_t blank_run_at(const x09_survey *self, uint32_t start)
{
    int byte = byte_at(self, start);
    if (byte != 0x00 && byte != 0xFF)
        return 0;
    uint32_t size = 1;
    while (byte_at(self, start + size) == byte && continues_line(self, start, start + size))
        size++;
    return size;
}

static void shape_line(const x09_survey *self, x09_line *line)
{
    uint32_t at = line->address;
    line->kind = LINE_FILL;
    line->size = blank_run_at(self, at);
    if (self->marks[at] & MARK_VECTOR) {
        line->kind = LINE_VECTOR;
        line->size = 2;
    } else if (line->size >= SHORTEST_FILL) {
        return;
    } else if (is_data(self, at)) {
        line->kind = LINE_BYTES;
        line->size = room_at(self, at, BYTES_PER_LINE);
    } else {
        decode_at(self, at, room_at(self, at, M6X09_LONGEST_INSTRUCTION), &line->instruction);
        bool is_whole = line->instruction.validity != M6X09_VALIDITY_INCOMPLETE;
        line->kind = is_whole ? LINE_CODE : LINE_BYTES;
        line->size = line->instruction.length;
    }
}

bool x09_next_line(const x09_survey *survey, x09_line *line)
{
    line->address += line->size;
    if (line->bytes && byte_at(survey, line->address) >= 0)
        line->bytes += line->size;
    else
        line->bytes =
            m6x09_image_segment(survey->image, line->address, &line->address, &line->size);
    if (line->bytes)
        shape_line(survey, line);
    return line->bytes;
}

static void mark_uses(x09_survey *self, const x09_line *line)
{
    const m6x09_instruction *instruction = &line->instruction;
    self->marks[line->address] |= MARK_LINE;
    if (line->kind == LINE_VECTOR)
        mark(self, word_at(self, line->address), MARK_TARGET);
    if (line->kind != LINE_CODE)
        return;
    mark(self, instruction->target, MARK_TARGET);
    mark(self, instruction->reference, MARK_TARGET);
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
        const m6x09_operand *operand = &instruction->operands[i];
        if (operand->kind == M6X09_OPERAND_INDEXED && operand->bytes)
            mark(self, (uint16_t)operand->offset, MARK_NUMBER);
        else if (operand->kind == M6X09_OPERAND_DIRECT || operand->bytes == 2)
            mark(self, (int32_t)operand->value, MARK_NUMBER);
    }
}

void x09_survey_image(x09_survey *survey)
{
    find_vectors(survey);
    land(survey, m6x09_image_entry(survey->image));
    mark(survey, m6x09_image_entry(survey->image), MARK_TARGET);
    while (survey->pending_count)
        follow(survey, survey->pending[--survey->pending_count]);
    for (x09_line line = {0}; x09_next_line(survey, &line);)
        mark_uses(survey, &line);
}
