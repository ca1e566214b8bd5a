/* What sets the parts apart. docs/mcus.md says what each entry rests on. */
#ifndef M6X09_MCU_PARTS_H
#define M6X09_MCU_PARTS_H

#include <6x09/mcu.h>

enum {
    REGISTER_COUNT = 0x10,
    RAM_END = 0x80,
    HC05_REGISTER_COUNT = 0x20,
    HC05_RAM_END = 0x100,
    MAX_SPACE = 0x2000
};

/* The option bytes of the 68HC705C8A */
enum {
    C8A_OPTION = 0x1FDF,
    C8A_MOR1 = 0x1FF0,
    C8A_MOR2 = 0x1FF1
};

/* Bits beside those of m6x09_mcu_feature. */
enum {
    PUBLIC_FEATURES = 0xFFFF,
    CMOS = 1 << 16,               /* the 146805 family */
    FIXED_TIMER = 1 << 17,        /* its source and ratio are mask options */
    NO_PRESCALER_CLEAR = 1 << 18, /* TCR3 reads 0 and does nothing */
    HIDDEN_CLEAR = 1 << 19,       /* while the timer is fixed, TCR3 reads 1 and does nothing */
    SLOW_TIMER_PIN = 1 << 20,
    ZERO_GAP = 1 << 21,         /* the gap in its ROM reads 00 */
    PROGRAM_CONTROL = 1 << 22,  /* the PCR or PROG, with the VPP and BOOT pins */
    SECURE_BOOTSTRAP = 1 << 23, /* the security bit shuts the bootstrap out */
    HC05 = 1 << 24
};

typedef struct address_range {
    uint16_t first, last; /* both 0 for none */
} address_range;

typedef struct part {
    const char *name;
    unsigned address_bits;
    unsigned ram_start;
    address_range rom[2]; /* without the vectors */
    address_range factory[2];
    unsigned mor;          /* 0 unless one register stands in for the mask options */
    uint32_t two_way_pins; /* a bit for each m6x09_pin of the ports */
    uint32_t input_pins;
    unsigned features;
} part;

/* NULL if there is none. */
const part *x09_part_find(const char *name);
m6x09_mcu_region x09_part_region_at(const part *type, unsigned address);

static inline bool part_has(const part *type, unsigned feature)
{
    return type->features & feature;
}

static inline m6x09_model part_model(const part *type)
{
    return part_has(type, HC05)   ? M6X09_M68HC05
           : part_has(type, CMOS) ? M6X09_M146805
                                  : M6X09_M6805;
}

static inline unsigned part_ram_end(const part *type)
{
    return part_has(type, HC05) ? HC05_RAM_END : RAM_END;
}

static inline unsigned part_space(const part *type)
{
    return 1U << type->address_bits;
}

#endif
