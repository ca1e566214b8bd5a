/* What the instructions of both families have in common. */
#include "asm/assembler.h"

static forced_size take_forced_size(m6x09_asm *as)
{
    if (take(as, '>'))
        return FORCED_WORD;
    if (!take(as, '<'))
        return FORCED_NONE;
    return take(as, '<') ? FORCED_5_BITS : FORCED_BYTE;
}

/* The 6800's `LDA A` and `CLR B`, as one operation. NULL unless that is meant, and then the
 * accumulator has been taken. */
const operation *x09_join_accumulator(m6x09_asm *as, span name)
{
    const char *letter = as->at;
    if (name.length != 3 || !is_among(*letter, "ABab") || !ends_field(letter[1]))
        return NULL;
    const char joined[] = {name.start[0], name.start[1], name.start[2], *letter};
    const operation *found = x09_find_operation(as, (span){joined, sizeof joined});
    const char *rest = skip_blanks(letter + 1);
    if (!found || (found->directive && !found->directive->text) ||
        (as->statement.spaced && *rest == ','))
        return NULL;
    const char *text = found->directive ? found->directive->text : NULL;
    const operation *real = text ? x09_find_operation(as, span_of(text)) : found;
    bool needs_operand = real && real->form->mode != X09_INHERENT;
    if ((needs_operand && ends_statement(*rest)) || x09_is_symbol(as, (span){letter, 1}))
        return NULL;
    as->at = rest;
    return found;
}

/* `*name` is direct, as in lwasm and ASxxxx. */
static forced_size take_size_of_address(m6x09_asm *as)
{
    bool has_only_star = as->habits->arrows == ARROWS_PICK_BYTES;
    forced_size forced = has_only_star ? FORCED_NONE : take_forced_size(as);
    if (forced || *as->at != '*')
        return forced;
    char next = as->at[1];
    if (!has_only_star && !starts_name(next) && !is_digit(next) && !is_among(next, "$("))
        return FORCED_NONE;
    as->at++;
    return FORCED_BYTE;
}

/* An address or an offset. Two-pass assemblers must give a forward reference the longest form, and
 * published binaries depend on that. */
operand x09_take_address(m6x09_asm *as)
{
    operand taken = {.forced = take_size_of_address(as)};
    bool is_digit_zero = as->at[0] == '0' && as->at[1] == ',';
    taken.value = x09_expression(as);
    bool shortest = has_flag(as, SHORTEST) && !as->run.gave_up_shortening;
    taken.may_shorten = !taken.forced && (!taken.value.forward || shortest) &&
                        !(taken.value.is_address && as->habits->labels_are_long_offsets);
    taken.is_omissible = taken.may_shorten && !taken.value.number &&
                         has_flag(as, is_digit_zero ? DROP_ZERO_DIGIT : DROP_ZERO_SYMBOL);
    return taken;
}

static const char *describe_mode(x09_mode mode)
{
    switch (mode) {
    case X09_DIRECT:
        return "direct";
    case X09_EXTENDED:
        return "extended";
    case X09_INDEXED16:
        return "16-bit indexed";
    case X09_INDEXED:
    case X09_INDEXED0:
    case X09_INDEXED8:
        return "indexed";
    default:
        return "immediate";
    }
}

/* `variant` is added to the opcode, for rows that differ only in their subject. */
void x09_emit_opcode(m6x09_asm *as, const form *first, x09_mode mode, unsigned variant)
{
    const form *row = x09_find_form(as, first, mode);
    if (!row) {
        x09_error(as, "%s has no %s mode", first->name, describe_mode(mode));
        row = first;
    }
    as->statement.has_opcode = true;
    x09_emit(as, row->opcode + variant, row->opcode > 0xFF ? 2 : 1);
}

/* From the end of the instruction, which these bytes are. Addresses wrap. */
void x09_emit_distance(m6x09_asm *as, value target, unsigned size)
{
    uint32_t distance = ((uint32_t)target.number - as->pass.pc - size) & 0xFFFF;
    long signed_distance = (long)(distance ^ 0x8000) - 0x8000;
    if (x09_check_range(as, target, INT16_MIN, UINT16_MAX, "address") && size == 1 &&
        (signed_distance < INT8_MIN || signed_distance > INT8_MAX))
        x09_error(as, "the target is out of range: %ld bytes away (-128 to 127)", signed_distance);
    x09_emit(as, distance, size);
}

/* A lone `<` or `>` is the last or the next branch point. Before a target they change nothing. In
 * AS, `--` is the last `-` but one, and so on. */
value x09_take_target(m6x09_asm *as)
{
    forced_size arrow = take_forced_size(as);
    if (arrow && ends_field(*as->at))
        return x09_look_up_repeated(as, span_of("!"), arrow == FORCED_WORD ? 1 : -1);
    span signs = {as->at, strspn(as->at, *as->at == '-' ? "-" : "+")};
    if (!as->habits->has_sign_labels || !signs.length || signs.length > 3 ||
        !ends_field(as->at[signs.length]))
        return x09_expression(as);
    as->at += signs.length;
    return x09_look_up_repeated(as, span_first(signs, 1),
                                (int)signs.length * (*signs.start == '+' ? 1 : -1));
}

void x09_emit_branch_offset(m6x09_asm *as, unsigned size)
{
    x09_emit_distance(as, x09_take_target(as), size);
}

/* After the `#`. */
void x09_emit_immediate(m6x09_asm *as, unsigned size)
{
    x09_skip_gap(as);
    x09_emit_value(as, x09_expression(as), size);
}
