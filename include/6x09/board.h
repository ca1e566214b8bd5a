/** @file
 * Whole computers, behind one interface.
 *
 *     m6x09_board *board = m6x09_board_new("pegasus", NULL, &error);
 *     m6x09_board_reset(board, &error);
 *     m6x09_board_type(board, "M", 1, &error);
 *     while (!m6x09_board_silent(board))
 *         m6x09_board_run(board, 20000);
 *     m6x09_board_text(board, text, sizeof text);
 *
 * What a board does depends only on the calls made and their cycles, never on how a run is sliced.
 * Files, terminals and clocks are the host's. Call these between runs, or from an execute hook.
 * While the CPU's hooks are muted for a replay, nothing reaches the console or a recording.
 */
#ifndef M6X09_BOARD_H
#define M6X09_BOARD_H

#include <6x09/disk.h>
#include <6x09/image.h>
#include <6x09/mcu.h>
#include <6x09/scheduler.h>
#include <6x09/tape.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A whole computer. */
typedef struct m6x09_board m6x09_board;

/** @name Listing the boards
 *
 * Each function gives NULL past the end of its list. */

/** A board's name, such as "pegasus". */
M6X09_API const char *m6x09_board_name_at(size_t index);

/** One line that describes the same board. */
M6X09_API const char *m6x09_board_summary_at(size_t index);

/** An option of the board called `name`, as "option=default". */
M6X09_API const char *m6x09_board_option_at(const char *name, size_t index);

/** One line that says what the same option means. */
M6X09_API const char *m6x09_board_option_help_at(const char *name, size_t index);

/** @name Making a board */

/** Makes a board by its name. `options` is NULL or such as "ram=0000-7FFF,baud=9600". Fit any ROMs,
 * then reset the board. */
M6X09_API m6x09_board *m6x09_board_new(const char *name, const char *options, m6x09_error *error);

enum {
    M6X09_BOARD_MAX_DESCRIPTION = 1 << 16 /**< the size of a description, in bytes */
};

/** Makes the board that a text describes (docs/described.md). `file` is the text's path: it goes in
 * errors, and without its folder and ".board" it is the board's name. `options` is as for
 * m6x09_board_new(). */
M6X09_API m6x09_board *m6x09_board_new_described(const char *file, const void *text, size_t size,
                                                 const char *options, m6x09_error *error);

/** Frees a board with its CPU and chips. Tapes, disks and the host's devices stay the host's. */
M6X09_API void m6x09_board_free(m6x09_board *board);

/** The board's name, which lasts as long as the board. */
M6X09_API const char *m6x09_board_name(const m6x09_board *board);

/** What a board has, as bits. */
enum m6x09_board_feature {
    M6X09_BOARD_CONSOLE = 0x01,
    M6X09_BOARD_KEYS = 0x02,
    M6X09_BOARD_DISPLAY = 0x04,
    M6X09_BOARD_TAPE = 0x08,
    M6X09_BOARD_SOUND = 0x10,
    M6X09_BOARD_DISK = 0x20,
    M6X09_BOARD_NO_ROM = 0x40 /**< it runs whatever the host loads, as a bare CPU does */
};

/** What the board has, as bits of m6x09_board_feature. */
M6X09_API unsigned m6x09_board_features(const m6x09_board *board);

/** Bus cycles a second. */
M6X09_API uint32_t m6x09_board_clock_rate(const m6x09_board *board);

/** The board's own CPU, to step, run, inspect and hook: running it runs the whole board, peeking
 * has no side effects and poking reaches ROM. Its bus, map, alarm and inspector are the board's. */
M6X09_API m6x09_cpu *m6x09_board_cpu(const m6x09_board *board);

/** The microcontroller around that CPU, for its pins, or NULL. Its bus and IRQ are the board's. */
M6X09_API m6x09_mcu *m6x09_board_mcu(const m6x09_board *board);

/** The board's event queue, for the host's own timers. Free those before the board. */
M6X09_API m6x09_scheduler *m6x09_board_scheduler(const m6x09_board *board);

/** @name ROMs and programs */

enum {
    M6X09_MAIN_SOCKET = -1 /**< for the address of a ROM socket: the one that holds the monitor */
};

/** Fits a dump in the socket at `address`, or in the monitor's (M6X09_MAIN_SOCKET), in place of
 * what was there. A dump of the wrong size is refused. */
M6X09_API m6x09_status m6x09_board_fit_rom(m6x09_board *board, int32_t address, const void *dump,
                                           size_t size, m6x09_error *error);

/** Fits a ROM that has addresses of its own. Each socket that it touches is erased to FF first. Any
 * bytes that it also has for RAM are loaded there; a byte with nowhere to go is refused. */
M6X09_API m6x09_status m6x09_board_fit_image(m6x09_board *board, const m6x09_image *image,
                                             m6x09_error *error);

/** Copies a program to RAM: all of it or, if a byte has no RAM to go to, none. */
M6X09_API m6x09_status m6x09_board_load(m6x09_board *board, const m6x09_image *image,
                                        m6x09_error *error);

/** @name Running */

/** Presses the reset button; memory and queued input stay. M6X09_ERROR_STATE, with a message that
 * says what to fit, if the board lacks a ROM that it needs. */
M6X09_API m6x09_status m6x09_board_reset(m6x09_board *board, m6x09_error *error);

/** As m6x09_cpu_run(). It allocates only to record a tape, to keep track of a disk, to keep
 * output past its limit, or once for M6X09_OPTION_AUTO_TRANSLATE. */
M6X09_API m6x09_stop m6x09_board_run(m6x09_board *board, uint64_t cycles);

/** @name Input
 *
 * Console bytes, keystrokes and pauses wait in one queue, in order, and each is given when the
 * machine is ready for it, so none is lost. Past its limit the queue refuses more. */

enum {
    M6X09_BOARD_MAX_PENDING = 1 << 24, /**< the bytes, keystrokes and pauses that can be queued */
    M6X09_BOARD_MOST_PENDING = M6X09_BOARD_MAX_PENDING /**< its name in release 1.0 */
};

/** Queues bytes for the serial console. */
M6X09_API m6x09_status m6x09_board_send(m6x09_board *board, const void *bytes, size_t size,
                                        m6x09_error *error);

/** Queues the keystrokes that spell `text`, or refuses all of it if one character has none. On a
 * board without keys it is m6x09_board_send(). */
M6X09_API m6x09_status m6x09_board_type(m6x09_board *board, const char *text, size_t size,
                                        m6x09_error *error);

/** Queues one press and release of a key, by name. */
M6X09_API m6x09_status m6x09_board_tap(m6x09_board *board, const char *key, m6x09_error *error);

/** Queues a wait of up to an hour. */
M6X09_API m6x09_status m6x09_board_pause(m6x09_board *board, uint32_t milliseconds,
                                         m6x09_error *error);

/** Lets the console bytes now queued go as soon as the line can take them, though the program is
 * not waiting for them: for a key that interrupts a listing. */
M6X09_API void m6x09_board_hurry(m6x09_board *board);

/** How many bytes, keystrokes and pauses are queued or under way. */
M6X09_API size_t m6x09_board_pending(const m6x09_board *board);

/** Empties the queue. */
M6X09_API void m6x09_board_discard_input(m6x09_board *board);

/** The name of a key, or NULL past the last. */
M6X09_API const char *m6x09_board_key_at(const m6x09_board *board, size_t index);

/** Presses or releases a key at once. M6X09_ERROR_ARGUMENT if there is none of that name. */
M6X09_API m6x09_status m6x09_board_set_key(m6x09_board *board, const char *key, bool down);

/** @name Output */

/** Takes up to `capacity` bytes of console output and returns their number. Output is kept until it
 * is taken; while over a megabyte waits, each further byte stops the run. */
M6X09_API size_t m6x09_board_receive(m6x09_board *board, void *bytes, size_t capacity);

/** True once nothing has passed through the console, the keys or a jack for a second, with the
 * queue empty and the program waiting for input. */
M6X09_API bool m6x09_board_idle(const m6x09_board *board);

/** True when the board is idle, or nothing has passed for a minute whatever it is doing. */
M6X09_API bool m6x09_board_silent(const m6x09_board *board);

/** The display as lines of UTF-8, each ended by a newline. As snprintf() does, it stores what fits,
 * with a NUL, and returns the whole length: 0 if there is no display. */
M6X09_API size_t m6x09_board_text(m6x09_board *board, char *text, size_t capacity);

/** The width of the display in pixels; 0 if there is none. */
M6X09_API unsigned m6x09_board_width(const m6x09_board *board);

/** The height of the display in pixels; 0 if there is none. */
M6X09_API unsigned m6x09_board_height(const m6x09_board *board);

/** Draws the display from the top left, in 3 bytes a pixel: red, green and blue. Returns the size
 * of the picture, which is in `pixels` only if that is at most `capacity`. */
M6X09_API size_t m6x09_board_pixels(m6x09_board *board, uint8_t *pixels, size_t capacity);

/** @name Tape and sound */

/** Where a tape can be connected. */
typedef enum m6x09_jack {
    M6X09_JACK_TAPE_IN = 0,
    M6X09_JACK_TAPE_OUT = 1,
    M6X09_JACK_SOUND = 2
} m6x09_jack;

/** Connects a tape, whose rate must be the board's clock rate, until another or NULL takes its
 * place or the board is freed; it must last that long. At the input it plays from its start, moving
 * while the machine runs the motor or, lacking one, listens. At an output it is recorded over from
 * its start, and is complete once disconnected. */
M6X09_API m6x09_status m6x09_board_connect(m6x09_board *board, m6x09_jack jack, m6x09_tape *tape,
                                           m6x09_error *error);

/** How far the tape at the input has played, in its ticks. */
M6X09_API uint64_t m6x09_board_tape_position(const m6x09_board *board);

/** @name Devices */

enum {
    M6X09_UNWIRED = -1 /**< for a device's line: its interrupt request goes nowhere */
};

/** Fits a device of the host's over any memory at `size` addresses from `address`; a size of 0 is
 * just its registers. Its interrupt request joins the others on `line`, an m6x09_line up to
 * M6X09_LINE_HALT, unless that is M6X09_UNWIRED. The table is copied; `device` and the table's
 * strings must outlast the board. `name` is up to 31 letters, digits and underscores.
 * M6X09_ERROR_UNSUPPORTED for NMI on pegasus and sym169, which do not share that line. */
M6X09_API m6x09_status m6x09_board_add_device(m6x09_board *board, const char *name,
                                              const m6x09_device_type *type, void *device,
                                              uint32_t address, uint32_t size, int line,
                                              m6x09_error *error);

/** The name of a device, or NULL past the last. */
M6X09_API const char *m6x09_board_device_at(const m6x09_board *board, size_t index);

/** The name of a device's type, such as "mc6821". NULL if the board has no device called `name`. */
M6X09_API const char *m6x09_board_device_type_name(const m6x09_board *board, const char *name);

/** Tells `show` the state of a device. M6X09_ERROR_ARGUMENT if there is none of that name. */
M6X09_API m6x09_status m6x09_board_show_device(const m6x09_board *board, const char *name,
                                               m6x09_show_fn *show, void *user);

/** The address of one of a device's registers, counted from 0. M6X09_NO_ADDRESS past the last. */
M6X09_API int32_t m6x09_board_device_address(const m6x09_board *board, const char *name,
                                             unsigned reg);

/** Writes to the bus between runs, in no time. Unlike a poke, this reaches devices and not ROM.
 * It gives a history notice of the change. */
M6X09_API void m6x09_board_write(m6x09_board *board, uint16_t address, uint8_t value);

/** Whether an item that m6x09_board_show_device() gives is a register that can be written. The
 * others, such as a status or an interrupt request, follow from the device's state. */
M6X09_API bool m6x09_board_can_write_item(const m6x09_board *board, const char *name,
                                          const char *item);

/** Writes such an item by m6x09_board_write(), so with the effects that a program's write has. A
 * port then shows the value only on its outputs. M6X09_ERROR_RANGE if the value does not fit. */
M6X09_API m6x09_status m6x09_board_write_item(m6x09_board *board, const char *name,
                                              const char *item, int64_t value, m6x09_error *error);

/** The chip itself, such as an m6x09_mc6821, for its pins; or the host's own `device`. NULL for
 * anything else, and for the chips of pegasus and sym169, whose pins are in use. */
M6X09_API void *m6x09_board_device(const m6x09_board *board, const char *name);

/** Call this after changing a device other than through the bus, between runs or from a timer. The
 * board asks each device again for its outputs and its next event. */
M6X09_API void m6x09_board_update_devices(m6x09_board *board);

/** @name Disks
 *
 * See disk.h. */

/** How many disk drives or card slots the board has. */
M6X09_API unsigned m6x09_board_drive_count(const m6x09_board *board);

/** Puts a disk in a drive, counting from 0, or with NULL empties it. The struct and the name are
 * copied, but its `user` must last while the disk is in the drive. It reads the disk's first
 * megabyte and 64 other sectors, by which snapshots recognise it. M6X09_ERROR_UNSUPPORTED on a
 * board without drives, and M6X09_ERROR_RANGE past the last. */
M6X09_API m6x09_status m6x09_board_set_disk(m6x09_board *board, unsigned drive,
                                            const m6x09_disk *disk, m6x09_error *error);

/** Takes the cause of an error that a disk has given the guest, or returns M6X09_OK. Each drive
 * keeps the first since this was last asked. */
M6X09_API m6x09_status m6x09_board_disk_error(m6x09_board *board, m6x09_error *error);

/** @name Snapshots
 *
 * A snapshot holds the ROMs, the queued input and the position of the tape, but not the tape or
 * console output. It suits a board with the same options, description, devices and disks. */

/** Saves the board, as m6x09_cpu_save() does a CPU. */
M6X09_API size_t m6x09_board_save(const m6x09_board *board, void *buffer, size_t capacity);

/** Restores the board, as m6x09_cpu_restore() does a CPU. */
M6X09_API m6x09_status m6x09_board_restore(m6x09_board *board, const void *snapshot, size_t size,
                                           m6x09_error *error);

#ifdef __cplusplus
}
#endif

#endif
