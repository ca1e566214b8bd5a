/* The addressing modes of the 6809 and 6309, and the cycles in which an operand is read and
 * written. */
#ifndef M6X09_CORE_6809_ADDRESSING_H
#define M6X09_CORE_6809_ADDRESSING_H

#include <6x09/core/6809-interrupts.h>

enum {
    X09_INDIRECT = 0x10,
    X09_NO_ADDRESS = 0x10000 /* the postbyte has trapped */
};

/* A look at the next byte, then `idle` cycles while the chip adds. */
X09_INLINE void x09_compute(x09_run *run, unsigned idle, unsigned then)
{
    x09_look_ahead(run, 0, 1, idle ? (unsigned)X09_THEN_IDLE : then);
    x09_idle(run, idle, then);
}

/* The same, where a 6309 idles in place of the look. */
X09_INLINE void x09_compute_unseen(x09_run *run, unsigned idle, unsigned then)
{
    if (X09_HD6309)
        x09_idle(run, 1 + idle, then);
    else
        x09_compute(run, idle, then);
}

X09_INLINE uint32_t *x09_index_register(x09_run *run, unsigned postbyte)
{
    return &run->core->reg[X09_X] + (postbyte >> 5 & 3);
}

/* 6309: ,W and n16,W and ,W++ and ,--W */
X09_INLINE unsigned x09_index_by_w(x09_run *run, unsigned postbyte)
{
    unsigned w = x09_reg(run->core, X09_W);
    unsigned form = postbyte >> 5 & 3;
    if (form == 1) {
        w += x09_fetch16(run, X09_THEN_BUS);
        x09_idle(run, 1, X09_THEN_BUS);
    } else {
        x09_compute(run, form >= 2, X09_THEN_BUS);
    }
    if (form >= 2)
        x09_set_reg(run->core, X09_W, (form == 2 ? w + 2 : w - 2) & 0xFFFF);
    return form == 3 ? w - 2 : w;
}

X09_INLINE unsigned x09_index_extended(x09_run *run, unsigned then)
{
    unsigned address = x09_fetch16(run, X09_THEN_BUS);
    if (x09_emulating(run))
        x09_compute_unseen(run, 0, then);
    return address;
}

/* The forms by W, and E,R and F,R and W,R */
X09_INLINE unsigned x09_index_defined_by_6309(x09_run *run, unsigned postbyte)
{
    unsigned form = postbyte & 0x1F;
    if (form == 0x0F || form == 0x10)
        return x09_index_by_w(run, postbyte) & 0xFFFF;
    x09_compute(run, 1, X09_THEN_BUS);
    form &= 0x0F;
    unsigned offset = form == 0x0E ? x09_reg(run->core, X09_W)
                                   : x09_signed8(run->core->reg[form == 0x07 ? X09_E : X09_F]);
    return (*x09_index_register(run, postbyte) + offset) & 0xFFFF;
}

/* Of a postbyte with bit 7 set, other than that of [n16]. */
X09_INLINE bool x09_is_legal_on_6309(unsigned postbyte)
{
    return (postbyte & 0x1F) != 0x12 && (postbyte & 0x1F) != 0x1F;
}

X09_INLINE unsigned x09_index_left_over_on_6309(x09_run *run, unsigned postbyte)
{
    if (postbyte == 0x9F)
        return x09_index_extended(run, X09_THEN_BUS);
    if (x09_is_legal_on_6309(postbyte))
        return x09_index_defined_by_6309(run, postbyte);
    x09_trap_illegal(run);
    return X09_NO_ADDRESS;
}

/* But for [n16], these are undocumented. */
X09_INLINE unsigned x09_index_left_over_on_6809(x09_run *run, unsigned postbyte, unsigned then)
{
    switch (postbyte & 0x0F) {
    case 0x07:
        x09_compute(run, 1, then);
        return (*x09_index_register(run, postbyte) + x09_signed8(run->core->reg[X09_A])) & 0xFFFF;
    case 0x0A:
        run->core->reg[X09_A] &=
            x09_read_from_bus(run, run->pc, M6X09_CYCLE_OPERAND, X09_THEN_IDLE);
        x09_idle(run, 4, then);
        return run->pc | 0xFF;
    case 0x0E:
        x09_compute(run, 5, then);
        return 0xFFFF;
    default:
        return x09_index_extended(run, then);
    }
}

/* The parts that run apart find the postbyte and `then` together in run->address. */
X09_APART void x09_index_rarely(x09_run *run)
{
    unsigned postbyte = run->address & 0xFF;
    run->address = X09_HD6309 ? x09_index_left_over_on_6309(run, postbyte)
                              : x09_index_left_over_on_6809(run, postbyte, run->address >> 8);
}

X09_INLINE unsigned x09_index_apart(x09_run *run, void (*part)(x09_run *), unsigned postbyte,
                                    unsigned then)
{
    run->address = then << 8 | postbyte;
    x09_apart(run, part);
    return run->address;
}

X09_INLINE unsigned x09_index_plain(x09_run *run, const uint32_t *index, unsigned then)
{
    x09_compute(run, 0, then);
    return *index;
}

/* Steps an index register by 1, 2, -1 or -2, and gives the address to use. */
X09_INLINE unsigned x09_index_stepping(x09_run *run, uint32_t *index, int step, unsigned then)
{
    x09_compute(run, (unsigned)(step < 0 ? -step : step) + x09_emulating(run), then);
    unsigned before = *index;
    *index = (before + (unsigned)step) & 0xFFFF;
    return step < 0 ? *index : before;
}

/* A quiet engine leaves undefined postbytes to another, as it does undefined opcodes. */
X09_INLINE unsigned x09_decline(x09_run *run)
{
    run->declined = true;
    return 0;
}

/* The forms with bit 7 set, before any indirection. */
X09_INLINE unsigned x09_index_form(x09_run *run, unsigned postbyte, unsigned then)
{
    x09_nothing_accessed(run);
    uint32_t *index = x09_index_register(run, postbyte);
    unsigned emulating = x09_emulating(run);
    bool reused = X09_HD6309 && (postbyte & X09_INDIRECT);
    unsigned offset;
    switch (postbyte & 0x0F) {
    case 0x0: /* ,R+ */
        if (X09_UNLIKELY(reused))
            break;
        return x09_index_stepping(run, index, 1, then);
    case 0x1: /* ,R++ */
        return x09_index_stepping(run, index, 2, then);
    case 0x2: /* ,-R */
        if (X09_UNLIKELY(reused))
            break;
        return x09_index_stepping(run, index, -1, then);
    case 0x3: /* ,--R */
        return x09_index_stepping(run, index, -2, then);
    case 0x4: /* ,R */
        return x09_index_plain(run, index, then);
    case 0x5: /* B,R */
        x09_compute(run, 1, then);
        return (*index + x09_signed8(run->core->reg[X09_B])) & 0xFFFF;
    case 0x6: /* A,R */
        x09_compute(run, 1, then);
        return (*index + x09_signed8(run->core->reg[X09_A])) & 0xFFFF;
    case 0x8: /* n8,R */
        offset = x09_signed8(x09_fetch(run, X09_THEN_IDLE));
        x09_idle(run, 1, then);
        return (*index + offset) & 0xFFFF;
    case 0x9: /* n16,R */
        offset = x09_fetch16(run, X09_THEN_BUS);
        x09_compute_unseen(run, 1 + emulating, then);
        return (*index + offset) & 0xFFFF;
    case 0xB: /* D,R */
        x09_look_ahead(run, 0, 1, X09_THEN_BUS);
        x09_look_ahead(run, 1, 1, X09_THEN_BUS);
        x09_look_ahead(run, 2, X09_MC6809, X09_THEN_IDLE);
        x09_idle(run, X09_HD6309 + 2 * emulating, then);
        return (*index + x09_reg(run->core, X09_D)) & 0xFFFF;
    case 0xC: /* n8,PC */
        offset = x09_signed8(x09_fetch(run, X09_THEN_IDLE));
        x09_idle(run, 1, then);
        return (run->pc + offset) & 0xFFFF;
    case 0xD: /* n16,PC */
        offset = x09_fetch16(run, X09_THEN_BUS);
        x09_compute_unseen(run, 1 + 2 * emulating, then);
        return (run->pc + offset) & 0xFFFF;
    default:
        break;
    }
    if (!X09_ALWAYS_QUIET)
        return x09_index_apart(run, x09_index_rarely, postbyte, then);
    if (postbyte == 0x9F)
        return x09_index_extended(run, then);
    if (X09_HD6309 && x09_is_legal_on_6309(postbyte))
        return x09_index_defined_by_6309(run, postbyte);
    return x09_decline(run);
}

/* Any form with bit 7 set. */
X09_INLINE unsigned x09_index_by_form(x09_run *run, unsigned postbyte, unsigned then)
{
    bool indirect = postbyte & X09_INDIRECT;
    unsigned address = x09_index_form(run, postbyte, indirect ? (unsigned)X09_THEN_BUS : then);
    if (X09_LIKELY(!indirect) ||
        (X09_ALWAYS_QUIET ? run->declined : X09_HD6309 && address == X09_NO_ADDRESS))
        return address;
    if (X09_ALWAYS_QUIET && X09_UNLIKELY(!x09_bus_readable(run, address, 2))) {
        run->indirect = true;
        return address;
    }
    address = x09_read16(run, address, X09_THEN_IDLE);
    x09_idle(run, 1, then);
    return address;
}

/* The commonest forms skip the jump through a table and the test for indirection. A quiet engine
 * has one copy of the others, for all its handlers. */
X09_INLINE unsigned x09_index_fully(x09_run *run, unsigned postbyte, unsigned then)
{
    uint32_t *index = x09_index_register(run, postbyte);
    switch (postbyte & 0x1F) {
    case 0x00:
        return x09_index_stepping(run, index, 1, then);
    case 0x01:
        return x09_index_stepping(run, index, 2, then);
    case 0x04:
        return x09_index_plain(run, index, then);
    default:
        return X09_ALWAYS_QUIET ? x09_decline(run) : x09_index_by_form(run, postbyte, then);
    }
}

X09_APART void x09_index_fully_apart(x09_run *run)
{
    run->address = x09_index_fully(run, run->address & 0xFF, run->address >> 8);
}

X09_INLINE unsigned x09_indexed(x09_run *run, unsigned then)
{
    x09_nothing_accessed(run);
    unsigned postbyte = x09_fetch(run, X09_THEN_BUS);
    if (X09_ALWAYS_QUIET)
        X09_OPAQUE(run->pc);
    if (postbyte & 0x80) {
        return X09_COMPACT ? x09_index_apart(run, x09_index_fully_apart, postbyte, then)
                           : x09_index_fully(run, postbyte, then);
    }
    x09_compute(run, 1, then);
    return (*x09_index_register(run, postbyte) + (unsigned)((int8_t)(postbyte << 3) >> 3)) & 0xFFFF;
}

X09_INLINE unsigned x09_direct(x09_run *run, unsigned then)
{
    unsigned low = x09_fetch(run, then);
    return run->core->reg[X09_DP] << 8 | low;
}

/* JMP is over once it has its address, and LEA idles. Every other instruction goes on to use it. */
X09_INLINE unsigned x09_after_address(unsigned opcode)
{
    if (opcode == 0x0E || opcode == 0x6E || opcode == 0x7E)
        return X09_LAST;
    return (opcode & 0xFFFC) == 0x30 ? X09_THEN_IDLE : X09_THEN_BUS;
}

/* Some instructions leave a byte in a hidden latch of the 6309, which shows when ADDR widens DP. */
X09_INLINE unsigned x09_latch(x09_run *run, unsigned value)
{
    if (X09_HD6309)
        run->core->residue = (uint8_t)value;
    return value;
}

/* Each of these finds run->address. False if the instruction has trapped or been declined. */

X09_INLINE bool x09_address_DIRECT(x09_run *run, unsigned opcode)
{
    x09_nothing_accessed(run);
    run->address = x09_direct(run, X09_THEN_IDLE);
    x09_idle(run, x09_emulating(run), x09_after_address(opcode));
    return true;
}

X09_INLINE bool x09_address_EXTENDED(x09_run *run, unsigned opcode)
{
    x09_nothing_accessed(run);
    run->address = x09_fetch16(run, X09_THEN_IDLE);
    x09_idle(run, x09_emulating(run), x09_after_address(opcode));
    return true;
}

X09_INLINE bool x09_address_INDEXED(x09_run *run, unsigned opcode)
{
    run->address = x09_indexed(run, x09_after_address(opcode));
    if (X09_ALWAYS_QUIET)
        return !run->declined;
    return !X09_HD6309 || run->address != X09_NO_ADDRESS;
}

X09_INLINE bool x09_address_MASK_DIRECT(x09_run *run, X09_UNUSED unsigned opcode)
{
    x09_nothing_accessed(run);
    run->mask = x09_latch(run, x09_fetch(run, X09_THEN_BUS));
    run->address = x09_direct(run, X09_THEN_BUS);
    return true;
}

X09_INLINE bool x09_address_MASK_EXTENDED(x09_run *run, X09_UNUSED unsigned opcode)
{
    x09_nothing_accessed(run);
    run->mask = x09_latch(run, x09_fetch(run, X09_THEN_BUS));
    run->address = x09_fetch16(run, X09_THEN_BUS);
    return true;
}

X09_INLINE bool x09_address_MASK_INDEXED(x09_run *run, unsigned opcode)
{
    run->mask = x09_latch(run, x09_fetch(run, X09_THEN_BUS));
    return x09_address_INDEXED(run, opcode);
}

/* Operands */

X09_INLINE unsigned x09_operand8(x09_run *run, unsigned then)
{
    return run->mode == X09_IMMEDIATE8 ? x09_fetch(run, then) : x09_read(run, run->address, then);
}

X09_INLINE unsigned x09_operand16(x09_run *run, unsigned then)
{
    return run->mode == X09_IMMEDIATE16 ? x09_fetch16(run, then)
                                        : x09_read16(run, run->address, then);
}

X09_INLINE unsigned x09_load(x09_run *run)
{
    return x09_width(run->subject) == 8 ? x09_operand8(run, X09_LAST)
                                        : x09_operand16(run, X09_LAST);
}

/* For a calculation, which takes a cycle more on 16 bits. */
X09_INLINE unsigned x09_operand(x09_run *run)
{
    if (x09_width(run->subject) == 8)
        return x09_operand8(run, X09_LAST);
    unsigned value = x09_operand16(run, X09_THEN_IDLE);
    x09_idle(run, x09_emulating(run), X09_LAST);
    return value;
}

X09_INLINE void x09_store(x09_run *run, unsigned value)
{
    if (x09_width(run->subject) == 8)
        x09_write(run, run->address, value, X09_LAST);
    else
        x09_write16(run, run->address, value, X09_LAST);
}

/* The second cycle of an instruction that has no operand. */
X09_INLINE void x09_inherent(x09_run *run, unsigned then)
{
    x09_nothing_accessed(run);
    x09_look_ahead(run, 0, x09_emulating(run), then);
}

/* The first half of a change in place. */
X09_INLINE unsigned x09_take(x09_run *run)
{
    if (run->subject != X09_MEMORY) {
        x09_inherent(run, X09_LAST);
        return x09_reg(run->core, run->subject);
    }
    unsigned value = x09_read(run, run->address, X09_THEN_IDLE | M6X09_SIGNAL_BUSY);
    x09_idle(run, 1, X09_THEN_BUS | M6X09_SIGNAL_BUSY);
    return value;
}

X09_INLINE void x09_put_back(x09_run *run, unsigned value)
{
    bool masked = run->mode == X09_MASK_DIRECT || run->mode == X09_MASK_INDEXED ||
                  run->mode == X09_MASK_EXTENDED;
    if (run->subject == X09_MEMORY)
        x09_write(run, run->address, masked ? value : x09_latch(run, value), X09_LAST);
    else
        x09_set_reg(run->core, run->subject, value);
}

/* For TST, which idles where the others write. */
X09_INLINE unsigned x09_inspect(x09_run *run)
{
    if (run->subject != X09_MEMORY)
        return x09_take(run);
    unsigned value = x09_read(run, run->address, X09_THEN_IDLE);
    x09_idle(run, 1 + x09_emulating(run), X09_LAST);
    return value;
}

#endif
