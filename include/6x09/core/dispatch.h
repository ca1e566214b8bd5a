/* Turns the opcode tables into x09_execute(): one handler for each row, with its operation, mode
 * and subject fixed at compile time. Between two instructions it asks the engine's
 * x09_bus_may_go_on(), and if that quick test fails, x09_bus_must_return(). */
#ifndef M6X09_CORE_DISPATCH_H
#define M6X09_CORE_DISPATCH_H

#include <6x09/core/decode.h>

enum {
    X09_PREFIXES_AT_A_TIME = 256
};

X09_INLINE unsigned x09_first_byte(x09_run *run)
{
    run->core->instruction = run->pc;
    return x09_fetch_opcode(run);
}

/* Left alone, Clang works out the address of each of the core's fields once, and every handler then
 * carries those around on the stack. */
X09_INLINE void x09_start_afresh(X09_UNUSED x09_run *run)
{
#if defined(__clang__)
    X09_OPAQUE(run->core);
#endif
}

/* The opcode has been fetched and is kept, so that resuming costs no extra cycle. */
X09_INLINE bool x09_stops_at_undefined(x09_run *run, unsigned opcode)
{
    if (X09_LIKELY(!run->core->stop_at_undefined) || run->core->resumed)
        return false;
    x09_suspend(run, M6X09_STATE_DECODING, opcode);
    run->core->stop = M6X09_STOP_UNDEFINED;
    return true;
}

/* On the 6809 the first prefix picks the page and any more are skipped. They can fill the memory,
 * so a long chain has stopping points. Leaves the opcode that it reached in run->address. */
X09_APART void x09_skip_prefixes(x09_run *run)
{
    unsigned page = run->address & 0xFF00;
    for (unsigned left = X09_PREFIXES_AT_A_TIME; left && x09_is_in_chain(run->address); left--)
        run->address = page | x09_fetch_opcode(run);
}

/* clang-format off */

/* What a row becomes on this model. CASE(opcode) makes its label. */
#define X09_ROW_DEFINED(CASE, code, operation, mode, subject) \
    CASE(code) \
    X09_PERFORM(run, code, operation, mode, subject); \
    X09_NEXT
#define X09_ROW_UNDOCUMENTED(CASE, code, operation, mode, subject) \
    CASE(code) \
    x09_store_residue(run); \
    if (x09_stops_at_undefined(run, code)) \
        goto leave; \
    X09_PERFORM(run, code, operation, mode, subject); \
    X09_NEXT
#define X09_ROW_ILLEGAL(CASE, code, operation, mode, subject) \
    CASE(code) \
    opcode = code; \
    goto illegal;
#define X09_ROW_HC05(CASE, code, operation, mode, subject) \
    CASE(code) \
    opcode = code; \
    if (!x09_is_68hc05(run->core)) \
        goto illegal; \
    X09_PERFORM(run, code, operation, mode, subject); \
    X09_NEXT
#define X09_ROW_PREFIX(CASE, code, operation, mode, subject) \
    CASE(code) \
    opcode = (code) << 8 | x09_fetch_opcode(run); \
    goto prefixed;
#define X09_ROW_ABSENT(CASE, code, operation, mode, subject)

#define X09_SWITCH_CASE(opcode) case opcode:
#define X09_IN_SWITCH(opcode, mnemonic, operation, subject, mode, chips, ...) \
    X09_KIND_##chips(X09_ROW)(X09_SWITCH_CASE, opcode, x09_##operation, mode, X09_##subject)

#if X09_COMPUTED_GOTO
/* Each handler ends with its own jump to the next, which the host predicts far better. */
#define X09_NEXT \
    if (X09_UNLIKELY(run->now >= run->core->deadline)) \
        goto leave; \
    if (X09_UNLIKELY(!x09_bus_may_go_on(run))) \
        goto go_on_slowly; \
    goto *handlers[x09_first_byte(run)];
#define X09_LABEL(opcode) opcode_##opcode: x09_start_afresh(run);
#define X09_AT_LABEL(opcode, mnemonic, operation, subject, mode, chips, ...) \
    X09_KIND_##chips(X09_ROW)(X09_LABEL, opcode, x09_##operation, mode, X09_##subject)
#define X09_LABELS_OF(high) \
    &&opcode_0x##high##0, &&opcode_0x##high##1, &&opcode_0x##high##2, &&opcode_0x##high##3, \
    &&opcode_0x##high##4, &&opcode_0x##high##5, &&opcode_0x##high##6, &&opcode_0x##high##7, \
    &&opcode_0x##high##8, &&opcode_0x##high##9, &&opcode_0x##high##A, &&opcode_0x##high##B, \
    &&opcode_0x##high##C, &&opcode_0x##high##D, &&opcode_0x##high##E, &&opcode_0x##high##F
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"
#else
#define X09_NEXT goto next;
#endif

/* clang-format on */

/* Runs instructions, from the one at PC until the deadline or one that the bus cannot serve. */
X09_APART X09_ONE_JUMP_EACH void x09_execute(m6x09_core *core)
{
#if X09_COMPUTED_GOTO
    static const void *const labels[256] = {
        X09_LABELS_OF(0), X09_LABELS_OF(1), X09_LABELS_OF(2), X09_LABELS_OF(3),
        X09_LABELS_OF(4), X09_LABELS_OF(5), X09_LABELS_OF(6), X09_LABELS_OF(7),
        X09_LABELS_OF(8), X09_LABELS_OF(9), X09_LABELS_OF(A), X09_LABELS_OF(B),
        X09_LABELS_OF(C), X09_LABELS_OF(D), X09_LABELS_OF(E), X09_LABELS_OF(F)};
    /* Hidden from the compiler, the address stays in a register and is not made again each time. */
    const void *const *handlers = labels;
    X09_OPAQUE(handlers);
#endif
    x09_run state = x09_start_run(core);
    x09_run *const run = &state;
    unsigned opcode;
    core->resumed = false;

    if (core->state == M6X09_STATE_DECODING) {
        opcode = x09_resume(run);
        core->resumed = !x09_is_in_chain(opcode);
        x09_need_attention(core);
#if !X09_6805
        if (opcode > 0xFF)
            goto prefixed;
#endif
        goto unprefixed;
    }
    opcode = x09_first_byte(run);

unprefixed:
#if X09_COMPUTED_GOTO
    goto *handlers[opcode];
    X09_UNPREFIXED(X09_AT_LABEL)
#else
    switch (opcode) {
        X09_UNPREFIXED(X09_IN_SWITCH)
    default:
        goto leave;
    }
#endif

#if !X09_6805
prefixed:
    X09_LEAVE_RESIDUE(run, 0x1000); /* a prefix is as an instruction that leaves nothing */
    switch (opcode) {
        X09_PAGE2(X09_IN_SWITCH)
        X09_PAGE3(X09_IN_SWITCH)
    default:
        break;
    }
    if (x09_is_in_chain(opcode)) {
        x09_decode(run, X09_INHERENT, X09_NONE);
        run->address = opcode;
        x09_apart(run, x09_skip_prefixes);
        opcode = run->address;
        if (!x09_is_in_chain(opcode))
            goto prefixed;
        x09_suspend(run, M6X09_STATE_DECODING, opcode);
        goto leave;
    }
#endif

#if X09_MC6809
    if (x09_stops_at_undefined(run, opcode))
        goto leave;
    opcode &= 0xFF;
    goto unprefixed;
#else
illegal:
    if (x09_stops_at_undefined(run, opcode))
        goto leave;
    X09_PERFORM(run, opcode, x09_illegal, INHERENT, X09_NONE);
    X09_NEXT
#endif

#if X09_COMPUTED_GOTO
go_on_slowly:
    if (!x09_bus_must_return(run))
        goto *handlers[x09_first_byte(run)];
#else
next:
    if (run->now < core->deadline && !x09_bus_must_return(run)) {
        opcode = x09_first_byte(run);
        goto unprefixed;
    }
#endif
leave:
    x09_store_residue(run);
    x09_end_run(run);
}

#if X09_COMPUTED_GOTO
#pragma GCC diagnostic pop
#endif

#endif
