/* A machine's life, and the calls that go to whatever it is made of. */
#include "machine/machine.h"
#include "common/ascii.h"
#include <6x09/model.h>
#include <stdlib.h>

static bool is_listed(const char *name, const char *(*name_at)(size_t))
{
    for (size_t i = 0; name_at(i); i++)
        if (same_letters(name, name_at(i)))
            return true;
    return false;
}

static m6x09_machine_kind kind_of(const char *name)
{
    m6x09_model model;
    if (m6x09_model_find(name, &model) == M6X09_OK)
        return M6X09_MACHINE_CPU;
    if (is_listed(name, m6x09_mcu_name_at))
        return M6X09_MACHINE_MCU;
    return is_listed(name, m6x09_board_name_at) ? M6X09_MACHINE_BOARD : M6X09_MACHINE_ANY;
}

static bool make_bare(m6x09_machine *machine, const char *name, const char *options,
                      m6x09_error *error)
{
    m6x09_model model;
    if (m6x09_model_find(name, &model) != M6X09_OK) {
        fail(error, M6X09_ERROR_ARGUMENT, "there is no CPU named \"%.64s\"", name);
        return false;
    }
    machine->cpu = m6x09_cpu_new(model);
    if (machine->cpu && x09_set_cpu_options(machine->cpu, options, error) != M6X09_OK)
        return false;
    if (!machine->cpu || !(machine->bare = x09_bare_new(machine->cpu)))
        fail_for_memory(error);
    else
        m6x09_cpu_set_option(machine->cpu, M6X09_OPTION_AUTO_TRANSLATE, 1);
    return machine->bare != NULL;
}

static bool adopt_board(m6x09_machine *machine, m6x09_board *board)
{
    machine->board = board;
    machine->cpu = board ? m6x09_board_cpu(board) : NULL;
    return board != NULL;
}

static bool make(m6x09_machine *machine, m6x09_machine_kind kind, const char *name,
                 const char *options, m6x09_error *error)
{
    switch (kind == M6X09_MACHINE_ANY ? kind_of(name) : kind) {
    case M6X09_MACHINE_CPU:
        return make_bare(machine, name, options, error);
    case M6X09_MACHINE_MCU:
        if (!(machine->mcu = m6x09_mcu_new(name, error)))
            return false;
        machine->cpu = m6x09_mcu_cpu(machine->mcu);
        return x09_set_mcu_options(machine->mcu, options, error) == M6X09_OK;
    case M6X09_MACHINE_BOARD:
        return adopt_board(machine, m6x09_board_new(name, options, error));
    default:
        fail(error, M6X09_ERROR_ARGUMENT, "there is no CPU, part or board named \"%.64s\"", name);
        return false;
    }
}

static m6x09_machine *new_handle(m6x09_error *error)
{
    m6x09_machine *machine = malloc(sizeof *machine);
    if (machine)
        *machine = (m6x09_machine){.entry = M6X09_NO_ADDRESS, .first = M6X09_NO_ADDRESS};
    else
        fail_for_memory(error);
    return machine;
}

m6x09_machine *m6x09_machine_new(m6x09_machine_kind kind, const char *name, const char *options,
                                 m6x09_error *error)
{
    m6x09_machine *machine = new_handle(error);
    if (!machine || make(machine, kind, name, options ? options : "", error))
        return machine;
    m6x09_machine_free(machine);
    return NULL;
}

m6x09_machine *m6x09_machine_new_described(const char *file, const void *text, size_t size,
                                           const char *options, m6x09_error *error)
{
    m6x09_machine *machine = new_handle(error);
    if (!machine ||
        adopt_board(machine, m6x09_board_new_described(file, text, size, options, error)))
        return machine;
    m6x09_machine_free(machine);
    return NULL;
}

void m6x09_machine_free(m6x09_machine *machine)
{
    if (!machine)
        return;
    if (!machine->mcu && !machine->board)
        m6x09_cpu_free(machine->cpu);
    x09_bare_free(machine->bare);
    m6x09_mcu_free(machine->mcu);
    m6x09_board_free(machine->board);
    free(machine);
}

const char *m6x09_machine_name(const m6x09_machine *machine)
{
    return machine->board ? m6x09_board_name(machine->board)
           : machine->mcu ? m6x09_mcu_name(machine->mcu)
                          : m6x09_model_name(m6x09_cpu_model(machine->cpu));
}

m6x09_cpu *m6x09_machine_cpu(const m6x09_machine *machine)
{
    return machine->cpu;
}

m6x09_mcu *m6x09_machine_mcu(const m6x09_machine *machine)
{
    return machine->mcu;
}

m6x09_board *m6x09_machine_board(const m6x09_machine *machine)
{
    return machine->board;
}

static void start_without_vector(const m6x09_machine *machine)
{
    int32_t start = machine->entry != M6X09_NO_ADDRESS ? machine->entry : machine->first;
    if (!machine->has_vector && start != M6X09_NO_ADDRESS)
        m6x09_cpu_set_reg(machine->cpu, M6X09_REG_PC,
                          (uint32_t)start % address_count(machine->cpu));
}

static m6x09_status reset_board(const m6x09_machine *machine, m6x09_error *error)
{
    m6x09_status status = m6x09_board_reset(machine->board, error);
    if (status == M6X09_OK && m6x09_board_features(machine->board) & M6X09_BOARD_NO_ROM &&
        m6x09_cpu_get_reg(machine->cpu, M6X09_REG_PC) == 0)
        start_without_vector(machine);
    return status;
}

m6x09_status m6x09_machine_reset(m6x09_machine *machine, m6x09_error *error)
{
    m6x09_cpu_expect_change(machine->cpu);
    if (machine->board)
        return reset_board(machine, error);
    if (machine->mcu) {
        m6x09_mcu_reset(machine->mcu);
    } else {
        m6x09_cpu_reset(machine->cpu);
        start_without_vector(machine);
    }
    return M6X09_OK;
}

m6x09_stop m6x09_machine_run(m6x09_machine *machine, uint64_t cycles)
{
    return m6x09_cpu_run(machine->cpu, cycles);
}

size_t m6x09_machine_save(m6x09_machine *machine, void *buffer, size_t capacity)
{
    return machine->board ? m6x09_board_save(machine->board, buffer, capacity)
           : machine->mcu ? m6x09_mcu_save(machine->mcu, buffer, capacity)
                          : x09_bare_save(machine->bare, buffer, capacity);
}

m6x09_status m6x09_machine_restore(m6x09_machine *machine, const void *snapshot, size_t size,
                                   m6x09_error *error)
{
    m6x09_cpu_expect_change(machine->cpu);
    return machine->board ? m6x09_board_restore(machine->board, snapshot, size, error)
           : machine->mcu ? m6x09_mcu_restore(machine->mcu, snapshot, size, error)
                          : x09_bare_restore(machine->bare, snapshot, size, error);
}

static size_t save_for_history(void *user, void *buffer, size_t capacity)
{
    return m6x09_machine_save(user, buffer, capacity);
}

static m6x09_status restore_for_history(void *user, const void *snapshot, size_t size,
                                        m6x09_error *error)
{
    return m6x09_machine_restore(user, snapshot, size, error);
}

m6x09_status m6x09_machine_record(m6x09_machine *machine, m6x09_debugger *debugger, size_t budget,
                                  m6x09_error *error)
{
    if (m6x09_debugger_cpu(debugger) != machine->cpu)
        return fail(error, M6X09_ERROR_ARGUMENT, "the debugger is for another machine");
    /* Its host writes to the memory freely, and may map devices that no snapshot has. */
    if (machine->bare)
        return m6x09_debugger_record(debugger, budget, NULL, NULL, NULL, error);
    m6x09_debugger_set_changes_announced(debugger, true);
    return m6x09_debugger_record(debugger, budget, save_for_history, restore_for_history, machine,
                                 error);
}
