/* Turns the opcode tables into the mapped engine: a function for each opcode, which ends by jumping
 * to the next one's. So entering the engine saves no registers, and a step costs little more than
 * its instruction. */
#ifndef M6X09_CPU_HANDLERS_H
#define M6X09_CPU_HANDLERS_H

#include <6x09/core/decode.h>

/* `pc` and `now` are those of the opcode, which is at `code` + `pc` in the host's memory. */
#define HANDLER(name) \
    static uint32_t name(m6x09_cpu *cpu, uint64_t now, size_t pc, X09_UNUSED uintptr_t code)
#define JUMP_TO(handler, cpu, now, pc, code) MUST_JUMP return (handler)(cpu, now, pc, code)

static handler_fn *const handlers[256];

X09_INLINE unsigned byte_at(uintptr_t code, size_t pc)
{
    return *(const uint8_t *)(code + pc);
}

/* Leaves the instruction at PC to the callback engine. Nobody has seen anything of it. */
NOT_INLINED HANDLER(decline)
{
    cpu->core.cycles = now;
    cpu->core.reg[M6X09_REG_PC] = (uint32_t)pc;
    return cpu->core.running ? 0 : x09_step_by_callbacks(cpu);
}

/* For an instruction that may run on into the next page. If that lies elsewhere in the host's
 * memory, the bytes on both sides of the seam are copied together. */
NOT_INLINED HANDLER(begin_at_seam)
{
    size_t page = page_of(pc);
    size_t seam = (page + 1) * PAGE_BYTES;
    const uint8_t *next = seam <= cpu->core.address_mask ? cpu->map.read[page + 1] : NULL;
    if (!next || (X09_WAITS && !waits_match_next_page(cpu, page))) {
        cpu->declined_at_seam = (uint32_t)pc;
        JUMP_TO(decline, cpu, now, pc, 0);
    }
    if ((uintptr_t)next != code + seam) {
        memcpy(cpu->seam, (const uint8_t *)(code + seam - SEAM_REACH), SEAM_REACH);
        memcpy(cpu->seam + SEAM_REACH, next, SEAM_REACH);
        cpu->bus_changed = true; /* a callback could change the bytes behind the copy */
        code = (uintptr_t)cpu->seam + SEAM_REACH - seam;
    }
    JUMP_TO(handlers[byte_at(code, pc)], cpu, now, pc, code);
}

/* For an instruction past its page's code end: near a seam, or on a page with an execute hook. In
 * place of `code` it takes the wait states of the cycle before. */
NOT_INLINED HANDLER(begin_slowly)
{
    note_waits(cpu, now, code);
    const uint8_t *page = cpu->map.read[page_of(pc)];
    if (X09_UNLIKELY(!page) || X09_UNLIKELY(is_hooked_for_execution(cpu, PAGE_BITS, pc)))
        JUMP_TO(decline, cpu, now, pc, 0);
    code = (uintptr_t)page - (pc - offset_in_page(pc));
    if (X09_UNLIKELY(offset_in_page(pc) > PAGE_BYTES - instruction_reach(M6X09_CORE_MODEL)))
        JUMP_TO(begin_at_seam, cpu, now, pc, code);
    JUMP_TO(handlers[byte_at(code, pc)], cpu, now, pc, code);
}

X09_INLINE x09_run after_opcode(m6x09_cpu *cpu, uint64_t now, size_t pc, uintptr_t code,
                                unsigned opcode)
{
    x09_run run = resume_run(cpu, now, pc);
    run.code = code;
    cpu->core.instruction = (uint32_t)pc;
    run.code_waits = x09_bus_waits(&run, (unsigned)pc, M6X09_CYCLE_OPCODE);
    x09_fetch_opcode(&run);
    if (opcode > 0xFF)
        x09_fetch_opcode(&run);
    return run;
}

X09_INLINE uint32_t leave(m6x09_cpu *cpu, uint64_t now, size_t pc, uintptr_t last_waits)
{
    note_waits(cpu, now, last_waits);
    cpu->core.cycles = now;
    cpu->core.reg[M6X09_REG_PC] = (uint32_t)pc;
    return X09_UNLIKELY(now >= cpu->core.calm_until) ? x09_end_step(cpu) : quick_result(cpu, now);
}

NOT_INLINED X09_UNUSED HANDLER(leave_apart)
{
    return leave(cpu, now, pc, code);
}

/* clang-format off */

/* Each handler has its own jump to the next, which the host predicts far better than a shared one. */
#define GO_ON(run) \
    cpu = cpu_of((run).core); \
    if (!CHAINED || X09_UNLIKELY((run).now >= cpu->core.deadline)) { \
        if (X09_WAITS) \
            JUMP_TO(leave_apart, cpu, (run).now, (run).pc, (run).last_waits); \
        return leave(cpu, (run).now, (run).pc, 0); \
    } \
    if (X09_UNLIKELY((uint16_t)(run).pc >= fast_code_ends(cpu)[page_of((run).pc)])) \
        JUMP_TO(begin_slowly, cpu, (run).now, (run).pc, (run).last_waits); \
    code = code_table(cpu)[page_of((run).pc)]; \
    JUMP_TO(handlers[byte_at(code, (run).pc)], cpu, (run).now, (run).pc, code)

#define FUNCTIONS_DEFINED(opcode, operation, mode, subject) \
    NOT_INLINED LINE_ALIGNED HANDLER(opcode_##opcode) \
    { \
        x09_run run = after_opcode(cpu, now, pc, code, opcode); \
        X09_PERFORM(&run, opcode, operation, mode, subject); \
        if (run.declined) \
            JUMP_TO(decline, cpu, now, pc, 0); \
        GO_ON(run); \
    }
#define FUNCTIONS_HC05(opcode, operation, mode, subject) \
    NOT_INLINED HANDLER(opcode_##opcode) \
    { \
        if (!x09_is_68hc05(&cpu->core)) \
            JUMP_TO(decline, cpu, now, pc, 0); \
        x09_run run = after_opcode(cpu, now, pc, code, opcode); \
        X09_PERFORM(&run, opcode, operation, mode, subject); \
        GO_ON(run); \
    }
#define FUNCTIONS_UNDOCUMENTED(...)
#define FUNCTIONS_ILLEGAL(...)
#define FUNCTIONS_PREFIX(...)
#define FUNCTIONS_ABSENT(...)
#define FUNCTIONS(opcode, mnemonic, operation, subject, mode, chips, ...) \
    X09_KIND_##chips(FUNCTIONS)(opcode, x09_##operation, mode, X09_##subject)

#define CASE_DEFINED(opcode) case opcode: JUMP_TO(opcode_##opcode, cpu, now, pc, code);
#define CASE_UNDOCUMENTED(opcode)
#define CASE_ILLEGAL(opcode)
#define CASE_ABSENT(opcode)
#define CASE(opcode, mnemonic, operation, subject, mode, chips, ...) X09_KIND_##chips(CASE)(opcode)
#define PREFIX_HANDLER(prefix, PAGE) \
    HANDLER(opcode_##prefix) \
    { \
        switch ((prefix) << 8 | byte_at(code, pc + 1)) { \
        PAGE(CASE) \
        default: JUMP_TO(decline, cpu, now, pc, 0); \
        } \
    }

#define ENTRY_DEFINED(opcode) opcode_##opcode,
#define ENTRY_HC05(opcode) opcode_##opcode,
#define ENTRY_PREFIX(opcode) opcode_##opcode,
#define ENTRY_UNDOCUMENTED(opcode) decline,
#define ENTRY_ILLEGAL(opcode) decline,
#define ENTRY_ABSENT(opcode)
#define ENTRY(opcode, mnemonic, operation, subject, mode, chips, ...) X09_KIND_##chips(ENTRY)(opcode)

X09_UNPREFIXED(FUNCTIONS)
#if !X09_6805
X09_PAGE2(FUNCTIONS)
X09_PAGE3(FUNCTIONS)
PREFIX_HANDLER(0x10, X09_PAGE2)
PREFIX_HANDLER(0x11, X09_PAGE3)
#endif

static handler_fn *const handlers[256] = {X09_UNPREFIXED(ENTRY)};

/* clang-format on */

/* Runs instructions, from the one at PC until the deadline or one that it declines. */
static void execute(m6x09_core *core)
{
    uint64_t start;
    do {
        start = core->cycles;
        begin_slowly(cpu_of(core), start, core->reg[M6X09_REG_PC], 0);
    } while (!CHAINED && core->cycles != start && core->cycles < core->deadline);
}

const mapped_engine ENGINE_NAME = {execute, begin_slowly, handlers};

#endif
