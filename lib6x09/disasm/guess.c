/* Dividing the bytes that are not firm into the items that cost least in all. It finds the cheapest
 * way on from each address, last address first, and then walks forwards along the cheapest. */
#include "disasm/survey.h"

/* What the item before an address was. The last four are also what can be chosen next. */
typedef enum guess_state {
    AFTER_CODE,
    AFTER_TEST, /* a comparison, which a branch should follow */
    AFTER_CALL,
    AFTER_END, /* as a choice, any instruction */
    AFTER_BYTE,
    AFTER_TEXT,
    AFTER_POINTER
} guess_state;

enum {
    CHOICES = 4,
    WINDOW = 32, /* more than any item is long */
    IMPOSSIBLE = 1 << 29
};

/* clang-format off */
static const int16_t change_costs[GUESS_STATES][CHOICES] = {
    /*                 code      byte        text      pointer */
    [AFTER_CODE]    = {BITS(0),  BITS(22),   BITS(22), BITS(22)},
    [AFTER_TEST]    = {BITS(0),  BITS(26),   BITS(26), BITS(26)},
    [AFTER_CALL]    = {BITS(0),  BITS(11),   BITS(8),  BITS(11)},
    [AFTER_END]     = {BITS(3),  BITS(6),    BITS(8),  BITS(7)},
    [AFTER_BYTE]    = {BITS(14), BITS(0),    BITS(11), BITS(6)},
    [AFTER_TEXT]    = {BITS(12), BITS(4),    BITS(0),  BITS(8)},
    [AFTER_POINTER] = {BITS(9),  BITS(3),    BITS(8),  BITS(0)},
};

/* The most that a change costs where something points. */
static const int16_t costs_at_label[CHOICES] = {BITS(6), BITS(2), BITS(6), BITS(3)};
/* clang-format on */

typedef struct item {
    int cost;
    uint32_t size;
    guess_state state;
} item;

static const item no_item = {IMPOSSIBLE, 1, AFTER_BYTE};

static guess_state state_after(const x09_decoded *instruction)
{
    if (instruction->ends || !instruction->row)
        return AFTER_END;
    if (instruction->flow == M6X09_FLOW_CALL || instruction->flow == M6X09_FLOW_INTERRUPT ||
        instruction->flow == M6X09_FLOW_WAIT)
        return AFTER_CALL;
    bool only_tests =
        instruction->row->access == ACCESS_TEST && instruction->flow == M6X09_FLOW_NEXT;
    return only_tests ? AFTER_TEST : AFTER_CODE;
}

static bool is_pointed_at(const x09_survey *self, uint32_t address)
{
    return self->cells[address].marks || x09_has_given_label(self, address);
}

static bool may_be_code(const x09_survey *self, uint32_t address)
{
    const x09_cell *cell = CELL(self, address);
    bool is_chip_ram = x09_is_6805(self->model) && self->vectors_end && address < 0x80;
    bool was_read = self->trusts_reads && x09_hint_at(self->hints, address)->flags & HINT_READ;
    return is_open(cell) && !cell->is_data && !is_chip_ram && !was_read;
}

static item code_item(const x09_survey *self, uint32_t address)
{
    const x09_cell *cell = &self->cells[address];
    if (!cell->decoded.row || !may_be_code(self, address))
        return no_item;
    if (is_firm_code(CELL(self, address + 1)) && x09_is_skipped(self, address + 1))
        return (item){BITS(is_pointed_at(self, address) ? 4 : 14), 1, AFTER_CODE};

    unsigned argument = x09_argument_size(self, &cell->decoded);
    item code = {x09_instruction_cost(self, address) + BITS(5) * (int)argument,
                 cell->decoded.length + argument, state_after(&cell->decoded)};
    for (uint32_t at = address + 1; at < address + code.size; at++) {
        if (at < address + cell->decoded.length ? !may_be_code(self, at) : !is_open(CELL(self, at)))
            return no_item;
        if (is_pointed_at(self, at))
            code.cost += BITS(8);
    }
    if (cell->marks & MARK_ACCESSED)
        code.cost += BITS(12);
    return code;
}

static item pointer_item(const x09_survey *self, uint32_t address)
{
    bool is_number = x09_hint_at(self->hints, address)->flags & HINT_CONSTANT;
    if (!is_open(CELL(self, address + 1)) || self->cells[address].in_module || is_number)
        return no_item;
    int evidence = x09_target_evidence(self, word_at(self, address), true);
    if (evidence <= 0)
        return no_item;
    return (item){BITS(15) - evidence + (is_pointed_at(self, address + 1) ? BITS(4) : 0), 2,
                  AFTER_POINTER};
}

static item item_at(const x09_survey *self, uint32_t address, guess_state choice)
{
    if (choice == AFTER_END)
        return code_item(self, address);
    if (choice == AFTER_POINTER)
        return pointer_item(self, address);
    int cost =
        choice == AFTER_TEXT ? x09_character_cost(self, address) : x09_byte_cost(self, address);
    return cost < 0 ? no_item : (item){cost, 1, choice};
}

static int change_cost(const x09_survey *self, uint32_t address, bool is_label, guess_state from,
                       guess_state choice)
{
    const x09_cell *cell = &self->cells[address];
    int cost = change_costs[from][choice - AFTER_END];
    if (is_label && from >= AFTER_CALL && cost > costs_at_label[choice - AFTER_END])
        cost = costs_at_label[choice - AFTER_END];
    if (choice != AFTER_END)
        return cost;
    if (from >= AFTER_END)
        return cell->guessed_marks & MARK_TARGET ? cost / 3 : cost;
    if (cell->decoded.flow == M6X09_FLOW_BRANCH)
        return BITS(from == AFTER_TEST ? -2.3 : 0.5);
    return from == AFTER_TEST ? BITS(cell->decoded.row->flags & FLAGS_NZ ? 5 : 2) : 0;
}

/* What it costs to arrive at a byte that is firm, or at none. */
static int arrival_cost(const x09_survey *self, uint32_t address, guess_state from)
{
    const x09_cell *cell = CELL(self, address);
    if (is_firm_code(cell))
        return from < AFTER_END ? 0 : BITS(1);
    if (from >= AFTER_END || (!cell->is_set && !self->has_start))
        return 0;
    return BITS(from == AFTER_CALL ? 5 : 16);
}

static void choose_backwards(x09_survey *self)
{
    int rest[WINDOW][GUESS_STATES] = {{0}};
    for (uint32_t at = self->end + 1; at-- > self->first;) {
        int *best = rest[at % WINDOW];
        const x09_cell *cell = CELL(self, at);
        for (int from = 0; from < GUESS_STATES; from++)
            best[from] = is_open(cell) ? IMPOSSIBLE : arrival_cost(self, at, from);
        if (!is_open(cell))
            continue;
        bool is_label = is_pointed_at(self, at) || cell->guessed_marks & MARKS_OF_DATA;
        for (int choice = AFTER_END; choice < GUESS_STATES; choice++) {
            item next = item_at(self, at, choice);
            for (int from = 0; from < GUESS_STATES && next.cost != IMPOSSIBLE; from++) {
                int cost = change_cost(self, at, is_label, from, choice) + next.cost +
                           rest[(at + next.size) % WINDOW][next.state];
                if (cost < best[from]) {
                    best[from] = cost;
                    self->choices[at][from] = (uint8_t)choice;
                }
            }
        }
    }
}

static void guess_cell(x09_survey *self, uint32_t address, x09_cell_kind kind, x09_role role)
{
    self->cells[address].kind = (uint8_t)kind;
    self->cells[address].role = (uint8_t)role;
}

/* Only the size and the state of the item are filled in. */
static item apply_choice(x09_survey *self, uint32_t address, guess_state choice)
{
    const x09_decoded *instruction = &self->cells[address].decoded;
    if (choice == AFTER_BYTE || choice == AFTER_TEXT) {
        guess_cell(self, address, choice == AFTER_TEXT ? CELL_TEXT : CELL_BYTE, ROLE_NONE);
        return (item){0, 1, choice};
    }
    item chosen = choice == AFTER_POINTER ? (item){0, 2, choice} : code_item(self, address);
    guess_cell(self, address, choice == AFTER_POINTER ? CELL_POINTER : CELL_CODE, ROLE_NONE);
    for (uint32_t i = 1; i < chosen.size; i++) {
        bool is_argument = choice == AFTER_END && i == instruction->length;
        guess_cell(self, address + i, is_argument ? CELL_BYTE : CELL_INSIDE,
                   is_argument ? ROLE_ARGUMENT : ROLE_NONE);
    }
    return chosen;
}

/* Firm code stops short of bytes that it seems to run into only if they look like data. */
static guess_state state_after_firm(const x09_cell *cell, guess_state before)
{
    if (!cell->is_set)
        return AFTER_END;
    if (cell->kind == CELL_CODE)
        return state_after(&cell->decoded) == AFTER_END ? AFTER_END : AFTER_CALL;
    if (cell->kind == CELL_INSIDE || cell->role == ROLE_ARGUMENT)
        return before;
    return cell->kind == CELL_POINTER ? AFTER_POINTER
           : cell->role == ROLE_NONE  ? AFTER_BYTE
                                      : AFTER_END;
}

static bool is_head(const x09_survey *self, uint32_t address, guess_state before)
{
    const x09_cell *cell = &self->cells[address];
    uint8_t last = CELL(self, (int64_t)address - 1)->byte;
    if (cell->kind == CELL_CODE)
        return before >= AFTER_END;
    if (cell->kind == CELL_TEXT && before == AFTER_TEXT)
        return last == 0x00 || last == 0x04 || last & 0x80 || (last == '\r' && cell->byte >= ' ');
    return cell->kind != CELL_INSIDE && cell->role == ROLE_NONE &&
           (before <= AFTER_END || cell->kind == CELL_TEXT);
}

static void apply_forwards(x09_survey *self)
{
    for (uint32_t at = self->first; at < self->end; at++)
        self->cells[at].guessed_marks = 0;
    guess_state state = AFTER_END;
    for (uint32_t at = self->first; at < self->end;) {
        x09_cell *cell = &self->cells[at];
        item next = is_open(cell) ? apply_choice(self, at, self->choices[at][state])
                                  : (item){0, 1, state_after_firm(cell, state)};
        if (is_head(self, at, state))
            cell->guessed_marks |= MARK_HEAD;
        state = next.state;
        at += next.size;
    }
}

/* A guessed branch into the last bytes of a guessed instruction shows that one to be a skip. */
static void split_skip(x09_survey *self, int32_t target)
{
    if (!is_open(CELL(self, target)) || self->cells[target].kind != CELL_INSIDE ||
        CELL(self, target - 1)->kind != CELL_CODE || !x09_is_skipped(self, (uint32_t)target))
        return;
    for (x09_cell *cell = &self->cells[target];
         is_open(cell) && cell->kind == CELL_INSIDE && cell->decoded.row;
         cell += cell->decoded.length)
        cell->kind = CELL_CODE;
}

void x09_guess(x09_survey *survey)
{
    choose_backwards(survey);
    apply_forwards(survey);
    for (uint32_t at = survey->first; at < survey->end; at++) {
        const x09_cell *cell = &survey->cells[at];
        if (is_open(cell) && cell->kind == CELL_CODE) {
            x09_mark_uses(survey, at);
            split_skip(survey, cell->decoded.target);
        }
    }
}
