/* The fields of a CPU in a snapshot. */
#include "common/error.h"
#include "common/keeper.h"
#include "cpu/tick.h"
#include <6x09/core/6809-residue.h>
#include <6x09/model.h>
#include <6x09/snapshot.h>

/* Far beyond any real run, and far enough from 2^64 that no sum of times can wrap. */
#define LATEST_CYCLE INT64_MAX

#define NUMBER(name, field, most) ((field) = m6x09_archive_number(archive, name, field, most))

static void list_registers(m6x09_core *core, m6x09_archive *archive)
{
    m6x09_reg reg;
    for (size_t i = 0; m6x09_model_reg_at(core->model, i, &reg) && reg != M6X09_REG_D; i++) {
        uint32_t value = m6x09_core_get_reg(core, reg);
        NUMBER(m6x09_reg_name(reg), value, (1U << x09_reg_bits(core->model, reg)) - 1);
        if (m6x09_archive_loading(archive))
            x09_write_now(core, reg, reg == M6X09_REG_PC ? value & core->address_mask : value);
    }
}

/* Left out while it is as a reset leaves it. A 6809's is saved as the flags that it would give. */
static void list_residue(m6x09_core *core, m6x09_archive *archive)
{
    const unsigned after_reset = 0x08;
    unsigned residue = core->residue;
    if (core->model == M6X09_MC6809) {
        unsigned flags = x09_flags_of_residue(core);
        residue = flags == after_reset ? 0 : X09_LEFT_FLAGS + flags;
    }
    bool listed =
        m6x09_archive_preview(archive, "residue", residue) && m6x09_archive_has(archive, "residue");
    core->residue = listed ? (uint8_t)NUMBER("residue", residue, 0xFF) : 0;
}

static void list_geometry(m6x09_core *core, m6x09_archive *archive)
{
    unsigned address_bits = x09_bit_count(core->address_mask);
    unsigned stack_bits = x09_bit_count(core->stack_mask);
    if (m6x09_archive_preview(archive, "address bits", address_bits) < 8 ||
        m6x09_archive_preview(archive, "stack bits", stack_bits) < 1)
        m6x09_archive_refuse(archive, M6X09_ERROR_FORMAT, "snapshot has an impossible geometry");
    core->address_mask =
        (1U << NUMBER("address bits", address_bits, x09_traits_of(core->model)->max_address_bits)) -
        1;
    core->stack_mask = (1U << NUMBER("stack bits", stack_bits, 7)) - 1;
    NUMBER("level irq", core->level_irq, 1);
}

static bool is_possible(m6x09_model model, uint64_t state, uint64_t progress)
{
    bool of_6809 = !x09_is_6805(model);
    switch (state) {
    case M6X09_STATE_DECODING:
        return progress <= 0xFF || (of_6809 && progress >> 9 == 0x10 >> 1);
    case M6X09_STATE_TFM:
        return model == M6X09_HD6309 && progress < 0x400 && (progress >> 4 & 15) <= M6X09_REG_S &&
               (progress & 15) <= M6X09_REG_S;
    case M6X09_STATE_CWAI:
    case M6X09_STATE_SYNC:
    case M6X09_STATE_HALTED:
        return of_6809;
    case M6X09_STATE_HCF:
        return model == M6X09_MC6809;
    case M6X09_STATE_WAIT:
    case M6X09_STATE_STOP:
        return x09_traits_of(model)->is_cmos_6805;
    default:
        return true;
    }
}

/* What a state does not use is saved as 0, so that equal CPUs give equal snapshots. */
static void list_state(m6x09_core *core, m6x09_archive *archive)
{
    bool suspended = x09_is_suspended(core);
    bool counting = x09_traits_of(core->model)->is_cmos_6805 &&
                    (core->state == M6X09_STATE_WAKING || core->state == M6X09_STATE_RESET);
    uint32_t progress = suspended || counting ? core->progress : 0;
    uint32_t resume_at = suspended ? core->resume_at : 0;
    if (!is_possible(core->model, m6x09_archive_preview(archive, "state", core->state),
                     m6x09_archive_preview(archive, "progress", progress)))
        m6x09_archive_refuse(archive, M6X09_ERROR_FORMAT, "snapshot has an impossible CPU state");
    NUMBER("state", core->state, M6X09_STATE_STOP);
    core->progress = NUMBER("progress", progress, 0xFFFF);
    core->resume_at = NUMBER("resume at", resume_at, 0xFFFF) & core->address_mask;
    NUMBER("instruction", core->instruction, 0xFFFF);
}

/* What callbacks have written during an unfinished instruction; left out if there is none. */
static void list_late_writes(m6x09_core *core, m6x09_archive *archive)
{
    uint64_t count = m6x09_archive_preview(archive, "late writes", core->late_count);
    if (!count || !m6x09_archive_has(archive, "late writes")) {
        core->late_count = 0;
        return;
    }
    NUMBER("late writes", core->late_count, X09_REG_COUNT);
    /* Making the writes again on a copy drops any that the model could not take. */
    m6x09_core checker = *core;
    checker.busy = true;
    checker.late_count = 0;
    for (unsigned i = 0; i < count && i < X09_REG_COUNT; i++) {
        char name[sizeof "late write 4294967295"];
        snprintf(name, sizeof name, "late write %u", i);
        uint64_t packed = (uint64_t)core->late_writes[i].reg << 32 | core->late_writes[i].value;
        packed = m6x09_archive_preview(archive, name, packed);
        m6x09_archive_number(archive, name, packed, (uint64_t)X09_REG_COUNT << 32);
        m6x09_core_set_reg(&checker, (m6x09_reg)(packed >> 32 & 0xFF), (uint32_t)packed);
    }
    memcpy(core->late_writes, checker.late_writes, sizeof core->late_writes);
    core->late_count = checker.late_count;
}

/* `delay` is what a tick has left to pass, during which a wait may still be going on. */
static void list_time(m6x09_core *core, uint64_t delay, m6x09_archive *archive)
{
    uint64_t stretch = core->stretch_end == core->cycles + delay ? core->stretch : 0;
    core->stretch_end = NUMBER("cycles", core->cycles, LATEST_CYCLE);
    core->stretch = NUMBER("wait states", stretch, UINT64_MAX / 8);
}

typedef struct change_of {
    m6x09_core *core;
    unsigned index;
} change_of;

static void list_change(void *user, m6x09_archive *archive)
{
    const change_of *of = user;
    x09_change *change = &of->core->changes[of->index];
    uint64_t line = m6x09_archive_preview(archive, "line", change->line);
    if (!x09_has_line(of->core, (m6x09_line)line))
        m6x09_archive_refuse(archive, M6X09_ERROR_FORMAT, "snapshot has a line that the CPU lacks");
    NUMBER("cycle", change->cycle, LATEST_CYCLE);
    NUMBER("line", change->line, M6X09_LINE_SPI);
    NUMBER("asserted", change->asserted, 1);
}

static void list_lines(m6x09_core *core, m6x09_archive *archive)
{
    unsigned lines = x09_lines_of(core->model);
    NUMBER("levels", core->settled, 0xFF);
    NUMBER("edges", core->latched, 0xFF);
    core->settled &= lines;
    core->latched &= lines & ~(unsigned)X09_HALT;
    if (lines & X09_NMI)
        NUMBER("nmi armed", core->nmi_armed, 1);

    uint64_t count = m6x09_archive_preview(archive, "changes", core->change_count);
    NUMBER("changes", core->change_count, X09_MAX_CHANGES);
    for (unsigned i = 0; i < count && i < X09_MAX_CHANGES; i++) {
        char name[sizeof "change 4294967295"];
        snprintf(name, sizeof name, "change %u", i);
        m6x09_archive_group(archive, name, list_change, &(change_of){core, i});
    }
    core->latest = x09_levels_before(core, UINT64_MAX);
}

typedef struct ticking_of {
    m6x09_core *core;
    tick_progress *progress;
} ticking_of;

static void list_tick_progress(void *user, m6x09_archive *archive)
{
    const ticking_of *of = user;
    tick_progress *progress = of->progress;
    NUMBER("work", progress->work, TICKING_DELAY);
    NUMBER("levels", progress->settled, 0xFF);
    NUMBER("edges", progress->latched, 0xFF);
    progress->settled &= x09_lines_of(of->core->model);
    progress->latched &= x09_lines_of(of->core->model);
    NUMBER("stop at undefined", progress->stop_at_undefined, 1);
    NUMBER("reset due", of->core->reset_due, 1);
    NUMBER("done", progress->done, UINT16_MAX);
    NUMBER("delay", progress->delay, (uint64_t)UINT32_MAX * UINT16_MAX);
    uint64_t count = m6x09_archive_preview(archive, "read count", progress->read_count);
    NUMBER("read count", progress->read_count, MAX_TICKED_READS);
    m6x09_archive_bytes(archive, "reads", progress->reads,
                        count <= MAX_TICKED_READS ? (size_t)count : 0);
}

/* Left out at a stopping point. */
static void list_ticking(ticking_of *of, m6x09_archive *archive)
{
    uint64_t ticking =
        m6x09_archive_preview(archive, "mid-instruction", of->progress->work != TICKING_NOTHING);
    if (ticking && m6x09_archive_has(archive, "mid-instruction")) {
        m6x09_archive_number(archive, "mid-instruction", 1, 1);
        m6x09_archive_group(archive, "ticking", list_tick_progress, of);
        return;
    }
    *of->progress = (tick_progress){.work = TICKING_NOTHING};
    of->core->reset_due = false;
}

/* Works on a copy, so that saving and checking leave the CPU untouched. */
static void list_cpu(void *user, m6x09_archive *archive)
{
    m6x09_cpu *cpu = user;
    m6x09_core core = cpu->core;
    if (core.busy)
        m6x09_archive_refuse(archive, M6X09_ERROR_STATE, "the CPU is inside an instruction");
    if (m6x09_archive_preview(archive, "model", core.model) != (uint64_t)core.model)
        m6x09_archive_refuse(archive, M6X09_ERROR_MISMATCH, "snapshot is for another CPU model");
    m6x09_archive_number(archive, "model", core.model, X09_MODEL_COUNT - 1);

    if (x09_is_6805(core.model))
        list_geometry(&core, archive);
    list_residue(&core, archive);
    list_registers(&core, archive);
    list_state(&core, archive);
    list_late_writes(&core, archive);
    tick_progress ticked = cpu->ticker->progress;
    uint64_t delay = ticked.delay;
    list_ticking(&(ticking_of){&core, &ticked}, archive);
    list_time(&core, delay, archive);
    core.stretch_end += ticked.delay;
    list_lines(&core, archive);
    if (!m6x09_archive_loading(archive))
        return;

    bool resized = core.address_mask != cpu->core.address_mask;
    /* The budget of a run in progress was in the old time. */
    core.end = 0;
    core.advanced = true;
    cpu->cycles_not_run += core.cycles - cpu->core.cycles;
    cpu->core = core;
    x09_need_attention(&cpu->core);
    x09_resume_ticking(cpu, &ticked);
    cpu->announced_pc = NO_ADDRESS;
    cpu->alarm_rung_at = UINT64_MAX;
    cpu->clock_stopped = core.state == M6X09_STATE_STOP;
    if (resized)
        x09_refresh_pages(cpu, all_pages(cpu));
}

void m6x09_cpu_archive(m6x09_cpu *cpu, m6x09_archive *archive, const char *name)
{
    x09_archive_use_keeper(archive, cpu->keeper);
    m6x09_archive_group(archive, name, list_cpu, cpu);
}

size_t m6x09_cpu_save(const m6x09_cpu *cpu, void *buffer, size_t capacity)
{
    return m6x09_snapshot_save(m6x09_model_name(cpu->core.model), list_cpu, (m6x09_cpu *)cpu,
                               buffer, capacity);
}

m6x09_status m6x09_cpu_restore(m6x09_cpu *cpu, const void *snapshot, size_t size,
                               m6x09_error *error)
{
    return m6x09_snapshot_restore(m6x09_model_name(cpu->core.model), list_cpu, cpu, snapshot, size,
                                  error);
}
