/* Following control, and stepping over the data that some calls carry after them. */
#include "disasm/survey.h"
#include <6x09/model.h>

enum {
    LOOK_AHEAD = 16,         /* bytes by which a continuation is judged */
    MAX_DISPATCH_STEPS = 10, /* from naming a table to the jump through it */
    MAX_ROUTINE_STEPS = 16,
    MAX_ARGUMENT_SIZE = 8,
    MAX_INLINE_TEXT = 1024,
    STACKED_PC = 10 /* in the frame of a 6809's SWI */
};

void x09_reach_unmarked(x09_survey *survey, uint32_t address)
{
    x09_cell *cell = CELL(survey, address);
    if (cell->is_set && !cell->is_pending && !is_firm_code(cell)) {
        cell->is_pending = true;
        survey->pending[survey->pending_count++] = (uint16_t)address;
    }
}

void x09_reach(x09_survey *survey, int32_t address)
{
    if (address == M6X09_NO_ADDRESS)
        return;
    CELL(survey, address)->marks |= MARK_TARGET;
    x09_reach_unmarked(survey, (uint32_t)address);
}

/* Addresses that code uses */

/* Through a register, or through the very pointer that `user` names. */
static bool is_computed_jump(const x09_decoded *jump, const x09_decoded *user)
{
    bool jumps = jump->flow == M6X09_FLOW_JUMP || jump->flow == M6X09_FLOW_CALL;
    bool names_pointer = jump->reference != M6X09_NO_ADDRESS;
    return jumps && jump->target == M6X09_NO_ADDRESS && jump->row->mode != X09_DIRECT &&
           jump->row->mode != X09_EXTENDED && (!names_pointer || jump == user);
}

/* What the next few instructions do with an address that the one here names. */
static unsigned later_marks(const x09_survey *self, uint32_t address)
{
    const x09_decoded *user = &self->cells[address].decoded;
    bool takes_it = user->row->access == ACCESS_ADDRESS || user->row->mode == X09_IMMEDIATE16;
    int holder = takes_it && user->row->access != ACCESS_TEST ? user->row->reg : NO_REGISTER;
    unsigned marks = 0;
    for (int step = 0; step < MAX_DISPATCH_STEPS && CELL(self, address)->decoded.row; step++) {
        const x09_decoded *next = &self->cells[address].decoded;
        if (is_computed_jump(next, user))
            return marks | MARK_DISPATCH;
        if (step && holder != NO_REGISTER && next->pointer == holder &&
            next->row->access != ACCESS_ADDRESS)
            marks = MARK_ACCESSED;
        if (step && next->row->reg == holder && next->row->access == ACCESS_LOAD)
            holder = NO_REGISTER;
        if (next->flow == M6X09_FLOW_CALL || (next->ends && next->target == M6X09_NO_ADDRESS))
            break;
        address = next->ends ? (uint32_t)next->target : address + next->length;
    }
    return marks;
}

void x09_mark_uses(x09_survey *survey, uint32_t address)
{
    const x09_cell *user = &survey->cells[address];
    const x09_decoded *instruction = &user->decoded;
    bool is_lea =
        instruction->row->access == ACCESS_ADDRESS && instruction->flow == M6X09_FLOW_NEXT;
    bool is_immediate = instruction->row->mode == X09_IMMEDIATE16;
    bool is_accessed = instruction->row->access != ACCESS_ADDRESS;
    const struct {
        int32_t address;
        unsigned marks;
    } uses[] = {{instruction->reference, is_lea ? MARK_TAKEN : MARK_ACCESSED},
                {instruction->number, is_immediate || !is_accessed ? MARK_TAKEN : MARKS_OF_DATA},
                {instruction->flow == M6X09_FLOW_NEXT ? M6X09_NO_ADDRESS : instruction->target,
                 MARK_TARGET}};
    for (size_t i = 0; i < COUNT_OF(uses); i++) {
        if (uses[i].address == M6X09_NO_ADDRESS)
            continue;
        x09_cell *used = &survey->cells[uses[i].address];
        unsigned marks = uses[i].marks;
        if (marks != MARK_TARGET && is_open(used))
            marks |= later_marks(survey, address);
        *(user->is_firm ? &used->marks : &used->guessed_marks) |= (uint8_t)marks;
    }
}

/* Routines that look at what follows their call */

typedef struct return_use {
    bool is_known;   /* the path was followed as far as a return */
    bool is_touched; /* the return address is looked at */
    bool is_read_through;
    bool loops;
    int32_t holder; /* the register that has it, or NO_REGISTER */
    int advance;    /* how far it has been moved on */
    int depth;      /* the bytes on the stack above it */
} return_use;

static int list_size(const x09_survey *self, uint32_t registers)
{
    int size = 0;
    for (unsigned reg = 0; registers >> reg; reg++)
        if (registers >> reg & 1 && reg != M6X09_REG_PC)
            size += (int)m6x09_model_reg_bits(self->model, (m6x09_reg)reg) / 8;
    return size;
}

static void note_list(const x09_survey *self, const x09_opcode *row, uint32_t registers,
                      return_use *use)
{
    if (row->access != ACCESS_LOAD) {
        use->depth += list_size(self, registers);
        return;
    }
    use->depth -=
        list_size(self, registers & ~(1U << M6X09_REG_X | 1U << M6X09_REG_Y | 1U << M6X09_REG_U));
    for (int32_t reg = M6X09_REG_X; reg <= M6X09_REG_U; reg++) {
        if (registers >> reg & 1 && use->depth == 0 && !use->is_touched)
            use->holder = reg;
        use->depth -= registers >> reg & 1 ? 2 : 0;
    }
}

static void note_indexed(const x09_opcode *row, const m6x09_operand *operand, return_use *use)
{
    bool is_lea = row->access == ACCESS_ADDRESS && !operand->indirect;
    if (operand->reg == use->holder) {
        use->is_read_through |= !is_lea;
        use->advance += operand->step;
        if (is_lea && (row->reg == use->holder || row->flow == M6X09_FLOW_JUMP))
            use->advance += operand->offset;
    }
    if (operand->reg != M6X09_REG_S)
        return;
    bool is_at_it = operand->step >= 0 && operand->index == NO_REGISTER &&
                    (unsigned)(operand->offset - use->depth) < 2;
    if (is_lea && row->reg == M6X09_REG_S) {
        use->depth -= operand->offset;
    } else if (!is_lea && is_at_it && !use->is_touched) {
        use->is_touched = true;
        use->is_read_through = operand->indirect;
        use->advance = row->access == ACCESS_MODIFY;
        if (row->access == ACCESS_LOAD && !operand->indirect)
            use->holder = row->reg;
    }
    use->depth -= operand->step;
}

/* Follows one path of a routine whose return address lies `depth` bytes up the stack. */
static return_use use_of_return(const x09_survey *self, int32_t address, int depth)
{
    return_use use = {.holder = NO_REGISTER, .depth = depth};
    for (int step = 0; step < MAX_ROUTINE_STEPS && CELL(self, address)->decoded.row; step++) {
        const x09_decoded *next = &self->cells[address].decoded;
        m6x09_instruction whole = M6X09_INSTRUCTION_INIT;
        x09_decode_surveyed(self, (uint32_t)address, &whole);
        const m6x09_operand *operand = &whole.operands[0];
        bool was_held = use.holder != NO_REGISTER;
        if (operand->kind == M6X09_OPERAND_LIST && operand->reg == M6X09_REG_S)
            note_list(self, next->row, operand->value, &use);
        else if (operand->kind == M6X09_OPERAND_INDEXED)
            note_indexed(next->row, operand, &use);
        else if (next->row->mode == X09_IMMEDIATE16 && next->row->access == ACCESS_READ &&
                 next->row->reg == use.holder)
            use.advance += (int)operand->value;
        use.is_touched |= use.depth < 0;
        use.loops |= next->flow == M6X09_FLOW_BRANCH || next->flow == M6X09_FLOW_CALL;
        use.is_known = next->flow == M6X09_FLOW_RETURN || next->flow == M6X09_FLOW_INTERRUPT_RETURN;
        bool is_reloaded = next->row->reg == use.holder && next->row->access == ACCESS_LOAD;
        if (use.is_known || (was_held && (is_reloaded || (next->ends && next->target <= address))))
            break;
        address = next->ends ? next->target : address + next->length;
    }
    return use;
}

/* Software interrupts */

/* SWI, SWI2 and SWI3 are 0 to 2, and all else is -1. */
static int interrupt_index(const x09_decoded *instruction)
{
    if (instruction->flow != M6X09_FLOW_INTERRUPT ||
        instruction->validity != M6X09_VALIDITY_DOCUMENTED)
        return -1;
    return OPCODE_SLOT(instruction->opcode) >> 8;
}

unsigned x09_argument_size(const x09_survey *survey, const x09_decoded *instruction)
{
    int index = interrupt_index(instruction);
    return index >= 0 && ((index == 1 && survey->is_os9) || survey->interrupts[index].evidence > 0);
}

/* What the handler says, if it is in the image. SWI2 without one is most likely OS-9's. */
static int handler_evidence(const x09_survey *self, int index)
{
    static const uint8_t below_end[SOFTWARE_INTERRUPTS] = {6, 12, 14};
    return_use use = {0};
    if (self->vectors_end && !x09_is_6805(self->model))
        use = use_of_return(self, word_at(self, self->vectors_end - below_end[index]), STACKED_PC);
    if (use.is_touched || use.is_known)
        return use.is_touched ? BITS(12) : BITS(-10);
    return index == 1 ? BITS(6) : BITS(-2);
}

static bool was_executed(const x09_survey *self, uint32_t address)
{
    return x09_hint_at(self->hints, address)->flags & HINT_EXECUTED;
}

static bool was_only_read(const x09_survey *self, uint32_t address)
{
    unsigned flags = x09_hint_at(self->hints, address)->flags & (HINT_EXECUTED | HINT_READ);
    return self->trusts_reads && flags == HINT_READ && !CELL(self, address)->is_firm;
}

static unsigned weigh_interrupt(x09_survey *self, const x09_decoded *instruction, uint32_t after)
{
    int index = interrupt_index(instruction);
    x09_software_interrupt *calls = &self->interrupts[index];
    if (!calls->is_settled) {
        int evidence = BITS(CELL(self, after)->byte < 0x20 ? 2 : -1) +
                       x09_code_evidence(self, after + 1, after + LOOK_AHEAD) -
                       x09_code_evidence(self, after, after + LOOK_AHEAD);
        if (was_executed(self, after) || was_executed(self, after + 1))
            evidence = BITS(was_executed(self, after) ? -24 : 24);
        if (!CELL(self, after + 1)->is_set || CELL(self, after)->marks & MARKS_OF_DATA)
            evidence = 0;
        calls->evidence += evidence > BITS(24)    ? BITS(24)
                           : evidence < BITS(-24) ? BITS(-24)
                                                  : evidence;
        if (!calls->took_none && !calls->took_one)
            calls->evidence += handler_evidence(self, index);
    }
    unsigned size = x09_argument_size(self, instruction);
    *(size ? &calls->took_one : &calls->took_none) = true;
    return size;
}

/* Calls */

typedef struct inline_data {
    uint32_t size;
    int evidence;
} inline_data;

/* Text up to a 00, an 04 or a character with bit 7 set. Its size is 0 if there is none. */
static inline_data inline_text(const x09_survey *self, uint32_t address)
{
    inline_data text = {0, 0};
    while (text.size < MAX_INLINE_TEXT && is_open(CELL(self, address + text.size))) {
        uint8_t byte = self->cells[address + text.size].byte;
        int cost = x09_character_cost(self, address + text.size++);
        if (cost < 0)
            break;
        text.evidence += BITS(8) - cost;
        if (byte == 0x00 || byte == 0x04 || byte & 0x80)
            return text;
    }
    return (inline_data){0, 0};
}

/* Each reading is judged over the same bytes: those of the longest, and a few more. */
static uint32_t size_after_call(const x09_survey *self, const x09_decoded *call, uint32_t after)
{
    return_use use =
        x09_is_6805(self->model) ? (return_use){0} : use_of_return(self, call->target, 0);
    inline_data text = inline_text(self, after);
    uint32_t limit = after + text.size + LOOK_AHEAD;
    inline_data best = {0, x09_code_evidence(self, after, limit)};
    uint32_t size = use.advance > 0 ? (uint32_t)use.advance : use.is_read_through;
    if (size && size <= MAX_ARGUMENT_SIZE) {
        int evidence =
            x09_code_evidence(self, after + size, limit) + BITS(use.advance > 0 ? 24 : 8);
        if (evidence > best.evidence)
            best = (inline_data){size, evidence};
    }
    int likelihood = BITS(use.loops && use.advance > 0 ? 26 : use.is_touched ? -6 : -24);
    text.evidence += x09_code_evidence(self, after + text.size, limit) + likelihood;
    return text.size > 1 && text.evidence > best.evidence ? text.size : best.size;
}

/* Following */

/* Whether the straight run from an address soon meets what no program would. */
static bool goes_astray(const x09_survey *self, uint32_t address)
{
    for (uint32_t limit = address + LOOK_AHEAD; address < limit;) {
        const x09_cell *cell = CELL(self, address);
        if (!is_open(cell) || !cell->decoded.row ||
            cell->decoded.validity != M6X09_VALIDITY_DOCUMENTED)
            return !is_firm_code(cell);
        if (cell->decoded.ends || cell->decoded.flow == M6X09_FLOW_INTERRUPT)
            break;
        address += cell->decoded.length;
    }
    return false;
}

/* Whether code that seems to go on does: a call may never return, and a branch be always taken. */
static bool may_go_on(const x09_survey *self, uint32_t address, bool is_after_call)
{
    const x09_cell *cell = CELL(self, address);
    if (cell->is_firm || was_executed(self, address))
        return true;
    if (was_only_read(self, address))
        return false;
    bool is_named_as_data = cell->marks & MARKS_OF_DATA && !(cell->marks & MARK_TARGET);
    if (!is_after_call && !is_named_as_data && !goes_astray(self, address))
        return true;
    int least = BITS(is_after_call ? -8 : -16) + BITS(is_named_as_data ? 12 : 0);
    return x09_code_evidence(self, address, address + LOOK_AHEAD) >= least;
}

static void follow_return(x09_survey *self, uint32_t address)
{
    const x09_decoded *call = &self->cells[address].decoded;
    uint32_t after = address + call->length;
    bool is_interrupt = interrupt_index(call) >= 0;
    uint32_t size = is_interrupt ? weigh_interrupt(self, call, after) : 0;
    bool is_certain = size && self->is_os9;
    if (!is_certain && (!is_open(CELL(self, after)) || was_executed(self, after) ||
                        m6x09_symbols_line(self->symbols, (uint16_t)after, NULL)))
        size = size && CELL(self, after)->is_data;
    else if (!is_interrupt && was_only_read(self, after))
        while (size < MAX_INLINE_TEXT && was_only_read(self, after + size))
            size++;
    else if (!is_interrupt && !(self->cells[after].marks & MARKS_OF_DATA))
        size = size_after_call(self, call, after);

    bool goes_on = !call->ends && may_go_on(self, after + size, true);
    if (is_interrupt && size && (goes_on || !(CELL(self, after)->marks & MARKS_OF_DATA)))
        x09_fix_byte(self, after, CELL_BYTE, ROLE_ARGUMENT);
    if (!goes_on)
        return;
    for (uint32_t i = 0; i < size; i++)
        CELL(self, after + i)->is_data = true;
    x09_reach_unmarked(self, after + size);
}

/* An instruction may share its bytes with another, as CMPX # does when it skips two. */
static bool has_room(const x09_survey *self, uint32_t address)
{
    for (uint32_t i = 0; i < self->cells[address].decoded.length; i++) {
        const x09_cell *cell = &self->cells[address + i];
        bool is_shared = cell->kind == CELL_CODE || cell->kind == CELL_INSIDE;
        if (cell->is_firm ? !is_shared : cell->is_data && !was_executed(self, address))
            return false;
    }
    return self->cells[address].decoded.validity != M6X09_VALIDITY_INCOMPLETE;
}

bool x09_is_skipped(const x09_survey *survey, uint32_t address)
{
    const x09_decoded *skip = &CELL(survey, (int64_t)address - 1)->decoded;
    if (!skip->row || skip->flow != M6X09_FLOW_NEXT || skip->opcode > 0xFF ||
        (skip->row->mode != X09_IMMEDIATE8 && skip->row->mode != X09_IMMEDIATE16 &&
         skip->row->mode != X09_RELATIVE8))
        return false;
    uint32_t end = address - 1 + skip->length;
    while (address < end && survey->cells[address].decoded.row &&
           survey->cells[address].decoded.validity == M6X09_VALIDITY_DOCUMENTED)
        address += survey->cells[address].decoded.length;
    return address == end;
}

/* As BEQ and then BNE. */
static bool completes_branch(const x09_decoded *before, const x09_decoded *branch)
{
    return before && before->flow == M6X09_FLOW_BRANCH && before->row->mode != X09_BIT_RELATIVE &&
           branch->row->mode != X09_BIT_RELATIVE && (uint8_t)(before->opcode ^ branch->opcode) == 1;
}

static void follow_run(x09_survey *self, uint32_t address)
{
    const x09_decoded *before = NULL;
    for (x09_cell *cell;
         (cell = CELL(self, address))->is_set && !is_firm_code(cell) && has_room(self, address);) {
        x09_decoded *instruction = &cell->decoded;
        cell->kind = CELL_CODE;
        cell->is_firm = true;
        for (uint32_t i = 1; i < instruction->length; i++)
            x09_fix_byte(self, address + i, CELL_INSIDE, ROLE_NONE);
        if (!instruction->row)
            return;
        x09_mark_uses(self, address);
        if (self->is_fragment && !x09_argument_size(self, instruction) &&
            interrupt_index(instruction) < 0)
            return;
        if (instruction->flow != M6X09_FLOW_NEXT)
            x09_reach(self, instruction->target);
        if (instruction->flow == M6X09_FLOW_CALL || instruction->flow == M6X09_FLOW_INTERRUPT) {
            self->calls[self->call_count++] = (uint16_t)address;
            return;
        }

        address += instruction->length;
        bool is_branch = instruction->flow == M6X09_FLOW_BRANCH;
        bool is_doubtful = is_branch || instruction->validity != M6X09_VALIDITY_DOCUMENTED;
        if (instruction->ends || (is_branch && completes_branch(before, instruction)) ||
            (is_doubtful && !may_go_on(self, address, false)))
            return;
        before = instruction;
    }
}

/* Returns come last, when most is known of the bytes after each call. */
void x09_follow_flow(x09_survey *survey)
{
    while (survey->pending_count || survey->call_count) {
        if (survey->pending_count)
            follow_run(survey, survey->pending[--survey->pending_count]);
        else
            follow_return(survey, survey->calls[--survey->call_count]);
    }
}
