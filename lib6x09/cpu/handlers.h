/* Turns the opcode tables into the mapped engine: a function for each opcode, which ends by jumping
 * to the next one's. So entering the engine saves no registers, and a step costs little more than
 * its instruction. */
#ifndef M6X09_CPU_HANDLERS_H
#define M6X09_CPU_HANDLERS_H

#include "cpu/prepare.h"

#define HANDLER(name)                                                                    \
    NOT_INLINED X09_UNUSED static uint32_t name(m6x09_cpu *cpu, uint64_t now, size_t pc, \
                                                X09_UNUSED uintptr_t passed,             \
                                                X09_UNUSED uintptr_t code)
#define JUMP_TO(handler, cpu, now, pc, passed) \
    MUST_JUMP return (handler)(cpu, now, pc, passed, code)

/* The opcode is passed only because it is in a register already. */
#define JUMP_TO_OPCODE(cpu, now, pc)                        \
    do {                                                    \
        uintptr_t next = byte_at(code, pc);                 \
        JUMP_TO((cpu)->handlers[next], cpu, now, pc, next); \
    } while (0)

/* Between two instructions. These are passed the wait states of the cycle before. */

/* For an instruction that may run on into the next page. If that lies elsewhere in the host's
 * memory, the bytes on both sides of the seam are copied together. */
HANDLER(begin_at_seam)
{
    size_t page = page_of(pc);
    size_t seam = (page + 1) * PAGE_BYTES;
    const uint8_t *after = seam <= cpu->core.address_mask ? cpu->map.read[page + 1] : NULL;
    if (!after || (X09_WAITS && !waits_match_next_page(cpu, page))) {
        cpu->declined_at_seam = (uint32_t)pc;
        JUMP_TO(x09_decline_instruction, cpu, now, pc, 0);
    }
    if ((uintptr_t)after != code + seam) {
        memcpy(cpu->seam, (const uint8_t *)(code + seam - SEAM_REACH), SEAM_REACH);
        memcpy(cpu->seam + SEAM_REACH, after, SEAM_REACH);
        cpu->bus_changed = true; /* a callback could change the bytes behind the copy */
        code = (uintptr_t)cpu->seam + SEAM_REACH - seam;
    }
    JUMP_TO_OPCODE(cpu, now, pc);
}

/* Takes a page into the marked window, which grows while pages follow each other in the host's
 * memory. */
X09_INLINE void widen_marked_window(m6x09_cpu *cpu, size_t page, uintptr_t code)
{
    code_window *marked = &cpu->marked;
    size_t start = page * PAGE_BYTES;
    size_t end = start + PAGE_BYTES;
    if (end > cpu->core.address_mask || (uintptr_t)cpu->map.read[page + 1] != code + end)
        end += 1 - (size_t)instruction_reach(M6X09_CORE_MODEL);
    bool joins =
        marked->end && marked->code == code && start <= marked->end && end >= marked->start;
    if (!joins || start < marked->start)
        marked->start = start;
    if (!joins || end > marked->end)
        marked->end = end;
    marked->code = code;
}

/* For an instruction past its page's code end: near a seam, or on a page with an execute hook. */
HANDLER(begin_slowly)
{
    note_waits(cpu, now, passed);
    if (X09_UNLIKELY(!cpu->map.read[page_of(pc)]) || X09_UNLIKELY(is_hooked_for_execution(cpu, pc)))
        JUMP_TO(x09_decline_instruction, cpu, now, pc, 0);
    if (!X09_WAITS && cpu->marks && !cpu->window.end)
        widen_marked_window(cpu, page_of(pc), code);
    if (X09_UNLIKELY(offset_in_page(pc) > PAGE_BYTES - instruction_reach(M6X09_CORE_MODEL)))
        JUMP_TO(begin_at_seam, cpu, now, pc, 0);
    JUMP_TO_OPCODE(cpu, now, pc);
}

/* For any instruction. It moves the window there, unless that is among execute hooks. */
LINE_ALIGNED HANDLER(begin)
{
    if (pc < cpu->marked.end && X09_LIKELY(pc >= cpu->marked.start) &&
        X09_LIKELY(!(cpu->marks[pc] & M6X09_EVENT_EXECUTE))) {
        cpu->window.end = 0;
        code = cpu->marked.code;
        JUMP_TO_OPCODE(cpu, now, pc);
    }
    size_t page = page_of(pc);
    code = code_table(cpu)[page];
    cpu->window.code = code;
    cpu->window.start = pc - offset_in_page(pc);
    cpu->window.end = fast_code_ends(cpu)[page];
    if (X09_WAITS)
        cpu->window.waits = cpu->waits[page];
    if (pc >= cpu->window.end)
        JUMP_TO(begin_slowly, cpu, now, pc, passed);
    JUMP_TO_OPCODE(cpu, now, pc);
}

X09_INLINE uint32_t leave(m6x09_cpu *cpu, uint64_t now, size_t pc, uintptr_t last_waits)
{
    note_waits(cpu, now, last_waits);
    cpu->core.cycles = now;
    cpu->core.reg[M6X09_REG_PC] = (uint32_t)pc;
    return X09_UNLIKELY(now >= cpu->core.calm_until) ? x09_end_step(cpu) : quick_result(cpu, now);
}

/* See enter_handlers(). The byte after an instruction is within its reach. */
X09_INLINE void guess_next_handler(m6x09_cpu *cpu, size_t pc, uintptr_t code, bool jumped)
{
    if (CHAINED && (!jumped || is_in_window(cpu, pc)))
        cpu->next_handler = cpu->handlers[byte_at(jumped ? cpu->window.code : code, pc)];
}

HANDLER(leave_apart)
{
    return leave(cpu, now, pc, passed);
}

/* clang-format off */

/* Each handler has its own jump to the next, which the host predicts far better than a shared one. */
#define GO_ON(run) \
    cpu = cpu_of((run).core); \
    pc = (run).pc; \
    X09_OPAQUE(pc); \
    if (!CHAINED || X09_UNLIKELY((run).now >= cpu->core.deadline)) { \
        if (X09_WAITS) \
            JUMP_TO(leave_apart, cpu, (run).now, pc, (run).last_waits); \
        guess_next_handler(cpu, pc, code, (run).jumped); \
        return leave(cpu, (run).now, pc, 0); \
    } \
    if ((run).jumped) { \
        code = cpu->window.code; \
        if (X09_LIKELY(is_in_window(cpu, pc))) \
            JUMP_TO_OPCODE(cpu, (run).now, pc); \
    } else if (X09_LIKELY(pc < cpu->window.end)) { \
        JUMP_TO_OPCODE(cpu, (run).now, pc); \
    } \
    JUMP_TO(begin, cpu, (run).now, pc, (run).last_waits)

/* clang-format on */

/* One copy of that, for the handlers that are not worth their own. */
HANDLER(go_on)
{
    x09_run run = resume_run(cpu, now, pc);
    run.jumped = true;
    run.last_waits = X09_WAITS ? (unsigned)passed : 0;
    GO_ON(run);
}

/* Inside an instruction */

X09_INLINE void take_code_waits(x09_run *run)
{
    if (X09_WAITS) {
        run->code_waits = cpu_of(run->core)->window.waits.read;
        run->look_waits = cpu_of(run->core)->window.waits.dead;
    }
}

X09_INLINE x09_run after_opcode(m6x09_cpu *cpu, uint64_t now, size_t pc, uintptr_t code,
                                unsigned opcode)
{
    x09_run run = resume_run(cpu, now, pc);
    run.code = code;
    cpu->core.instruction = (uint32_t)pc;
    take_code_waits(&run);
    x09_fetch_opcode(&run);
    if (opcode > 0xFF)
        x09_fetch_opcode(&run);
    return run;
}

/* What one part of an instruction passes to the next, once it has found the address. */
X09_INLINE uintptr_t pack_address(const x09_run *run)
{
    return run->address | (unsigned)run->indirect << 16 | run->last_waits << 24;
}

X09_INLINE x09_run after_address(m6x09_cpu *cpu, uint64_t now, size_t pc, uintptr_t packed,
                                 uintptr_t code, x09_mode mode, unsigned subject)
{
    x09_run run = resume_run(cpu, now, pc);
    x09_decode(&run, mode, subject);
    run.code = code;
    take_code_waits(&run);
    run.address = packed & 0xFFFF;
    run.indirect = IS_INDEXED(mode) && (packed >> 16 & 1);
    run.last_waits = X09_WAITS ? (unsigned)packed >> 24 : 0;
    run.mask = cpu->core.residue; /* where a 6309 has latched it, if the mode has one */
    return run;
}

#if X09_6805
#define follow_pointer(run, opcode) (void)0
#define index_by_form x09_decline_instruction
#else
X09_INLINE void follow_pointer(x09_run *run, unsigned opcode)
{
    if (run->indirect)
        run->address =
            X09_RARELY(run, x09_pointer_cycles, run->address, 0, x09_after_address(opcode));
}

/* The less common indexed forms, from the postbyte on. It is passed the handler to go on with. */
LINE_ALIGNED HANDLER(index_by_form)
{
    x09_run run = after_address(cpu, now, pc, 0, code, X09_INHERENT, X09_NONE);
    run.address = x09_index_by_form(&run, byte_at(code, pc - 1), 0);
    if (X09_UNLIKELY(run.declined)) {
        /* All the instruction's cycles so far have been fetches. */
        size_t start = cpu->core.instruction;
        JUMP_TO(x09_decline_instruction, cpu, now - (pc - start) * (1 + run.code_waits), start, 0);
    }
    JUMP_TO((handler_fn *)passed, cpu, run.now, run.pc, pack_address(&run));
}
#endif

/* clang-format off */

#define OPERATE(run, opcode, operation, mode, access, flow) \
    if (IS_PREPARED(mode, access, flow) && \
        X09_UNLIKELY((run).indirect || !PREPARE(&(run), mode, access, flow))) \
        JUMP_TO(with_host_##opcode, cpu, (run).now, (run).pc, pack_address(&(run))); \
    operation(&(run)); \
    X09_LEAVE_RESIDUE(&(run), opcode); \
    GO_ON(run)

#define START_INSTRUCTION(opcode, operation, mode, subject, access, flow) \
    x09_run run = after_opcode(cpu, now, pc, code, opcode); \
    x09_decode(&run, X09_##mode, subject); \
    if (!x09_address_##mode(&run, opcode) && IS_INDEXED(X09_##mode)) \
        JUMP_TO(index_by_form, cpu, run.now, run.pc, (uintptr_t)indexed_##opcode); \
    OPERATE(run, opcode, operation, X09_##mode, access, flow)

/* An instruction starts in opcode_XX, and mostly ends there. The other two take over once it has
 * its address: indexed_XX after index_by_form(), and with_host_XX if the host may be needed. The
 * compiler drops those that a row does not use. */
#define FUNCTIONS_DEFINED(opcode, operation, mode, subject, access, flow) \
    HANDLER(with_host_##opcode) \
    { \
        x09_run run = after_address(cpu, now, pc, passed, code, X09_##mode, subject); \
        follow_pointer(&run, opcode); \
        run.missed = true; \
        run.at_port = is_like_port_access(&run, access); \
        operation(&run); \
        X09_LEAVE_RESIDUE(&run, opcode); \
        code = 0; \
        if (run.at_port) { \
            run.jumped = true; \
            GO_ON(run); \
        } \
        JUMP_TO(go_on, cpu_of(run.core), run.now, run.pc, run.last_waits); \
    } \
    HANDLER(indexed_##opcode) \
    { \
        x09_run run = after_address(cpu, now, pc, passed, code, X09_##mode, subject); \
        OPERATE(run, opcode, operation, X09_##mode, access, flow); \
    } \
    LINE_ALIGNED HANDLER(opcode_##opcode) \
    { \
        START_INSTRUCTION(opcode, operation, mode, subject, access, flow); \
    }
#define FUNCTIONS_HC05(opcode, operation, mode, subject, access, flow) \
    HANDLER(opcode_##opcode) \
    { \
        if (!x09_is_68hc05(&cpu->core)) \
            JUMP_TO(x09_decline_instruction, cpu, now, pc, 0); \
        x09_run run = after_opcode(cpu, now, pc, code, opcode); \
        X09_PERFORM(&run, opcode, operation, mode, subject); \
        GO_ON(run); \
    }
#define FUNCTIONS_UNDOCUMENTED(...)
#define FUNCTIONS_ILLEGAL(...)
#define FUNCTIONS_PREFIX(...)
#define FUNCTIONS_ABSENT(...)
#define FUNCTIONS(opcode, mnemonic, operation, subject, mode, chips, access, flags, flow) \
    X09_KIND_##chips(FUNCTIONS)(opcode, x09_##operation, mode, X09_##subject, ACCESS_##access, \
                                M6X09_FLOW_##flow)

#define PREFIXED_DEFINED(opcode) [(opcode) & 0xFF] = opcode_##opcode,
#define PREFIXED_UNDOCUMENTED(opcode)
#define PREFIXED_ILLEGAL(opcode)
#define PREFIXED_ABSENT(opcode)
#define PREFIXED(opcode, mnemonic, operation, subject, mode, chips, ...) X09_KIND_##chips(PREFIXED)(opcode)
#define PREFIX_HANDLER(prefix, PAGE) \
    HANDLER(opcode_##prefix) \
    { \
        static handler_fn *const page[256] = {PAGE(PREFIXED)}; \
        handler_fn *handler = page[byte_at(code, pc + 1)]; \
        if (X09_UNLIKELY(!handler)) \
            JUMP_TO(x09_decline_instruction, cpu, now, pc, passed); \
        JUMP_TO(handler, cpu, now, pc, passed); \
    }

#define ENTRY_DEFINED(opcode) opcode_##opcode,
#define ENTRY_HC05(opcode) opcode_##opcode,
#define ENTRY_PREFIX(opcode) opcode_##opcode,
#define ENTRY_UNDOCUMENTED(opcode) x09_decline_instruction,
#define ENTRY_ILLEGAL(opcode) x09_decline_instruction,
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

#include "cpu/switch.h"
#if !SWITCHED
/* Runs instructions, from the one at PC until the deadline or one that it declines. */
static void execute(m6x09_core *core)
{
    uint64_t start;
    do {
        start = core->cycles;
        begin(cpu_of(core), start, core->reg[M6X09_REG_PC], 0, 0);
    } while (!CHAINED && core->cycles != start && core->cycles < core->deadline);
}
#endif

const mapped_engine ENGINE_NAME = {execute, begin, handlers};

#endif
