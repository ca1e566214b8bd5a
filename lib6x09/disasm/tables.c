/* Making firm what firm code points to: tables of addresses, of offsets or of jumps, and routines
 * whose address is taken. */
#include "disasm/survey.h"

enum {
    MAX_STRIDE = 8,
    MAX_MISSES = 2, /* in a row */
    MAX_ENTRIES = 512,
    JUDGED_BYTES = 16
};

typedef enum table_base {
    BASE_ZERO,
    BASE_TABLE, /* FDB routine-table */
    BASE_ENTRY  /* FDB routine-* */
} table_base;

typedef struct address_table {
    uint32_t start;
    uint32_t offset; /* of the first word, which a count or the like may precede */
    uint32_t stride;
    table_base base;
    bool is_dispatched;
    uint32_t count;
    int evidence;
} address_table;

static uint32_t entry_address(const address_table *table, uint32_t index)
{
    return table->start + table->offset + index * table->stride;
}

static uint16_t entry_base(const address_table *table, uint32_t index)
{
    return (uint16_t)(table->base == BASE_ENTRY   ? entry_address(table, index)
                      : table->base == BASE_TABLE ? table->start
                                                  : 0);
}

static uint16_t entry_target(const x09_survey *self, const address_table *table, uint32_t index)
{
    return (uint16_t)(word_at(self, entry_address(table, index)) + entry_base(table, index));
}

static bool could_start_code(const x09_survey *self, uint32_t address)
{
    return CELL(self, address)->is_set &&
           x09_code_evidence(self, address, address + JUDGED_BYTES) >= BITS(-3);
}

/* A row of JSR or LDX # has addresses at a steady stride too. */
static bool is_operand(const x09_survey *self, uint32_t address)
{
    const x09_cell *before = CELL(self, (int64_t)address - 1);
    return before->kind == CELL_CODE && before->decoded.row && before->decoded.length == 3 &&
           (before->decoded.target >= 0 || before->decoded.row->mode == X09_IMMEDIATE16);
}

/* The guesses may have run a table's last bytes into its first routine, so they count for less
 * where a jump is known to go through it. */
static int entry_evidence(const x09_survey *self, const address_table *table, uint32_t index)
{
    uint16_t target = entry_target(self, table, index);
    if (target >= table->start && target < entry_address(table, index) + 2)
        return BITS(-10);
    if (table->stride > 2 && is_operand(self, entry_address(table, index)))
        return BITS(-2);
    int evidence = x09_target_evidence(self, target, table->base == BASE_ZERO);
    if (!table->is_dispatched || !could_start_code(self, target))
        return evidence;
    int least = table->base == BASE_ZERO ? self->costs.in_image + BITS(1) : BITS(1);
    return (evidence > least || self->cells[target].is_firm ? evidence : least) +
           BITS(table->stride == 2 ? 2 : 1);
}

static bool has_room_for_entry(const x09_survey *self, const address_table *table, uint32_t index)
{
    uint32_t from = index ? entry_address(table, index - 1) + 2 : table->start;
    for (uint32_t at = from; at < entry_address(table, index) + 2; at++) {
        const x09_cell *cell = CELL(self, at);
        bool starts_another = at >= table->start + table->stride && cell->marks;
        if (!is_open(cell) || starts_another || x09_hint_at(self->hints, at)->flags & HINT_CONSTANT)
            return false;
    }
    return true;
}

/* Finds the length for which the evidence is greatest. A table ends before any of its targets. */
static void measure_table(const x09_survey *self, address_table *table)
{
    int evidence = BITS(table->base == BASE_ZERO ? -6 : -9) +
                   BITS(table->stride == 2 && !table->offset ? 0 : -7) +
                   BITS(table->is_dispatched ? 4 : 0);
    uint32_t limit = ADDRESS_COUNT;
    for (uint32_t index = 0, misses = 0;
         index < MAX_ENTRIES && misses <= MAX_MISSES && entry_address(table, index) + 2 <= limit &&
         has_room_for_entry(self, table, index);
         index++) {
        int more = entry_evidence(self, table, index);
        uint16_t target = entry_target(self, table, index);
        evidence += more;
        misses = more > 0 ? 0 : misses + 1;
        if (more > 0 && target > table->start && target < limit)
            limit = target;
        if (evidence > table->evidence &&
            (index || (table->is_dispatched && table->base == BASE_ZERO && table->stride == 2))) {
            table->evidence = evidence;
            table->count = index + 1;
        }
    }
}

static address_table likeliest_table(const x09_survey *self, uint32_t start)
{
    address_table best = {0};
    bool is_dispatched = self->cells[start].marks & MARK_DISPATCH;
    for (uint32_t stride = 2; stride <= MAX_STRIDE; stride++) {
        for (uint32_t offset = 0; offset < stride; offset++) {
            for (int base = self->cells[start].in_module; base <= BASE_ENTRY; base++) {
                address_table table = {
                    start, offset, stride, base, is_dispatched && offset + 2 <= stride, 0, 0};
                measure_table(self, &table);
                if (table.evidence > best.evidence)
                    best = table;
            }
        }
    }
    return best;
}

static void fix_pointer(x09_survey *self, uint32_t address, uint16_t base, bool is_dispatched)
{
    x09_fix_word(self, address, CELL_POINTER, base);
    uint16_t target = pointer_at(self, address);
    x09_cell *cell = &self->cells[target];
    bool is_guessed_code =
        cell->kind == CELL_CODE && (cell->is_firm || could_start_code(self, target));
    bool is_skipped = cell->kind == CELL_INSIDE && CELL(self, target - 1)->kind == CELL_CODE &&
                      x09_is_skipped(self, target);
    if (is_guessed_code || is_skipped ||
        (is_dispatched && is_open(cell) && could_start_code(self, target)))
        x09_reach(self, target);
    else if (cell->is_set)
        cell->marks |= MARK_TAKEN;
}

static void fix_table(x09_survey *self, const address_table *table)
{
    for (uint32_t index = 0; index < table->count; index++)
        fix_pointer(self, entry_address(table, index), entry_base(table, index),
                    table->is_dispatched);
    for (uint32_t at = table->start; at < entry_address(table, table->count - 1); at++)
        self->cells[at].is_data = true;
}

static bool is_listed_jump(const x09_survey *self, uint32_t address, uint32_t size)
{
    const x09_cell *cell = CELL(self, address);
    const x09_decoded *jump = &cell->decoded;
    return is_open(cell) && !cell->is_data && !cell->is_pending && jump->flow == M6X09_FLOW_JUMP &&
           jump->length == size && could_start_code(self, (uint32_t)jump->target);
}

/* A row of jumps of one size, which a computed jump lands among. */
static bool reach_jumps(x09_survey *self, uint32_t start)
{
    uint32_t size = self->cells[start].decoded.length;
    if (!is_listed_jump(self, start, size) || !is_listed_jump(self, start + size, size))
        return false;
    for (uint32_t at = start; is_listed_jump(self, at, size); at += size)
        x09_reach_unmarked(self, at);
    return true;
}

static bool find_at_reference(x09_survey *self, uint32_t address)
{
    const x09_cell *cell = &self->cells[address];
    bool is_head = cell->kind == CELL_CODE && cell->guessed_marks & MARK_HEAD;
    bool may_be_code = !(cell->marks & MARK_ACCESSED);
    if (may_be_code && (is_head || cell->marks & MARK_DISPATCH) && reach_jumps(self, address))
        return true;

    address_table table = likeliest_table(self, address);
    uint32_t end = table.count ? entry_address(&table, table.count) : address;
    int as_code =
        cell->kind == CELL_CODE
            ? x09_code_evidence(self, address,
                                end > address + JUDGED_BYTES ? end : address + JUDGED_BYTES)
            : 0;
    if (table.count && (table.evidence > as_code || (table.is_dispatched && table.stride == 2))) {
        fix_table(self, &table);
        return true;
    }
    if (!is_head || !may_be_code || as_code <= 0)
        return false;
    x09_reach(self, (int32_t)address);
    return true;
}

/* Where the flow was in doubt and stopped, the guesses may show that it does go on. */
static bool reach_continuation(x09_survey *self, uint32_t address)
{
    const x09_cell *cell = &self->cells[address];
    const x09_cell *before = CELL(self, (int64_t)address - 1);
    if (!is_open(cell) || cell->kind != CELL_CODE || cell->is_pending || !before->is_firm ||
        cell->guessed_marks & MARK_HEAD)
        return false;
    x09_reach_unmarked(self, address);
    return true;
}

/* Code may name any byte of a stretch of data and find the rest from there, so all the pointers in
 * such a stretch are reached. Returns its end. */
static uint32_t fix_pointers_in_data(x09_survey *self, uint32_t start, bool *found)
{
    uint32_t end = start;
    bool is_named = false;
    for (const x09_cell *cell; (cell = CELL(self, end))->is_set && cell->kind != CELL_CODE; end++)
        is_named |= cell->marks & MARKS_OF_DATA && cell->kind != CELL_INSIDE;
    for (uint32_t at = start; is_named && at < end; at++) {
        if (is_open(&self->cells[at]) && self->cells[at].kind == CELL_POINTER &&
            is_open(CELL(self, at + 1))) {
            fix_pointer(self, at, 0, false);
            *found = true;
        }
    }
    return end;
}

bool x09_find_tables(x09_survey *survey)
{
    bool found = false;
    for (uint32_t at = survey->first; at < survey->end; at++) {
        const x09_cell *cell = &survey->cells[at];
        if (is_open(cell) && cell->marks & MARKS_OF_DATA && !cell->is_pending)
            found |= find_at_reference(survey, at);
        found |= reach_continuation(survey, at);
    }
    if (found) /* the guesses are out of date */
        return true;
    for (uint32_t at = survey->first; at < survey->end; at++)
        at = fix_pointers_in_data(survey, at, &found);
    return found;
}
