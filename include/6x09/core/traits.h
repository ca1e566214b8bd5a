/* What sets each model apart, for the core and for everything above it. Not public. */
#ifndef M6X09_CORE_TRAITS_H
#define M6X09_CORE_TRAITS_H

#include <6x09/base.h>
#include <6x09/core/compiler.h>
#include <6x09/types.h>

enum {
    X09_MODEL_COUNT = 5
};

typedef struct x09_traits {
    const char *name;
    bool is_6805;
    bool is_cmos_6805;     /* has WAIT and STOP, and takes IRQ by level at first */
    unsigned address_bits; /* at first */
    unsigned max_address_bits;
    unsigned stack_bits;       /* at first; 0 if the stack pointer is a whole register */
    unsigned stack_top;        /* of a 6805 */
    unsigned oscillator_delay; /* cycles, after STOP */
    unsigned vector_count;     /* at the top of memory */
} x09_traits;

X09_INLINE bool x09_is_model(m6x09_model model)
{
    return (unsigned)model < X09_MODEL_COUNT;
}

/* `model` must be one. */
X09_INLINE const x09_traits *x09_traits_of(m6x09_model model)
{
    /* clang-format off */
    static const x09_traits traits[X09_MODEL_COUNT] = {
        /*          6805   CMOS   address stack     delay vectors */
        {"mc6809",  false, false, 16, 16, 0, 0,     0,    8},
        {"hd6309",  false, false, 16, 16, 0, 0,     0,    8},
        {"m6805",   true,  false, 12, 13, 5, 0x7F,  0,    4},
        {"m146805", true,  true,  13, 13, 6, 0x7F,  1920, 5},
        {"m68hc05", true,  true,  16, 16, 6, 0xFF,  4064, 6},
    };
    /* clang-format on */
    return &traits[model];
}

X09_INLINE bool x09_is_6805(m6x09_model model)
{
    return x09_is_model(model) && x09_traits_of(model)->is_6805;
}

#endif
