/** @file
 * The types shared by the library and the header-only core.
 */
#ifndef M6X09_TYPES_H
#define M6X09_TYPES_H

#include <stdint.h>

/** The CPUs. model.h gives their names and registers. */
typedef enum m6x09_model {
    M6X09_MC6809 = 0, /**< and the MC6809E, which differs only in its pins */
    M6X09_HD6309 = 1,
    M6X09_M6805 = 2,   /**< HMOS */
    M6X09_M146805 = 3, /**< CMOS */
    M6X09_M68HC05 = 4  /**< the 146805 with MUL, up to 16 address bits and its stack below 0100 */
} m6x09_model;

/** The 6809's registers are numbered as in a TFR postbyte. The 6805 has A, X, S, PC and CC. */
typedef enum m6x09_reg {
    M6X09_REG_D = 0,
    M6X09_REG_X = 1,
    M6X09_REG_Y = 2,
    M6X09_REG_U = 3,
    M6X09_REG_S = 4,
    M6X09_REG_PC = 5,
    M6X09_REG_W = 6,
    M6X09_REG_V = 7,
    M6X09_REG_A = 8,
    M6X09_REG_B = 9,
    M6X09_REG_CC = 10,
    M6X09_REG_DP = 11,
    M6X09_REG_E = 14,
    M6X09_REG_F = 15,
    M6X09_REG_Q = 16,
    M6X09_REG_MD = 17
} m6x09_reg;

/** The 6809 and 6309 have the first five. The 6805 has IRQ, RESET and TIMER, and the 68HC05 also
 * SCI and SPI, whose vectors lie below the timer's in that order. */
typedef enum m6x09_line {
    M6X09_LINE_IRQ = 0,
    M6X09_LINE_FIRQ = 1,
    M6X09_LINE_NMI = 2,
    M6X09_LINE_HALT = 3,
    M6X09_LINE_RESET = 4,
    M6X09_LINE_TIMER = 5, /**< the timer's request into the core, not the TIMER pin */
    M6X09_LINE_SCI = 6,
    M6X09_LINE_SPI = 7
} m6x09_line;

/** Why a run or a step ended. */
typedef enum m6x09_stop {
    M6X09_STOP_BUDGET = 0,    /**< the run used its cycles */
    M6X09_STOP_STEP = 1,      /**< the step is complete */
    M6X09_STOP_REQUESTED = 2, /**< the host asked to stop */
    M6X09_STOP_UNDEFINED = 3, /**< PC is at an undefined opcode, and the host chose to stop there */
    M6X09_STOP_NESTED = 4 /**< nothing ran: the call came from one of this CPU's own callbacks */
} m6x09_stop;

/** What a CPU is doing between runs. */
typedef enum m6x09_state {
    M6X09_STATE_RUNNING = 0,  /**< between two instructions */
    M6X09_STATE_DECODING = 1, /**< has fetched an undefined opcode, or a long chain of prefixes */
    M6X09_STATE_TFM = 2,      /**< before the next byte of a TFM */
    M6X09_STATE_CWAI = 3,
    M6X09_STATE_SYNC = 4,
    M6X09_STATE_HALTED = 5,
    M6X09_STATE_WAKING = 6, /**< in the last cycle of SYNC, or the oscillator's delay after STOP */
    M6X09_STATE_RESET = 7,  /**< held by the RESET line */
    M6X09_STATE_HCF = 8,    /**< reading successive addresses until reset */
    M6X09_STATE_WAIT = 9,
    M6X09_STATE_STOP = 10,
    M6X09_STATE_MID_INSTRUCTION = 11 /**< a tick has left it between two stopping points */
} m6x09_state;

/** What the CPU does in a bus cycle. */
typedef enum m6x09_cycle_kind {
    M6X09_CYCLE_NONE = 0,    /**< no bus cycle is in progress */
    M6X09_CYCLE_OPCODE = 1,  /**< fetch of an opcode or a prefix */
    M6X09_CYCLE_OPERAND = 2, /**< fetch of a later byte of the instruction */
    M6X09_CYCLE_READ = 3,
    M6X09_CYCLE_WRITE = 4,
    M6X09_CYCLE_DEAD = 5, /**< a read whose byte the CPU ignores */
    M6X09_CYCLE_VECTOR = 6
} m6x09_cycle_kind;

/** Status outputs, as bits. LIC, AVMA and BUSY are reported for M6X09_MC6809 only. */
typedef enum m6x09_signal {
    M6X09_SIGNAL_BA = 0x08,
    M6X09_SIGNAL_BS = 0x10,
    M6X09_SIGNAL_LIC = 0x20,  /**< the instruction's last cycle, or an interrupt's stacking */
    M6X09_SIGNAL_AVMA = 0x40, /**< the next cycle uses the bus: it is no idle read of FFFF */
    M6X09_SIGNAL_BUSY = 0x80  /**< the next cycle must not be split from this one */
} m6x09_signal;

/** A bus cycle, as the header-only core hands it to the host. */
typedef struct m6x09_cycle {
    uint64_t number;       /**< the cycles completed before this one */
    m6x09_cycle_kind kind; /**< never M6X09_CYCLE_NONE */
    unsigned signals;      /**< bits of m6x09_signal */
} m6x09_cycle;

/** A byte of memory, wherever it is mapped (region.h): a region's number times
 * M6X09_MAX_REGION_SIZE, plus an offset in it. Region 0 is the CPU's own addresses, so an address
 * is a location too, and stands for whatever is mapped there. */
typedef uint32_t m6x09_location;

/** Each way into a handler through a vector. */
typedef enum m6x09_interrupt {
    M6X09_INTERRUPT_NONE = 0,
    M6X09_INTERRUPT_RESET = 1,
    M6X09_INTERRUPT_NMI = 2,
    M6X09_INTERRUPT_FIRQ = 3,
    M6X09_INTERRUPT_IRQ = 4,
    M6X09_INTERRUPT_TIMER = 5,
    M6X09_INTERRUPT_SWI = 6, /**< and the 6809's undocumented 3E, 103E and 113E */
    M6X09_INTERRUPT_SWI2 = 7,
    M6X09_INTERRUPT_SWI3 = 8,
    M6X09_INTERRUPT_ILLEGAL = 9,         /**< 6309 trap */
    M6X09_INTERRUPT_DIVIDE_BY_ZERO = 10, /**< 6309 trap */
    M6X09_INTERRUPT_SCI = 11,
    M6X09_INTERRUPT_SPI = 12
} m6x09_interrupt;

/** The switches of m6x09_cpu_set_option(). Each comment starts with the default. */
typedef enum m6x09_option {
    M6X09_OPTION_DEAD_CYCLES = 0,       /**< 1: dead cycles on unmapped pages call the host */
    M6X09_OPTION_STOP_AT_UNDEFINED = 1, /**< 0: stop before an opcode that the manual lacks */
    M6X09_OPTION_ADDRESS_BITS = 2,      /**< 6805 only, from 8: HMOS 12, CMOS 13, 68HC05 16 */
    M6X09_OPTION_STACK_BITS = 3,        /**< 6805 only, 1 to 7: 5 on HMOS, else 6 */
    M6X09_OPTION_LEVEL_IRQ = 4,     /**< 6805 only, IRQ by level as well as edge: HMOS 0, else 1 */
    M6X09_OPTION_MAPPED_ENGINE = 5, /**< 1: the library may use its fast engine */

    /** 0: on the 6809 and 6309, runs translate the code that they meet often into the host's own.
     * Only the speed changes. Setting it takes all the memory that it will use. That fails with
     * M6X09_ERROR_UNSUPPORTED where the library has no translator or the system refuses executable
     * memory, and with M6X09_ERROR_MEMORY. Snapshots do not hold it. */
    M6X09_OPTION_TRANSLATE = 6,

    /** 0, but 1 in a machine or a board: a run sets M6X09_OPTION_TRANSLATE once the CPU has run
     * long enough to gain, and so allocates that once. If that fails, the interpreter carries on.
     * This goes back to 0 then, and whenever the host sets M6X09_OPTION_TRANSLATE, to 1 or to 0. */
    M6X09_OPTION_AUTO_TRANSLATE = 7
} m6x09_option;

#endif
