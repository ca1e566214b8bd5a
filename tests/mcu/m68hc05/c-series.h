/* The 68HC05 C parts under test. Comments such as "8.4.2" name a section of Motorola's
 * MC68HC705C8A data sheet, revision 2. */
#ifndef TESTS_MCU_M68HC05_C_SERIES_H
#define TESTS_MCU_M68HC05_C_SERIES_H

#include "../rig.h"

enum {
    SPCR = 0x0A,
    SPSR,
    SPDR,
    BAUD,
    SCCR1,
    SCCR2,
    SCSR,
    SCDR,
    TIMCR,
    TIMSR,
    ICRH,
    ICRL,
    OCRH,
    OCRL,
    TRH,
    TRL,
    ATRH,
    ATRL,
    PROG,
    COPRST,
    COPCR,
    OPTION = 0x1FDF,
    MOR1 = 0x1FF0,
    MOR2 = 0x1FF1
};

enum {
    C_PARTS = 3,
    RESET_CYCLES = 5, /* so a new part's clock starts in this cycle */
    STARTUP_DELAY = 4064
};

#define EXPECT ck_assert_uint_eq

/* The C4, the C8 or the 705C8A. */
void use_c_part(int index);
void use_c8a(void);

/* The same as a case whose tests each start with a new C8A. */
TCase *new_c8a_case(const char *name);

/* An access by the CPU, which a read's side effects need. A read is the last of 3 cycles, and a
 * write the last of 5. */
uint8_t cpu_read(unsigned address);
void cpu_write(unsigned address, uint8_t value);

/* Lets time pass until the clock of a part that was reset once has run so many cycles. */
void pass_until(uint64_t clock);

unsigned peek_word(unsigned address);
bool requests(m6x09_line line);
m6x09_level level(m6x09_pin pin);

/* Executes STOP, and stays in it for a while. */
void enter_stop(void);

/* Ends STOP with a pulse on IRQ, and returns the cycle in which the clock runs again. */
uint64_t wake_by_irq(void);

/* The cycle of the listener's nth report of this level on a pin, from 0. It must have been made. */
uint64_t cycle_of_change(m6x09_pin pin, m6x09_level to, size_t nth);
size_t count_of_changes(m6x09_pin pin, m6x09_level to);

#endif
