/** @file
 * One handle for a bare CPU, a microcontroller or a board. Link with lib6x09-boards.
 *
 *     m6x09_machine *machine = m6x09_machine_new(M6X09_MACHINE_ANY, "mc68705p3", NULL, &error);
 *     m6x09_program file = M6X09_PROGRAM_INIT;
 *     file.name = "clock.s19", file.data = bytes, file.length = length;
 *     m6x09_machine_load(machine, &file, &error);
 *     m6x09_machine_reset(machine, &error);
 *     m6x09_machine_run(machine, 20000);
 *
 * The 6x09 command and the Python package are both built on this, so they take the same names,
 * options, files and snapshots. docs/machines.md gives the rules.
 */
#ifndef M6X09_MACHINE_H
#define M6X09_MACHINE_H

#include <6x09/asm.h>
#include <6x09/board.h>
#include <6x09/mcu.h>
#include <6x09/region.h>
#include <6x09/session.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A bare CPU, a microcontroller or a board. */
typedef struct m6x09_machine m6x09_machine;

/** Among which machines a name is looked up. */
typedef enum m6x09_machine_kind {
    M6X09_MACHINE_ANY = 0,
    M6X09_MACHINE_CPU = 1, /**< a CPU with RAM throughout */
    M6X09_MACHINE_MCU = 2,
    M6X09_MACHINE_BOARD = 3
} m6x09_machine_kind;

/** Makes a model, a part or a board by its name, in either letter case. `options` is NULL or such
 * as "clock=0x100000,prescaler=8". Load it, then reset it. */
M6X09_API m6x09_machine *m6x09_machine_new(m6x09_machine_kind kind, const char *name,
                                           const char *options, m6x09_error *error);

/** Makes the board that a text describes, as m6x09_board_new_described() does. */
M6X09_API m6x09_machine *m6x09_machine_new_described(const char *file, const void *text,
                                                     size_t size, const char *options,
                                                     m6x09_error *error);

/** Frees a machine and all that it is made of. */
M6X09_API void m6x09_machine_free(m6x09_machine *machine);

/** The name of its model, part or board. */
M6X09_API const char *m6x09_machine_name(const m6x09_machine *machine);

/** The machine's CPU, which it owns. */
M6X09_API m6x09_cpu *m6x09_machine_cpu(const m6x09_machine *machine);

/** The microcontroller, which it owns, or NULL for a machine of another kind. */
M6X09_API m6x09_mcu *m6x09_machine_mcu(const m6x09_machine *machine);

/** The board, which it owns, or NULL for a machine of another kind. */
M6X09_API m6x09_board *m6x09_machine_board(const m6x09_machine *machine);

/** Adds the names of the machine's registers and vectors, such as PORTA and RESET_VECTOR, except
 * any whose name or address the table has already. If this fails, it may have gained some. */
M6X09_API m6x09_status m6x09_machine_add_names(const m6x09_machine *machine,
                                               m6x09_symbols *symbols);

/** @name Programs */

/** How a program is loaded, as bits. */
enum m6x09_load_flag {
    M6X09_LOAD_ROM = 0x01,        /**< it fills a ROM socket, or makes a bare CPU's memory ROM */
    M6X09_LOAD_ALLOW_EMPTY = 0x02 /**< it may hold only names */
};

/** A program file of any format, or source, and where it goes. Start one as M6X09_PROGRAM_INIT. */
typedef struct m6x09_program {
    size_t size;      /**< set by M6X09_PROGRAM_INIT */
    const char *name; /**< its path, for errors and includes and to tell source by; may be NULL */
    const void *data; /**< the file's bytes */
    size_t length;    /**< their number */
    m6x09_format format; /**< M6X09_FORMAT_TEXT says that it is source */
    unsigned flags;      /**< bits of m6x09_load_flag */

    /** The region (region.h) that it goes into; 0 for the CPU's addresses. */
    unsigned region;
    /** Where its lowest byte goes; for source in region 0, the first origin. With M6X09_NO_ADDRESS
     * the file's own addresses hold, which in any other region are offsets. */
    int32_t address;

    /** Assembles it if it is source, and then holds the messages. With NULL, source is refused. */
    m6x09_asm *assembler;
    /** NULL, or an empty image that receives what goes to the CPU's addresses. */
    m6x09_image *image;
    /** NULL, or a table that gains the names and lines of source or ELF, moved with the bytes. */
    m6x09_symbols *symbols;
} m6x09_program;

/* clang-format off */
/** The initializer of an m6x09_program. */
#define M6X09_PROGRAM_INIT \
    {sizeof(m6x09_program), NULL, NULL, 0, M6X09_FORMAT_AUTO, 0, 0, M6X09_NO_ADDRESS, \
     NULL, NULL, NULL}
/* clang-format on */

/** Loads all of a program or none of it, and leaves the registers alone. Raw bytes that have no
 * natural place and no address are M6X09_ERROR_ARGUMENT. The symbols come last, so if memory runs
 * out or their table is full, the bytes may have been loaded. */
M6X09_API m6x09_status m6x09_machine_load(m6x09_machine *machine, const m6x09_program *file,
                                          m6x09_error *error);

/** As m6x09_machine_load(), for an image. `flags` is 0 or M6X09_LOAD_ROM. */
M6X09_API m6x09_status m6x09_machine_load_image(m6x09_machine *machine, const m6x09_image *image,
                                                unsigned flags, m6x09_error *error);

/** Only fills the program's `image` and `symbols`, for a host that has no machine. */
M6X09_API m6x09_status m6x09_program_read(const m6x09_program *file, m6x09_error *error);

/** @name Running */

/** Resets the whole machine, and keeps its memory. A bare CPU whose reset vector no program set
 * starts at the last entry address that a program gave, or else at the lowest address of the first
 * program. So does a board without ROM sockets, if its vector is 0000. M6X09_ERROR_STATE if a board
 * lacks a ROM that it needs. */
M6X09_API m6x09_status m6x09_machine_reset(m6x09_machine *machine, m6x09_error *error);

/** As m6x09_cpu_run(). Stepping or debugging the CPU runs the whole machine too. */
M6X09_API m6x09_stop m6x09_machine_run(m6x09_machine *machine, uint64_t cycles);

/** Bus cycles a second, rounded up. 0 for a bare CPU. */
M6X09_API uint32_t m6x09_machine_clock_rate(const m6x09_machine *machine);

/** @name The serial console
 *
 * A bare CPU has none, so it refuses input, gives no output and is never idle or silent. */

/** True if the machine has a serial console. */
M6X09_API bool m6x09_machine_has_console(const m6x09_machine *machine);

/** Queues bytes for the console, as m6x09_board_send() does. */
M6X09_API m6x09_status m6x09_machine_send(m6x09_machine *machine, const void *bytes, size_t size,
                                          m6x09_error *error);

/** Queues keystrokes as `6x09 run --type` does, on the keys or else on the console. `\r`, `\n`,
 * `\t`, `\b`, `\e`, `\xHH`, `\OOO` and a doubled backslash are characters, as in C. `\w` waits
 * a second, and `\{NAME}` taps the key of that name. What comes before a fault stays queued. */
M6X09_API m6x09_status m6x09_machine_type_escaped(m6x09_machine *machine, const char *text,
                                                  m6x09_error *error);

/** Queues a wait, as m6x09_board_pause() does. */
M6X09_API m6x09_status m6x09_machine_pause(m6x09_machine *machine, uint32_t milliseconds,
                                           m6x09_error *error);

/** Lets the queued bytes go without waiting, as m6x09_board_hurry() does. */
M6X09_API void m6x09_machine_hurry(m6x09_machine *machine);

/** How many bytes, keystrokes and pauses are queued or under way. */
M6X09_API size_t m6x09_machine_pending(const m6x09_machine *machine);

/** Takes console output, as m6x09_board_receive() does. */
M6X09_API size_t m6x09_machine_receive(m6x09_machine *machine, void *bytes, size_t capacity);

/** True while the program only waits for input; see m6x09_board_idle(). */
M6X09_API bool m6x09_machine_idle(const m6x09_machine *machine);

/** True if it is idle, or has long been quiet; see m6x09_board_silent(). */
M6X09_API bool m6x09_machine_silent(const m6x09_machine *machine);

/** @name Debugger commands */

/** Adds `info devices`, `device`, `info pins` and `pin` to a session on the machine's CPU. The
 * machine must last as long as the session. If this fails, the session may have gained some. */
M6X09_API m6x09_status m6x09_machine_add_commands(m6x09_machine *machine, m6x09_session *session);

/** @name Snapshots
 *
 * A snapshot holds the whole machine. For a part or a board it is the same as m6x09_mcu_save() or
 * m6x09_board_save() makes. */

/** Saves the machine, as m6x09_cpu_save() does a CPU. */
M6X09_API size_t m6x09_machine_save(m6x09_machine *machine, void *buffer, size_t capacity);

/** Restores the machine, as m6x09_cpu_restore() does a CPU. */
M6X09_API m6x09_status m6x09_machine_restore(m6x09_machine *machine, const void *snapshot,
                                             size_t size, m6x09_error *error);

/** Starts a history of the whole machine, as m6x09_debugger_record() does, for a debugger on its
 * CPU. The machine must last until the history ends. On a bare CPU it covers the mapped memory.
 *
 * For a part or a board it calls m6x09_debugger_set_changes_announced(), so that a step in either
 * direction costs the same however much memory there is. The functions of this header announce
 * their own changes. Call m6x09_cpu_expect_change() before any other, such as to a register or a
 * pin. The host's alarms and timers are in no snapshot, so one that changes anything must call it
 * too. */
M6X09_API m6x09_status m6x09_machine_record(m6x09_machine *machine, m6x09_debugger *debugger,
                                            size_t budget, m6x09_error *error);

/** @name The memory of a bare CPU
 *
 * A host may cover any of it with its own buffers and functions:
 *
 *     m6x09_range port = {sizeof port, M6X09_RANGE_IO, 0xFF00, 0xFF01, .write = print_byte};
 *     m6x09_machine_map(machine, &port, &error);
 */

/** The RAM that fills the address space at first. NULL for another kind of machine. */
M6X09_API uint8_t *m6x09_machine_memory(const m6x09_machine *machine);

/** Moves that RAM to the host's array, which has a byte for each address and must last as long as
 * the machine. M6X09_ERROR_STATE once it has been moved, or a range has been mapped. */
M6X09_API m6x09_status m6x09_machine_move_memory(m6x09_machine *machine, uint8_t *memory);

/** What serves a range of addresses. */
typedef enum m6x09_range_kind {
    M6X09_RANGE_RAM = 0,
    M6X09_RANGE_ROM = 1, /**< ignores the CPU's writes, but takes pokes and loads */
    M6X09_RANGE_IO = 2
} m6x09_range_kind;

/** Returns a copy of a ROM range's bytes, to be shown and poked from then on, or NULL to refuse.
 * If it maps another range at that address, the poke goes to that one. */
typedef uint8_t *m6x09_copy_fn(void *user);

/** Tells the host that a range is no longer in use, so that it may free what that holds. */
typedef void m6x09_release_fn(void *user);

/** A range for m6x09_machine_map(). Any field after `last` may be left 0 or NULL. */
typedef struct m6x09_range {
    size_t size;           /**< sizeof(m6x09_range) */
    m6x09_range_kind kind; /**< says which of the other fields count */
    uint16_t first;        /**< its lowest address */
    uint16_t last;         /**< its highest address */

    uint8_t *buffer; /**< RAM and ROM: the bytes; NULL means the machine's own memory there */
    size_t offset;   /**< in `buffer`, of the byte that `first` shows */

    /** RAM: the buffer's number, from m6x09_machine_buffer_number(), when copying a machine. */
    uint32_t number;

    m6x09_copy_fn *copy; /**< ROM whose buffer is constant: called before the first poke */

    m6x09_read_fn *read;     /**< I/O: without it the range reads FF */
    m6x09_write_fn *write;   /**< I/O: without it writes are ignored */
    m6x09_peek_fn *peek;     /**< I/O: a range with `read` but without this cannot be inspected */
    m6x09_location location; /**< I/O: what a range of whole pages stands for, if anything */

    /** Called when other ranges have covered all of this one. It is not called by
     * m6x09_machine_free(), nor if a snapshot has named the buffer by this range, since no other
     * buffer may then take its place in the host's memory. */
    m6x09_release_fn *release;
    void *user; /**< for all of these functions */
} m6x09_range;

/** Serves first..last as the range says, in place of what was there, from the next access. A
 * callback may call this, to switch banks. Whole pages of memory run at full speed.
 *
 * A snapshot holds the machine's own memory, every region, and the buffers that are mapped as RAM.
 * It is refused unless the same buffers are mapped in the same places, so map them first.
 *
 * M6X09_ERROR_UNSUPPORTED for a part or a board. */
M6X09_API m6x09_status m6x09_machine_map(m6x09_machine *machine, const m6x09_range *range,
                                         m6x09_error *error);

/** What a snapshot calls a buffer. Those that are mapped as RAM, and are in no region, count up
 * from 1 in the order they come, so a snapshot suits any machine that was set up alike. Else 0. */
M6X09_API uint32_t m6x09_machine_buffer_number(const m6x09_machine *machine, const uint8_t *buffer);

#ifdef __cplusplus
}
#endif

#endif
