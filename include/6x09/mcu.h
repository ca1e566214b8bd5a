/** @file
 * The microcontrollers of the 6805 family: a CPU with its memory, pins and peripherals. Link with
 * lib6x09-boards.
 *
 *     m6x09_mcu *mcu = m6x09_mcu_new("mc68705p3", NULL);
 *     m6x09_mcu_load(mcu, image, NULL);
 *     m6x09_mcu_set_listener(mcu, on_output, user);
 *     m6x09_mcu_reset(mcu);
 *     m6x09_cpu_run(m6x09_mcu_cpu(mcu), 20000);
 *
 * Running or stepping the CPU drives the whole part. A callback may set and get pins, voltages, the
 * frequency and the alarm, peek and poke, and stop the run; what it changes is dated to the cycle
 * that it was given.
 */
#ifndef M6X09_MCU_H
#define M6X09_MCU_H

#include <6x09/cpu.h>
#include <6x09/image.h>
#include <6x09/scheduler.h>
#include <6x09/snapshot.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A microcontroller. */
typedef struct m6x09_mcu m6x09_mcu;

/** What a part has besides ports and a timer, as bits. */
typedef enum m6x09_mcu_feature {
    M6X09_MCU_EPROM = 0x01,
    M6X09_MCU_INT2 = 0x02,
    M6X09_MCU_ADC = 0x04,
    M6X09_MCU_PLL = 0x08,
    M6X09_MCU_EXTERNAL_BUS = 0x10,
    M6X09_MCU_STANDBY_RAM = 0x20,
    M6X09_MCU_COMPARATORS = 0x40,
    M6X09_MCU_SCI = 0x80,
    M6X09_MCU_SPI = 0x100,
    M6X09_MCU_COP = 0x200 /**< watchdogs */
} m6x09_mcu_feature;

/** A part's name, such as "mc68705p3". NULL past the last one. */
M6X09_API const char *m6x09_mcu_name_at(size_t index);

/** Makes a part by its name, in either letter case. Its ROM is blank; reset it before it runs. */
M6X09_API m6x09_mcu *m6x09_mcu_new(const char *name, m6x09_error *error);

/** Frees a part and its CPU. */
M6X09_API void m6x09_mcu_free(m6x09_mcu *mcu);

/** The part's name, in lower case. */
M6X09_API const char *m6x09_mcu_name(const m6x09_mcu *mcu);

/** What the part has, as bits of m6x09_mcu_feature. */
M6X09_API unsigned m6x09_mcu_features(const m6x09_mcu *mcu);

/** The part's CPU, to run, step, inspect and hook. The part owns it, and its bus, map, inspector,
 * alarm and lines. */
M6X09_API m6x09_cpu *m6x09_mcu_cpu(const m6x09_mcu *mcu);

/** A pulse on RESET, with the CPU's reset sequence. Unlike m6x09_cpu_reset(), it resets the
 * peripherals too. */
M6X09_API void m6x09_mcu_reset(m6x09_mcu *mcu);

/** Takes power away and gives it back: RAM is cleared, except standby RAM, and the part goes
 * through its power-on reset. */
M6X09_API void m6x09_mcu_cycle_power(m6x09_mcu *mcu);

/** @name Options
 *
 * These are the choices made in the chip's mask, and in the circuit around it. */

/** The options of a part. Each comment gives the default. */
typedef enum m6x09_mcu_option {
    M6X09_MCU_OPTION_CLOCK = 0,   /**< the oscillator in Hz: 4000000, on the E2 5000000 */
    M6X09_MCU_OPTION_DIVIDER = 1, /**< periods a cycle: 4, or 2 on a 68HC05; F2 and G2 can choose */
    M6X09_MCU_OPTION_RC = 2,      /**< 0: an RC oscillator, not a crystal; only recorded */
    M6X09_MCU_OPTION_TIMER_PIN = 3,     /**< 0: a fixed timer counts the pin, not gated cycles */
    M6X09_MCU_OPTION_PRESCALER = 4,     /**< 1: a fixed timer's ratio, a power of two to 128 */
    M6X09_MCU_OPTION_LEVEL_IRQ = 5,     /**< 0: on the F2, G2, C4 and C8, IRQ by level too */
    M6X09_MCU_OPTION_STANDBY_BYTES = 6, /**< 64: the P4's standby RAM, from 10 up; 0 to 112 */
    /** 1024: cycles a reference period, a power of two from 2. */
    M6X09_MCU_OPTION_PLL_REFERENCE = 7,
    M6X09_MCU_OPTION_BUS_ECHO = 8 /**< 1: the E2's bus callbacks also see on-chip accesses */
} m6x09_mcu_option;

/** A lower-case name, such as "timer-pin". NULL for a value that is not in the enum. */
M6X09_API const char *m6x09_mcu_option_name(m6x09_mcu_option option);

/** Sets an option, which is in force at once. M6X09_ERROR_UNSUPPORTED if the part has no such
 * choice, or makes it in its mask option register (MOR), which is read at each reset.
 * M6X09_ERROR_RANGE for a bad value. */
M6X09_API m6x09_status m6x09_mcu_set_option(m6x09_mcu *mcu, m6x09_mcu_option option, uint32_t value,
                                            m6x09_error *error);

/** The value in force, whether it is chosen, wired or from the MOR. 0 if it does not apply. */
M6X09_API uint32_t m6x09_mcu_get_option(const m6x09_mcu *mcu, m6x09_mcu_option option);

/** @name Memory
 *
 * m6x09_cpu_peek() and m6x09_cpu_poke() reach all of a part's memory, and its registers. */

/** What a part has at an address. These are not the regions of region.h. */
typedef enum m6x09_mcu_region {
    M6X09_MCU_REGION_NONE = 0, /**< reads FF, or 00 on some parts */
    M6X09_MCU_REGION_REGISTERS = 1,
    M6X09_MCU_REGION_RAM = 2,
    M6X09_MCU_REGION_ROM = 3,     /**< the user's ROM or EPROM, with the MOR and the vectors */
    M6X09_MCU_REGION_FACTORY = 4, /**< self-check or bootstrap ROM, blank until it is loaded */
    M6X09_MCU_REGION_EXTERNAL = 5
} m6x09_mcu_region;

/** What the part has at an address. */
M6X09_API m6x09_mcu_region m6x09_mcu_region_at(const m6x09_mcu *mcu, uint16_t address);

/** Puts an image into ROM, or into the E2's external memory. It also takes a dump of the whole
 * chip, a whole factory ROM, padding that fills a gap, and copies beyond the address width. Any
 * other byte is M6X09_ERROR_RANGE, with its address and the valid ranges in the message. */
M6X09_API m6x09_status m6x09_mcu_load(m6x09_mcu *mcu, const m6x09_image *image, m6x09_error *error);

/** Clears the EPROM to 00, as ultraviolet light does. M6X09_ERROR_UNSUPPORTED without one. */
M6X09_API m6x09_status m6x09_mcu_erase(m6x09_mcu *mcu);

/** Connects the E2's external bus, in place of the RAM that fills it at first; two NULLs bring that
 * back. After this call the host may m6x09_cpu_map() pages from 0080 up. `peek` and `poke`, which
 * may be NULL, are as for m6x09_cpu_set_inspector(). M6X09_ERROR_UNSUPPORTED on other parts. */
M6X09_API m6x09_status m6x09_mcu_set_bus(m6x09_mcu *mcu, m6x09_read_fn *read, m6x09_write_fn *write,
                                         m6x09_peek_fn *peek, m6x09_poke_fn *poke, void *user);

/** @name Pins */

/** The pins of all the parts. Bit n of a port is its first pin plus n. */
typedef enum m6x09_pin {
    M6X09_PIN_PA0 = 0,
    M6X09_PIN_PB0 = 8,
    M6X09_PIN_PC0 = 16,
    M6X09_PIN_PD0 = 24,
    M6X09_PIN_AN0 = 24,  /**< AN0 to AN3 are PD0 to PD3 */
    M6X09_PIN_VRL = 28,  /**< PD4 */
    M6X09_PIN_VRH = 29,  /**< PD5 */
    M6X09_PIN_INT2 = 30, /**< PD6 */
    M6X09_PIN_RDI = 24,  /**< the SCI is on PD0 and PD1 */
    M6X09_PIN_TDO = 25,
    M6X09_PIN_MISO = 26, /**< the SPI is on PD2 to PD5 */
    M6X09_PIN_MOSI = 27,
    M6X09_PIN_SCK = 28,
    M6X09_PIN_SS = 29,
    M6X09_PIN_IRQ = 32,   /**< INT on HMOS; active low, as INT2 and RESET are */
    M6X09_PIN_TIMER = 33, /**< on the T2 it is PC0, and that is its only name */
    M6X09_PIN_RESET = 34,
    M6X09_PIN_VPP = 35,   /**< of the 68705s and the C8A: high is the programming voltage */
    M6X09_PIN_BOOT = 36,  /**< of the same: high is the high voltage on TIMER, or the C8A's IRQ */
    M6X09_PIN_PHASE = 37, /**< the output of the T2's phase comparator */
    M6X09_PIN_TCAP = 38,  /**< a 68HC05 has this input and this output in place of TIMER */
    M6X09_PIN_TCMP = 39
} m6x09_pin;

/** The level on a pin. */
typedef enum m6x09_level {
    M6X09_LOW = 0,
    M6X09_HIGH = 1,
    M6X09_FLOATING = 2 /**< undriven; such an input reads 1, but VPP and BOOT are off */
} m6x09_level;

/** A lower-case name, such as "pb3". NULL past the last pin. */
M6X09_API const char *m6x09_pin_name(m6x09_pin pin);

/** True if the part has a pin. */
M6X09_API bool m6x09_mcu_has_pin(const m6x09_mcu *mcu, m6x09_pin pin);

/** Finds one of a part's pins by its name in either letter case, or by "int", "int2", "an0" to
 * "an3", "vrl", "vrh", "rdi", "tdo", "miso", "mosi", "sck" or "ss". */
M6X09_API m6x09_status m6x09_mcu_find_pin(const m6x09_mcu *mcu, const char *name, m6x09_pin *pin);

/** Drives a pin from outside, or lets it go. While the part drives the same pin, the part wins.
 * M6X09_ERROR_ARGUMENT if it has no such input. */
M6X09_API m6x09_status m6x09_mcu_set_pin(m6x09_mcu *mcu, m6x09_pin pin, m6x09_level level);

/** The level on a pin, whoever drives it. */
M6X09_API m6x09_level m6x09_mcu_get_pin(m6x09_mcu *mcu, m6x09_pin pin);

/** Drives all the pins of a port, 0 to 3 for A to D. M6X09_ERROR_ARGUMENT if the part lacks it. */
M6X09_API m6x09_status m6x09_mcu_set_port(m6x09_mcu *mcu, unsigned port, uint8_t levels);

/** The levels on the pins of a port, whoever drives them. Floating and missing pins read 1. */
M6X09_API uint8_t m6x09_mcu_get_port(m6x09_mcu *mcu, unsigned port);

/** Drives PD0 to PD5 of a part with an A/D converter, or PD0 to PD7 of one with comparators, at
 * -100 to 100 V. VRH starts at 5 V and the rest at 0 V. The port reads 1 from 2 V up;
 * m6x09_mcu_set_pin() gives 0 V for low, else 5 V. */
M6X09_API m6x09_status m6x09_mcu_set_voltage(m6x09_mcu *mcu, m6x09_pin pin, double volts);

/** The signal at the PLL's input, 0 at first. M6X09_ERROR_UNSUPPORTED without a PLL. */
M6X09_API m6x09_status m6x09_mcu_set_frequency(m6x09_mcu *mcu, uint32_t hertz);

/** Told, in order of time, each change in what the part, or its console, drives on a pin. Pins that
 * change in one cycle have all changed before the first call. */
typedef void m6x09_pin_fn(void *user, m6x09_pin pin, m6x09_level level, uint64_t cycle);

/** Sets the one function that is told of changes on the pins, or with NULL removes it. */
M6X09_API void m6x09_mcu_set_listener(m6x09_mcu *mcu, m6x09_pin_fn *listener, void *user);

/** Called when the alarm rings; see m6x09_mcu_set_alarm(). */
typedef void m6x09_mcu_alarm_fn(void *user, uint64_t cycle);

/** Calls `alarm` once, with the peripherals at exactly `cycle`, even if that is inside an
 * instruction. So inputs can be timed to the cycle however the CPU is run. A cycle that has passed
 * rings as soon as possible; one set from a callback, at least a cycle later. There is one alarm;
 * NULL clears it. */
M6X09_API void m6x09_mcu_set_alarm(m6x09_mcu *mcu, uint64_t cycle, m6x09_mcu_alarm_fn *alarm,
                                   void *user);

/** The part's event queue, for the host's own timers. Each rings as the alarm does. Free them
 * before the part. */
M6X09_API m6x09_scheduler *m6x09_mcu_scheduler(m6x09_mcu *mcu);

/** @name The console
 *
 * A terminal on the part's SCI, at whatever rate the program sets, or on two pins. These
 * work as a board's functions of the same names do. */

enum {
    M6X09_NO_PIN = -1,              /**< for a console that only sends, or only receives */
    M6X09_MCU_MAX_PENDING = 1 << 24 /**< the bytes and pauses that can be queued */
};

/** Joins the console to two pins, for firmware that times its own bits; an SCI then is the console
 * no more. The part sends on `tx` and receives on `rx`, each an m6x09_pin or M6X09_NO_PIN. A frame
 * has 8 data bits and no parity, and idles high. M6X09_ERROR_ARGUMENT for a pin that a program
 * cannot drive or read; M6X09_ERROR_RANGE if a bit would last less than 4 cycles. */
M6X09_API m6x09_status m6x09_mcu_connect_uart(m6x09_mcu *mcu, int tx, int rx, uint32_t baud,
                                              m6x09_error *error);

/** True if the part has an SCI, or its console has been joined to pins. */
M6X09_API bool m6x09_mcu_has_console(const m6x09_mcu *mcu);

/** Queues bytes for the console. Each goes when the program is ready for it, so none is lost.
 * M6X09_ERROR_UNSUPPORTED without a console, or if that has no `rx` pin. */
M6X09_API m6x09_status m6x09_mcu_send(m6x09_mcu *mcu, const void *bytes, size_t size,
                                      m6x09_error *error);

/** Queues a wait of up to an hour, among the bytes. M6X09_ERROR_UNSUPPORTED without a console. */
M6X09_API m6x09_status m6x09_mcu_pause(m6x09_mcu *mcu, uint32_t milliseconds, m6x09_error *error);

/** Lets the bytes now queued go though the program is not waiting for them: for a key that
 * interrupts a listing. On pins, the program must at least be looking at the line now and then. */
M6X09_API void m6x09_mcu_hurry(m6x09_mcu *mcu);

/** How many bytes and pauses are queued or under way. */
M6X09_API size_t m6x09_mcu_pending(const m6x09_mcu *mcu);

/** Takes up to `capacity` bytes of output and returns their number. Output is kept until it is
 * taken; while over a megabyte waits, each further byte stops the run. */
M6X09_API size_t m6x09_mcu_receive(m6x09_mcu *mcu, void *bytes, size_t capacity);

/** True once nothing has passed through the console for a second, with the queue empty and the
 * program waiting for input. */
M6X09_API bool m6x09_mcu_idle(const m6x09_mcu *mcu);

/** True when the part is idle, or nothing has passed for a minute whatever it is doing. */
M6X09_API bool m6x09_mcu_silent(const m6x09_mcu *mcu);

/** True if, with no change of a pin, the part may yet interrupt or reset its program or finish
 * sending something; so a program that sleeps or jumps to itself is not yet done. With
 * `input_to_come`, an interrupt that more console input would raise counts too. */
M6X09_API bool m6x09_mcu_active(const m6x09_mcu *mcu, bool input_to_come);

/** @name Snapshots
 *
 * A snapshot holds the CPU, memory with ROM, options, peripherals, inputs and the console's pins
 * and queued input, but no callback, alarm or console output. Restoring calls no listener. Neither
 * saving nor restoring is possible from a callback. */

/** Saves the part, as m6x09_cpu_save() does a CPU. */
M6X09_API size_t m6x09_mcu_save(m6x09_mcu *mcu, void *buffer, size_t capacity);

/** Restores the part, as m6x09_cpu_restore() does a CPU. */
M6X09_API m6x09_status m6x09_mcu_restore(m6x09_mcu *mcu, const void *snapshot, size_t size,
                                         m6x09_error *error);

/** The part as a group, in the snapshot of a machine that is built around it. */
M6X09_API void m6x09_mcu_archive(m6x09_mcu *mcu, m6x09_archive *archive, const char *name);

#ifdef __cplusplus
}
#endif

#endif
