/* The state of a whole part, and what the files of this folder ask of one another. */
#ifndef M6X09_MCU_CHIP_H
#define M6X09_MCU_CHIP_H

#include "devices/scheduler.h"
#include "mcu/console.h"
#include "mcu/m6805/adc.h"
#include "mcu/m6805/pll.h"
#include "mcu/m6805/timer.h"
#include "mcu/m68hc05/state.h"
#include "mcu/parts.h"

enum {
    OPTION_COUNT = M6X09_MCU_OPTION_BUS_ECHO + 1,
    PIN_COUNT = M6X09_PIN_TCMP + 1,
    PORT_COUNT = 4,
    CC_I = 0x08,
    MISC_REQUEST = 0x80,
    MISC_MASK = 0x40,
    PCR_NO_PULSE = 0x02,
    PCR_NO_LATCH = 0x01,
    CMOS_RESET_CYCLES = 5
};

/* What one side drives, a bit for each m6x09_pin. */
typedef struct drive {
    uint64_t low, high;
} drive;

typedef struct programmer {
    uint8_t control; /* bits 1 and 0 of the PCR */
    uint8_t data;
    uint16_t address; /* 0 while the latch is empty */
} programmer;

typedef struct external_bus {
    m6x09_read_fn *read;
    m6x09_write_fn *write;
    m6x09_peek_fn *peek;
    m6x09_poke_fn *poke;
    void *user;
} external_bus;

/* What differs between the HMOS and CMOS parts on one hand, and the 68HC05s on the other: their
 * registers, and the peripherals behind those. */
typedef struct family {
    unsigned oscillator_delay; /* cycles, after power-on or STOP; HMOS has neither */
    uint64_t watched_pins;     /* those for whose changes follow_pins is called */

    void (*wire_up)(m6x09_mcu *mcu);
    void (*remap)(m6x09_mcu *mcu);

    void (*advance)(m6x09_mcu *mcu);          /* to `now`, which may be that of an event */
    void (*bring_up_to_date)(m6x09_mcu *mcu); /* also what would wait to be touched */
    uint64_t (*plan)(m6x09_mcu *mcu);         /* drives the CPU's lines, and gives the next event */
    bool (*is_active)(const m6x09_mcu *mcu);  /* as m6x09_mcu_active() */

    void (*follow_pins)(m6x09_mcu *mcu, uint64_t changed);
    void (*adopt_pins)(m6x09_mcu *mcu); /* levels that are no change */
    uint64_t (*interrupting_pins)(const m6x09_mcu *mcu);

    void (*power_up)(m6x09_mcu *mcu);              /* a reset follows */
    void (*reset)(m6x09_mcu *mcu, uint64_t start); /* the first cycle of the CPU's sequence */
    void (*follow_stop)(m6x09_mcu *mcu);           /* `stopped` has changed */
    void (*archive)(m6x09_mcu *mcu, m6x09_archive *archive);
} family;

extern const family x09_m6805_family, x09_m68hc05_family;

struct m6x09_mcu {
    const part *type;
    const family *family;
    m6x09_cpu *cpu;
    uint32_t options[OPTION_COUNT];

    uint64_t now; /* every event up to this cycle has happened */
    m6x09_scheduler scheduler;
    m6x09_timer next_event, alarm;
    bool busy;              /* in an event or a listener, so time stands still */
    bool stopped;           /* the CPU was last seen in STOP */
    uint64_t clock_returns; /* the end of the oscillator's delay after STOP */

    uint32_t latches, directions; /* of the four ports */
    drive host, terminal, peripheral_outputs;
    drive reported;  /* to the listener */
    uint64_t levels; /* as the inputs read them */
    m6x09_pin_fn *listener;
    void *listener_user;

    console console;
    programmer programmer;

    /* HMOS and CMOS */
    timer timer;
    uint8_t misc;
    adc adc;
    pll pll;
    external_bus bus;

    m68hc05_state hc05;

    uint8_t memory[MAX_SPACE]; /* with the gaps filled, so that every page can be mapped */
};

static inline bool has(const m6x09_mcu *mcu, unsigned feature)
{
    return part_has(mcu->type, feature);
}

static inline uint64_t pin_bit(m6x09_pin pin)
{
    return (uint64_t)1 << pin;
}

/* They start at PD0, and their voltages are the converter's even where there is none. */
static inline unsigned analog_pin_count(const m6x09_mcu *mcu)
{
    return has(mcu, M6X09_MCU_COMPARATORS) ? MAX_ANALOG_PINS
           : has(mcu, M6X09_MCU_ADC)       ? ADC_PINS
                                           : 0;
}

static inline bool is_high(const m6x09_mcu *mcu, m6x09_pin pin)
{
    return mcu->levels & pin_bit(pin);
}

static inline void set_level_in(drive *side, m6x09_pin pin, m6x09_level level)
{
    side->low = (side->low & ~pin_bit(pin)) | (level == M6X09_LOW ? pin_bit(pin) : 0);
    side->high = (side->high & ~pin_bit(pin)) | (level == M6X09_HIGH ? pin_bit(pin) : 0);
}

static inline bool takes_interrupts(const m6x09_mcu *mcu)
{
    return !(m6x09_cpu_get_reg(mcu->cpu, M6X09_REG_CC) & CC_I);
}

static inline bool port_has_rx(const m6x09_mcu *mcu, unsigned address)
{
    return address < PORT_COUNT && mcu->console.rx >> 8 * address & 0xFF;
}

/* The cycle that a callback was given, and otherwise the CPU's. */
static inline uint64_t present_cycle(const m6x09_mcu *mcu)
{
    return mcu->busy ? mcu->now : m6x09_cpu_cycles(mcu->cpu);
}

/* schedule.c. Whatever changes the part first catches up, and afterwards plans. */
void x09_mcu_start_time(m6x09_mcu *mcu);
void x09_mcu_catch_up(m6x09_mcu *mcu);
void x09_mcu_bring_up_to_date(m6x09_mcu *mcu); /* also what would wait to be touched */
void x09_mcu_plan(m6x09_mcu *mcu);
void x09_mcu_drive_line(m6x09_mcu *mcu, m6x09_line line, bool asserted);

/* reset.c */
void x09_mcu_power_up(m6x09_mcu *mcu, uint64_t start); /* the cycle of the reset sequence */
void x09_mcu_follow_reset_pin(m6x09_mcu *mcu);
void x09_mcu_follow_stop(m6x09_mcu *mcu);

/* pins.c. Settling passes on what has changed, inwards and to the listener; adopting does not. */
void x09_mcu_settle_pins(m6x09_mcu *mcu);
void x09_mcu_adopt_pins(m6x09_mcu *mcu);
void x09_mcu_write_port(m6x09_mcu *mcu, unsigned address, uint8_t value); /* or its DDR */

/* options.c */
void x09_mcu_default_options(m6x09_mcu *mcu);
void x09_mcu_apply_options(m6x09_mcu *mcu);
void x09_mcu_read_mor(m6x09_mcu *mcu);
void x09_mcu_archive_options(void *user, m6x09_archive *archive);

/* state.c. A cycle to come is kept as a delay below `never`, which stands for M6X09_NEVER. */
void x09_mcu_archive_date(m6x09_mcu *mcu, m6x09_archive *archive, const char *name, uint64_t *cycle,
                          uint64_t never);

/* eprom.c. The CPU's accesses to ROM come here while it is latching. */
bool x09_eprom_is_latching(const m6x09_mcu *mcu);
uint8_t x09_eprom_read(const m6x09_mcu *mcu, unsigned address);
void x09_eprom_write(m6x09_mcu *mcu, unsigned address, uint8_t value);
uint8_t x09_eprom_read_control(const m6x09_mcu *mcu);
void x09_eprom_write_control(m6x09_mcu *mcu, uint8_t value);

/* mcu.c */
void x09_mcu_fill_gaps(m6x09_mcu *mcu);

/* m68hc05/family.c. True if a character that started now would reach SCDR. */
bool x09_m68hc05_can_receive(const m6x09_mcu *mcu);

#endif
