/* What is known before any code is followed, and the rounds of following and guessing. */
#include "disasm/survey.h"
#include <6x09/symbols.h>

enum {
    MAX_FRAGMENT = 15,
    MAX_ROUNDS = 16,
    SMALLEST_ROM = 0x800,
    END_OF_6805_RAM = 0x80,
    SWI2_OPCODE = 0x103F,
    OS9_EXIT = 0x06
};

/* Decoding */

x09_setting x09_setting_at(const x09_survey *survey, uint32_t address)
{
    x09_setting setting = plain_setting(survey->model, survey->symbols);
    const x09_hint *hint = x09_hint_at(survey->hints, address);
    if (survey->hints && !x09_is_6805(survey->model))
        setting.direct_page =
            hint->flags & HINT_PAGED ? hint->direct_page : survey->hints->table.direct_page;
    return setting;
}

void x09_decode_surveyed(const x09_survey *survey, uint32_t address, m6x09_instruction *instruction)
{
    uint8_t bytes[M6X09_MAX_INSTRUCTION_LENGTH] = {0};
    uint32_t size = 0;
    for (; size < sizeof bytes && CELL(survey, address + size)->is_set; size++)
        bytes[size] = CELL(survey, address + size)->byte;
    x09_setting setting = x09_setting_at(survey, address);
    x09_decode(&setting, bytes, size, (uint16_t)address, instruction);
}

static int32_t possible_address(const x09_survey *self, const m6x09_instruction *instruction,
                                const x09_opcode *row)
{
    const m6x09_operand *operand = &instruction->operands[instruction->operand_count - 1];
    if (operand->kind == M6X09_OPERAND_INDEXED && operand->reg != M6X09_REG_PC) {
        if (x09_is_6805(self->model))
            return operand->offset >= END_OF_6805_RAM ? operand->offset : M6X09_NO_ADDRESS;
        if (operand->offset < -256 || operand->offset > 255)
            return (uint16_t)operand->offset;
    }
    bool is_pointer = row->reg >= M6X09_REG_X && row->reg <= M6X09_REG_S;
    if (row->mode == X09_IMMEDIATE16 && (is_pointer || row->access == ACCESS_LOAD) &&
        operand->value > 0xFF)
        return (int32_t)operand->value;
    return M6X09_NO_ADDRESS;
}

static bool has_hint_within(const x09_survey *self, uint32_t address, uint32_t size, unsigned flag)
{
    unsigned flags = 0;
    while (size--)
        flags |= x09_hint_at(self->hints, address + size)->flags;
    return flags & flag;
}

static void decode_cell(x09_survey *self, uint32_t address)
{
    m6x09_instruction found = M6X09_INSTRUCTION_INIT;
    x09_decode_surveyed(self, address, &found);
    x09_decoded *out = &self->cells[address].decoded;
    *out = (x09_decoded){.target = found.target,
                         .reference = found.reference,
                         .number = M6X09_NO_ADDRESS,
                         .opcode = (uint16_t)found.opcode,
                         .pointer = NO_REGISTER,
                         .length = (uint8_t)found.length,
                         .validity = (uint8_t)found.validity,
                         .flow = (uint8_t)found.flow,
                         .exact = found.exact};
    if (found.validity >= M6X09_VALIDITY_ILLEGAL)
        return;
    out->row = x09_find_opcode(self->model, found.opcode);
    out->ends =
        found.flow == M6X09_FLOW_JUMP || found.flow == M6X09_FLOW_RETURN ||
        found.flow == M6X09_FLOW_INTERRUPT_RETURN || found.flow == M6X09_FLOW_HALT ||
        (self->is_os9 && found.opcode == SWI2_OPCODE && CELL(self, address + 2)->byte == OS9_EXIT);
    if (!found.operand_count)
        return;

    const m6x09_operand *operand = &found.operands[found.operand_count - 1];
    if (operand->kind == M6X09_OPERAND_INDEXED)
        out->pointer = (int8_t)operand->reg;
    bool is_relative = operand->kind == M6X09_OPERAND_RELATIVE || operand->reg == M6X09_REG_PC;
    bool can_move = self->cells[address].in_module && self->end < ADDRESS_COUNT;
    if (can_move && !is_relative)
        out->target = out->reference = M6X09_NO_ADDRESS;
    else if (!can_move && !has_hint_within(self, address, found.length, HINT_CONSTANT))
        out->number = possible_address(self, &found, out->row);
    if (x09_is_6805(self->model) && out->reference < END_OF_6805_RAM)
        out->reference = M6X09_NO_ADDRESS;
}

/* What is known */

void x09_fix_byte(x09_survey *survey, uint32_t address, x09_cell_kind kind, x09_role role)
{
    x09_cell *cell = CELL(survey, address);
    if (is_open(cell)) {
        cell->kind = (uint8_t)kind;
        cell->role = (uint8_t)role;
        cell->is_firm = true;
    }
}

void x09_fix_word(x09_survey *survey, uint32_t address, x09_cell_kind kind, uint16_t base)
{
    if (!is_open(CELL(survey, address)) || !is_open(CELL(survey, address + 1)))
        return;
    x09_fix_byte(survey, address, kind, ROLE_NONE);
    x09_fix_byte(survey, address + 1, CELL_INSIDE, ROLE_NONE);
    CELL(survey, address)->base = base;
}

bool x09_has_given_label(const x09_survey *survey, uint32_t address)
{
    m6x09_symbol_kind kind;
    return x09_hinted_label(survey->hints, address) ||
           (m6x09_symbols_name(survey->symbols, (uint16_t)address, &kind) &&
            kind == M6X09_SYMBOL_LABEL);
}

static void start_at(x09_survey *self, int32_t address)
{
    self->has_start |= CELL(self, address)->is_set;
    x09_reach(self, address);
}

/* A 6805 ignores the bits of a vector that its addresses lack. */
static void follow_vector(x09_survey *self, uint32_t address)
{
    uint16_t target = word_at(self, address);
    if (!CELL(self, target)->is_set && x09_is_6805(self->model) && self->vectors_end)
        target &= (uint16_t)(self->vectors_end - 1);
    start_at(self, target);
}

static void apply_hinted_word(x09_survey *self, uint32_t address, m6x09_hint type)
{
    bool is_number = has_hint_within(self, address, 2, HINT_CONSTANT) ||
                     (type == M6X09_HINT_WORDS && x09_hint_at(self->hints, address)->radix);
    if (x09_hint_at(self->hints, address + 1)->flags & HINT_LOW_BYTE)
        x09_fix_word(self, address, is_number ? CELL_WORD : CELL_POINTER, 0);
    if (self->cells[address].kind == CELL_POINTER && type == M6X09_HINT_CODE_POINTERS)
        follow_vector(self, address);
    else if (self->cells[address].kind == CELL_POINTER)
        CELL(self, word_at(self, address))->marks |=
            type == M6X09_HINT_WORDS ? MARK_TAKEN : MARKS_OF_DATA;
}

static void apply_hint(x09_survey *self, uint32_t address)
{
    const x09_hint *hint = x09_hint_at(self->hints, address);
    if (hint->flags & HINT_ENTRY)
        start_at(self, (int32_t)address);
    if (!(hint->flags & HINT_TYPED)) {
        self->cells[address].is_data |=
            !(hint->flags & HINT_ENTRY) && m6x09_symbols_is_data(self->symbols, (uint16_t)address);
        return;
    }
    self->cells[address].is_data = hint->type != M6X09_HINT_CODE;
    if (hint->type == M6X09_HINT_CODE || (hint->type == M6X09_HINT_DATA && !hint->radix))
        return;
    if (hint->type != M6X09_HINT_DATA && hint->type != M6X09_HINT_BYTES &&
        hint->type != M6X09_HINT_TEXT && !(hint->flags & HINT_LOW_BYTE))
        apply_hinted_word(self, address, hint->type);
    bool is_text = hint->type == M6X09_HINT_TEXT ||
                   (hint->type == M6X09_HINT_DATA && hint->radix == RADIX_CHARACTER);
    x09_fix_byte(self, address, is_text ? CELL_TEXT : CELL_BYTE, ROLE_NONE);
}

/* A byte that the user or the source calls code, without saying where instructions start. */
static bool is_given_code(const x09_survey *self, uint32_t address)
{
    const x09_hint *hint = x09_hint_at(self->hints, address);
    if (hint->flags & HINT_TYPED)
        return hint->type == M6X09_HINT_CODE;
    return !self->cells[address].is_data &&
           m6x09_symbols_line(self->symbols, (uint16_t)address, NULL);
}

static uint32_t vectors_size(const x09_survey *self)
{
    return 2 * x09_traits_of(self->model)->vector_count;
}

/* Whether the one for reset points into the image, below them. */
static bool are_vectors(const x09_survey *self, uint32_t end)
{
    uint32_t start = word_at(self, end - 2);
    if (x09_is_6805(self->model) && (start | (end - 1)) == UINT16_MAX)
        start &= end - 1;
    return CELL(self, end - 1)->is_set && CELL(self, end - 2)->is_set &&
           start < end - vectors_size(self) && CELL(self, start)->is_set;
}

/* A 6805's vectors end its address space, whose size only the image can tell. A 6809's ROM may lie
 * lower, with its end mirrored at FFFF; then most of its vectors must agree. */
static uint32_t find_vectors_end(const x09_survey *self)
{
    uint32_t end = ADDRESS_COUNT;
    while (x09_is_6805(self->model) && end > SMALLEST_ROM && !CELL(self, end - 1)->is_set)
        end /= 2;
    if (are_vectors(self, end))
        return end;
    if (x09_is_6805(self->model) || self->end % SMALLEST_ROM || !are_vectors(self, self->end))
        return 0;
    unsigned likely = 0;
    for (uint32_t at = self->end - vectors_size(self); at < self->end; at += 2) {
        uint16_t target = word_at(self, at);
        likely += target && (CELL(self, target)->is_set || target >> 8 == CELL(self, at - 2)->byte);
    }
    return likely >= 6 ? self->end : 0;
}

static void apply_vectors(x09_survey *self)
{
    uint32_t first = self->vectors_end - vectors_size(self);
    for (uint32_t at = first; at < self->vectors_end; at += 2) {
        if (x09_hint_at(self->hints, at)->flags & HINT_TYPED &&
            x09_hint_at(self->hints, at)->type == M6X09_HINT_CODE)
            continue;
        x09_fix_word(self, at, CELL_POINTER, 0);
        uint16_t target = word_at(self, at);
        bool is_blank_vector = target == UINT16_MAX || (target == 0 && at + 2 < self->vectors_end);
        if (self->cells[at].kind == CELL_POINTER && !is_blank_vector)
            follow_vector(self, at);
    }
}

static void find_fills(x09_survey *self)
{
    for (uint32_t at = self->first, end; at < self->end; at = end) {
        uint8_t byte = self->cells[at].byte;
        for (end = at; is_open(CELL(self, end)) && self->cells[end].byte == byte &&
                       !(x09_hint_at(self->hints, end)->flags & HINT_EXECUTED);)
            end++;
        /* The first few may end an instruction, so they are left to be found. */
        if (end - at >= MIN_FILL && (byte == 0x00 || byte == 0xFF))
            for (uint32_t fill = CELL(self, (int64_t)at - 1)->is_set ? at + 4 : at; fill < end;
                 fill++)
                if (!self->cells[fill].is_pending)
                    x09_fix_byte(self, fill, CELL_BYTE, ROLE_FILL);
        end += end == at;
    }
}

/* A program that sums or copies itself has read its code too, and then reads prove nothing. */
static bool reads_tell_data(const x09_survey *self)
{
    size_t executed = 0;
    size_t also_read = 0;
    for (uint32_t at = self->first; at < self->end; at++) {
        unsigned flags = self->cells[at].is_set ? x09_hint_at(self->hints, at)->flags : 0;
        executed += !!(flags & HINT_EXECUTED);
        also_read += flags & HINT_EXECUTED && flags & HINT_READ;
    }
    return also_read * 4 <= executed;
}

/* The rounds */

static void load_cells(x09_survey *self)
{
    x09_block block = x09_image_block(self->image);
    self->first = block.address;
    self->end = block.address + block.size;
    self->has_start = false;
    for (uint32_t at = self->first; at < self->end; at++) {
        int byte = m6x09_image_byte(self->image, (uint16_t)at);
        self->cells[at] = (x09_cell){.byte = byte < 0 ? 0 : (uint8_t)byte, .is_set = byte >= 0};
    }
}

static void apply_what_is_known(x09_survey *self)
{
    load_cells(self);
    self->is_os9 = self->hints && self->hints->table.is_os9;
    self->trusts_reads = reads_tell_data(self);
    self->vectors_end = find_vectors_end(self);
    for (uint32_t at = self->first; at < self->end; at++)
        if (self->cells[at].is_set)
            apply_hint(self, at);
    if (!x09_is_6805(self->model))
        x09_find_modules(self);
    if (self->vectors_end)
        apply_vectors(self);
    /* A file must give some entry address, and gives 0 for none. */
    if (m6x09_image_entry(self->image) != 0 || !self->vectors_end)
        start_at(self, m6x09_image_entry(self->image));
    find_fills(self);
    for (uint32_t at = self->first; at < self->end; at++)
        if (self->cells[at].is_set)
            decode_cell(self, at);
}

static void follow_from(x09_survey *self, uint32_t address)
{
    x09_reach_unmarked(self, address);
    x09_follow_flow(self);
}

static void follow_known_code(x09_survey *self)
{
    for (uint32_t at = self->first; at < self->end; at++) {
        if (self->cells[at].is_set && x09_hint_at(self->hints, at)->flags & HINT_EXECUTED) {
            self->has_start = true;
            x09_reach_unmarked(self, at);
        }
    }
    x09_follow_flow(self);
    for (uint32_t at = self->first; at < self->end; at++) {
        if (is_open(&self->cells[at]) && is_given_code(self, at)) {
            self->has_start = true;
            follow_from(self, at);
        }
    }
    if (self->has_start)
        return;

    self->is_fragment = self->end - self->first <= MAX_FRAGMENT;
    if (x09_code_evidence(self, self->first, self->first + MAX_FRAGMENT) > 0)
        follow_from(self, self->first);
    for (uint32_t at = self->first; self->is_fragment && at < self->end; at++)
        if (is_open(&self->cells[at]))
            follow_from(self, at);
}

static void survey_once(x09_survey *self)
{
    apply_what_is_known(self);
    x09_learn_costs(self);
    follow_known_code(self);
    x09_learn_costs(self);
    x09_guess(self);
    x09_learn_costs(self);
    x09_guess(self);
    for (int round = 0; round < MAX_ROUNDS && x09_find_tables(self); round++) {
        x09_follow_flow(self);
        x09_learn_costs(self);
        x09_guess(self);
    }
    x09_learn_costs(self);
    x09_guess(self);
}

/* The first few software interrupts are judged on little evidence. If the rest overturn that, it
 * all starts again. */
void x09_survey_image(x09_survey *survey)
{
    survey_once(survey);
    bool was_wrong = false;
    for (size_t i = 0; i < SOFTWARE_INTERRUPTS; i++) {
        x09_software_interrupt *calls = &survey->interrupts[i];
        was_wrong |= calls->evidence > 0 ? calls->took_none : calls->took_one;
        calls->is_settled = calls->took_none || calls->took_one;
    }
    if (was_wrong) {
        memset(survey->cells, 0, sizeof survey->cells);
        survey_once(survey);
    }
}
