#include "disasm/opcodes.h"
#include "disasm/instruction.h"
#include <6x09/core/6805-opcodes.h>
#include <6x09/core/6809-opcodes.h>

/* A subject that is a register adds an argument, which takes the place of the default. */
#define SUBJECT_A , M6X09_REG_A
#define SUBJECT_B , M6X09_REG_B
#define SUBJECT_D , M6X09_REG_D
#define SUBJECT_E , M6X09_REG_E
#define SUBJECT_F , M6X09_REG_F
#define SUBJECT_W , M6X09_REG_W
#define SUBJECT_X , M6X09_REG_X
#define SUBJECT_Y , M6X09_REG_Y
#define SUBJECT_U , M6X09_REG_U
#define SUBJECT_S , M6X09_REG_S
#define SECOND_OF(first, second, ...) second
/* MSVC's traditional preprocessor sees the added comma only on a second scan. */
#define RESCANNED(text) text
#define REGISTER_OR_NONE(...) RESCANNED(SECOND_OF(__VA_ARGS__, NO_REGISTER, 0))

#define OPCODE_ROW(opcode, mnemonic, operation, subject, mode, chips, access, flags, flow) \
    [CHIPS_##chips == CHIPS_HD6309][OPCODE_SLOT(opcode)] = {                               \
        #mnemonic,        REGISTER_OR_NONE(SUBJECT_##subject),                             \
        X09_##mode,       CHIPS_##chips,                                                   \
        ACCESS_##access,  FLAGS_##flags,                                                   \
        M6X09_FLOW_##flow},

/* The second half holds what the 6309 adds. */
static const x09_opcode rows_6809[2][OPCODE_SLOTS] = {X09_PAGE1(OPCODE_ROW) X09_PAGE2(OPCODE_ROW)
                                                          X09_PAGE3(OPCODE_ROW)};
static const x09_opcode rows_6805[1][0x100] = {X05_OPCODES(OPCODE_ROW)};

const x09_opcode *x09_find_opcode(m6x09_model model, unsigned opcode)
{
    const x09_opcode *found =
        x09_is_6805(model) ? &rows_6805[0][opcode] : &rows_6809[0][OPCODE_SLOT(opcode)];
    switch (model) {
    case M6X09_MC6809:
        return found->chips != CHIPS_NEITHER ? found : &rows_6809[0][opcode & 0xFF];
    case M6X09_HD6309:
        if (found->chips != CHIPS_BOTH)
            found = &rows_6809[1][OPCODE_SLOT(opcode)];
        break;
    default:
        if ((found->chips == CHIPS_CMOS && !x09_traits_of(model)->is_cmos_6805) ||
            (found->chips == CHIPS_HC05 && model != M6X09_M68HC05))
            return NULL;
    }
    return found->chips == CHIPS_NEITHER ? NULL : found;
}
