#include "disasm/labels.h"
#include "common/number.h"
#include <6x09/model.h>

static const char vector_ending[] = "_VECTOR";

/* Choosing */

static bool is_plain_name(const char *name)
{
    static const char reserved[][4] = {"Z", "PCR", "SP", "CCR", "DPR"};
    m6x09_reg reg;
    size_t length = 0;
    for (; name[length]; length++)
        if (!is_letter(name[length]) && name[length] != '_' && !(length && is_digit(name[length])))
            return false;
    for (size_t i = 0; i < COUNT_OF(reserved); i++)
        if (same_letters(name, reserved[i]))
            return false;
    return length <= MAX_SOURCE_NAME && m6x09_model_find_reg(M6X09_HD6309, name, &reg) != M6X09_OK;
}

/* Source can use a name only if it is plain and no other has its letters. */
static m6x09_status give_name(x09_labels *self, uint32_t address, const char *name, bool is_label)
{
    x09_place *place = &self->places[address];
    bool is_fit = is_plain_name(name) && !m6x09_symbols_find(self->taken, name, NULL);
    place->is_label = is_label;
    place->given = name;
    place->name = is_fit || !self->for_source ? name : NULL;
    return is_fit ? m6x09_symbols_add(self->taken, name, address, M6X09_SYMBOL_LABEL) : M6X09_OK;
}

static m6x09_status take_given_name(x09_labels *self, uint32_t address)
{
    m6x09_symbol_kind kind = M6X09_SYMBOL_LABEL;
    const char *name = x09_hinted_label(self->survey->hints, address);
    if (!name)
        name = m6x09_symbols_name(self->survey->symbols, (uint16_t)address, &kind);
    return name ? give_name(self, address, name, kind == M6X09_SYMBOL_LABEL) : M6X09_OK;
}

/* Reset comes first, since unused vectors often lead where it does. */
static m6x09_status name_handler(x09_labels *self, uint32_t vector)
{
    const char *given = self->places[vector].given;
    uint16_t target = pointer_at(self->survey, vector);
    size_t stem = given ? strlen(given) - strlen(vector_ending) : 0;
    if (!given || stem > MAX_SOURCE_NAME || strcmp(given + stem, vector_ending) != 0 ||
        self->places[target].given || !is_firm_code(CELL(self->survey, target)))
        return M6X09_OK;
    char name[MAX_SOURCE_NAME + sizeof "_HANDLER"];
    snprintf(name, sizeof name, "%.*s_HANDLER", (int)stem, given);
    if (!is_plain_name(name) || m6x09_symbols_find(self->taken, name, NULL))
        return M6X09_OK;
    m6x09_status status = give_name(self, target, name, true);
    self->places[target].name = self->places[target].given =
        m6x09_symbols_name(self->taken, target, NULL);
    return status;
}

/* The start of the instruction or word that holds an address. */
static uint32_t item_start(const x09_survey *survey, uint32_t address)
{
    while (address && survey->cells[address].kind == CELL_INSIDE)
        address--;
    return address;
}

/* A number that happens to lie in the image is no address if nothing starts there. */
static bool number_is_address(const x09_survey *survey, int32_t number)
{
    const x09_cell *cell = CELL(survey, number);
    unsigned marks = cell->marks | cell->guessed_marks;
    if (cell->kind == CELL_CODE)
        return marks & (MARK_HEAD | MARK_TARGET);
    return cell->kind != CELL_INSIDE && cell->role != ROLE_FILL;
}

/* What is only guessed to be code or a pointer puts no label into code that is reached. */
static void make_label(x09_labels *self, const x09_cell *user, int32_t address)
{
    const x09_survey *survey = self->survey;
    if (!CELL(survey, address)->is_set)
        return;
    uint32_t start = item_start(survey, (uint32_t)address);
    x09_place *place = &self->places[start];
    char made[8];
    snprintf(made, sizeof made, "L%04X", (unsigned)(uint16_t)start);
    if ((user->is_firm || !is_firm_code(&survey->cells[start])) && !place->name &&
        !m6x09_symbols_find(self->taken, made, NULL))
        place->is_made = place->is_label = true;
}

static bool is_blank_pointer(const x09_survey *survey, uint32_t address)
{
    uint16_t word = word_at(survey, address);
    const x09_cell *target = CELL(survey, pointer_at(survey, address));
    return (word == 0 || word == UINT16_MAX) && !(target->marks & MARK_TARGET);
}

static void make_labels_for(x09_labels *self, uint32_t address)
{
    const x09_survey *survey = self->survey;
    const x09_cell *cell = &survey->cells[address];
    if (cell->kind == CELL_POINTER && !is_blank_pointer(survey, address)) {
        make_label(self, cell, pointer_at(survey, address));
        if (cell->role != ROLE_NONE)
            make_label(self, cell, cell->base);
    }
    bool is_skip = cell->decoded.length > 1 && CELL(survey, address + 1)->kind != CELL_INSIDE;
    if (cell->kind != CELL_CODE || is_skip)
        return;
    make_label(self, cell, cell->decoded.target);
    make_label(self, cell, cell->decoded.reference);
    if (number_is_address(survey, cell->decoded.number))
        make_label(self, cell, cell->decoded.number);
}

m6x09_status x09_choose_labels(x09_labels *labels)
{
    const x09_survey *survey = labels->survey;
    labels->taken = m6x09_symbols_new();
    m6x09_status status = labels->taken ? M6X09_OK : M6X09_ERROR_MEMORY;
    for (uint32_t at = 0; status == M6X09_OK && at < ADDRESS_COUNT; at++)
        status = take_given_name(labels, at);
    for (uint32_t at = survey->end; status == M6X09_OK && at-- > survey->first;)
        if (survey->cells[at].kind == CELL_POINTER)
            status = name_handler(labels, at);
    if (status != M6X09_OK || !labels->for_source)
        return status;
    int32_t entry = m6x09_image_entry(survey->image);
    if (CELL(survey, entry)->marks & MARK_TARGET)
        make_label(labels, &(x09_cell){.is_firm = true}, entry);
    for (uint32_t at = survey->first; at < survey->end; at++)
        if (!(x09_hint_at(survey->hints, at)->flags & HINT_HIDDEN))
            make_labels_for(labels, at);
    return M6X09_OK;
}

const char *x09_label_at(const x09_labels *labels, uint32_t address, char room[8])
{
    if (!labels->places[address].is_made)
        return labels->places[address].name;
    snprintf(room, 8, "L%04X", (unsigned)(uint16_t)address);
    return room;
}

/* Spelling */

typedef enum naming {
    GIVEN_LABELS,
    GIVEN_NAMES,
    MADE_LABELS_TOO, /* but no constants */
    ANY_NAME
} naming;

typedef struct spelled {
    char chars[MAX_OPERAND_NAME + 8];
} spelled;

/* People write `label 0201 table+1`. */
static int32_t base_of_sum(const x09_labels *self, uint32_t address)
{
    const char *given = self->places[address].given;
    const char *sign = given ? strpbrk(given, "+-") : NULL;
    char name[MAX_SOURCE_NAME + 1];
    uint32_t base;
    if (!sign || !span_copy(name, sizeof name, span_between(given, sign)) ||
        !m6x09_symbols_find(self->taken, name, &base))
        return M6X09_NO_ADDRESS;
    return (int32_t)base;
}

/* Empty if the address has no such name. */
static spelled name_for(x09_labels *self, uint32_t address, naming allowed)
{
    spelled text = {""};
    char room[8];
    uint32_t named = address;
    if (!self->places[address].name && base_of_sum(self, address) >= 0)
        named = (uint32_t)base_of_sum(self, address);
    else if (!x09_label_at(self, address, room) && allowed == ANY_NAME && self->for_source)
        named = item_start(self->survey, address);

    x09_place *place = &self->places[named];
    const char *name = x09_label_at(self, named, room);
    bool is_allowed = place->is_made
                          ? allowed >= MADE_LABELS_TOO
                          : place->is_label || allowed == GIVEN_NAMES || allowed == ANY_NAME;
    if (!name || !is_allowed || strlen(name) > MAX_OPERAND_NAME || !is_harmless(name, strlen(name)))
        return text;
    place->is_used = true;
    snprintf(text.chars, sizeof text.chars, named == address ? "%s" : "%s%+ld", name,
             (long)address - (long)named);
    return text;
}

static spelled name_or_hex(x09_labels *self, uint32_t address, naming allowed)
{
    spelled text = name_for(self, address, allowed);
    if (!*text.chars)
        snprintf(text.chars, sizeof text.chars, "$%04X", (unsigned)address);
    return text;
}

PRINTF_LIKE(2, 3) static const char *spell(x09_labels *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->spelling, sizeof self->spelling, format, arguments);
    va_end(arguments);
    return *self->spelling ? self->spelling : NULL;
}

static const char *spell_in_radix(x09_labels *self, x09_radix radix, uint32_t value, unsigned bytes)
{
    if (radix == RADIX_DECIMAL)
        return spell(self, "%lu", (unsigned long)value);
    if (radix == RADIX_CHARACTER && value < 0x80 && is_printable((int)value) &&
        !is_among((char)value, " ;'\"\\,"))
        return spell(self, "'%c'", (char)value);
    if (radix != RADIX_BINARY)
        return spell(self, "$%0*lX", (int)(2 * bytes), (unsigned long)value);
    char digits[33] = "";
    for (unsigned i = 0; i < 8 * bytes; i++)
        digits[i] = (char)('0' + (value >> (8 * bytes - 1 - i) & 1));
    return spell(self, "%%%s", digits);
}

/* A hint on any byte of an instruction counts for its operand. */
static x09_hint hint_of_line(const x09_labels *self)
{
    x09_hint all = {0};
    for (uint32_t at = self->line; at < self->line + self->line_size; at++) {
        const x09_hint *hint = x09_hint_at(self->survey->hints, at);
        all.flags |= hint->flags;
        all.radix = hint->radix ? hint->radix : all.radix;
        all.base = hint->flags & HINT_BASED ? hint->base : all.base;
    }
    return all;
}

static const char *spell_offset(x09_labels *self, const x09_hint *hint, uint32_t value)
{
    int32_t offset = (int16_t)value;
    int32_t field = hint->base + offset;
    spelled name = {""};
    if (hint->flags & HINT_BASED && field >= 0 && field < ADDRESS_COUNT)
        name = name_for(self, (uint32_t)field, GIVEN_NAMES);
    if (*name.chars) {
        spelled base = name_or_hex(self, hint->base, GIVEN_NAMES);
        return spell(self, strpbrk(base.chars, "+-") ? "%s-(%s)" : "%s-%s", name.chars, base.chars);
    }
    if (hint->radix == RADIX_DECIMAL)
        return spell(self, "%ld", (long)offset);
    return hint->radix && offset >= 0
               ? spell_in_radix(self, hint->radix, value, value > 0xFF ? 2 : 1)
               : NULL;
}

const char *x09_spell_operand(void *user, x09_number_use use, uint32_t value, unsigned bytes)
{
    x09_labels *self = user;
    const x09_cell *cell = &self->survey->cells[self->line];
    x09_hint hint = hint_of_line(self);
    bool is_own =
        (int32_t)value == cell->decoded.target || (int32_t)value == cell->decoded.reference;
    if (use == NUMBER_ADDRESS) {
        spelled name = name_for(self, value, is_own ? ANY_NAME : GIVEN_NAMES);
        bool may_come_later = *name.chars && self->for_source &&
                              self->survey->cells[value].is_set && value >= self->line;
        return spell(
            self, may_come_later && bytes == 1 && x09_is_6805(self->survey->model) ? "<%s" : "%s",
            name.chars);
    }
    if (use == NUMBER_OFFSET && (hint.radix || hint.flags & HINT_BASED))
        return spell_offset(self, &hint, value);
    if (hint.radix)
        return spell_in_radix(self, hint.radix, value, bytes);
    if (hint.flags & HINT_CONSTANT || !x09_may_be_address(self->survey->model, use, value, bytes))
        return NULL;
    bool is_address =
        (int32_t)value == cell->decoded.number && number_is_address(self->survey, (int32_t)value);
    return spell(self, "%s",
                 name_for(self, value, is_address ? MADE_LABELS_TOO : GIVEN_LABELS).chars);
}

const char *x09_spell_address(x09_labels *labels, uint32_t address)
{
    return spell(labels, "%s", name_or_hex(labels, address, ANY_NAME).chars);
}

const char *x09_spell_word(x09_labels *labels, uint32_t address)
{
    const x09_survey *survey = labels->survey;
    const x09_cell *cell = &survey->cells[address];
    uint16_t target = pointer_at(survey, address);
    bool has_base = cell->base || cell->role != ROLE_NONE;
    bool wraps = target - cell->base < INT16_MIN;
    if (cell->kind != CELL_POINTER || wraps ||
        (has_base && cell->role != ROLE_NONE && !labels->for_source))
        return spell_in_radix(labels, x09_hint_at(survey->hints, address)->radix,
                              word_at(survey, address), 2);
    spelled name =
        name_or_hex(labels, target, is_blank_pointer(survey, address) ? GIVEN_LABELS : ANY_NAME);
    if (!has_base)
        return spell(labels, "%s", name.chars);
    if (cell->base == address && !labels->places[address].is_label)
        return spell(labels, "%s-*", name.chars);
    spelled base = name_or_hex(labels, cell->base, MADE_LABELS_TOO);
    return spell(labels, strpbrk(base.chars, "+-") ? "%s-(%s)" : "%s-%s", name.chars, base.chars);
}

const char *x09_spell_byte(x09_labels *labels, uint32_t address)
{
    return spell_in_radix(labels, x09_hint_at(labels->survey->hints, address)->radix,
                          labels->survey->cells[address].byte, 1);
}
