/* The opcode table and the operations of the model in hand, for those who make handlers of them. */
#ifndef M6X09_CORE_DECODE_H
#define M6X09_CORE_DECODE_H

#include <6x09/core/run.h>
#if X09_6805
#include <6x09/core/6805-opcodes.h>
#include <6x09/core/6805-operations.h>
#define X09_UNPREFIXED X05_OPCODES
#else
#include <6x09/core/6309-operations.h>
#include <6x09/core/6809-opcodes.h>
#include <6x09/core/6809-undocumented.h>
#define X09_UNPREFIXED X09_PAGE1
#endif

X09_INLINE void x09_decode(x09_run *run, x09_mode mode, unsigned subject)
{
    run->mode = mode;
    run->subject = subject;
    run->address = run->mask = 0;
}

/* The modes that have no address, or whose operation finds it */
#define x09_address_INHERENT(run, opcode) true
#define x09_address_IMMEDIATE8(run, opcode) true
#define x09_address_IMMEDIATE16(run, opcode) true
#define x09_address_IMMEDIATE32(run, opcode) true
#define x09_address_RELATIVE8(run, opcode) true
#define x09_address_RELATIVE16(run, opcode) true
#define x09_address_PAIR(run, opcode) true
#define x09_address_LIST(run, opcode) true
#define x09_address_BIT(run, opcode) true
#define x09_address_BLOCK(run, opcode) true

/* A store for every instruction would cost the inline engine 5%, so it uses a register. */
#define X09_HOLDS_RESIDUE (X09_MC6809 && !X09_ALWAYS_QUIET && !X09_COMPACT)

X09_INLINE void x09_store_residue(x09_run *run)
{
    if (X09_HOLDS_RESIDUE)
        run->core->residue = (uint8_t)run->residue;
}

#if X09_HOLDS_RESIDUE
#define X09_LEAVE_RESIDUE(run, opcode) ((run)->residue = x09_residue_of(opcode))
#elif X09_MC6809
#define X09_LEAVE_RESIDUE(run, opcode) ((run)->core->residue = (uint8_t)x09_residue_of(opcode))
#else
#define X09_LEAVE_RESIDUE(run, opcode) (void)0
#endif

/* All of a row's instruction that follows its opcode. */
#define X09_PERFORM(run, opcode, operation, mode, subject) \
    do {                                                   \
        x09_decode(run, X09_##mode, subject);              \
        if (x09_address_##mode(run, opcode)) {             \
            operation(run);                                \
            X09_LEAVE_RESIDUE(run, opcode);                \
        }                                                  \
    } while (0)

/* What a row is on this model, by its `chips`. X09_KIND_BOTH(NAME) gives NAME##_DEFINED, and so on:
 *
 *   DEFINED       in the manual
 *   UNDOCUMENTED  not in the manual, but the row says what it does
 *   ILLEGAL       a trap on the 6309; on a 6805, nothing is known of it
 *   PREFIX        selects another page
 *   ABSENT        the row is for another model
 *   HC05          DEFINED on the 68HC05 and ILLEGAL on the 146805, which share their engines */
#define X09_KIND_BOTH(name) name##_DEFINED
#define X09_KIND_NEITHER(name) name##_ILLEGAL
#define X09_KIND_PREFIX(name) name##_PREFIX
#if X09_HD6309
#define X09_KIND_HD6309(name) name##_DEFINED
#define X09_KIND_UNDOC(name) name##_ILLEGAL
#define X09_KIND_REUSED(name) name##_ABSENT
#else
#define X09_KIND_HD6309(name) name##_ABSENT
#define X09_KIND_UNDOC(name) name##_UNDOCUMENTED
#define X09_KIND_REUSED(name) name##_UNDOCUMENTED
#endif
#if X09_CMOS
#define X09_KIND_CMOS(name) name##_DEFINED
#define X09_KIND_HC05(name) name##_HC05
#else
#define X09_KIND_CMOS(name) name##_ILLEGAL
#define X09_KIND_HC05(name) name##_ILLEGAL
#endif

#endif
