/** @file
 * The CPU models and their registers, described as data.
 */
#ifndef M6X09_MODEL_H
#define M6X09_MODEL_H

#include <6x09/base.h>
#include <6x09/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/** "mc6809", "hd6309", "m6805", "m146805" or "m68hc05". NULL for any other value, so counting up
 * from 0 until NULL lists them. */
M6X09_API const char *m6x09_model_name(m6x09_model model);

/** Finds a model by its name, in either letter case. M6X09_ERROR_ARGUMENT if there is none. */
M6X09_API m6x09_status m6x09_model_find(const char *name, m6x09_model *model);

/** Lists a model's registers in the order a debugger shows them. False past the last one. The pairs
 * D, W and Q come after all the registers that are independent. */
M6X09_API bool m6x09_model_reg_at(m6x09_model model, size_t index, m6x09_reg *reg);

/** The width of a register in bits, or 0 if the model lacks it. */
M6X09_API unsigned m6x09_model_reg_bits(m6x09_model model, m6x09_reg reg);

/** Finds one of a model's registers by its name, in either letter case. M6X09_ERROR_ARGUMENT if the
 * model lacks it. */
M6X09_API m6x09_status m6x09_model_find_reg(m6x09_model model, const char *name, m6x09_reg *reg);

/** The letters of CC from bit 7 down: "EFHINZVC", or "111HINZC" on the 6805. NULL for no model. */
M6X09_API const char *m6x09_model_flag_names(m6x09_model model);

/** A register's name in lower case, such as "dp". NULL for a value that is not in the enum. */
M6X09_API const char *m6x09_reg_name(m6x09_reg reg);

/** An interrupt's name in lower case, such as "firq". NULL for a value that is not in the enum. */
M6X09_API const char *m6x09_interrupt_name(m6x09_interrupt interrupt);

/** A state's name in lower case, such as "sync". NULL for a value that is not in the enum. */
M6X09_API const char *m6x09_state_name(m6x09_state state);

#ifdef __cplusplus
}
#endif

#endif
