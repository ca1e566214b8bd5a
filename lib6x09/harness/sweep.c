/* Calls a routine for every combination of its inputs. */
#include "harness/cells.h"
#include <stdlib.h>

typedef struct sweep_input {
    m6x09_cell cell;
    bool is_paired; /* with the one before it */
    uint64_t count, index;

    const void *items; /* or NULL for a range */
    size_t item_size;
    uint32_t first;
    int64_t step;
} sweep_input;

typedef struct sweep_output {
    m6x09_cell cell;
    const uint32_t *plain; /* a quicker way to it, or NULL */
    void *items;
    size_t item_size;
} sweep_output;

struct m6x09_sweep {
    m6x09_harness *harness;
    sweep_input inputs[M6X09_MAX_CELLS];
    sweep_output outputs[M6X09_MAX_CELLS];
    size_t input_count, output_count;

    bool is_under_way;
    m6x09_core registers; /* that each call starts from */
    uint64_t limit;
    uint64_t first, position, end;
};

m6x09_cell m6x09_cell_of_flag(uint8_t mask)
{
    return FLAG_CELL + mask;
}

m6x09_cell m6x09_cell_of_memory(uint16_t address, uint8_t size)
{
    return MEMORY_CELL + ((m6x09_cell)size << CELL_SIZE_SHIFT) + address;
}

m6x09_sweep *m6x09_sweep_new(m6x09_harness *harness)
{
    m6x09_sweep *sweep = calloc(1, sizeof *sweep);
    if (sweep)
        sweep->harness = harness;
    return sweep;
}

static void finish(m6x09_sweep *sweep)
{
    m6x09_harness *harness = sweep->harness;
    x09_undo(harness->undo);
    x09_undo_free(harness->undo);
    harness->undo = NULL;
    harness->call.is_under_way = sweep->is_under_way = false;
}

void m6x09_sweep_free(m6x09_sweep *sweep)
{
    if (sweep && sweep->is_under_way)
        finish(sweep);
    free(sweep);
}

/* Items */

static uint64_t value_at(const sweep_input *input, uint64_t index)
{
    switch (input->item_size) {
    case 0:
        return input->first + index * (uint64_t)input->step;
    case 1:
        return ((const uint8_t *)input->items)[index];
    case 2:
        return ((const uint16_t *)input->items)[index];
    case 4:
        return ((const uint32_t *)input->items)[index];
    default:
        return ((const uint64_t *)input->items)[index];
    }
}

static void store_item(const sweep_output *output, uint64_t index, uint64_t value)
{
    if (output->item_size == 1)
        ((uint8_t *)output->items)[index] = (uint8_t)value;
    else if (output->item_size == 2)
        ((uint16_t *)output->items)[index] = (uint16_t)value;
    else if (output->item_size == 4)
        ((uint32_t *)output->items)[index] = (uint32_t)value;
    else
        ((uint64_t *)output->items)[index] = value;
}

static bool item_holds(size_t item_size, uint64_t value)
{
    return item_size == sizeof value || !(value >> 8 * item_size);
}

/* Setting up */

static m6x09_status refuse_change(m6x09_error *error)
{
    return fail(error, M6X09_ERROR_STATE, "the sweep is under way");
}

static m6x09_status check_addition(const m6x09_sweep *sweep, size_t count, m6x09_error *error)
{
    if (sweep->is_under_way)
        return refuse_change(error);
    if (count == M6X09_MAX_CELLS)
        return fail(error, M6X09_ERROR_LIMIT, "a sweep has at most %d inputs, and as many outputs",
                    M6X09_MAX_CELLS);
    return M6X09_OK;
}

static m6x09_status check_cell(const m6x09_cpu *cpu, m6x09_cell cell, m6x09_error *error)
{
    if (bits_of_cell(cpu, cell))
        return M6X09_OK;
    if (cell >= MEMORY_CELL)
        return fail(
            error, M6X09_ERROR_ARGUMENT,
            "a cell of memory has 1 to %d bytes and ends by $%04X, but this has %u from $%04X",
            MAX_CELL_SIZE, last_address(cpu), size_of_cell(cell), (uint16_t)cell);
    if (cell >= FLAG_CELL)
        return fail(error, M6X09_ERROR_ARGUMENT, "a flag is one bit of CC");
    return fail(error, M6X09_ERROR_ARGUMENT, "the %s has no such register",
                m6x09_model_name(cpu->core.model));
}

static m6x09_status check_items(const void *items, size_t size, m6x09_error *error)
{
    bool is_valid =
        (size == 1 || size == 2 || size == 4 || size == 8) && (uintptr_t)items % size == 0;
    return is_valid ? M6X09_OK
                    : fail(error, M6X09_ERROR_ARGUMENT,
                           "items have 1, 2, 4 or 8 bytes, and are aligned to that");
}

static bool all_values_fit(const sweep_input *input, uint64_t most)
{
    if (input->item_size) {
        for (uint64_t i = 0; i < input->count; i++)
            if (value_at(input, i) > most)
                return false;
        return true;
    }
    if (!input->count || input->first > most)
        return !input->count;
    uint64_t room = input->step < 0 ? input->first : most - input->first;
    uint64_t stride = input->step < 0 ? 0 - (uint64_t)input->step : (uint64_t)input->step;
    return !stride || input->count - 1 <= room / stride;
}

static m6x09_status add_input(m6x09_sweep *sweep, const sweep_input *input, m6x09_error *error)
{
    char name[CELL_NAME_SIZE];
    unsigned bits = bits_of_cell(sweep->harness->cpu, input->cell);
    uint64_t most = (UINT64_C(1) << bits) - 1;
    if (input->cell == M6X09_REG_PC || input->cell == M6X09_CELL_CYCLES)
        return fail(error, M6X09_ERROR_ARGUMENT, "%s cannot be an input",
                    name_cell(input->cell, name));
    m6x09_status status = check_addition(sweep, sweep->input_count, error);
    if (status == M6X09_OK)
        status = check_cell(sweep->harness->cpu, input->cell, error);
    if (status != M6X09_OK)
        return status;
    if (!all_values_fit(input, most))
        return fail(error, M6X09_ERROR_RANGE, "each value of %s must be from 0 to %" PRIu64,
                    name_cell(input->cell, name), most);
    sweep->inputs[sweep->input_count++] = *input;
    return M6X09_OK;
}

m6x09_status m6x09_sweep_add_range(m6x09_sweep *sweep, m6x09_cell cell, uint32_t first,
                                   int64_t step, uint64_t count, m6x09_error *error)
{
    sweep_input input = {.cell = cell, .count = count, .first = first, .step = step};
    return add_input(sweep, &input, error);
}

m6x09_status m6x09_sweep_add_values(m6x09_sweep *sweep, m6x09_cell cell, const void *items,
                                    size_t item_size, uint64_t count, m6x09_error *error)
{
    sweep_input input = {.cell = cell, .count = count, .items = items, .item_size = item_size};
    m6x09_status status = check_items(items, item_size, error);
    return status == M6X09_OK ? add_input(sweep, &input, error) : status;
}

m6x09_status m6x09_sweep_pair_inputs(m6x09_sweep *sweep, m6x09_error *error)
{
    if (sweep->is_under_way)
        return refuse_change(error);
    if (sweep->input_count < 2)
        return fail(error, M6X09_ERROR_STATE, "there are no two inputs to pair");
    sweep_input *last = &sweep->inputs[sweep->input_count - 1];
    char names[2][CELL_NAME_SIZE];
    if (last->count != last[-1].count)
        return fail(error, M6X09_ERROR_RANGE, "%s has %" PRIu64 " values, but %s has %" PRIu64,
                    name_cell(last[-1].cell, names[0]), last[-1].count,
                    name_cell(last->cell, names[1]), last->count);
    last->is_paired = true;
    return M6X09_OK;
}

uint64_t m6x09_sweep_size(const m6x09_sweep *sweep)
{
    uint64_t size = 1;
    for (const sweep_input *each = sweep->inputs; each < sweep->inputs + sweep->input_count; each++)
        if (!each->is_paired)
            size = each->count && size > UINT64_MAX / each->count ? UINT64_MAX : size * each->count;
    return size;
}

m6x09_status m6x09_sweep_add_output(m6x09_sweep *sweep, m6x09_cell cell, void *items,
                                    size_t item_size, m6x09_error *error)
{
    char name[CELL_NAME_SIZE];
    unsigned bits = bits_of_cell(sweep->harness->cpu, cell);
    m6x09_status status = check_addition(sweep, sweep->output_count, error);
    if (status == M6X09_OK && cell != M6X09_CELL_CYCLES)
        status = check_cell(sweep->harness->cpu, cell, error);
    if (status == M6X09_OK)
        status = check_items(items, item_size, error);
    if (status != M6X09_OK)
        return status;
    if (bits > 8 * item_size)
        return fail(error, M6X09_ERROR_RANGE, "the items are too narrow for %s",
                    name_cell(cell, name));
    sweep->outputs[sweep->output_count++] =
        (sweep_output){cell, plain_register(sweep->harness->cpu, cell), items, item_size};
    return M6X09_OK;
}

/* Counting through the combinations */

static void seek(m6x09_sweep *sweep, uint64_t position)
{
    for (size_t i = sweep->input_count; i--;) {
        sweep_input *input = &sweep->inputs[i];
        input->index = input->count ? position % input->count : 0;
        if (!input->is_paired && input->count)
            position /= input->count;
    }
}

static void count_on(m6x09_sweep *sweep)
{
    sweep->position++;
    for (size_t i = sweep->input_count; i--;) {
        sweep_input *input = &sweep->inputs[i];
        if (++input->index == input->count)
            input->index = 0;
        else if (!input->is_paired)
            return;
    }
}

uint64_t m6x09_sweep_position(const m6x09_sweep *sweep)
{
    return sweep->position;
}

/* Running */

/* A ROM may be copied when it is first poked. That changes the map, so it must precede the sweep.
 */
static void poke_inputs_as_they_are(const m6x09_sweep *sweep)
{
    m6x09_cpu *cpu = sweep->harness->cpu;
    for (const sweep_input *each = sweep->inputs; each < sweep->inputs + sweep->input_count;
         each++) {
        for (unsigned i = 0; each->cell >= MEMORY_CELL && i < size_of_cell(each->cell); i++) {
            uint16_t address = (uint16_t)(each->cell + i);
            int byte = m6x09_cpu_peek(cpu, address);
            if (byte >= 0)
                m6x09_cpu_poke(cpu, address, (uint8_t)byte);
        }
    }
}

/* An argument for which no room was pushed would be lost. */
static m6x09_status check_inputs_miss_return_address(const m6x09_sweep *sweep, m6x09_error *error)
{
    const m6x09_cpu *cpu = sweep->harness->cpu;
    uint32_t top = top_of_stack(cpu, cpu->core.reg[M6X09_REG_S]);
    const sweep_input *lost = NULL;
    for (const sweep_input *each = sweep->inputs; each < sweep->inputs + sweep->input_count;
         each++) {
        uint32_t address = (uint16_t)each->cell;
        if (each->cell == M6X09_REG_S)
            return M6X09_OK;
        if (each->cell >= MEMORY_CELL && address < top &&
            address + size_of_cell(each->cell) + RETURN_ADDRESS_SIZE > top)
            lost = each;
    }
    char name[CELL_NAME_SIZE];
    return lost ? fail(error, M6X09_ERROR_RANGE,
                       "%s is where the return address goes; push room for it first",
                       name_cell(lost->cell, name))
                : M6X09_OK;
}

m6x09_status m6x09_sweep_start(m6x09_sweep *sweep, uint16_t routine, uint64_t max_cycles,
                               uint64_t first, uint64_t count, m6x09_error *error)
{
    m6x09_harness *harness = sweep->harness;
    m6x09_cpu *cpu = harness->cpu;
    uint64_t size = m6x09_sweep_size(sweep);
    m6x09_status status = x09_check_start(cpu, routine, error);
    if (status == M6X09_OK)
        status = check_inputs_miss_return_address(sweep, error);
    if (status != M6X09_OK)
        return status;
    if (first > size || count > size - first)
        return fail(error, M6X09_ERROR_RANGE, "the sweep has only %" PRIu64 " combinations", size);
    for (size_t i = 0; i < sweep->output_count; i++)
        if (sweep->outputs[i].cell == M6X09_CELL_CYCLES &&
            !item_holds(sweep->outputs[i].item_size, max_cycles))
            return fail(error, M6X09_ERROR_RANGE, "the items for cycles cannot hold the limit");

    x09_pause_write_log(harness);
    poke_inputs_as_they_are(sweep);
    if (!(harness->undo = x09_undo_new(cpu)))
        return fail_for_memory(error);
    jump_to(cpu, routine);
    x09_copy_registers(&sweep->registers, &cpu->core);
    harness->call.is_under_way = false;
    sweep->is_under_way = true;
    sweep->limit = max_cycles;
    sweep->first = sweep->position = first;
    sweep->end = first + count;
    seek(sweep, first);
    return M6X09_OK;
}

static m6x09_status start_call(m6x09_sweep *sweep, m6x09_error *error)
{
    m6x09_harness *harness = sweep->harness;
    char name[CELL_NAME_SIZE];
    x09_copy_registers(&harness->cpu->core, &sweep->registers);
    x09_need_attention(&harness->cpu->core);
    for (const sweep_input *each = sweep->inputs; each < sweep->inputs + sweep->input_count; each++)
        if (!set_cell(harness, each->cell, (uint32_t)value_at(each, each->index)))
            return fail(error, M6X09_ERROR_RANGE, "there is no memory to store %s in",
                        name_cell(each->cell, name));
    return x09_enter_routine(harness, sweep->limit, error);
}

static m6x09_status store_results(const m6x09_sweep *sweep, m6x09_error *error)
{
    const sweep_output *end = sweep->outputs + sweep->output_count;
    uint64_t index = sweep->position - sweep->first;
    char name[CELL_NAME_SIZE];
    for (const sweep_output *each = sweep->outputs; each < end; each++) {
        uint64_t value;
        if (each->plain)
            value = *each->plain;
        else if (!get_cell(sweep->harness, each->cell, &value))
            return fail(error, M6X09_ERROR_RANGE, "%s cannot be read without side effects",
                        name_cell(each->cell, name));
        store_item(each, index, value);
    }
    return M6X09_OK;
}

static m6x09_status end_call(m6x09_sweep *sweep, m6x09_error *error)
{
    m6x09_status status = store_results(sweep, error);
    if (status != M6X09_OK)
        return status;
    status = x09_undo(sweep->harness->undo);
    if (status == M6X09_ERROR_STATE)
        return fail(
            error, status,
            "the call left another bank mapped, so the next would not find the same memory");
    if (status != M6X09_OK)
        return fail(error, status, "the call wrote more than there is memory to undo");
    count_on(sweep);
    return M6X09_OK;
}

static m6x09_outcome run_calls(m6x09_sweep *sweep, uint64_t cycles, m6x09_error *error)
{
    m6x09_harness *harness = sweep->harness;
    const routine_call *call = &harness->call;
    while (sweep->position < sweep->end) {
        if (!cycles)
            return M6X09_OUTCOME_UNFINISHED;
        if (!call->is_under_way && start_call(sweep, error) != M6X09_OK)
            return M6X09_OUTCOME_FAILED;
        uint64_t before = call->cycles;
        m6x09_stop stop = run_at_most(harness->cpu, cycles, call->limit - before);
        m6x09_outcome outcome = x09_judge_call(harness, stop);
        cycles -= call->cycles - before < cycles ? call->cycles - before : cycles;

        /* The host may have asked to stop during the very instruction that returned. */
        if (outcome == M6X09_OUTCOME_RETURNED && stop != M6X09_STOP_BUDGET && !call->has_arrived)
            outcome = M6X09_OUTCOME_STOPPED;
        if (outcome == M6X09_OUTCOME_RETURNED) {
            if (end_call(sweep, error) != M6X09_OK)
                return M6X09_OUTCOME_FAILED;
        } else if (outcome != M6X09_OUTCOME_UNFINISHED) {
            x09_explain_outcome(harness, outcome, error);
            return outcome;
        }
    }
    return M6X09_OUTCOME_RETURNED;
}

/* Adds "; the inputs were a=$01, b=$02", or as much of that as fits. */
static void name_inputs(const m6x09_sweep *sweep, char *text, size_t size)
{
    size_t length = strlen(text);
    for (size_t i = 0; i < sweep->input_count && length < size; i++) {
        const sweep_input *input = &sweep->inputs[i];
        char name[CELL_NAME_SIZE];
        int digits = (int)(bits_of_cell(sweep->harness->cpu, input->cell) + 3) / 4;
        length += (size_t)snprintf(text + length, size - length, "%s %s=$%0*" PRIX64,
                                   i ? "," : "; the inputs were", name_cell(input->cell, name),
                                   digits, value_at(input, input->index));
    }
}

m6x09_outcome m6x09_sweep_run(m6x09_sweep *sweep, uint64_t cycles, m6x09_error *error)
{
    if (check_not_running(sweep->harness->cpu, error) != M6X09_OK)
        return M6X09_OUTCOME_FAILED;
    if (!sweep->is_under_way) {
        fail(error, M6X09_ERROR_STATE, "the sweep has not been started");
        return M6X09_OUTCOME_FAILED;
    }
    m6x09_error cause = M6X09_ERROR_INIT;
    m6x09_outcome outcome = run_calls(sweep, cycles, &cause);
    if (cause.status != M6X09_OK) {
        name_inputs(sweep, cause.message, sizeof cause.message);
        fail(error, cause.status, "%s", cause.message);
    }
    if (outcome != M6X09_OUTCOME_UNFINISHED)
        finish(sweep);
    return outcome;
}
