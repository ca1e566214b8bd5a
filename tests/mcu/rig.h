/* The part under test. Comments such as "4.9.3" name the section of Motorola's M6805 family user's
 * manual (1983) that a test takes its expectations from. */
#ifndef TESTS_MCU_RIG_H
#define TESTS_MCU_RIG_H

#include "support/support.h"

#include <6x09/mcu.h>

#define ck_assert_ok(call) ck_assert_int_eq(call, M6X09_OK)

enum {
    PORTA = 0x00,
    PORTB = 0x01,
    PORTC = 0x02,
    PORTD = 0x03,
    DDRA = 0x04,
    DDRB = 0x05,
    DDRC = 0x06,
    DDRD = 0x07,
    TDR = 0x08,
    TCR = 0x09,
    MISC = 0x0A,
    PLLLOW = 0x0A,
    PLLHIGH = 0x0B,
    PCR = 0x0B,
    ACR = 0x0E,
    ARR = 0x0F,

    PART_COUNT = 21, /* of the HMOS and CMOS parts, which come before the 68HC05s */
    ALL_PART_COUNT = 24
};

typedef struct change {
    m6x09_pin pin;
    m6x09_level level;
    uint64_t cycle;
} change;

extern m6x09_mcu *mcu;
extern m6x09_cpu *cpu;

/* What the listener has been told since the part was made; only the first are kept. */
extern change changes[4096];
extern size_t change_count;

/* A case that frees the last part after each test. */
TCase *new_case(const char *name);

/* Makes a new part, which idles in a loop at 80, or on a 68HC05 at 100. */
void use_part(const char *name);

/* The same with a MOR, if the part has one. */
void use_part_with_mor(const char *name, uint8_t mor);

/* Assembles and loads, then resets. The source starts where reset leads. It may use the names of
 * the part's registers, TOP, MOR and FACTORY, and define the handlers onirq, ontimer, and onwait or
 * onsci and onspi. */
void use_program(const char *source);

/* The same without the reset. */
void load_source_text(const char *source);

/* Assembles and loads a file of the source tree, with those names if `with_names`. */
void load_source_file(const char *relative, bool with_names);

uint64_t now(void);
bool is_cmos(void);
uint16_t top_address(void);
uint16_t mor_address(void); /* 0 without EPROM */

unsigned bytes_of(m6x09_mcu_region region);

uint8_t peek(unsigned address);
void poke(unsigned address, unsigned value);
void set_option(m6x09_mcu_option option, uint32_t value);
void set_pin(m6x09_pin pin, m6x09_level level);
void pulse_low(m6x09_pin pin);

void run(uint64_t cycles);

/* Lets exactly so many cycles go by, with the CPU off the bus. */
void pass(uint32_t cycles);

/* Uses the part's one alarm. */
void set_pin_at(m6x09_pin pin, m6x09_level level, uint64_t cycle);

void assert_change(size_t index, m6x09_pin pin, m6x09_level level, uint64_t cycle);

TCase *adc_case(void);
TCase *applications_case(void);
TCase *bus_case(void);
TCase *console_case(void);
TCase *eprom_case(void);
TCase *interrupts_case(void);
TCase *load_case(void);
TCase *m68hc05_parts_case(void);
TCase *m68hc05_resets_case(void);
TCase *m68hc05_sci_case(void);
TCase *m68hc05_spi_case(void);
TCase *m68hc05_timer_case(void);
TCase *parts_case(void);
TCase *pll_case(void);
TCase *ports_case(void);
TCase *snapshots_case(void);
TCase *timer_case(void);
TCase *timer_model_case(void);

#endif
