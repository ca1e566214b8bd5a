/* What a board fills in, and what it is given.
 *
 * A board's own struct starts with an m6x09_board, so each of its functions casts that pointer.
 * Most boards only add memory and devices, and the common code does the rest.
 *
 * A board with logic between its chips has its own bus functions instead, and is one timer on the
 * event queue. Its read and write call x09_board_sync() before they touch a chip, and
 * x09_board_schedule() after doing anything that may move an event. Around every other function of
 * a board_type, both are done for it.
 */
#ifndef M6X09_BOARDS_BOARD_TYPE_H
#define M6X09_BOARDS_BOARD_TYPE_H

#include "common/error.h"
#include "devices/byte_queue.h"
#include "devices/disk/drive.h"
#include "devices/scheduler.h"
#include <6x09/board.h>

enum {
    ADDRESS_SPACE = 0x10000,
    MAX_OPTIONS = 12,
    MAX_NAME = 31, /* of a device or a memory */
    MAX_MEMORIES = 16,
    MAX_SOCKETS = MAX_MEMORIES,
    MAX_VIEWS = 128,
    MAX_DEVICES = 32,
    MAX_DRIVES = 4,
    MAX_PAGES = 512,
    WIRED_LINES = M6X09_LINE_HALT + 1,
    MAX_KEYS = 128,
    MAX_STROKES = 4,
    CHORD_KEYS = 3,
    TEXT_CAPACITY = 4096,
    JACK_COUNT = 3
};

typedef enum option_kind {
    OPTION_DECIMAL, /* least..most */
    OPTION_HEX,     /* least..most */
    OPTION_SIZE,    /* least..most; decimal, or with K or M */
    OPTION_OFFSET,  /* the same, but hex */
    OPTION_CHOICE,  /* its value is the place in `choices`, from 0 */
    OPTION_RANGE    /* "0000-7FFF" or "none"; read it with option_start() and option_size() */
} option_kind;

typedef struct board_option {
    const char *setting; /* "name=default" */
    const char *help;
    option_kind kind;
    uint32_t least, most;
    const char *choices; /* "off|on" */
} board_option;

/* Keys that go down together, as places in board_type.keys. */
typedef struct chord {
    uint8_t count;
    uint8_t keys[CHORD_KEYS];
} chord;

typedef struct rom_socket {
    const char *name;
    uint32_t address, size;
    const uint8_t *firmware; /* `size` bytes fitted from the start, or NULL to leave it empty */
    const char *needed;      /* if the board cannot start with it empty: what goes there */
    bool takes_smaller;      /* a dump of a half, a quarter... of the size repeats to fill it */
    bool takes_half;         /* a dump of half the size goes first, and the rest is FF */
    uint8_t *bytes;          /* from x09_board_new_memory(), or NULL for those at its address */
} rom_socket;

typedef struct board_type {
    const char *name;
    const char *summary;
    size_t size;       /* of the board's own struct, which starts zeroed */
    unsigned features; /* apart from those that follow from its parts */
    m6x09_model model;
    const char *part; /* or NULL: a microcontroller with an external bus, in place of `model` */
    uint32_t clock_rate;
    const board_option *options;
    size_t option_count;

    /* Adds the memory and the devices. False if out of memory. All that follows is optional. */
    bool (*build)(m6x09_board *board);
    /* Before the CPU is made: checks the options, and may change model, part and clock_rate. */
    m6x09_status (*configure)(m6x09_board *board, m6x09_error *error);
    /* Follows every build, even one that failed. */
    void (*destroy)(m6x09_board *board);
    /* The reset line, after the devices have had it and just before the CPU's own reset. */
    void (*reset)(m6x09_board *board, uint64_t cycle);
    /* Turns a socket's worth of dump, in place, into the bytes that the CPU sees. */
    void (*adapt_rom)(m6x09_board *board, uint32_t address, uint8_t *bytes);
    /* Lists, first in a snapshot, whatever besides its options makes the board what it is. */
    m6x09_archive_fn *identify;
    /* Lists the board's own state, and remaps when loading. All else is listed before it. */
    m6x09_archive_fn *archive;

    /* Its own bus, for the unmapped pages; `user` is the board. Poke is tried before memory. */
    m6x09_read_fn *read;
    m6x09_write_fn *write;
    m6x09_peek_fn *peek;
    m6x09_poke_fn *poke;

    /* The earliest event of any chip, or M6X09_NEVER. It is asked again when input is queued. */
    uint64_t (*next_event)(const m6x09_board *board);
    /* Brings the chips to `cycle` and dates their outputs there. It is called for each event in
     * turn, and after a restore may be called for a cycle far past the event. */
    void (*advance)(m6x09_board *board, uint64_t cycle);
    /* False while the program is busy, and so not waiting for input. */
    bool (*listening)(const m6x09_board *board);

    /* With M6X09_BOARD_KEYS. */
    const char *const *keys; /* a NULL name is a gap */
    size_t key_count;
    uint32_t press_cycles, release_cycles; /* the least that a typed key is down, and then up */
    /* board->key_down[key] has changed. */
    void (*key_changed)(m6x09_board *board, unsigned key, uint64_t cycle);
    /* Gives the chords that type a character, one after another, and their number: 0 for none. */
    size_t (*spell)(const m6x09_board *board, uint8_t character, chord strokes[MAX_STROKES]);
    /* Optional. May the typist now press these keys (`down`), or release them? If not, it
     * asks again each millisecond; `waited` is the cycles since it first asked. */
    bool (*may_type)(const m6x09_board *board, const chord *keys, bool down, uint64_t waited);

    /* With M6X09_BOARD_DISPLAY. Neither may change what the machine goes on to do. */
    unsigned width, height;
    void (*text)(const m6x09_board *board, char text[TEXT_CAPACITY]);
    void (*draw)(const m6x09_board *board, uint8_t *rgb);

    /* Optional, with M6X09_BOARD_TAPE: each edge of the tape, for an input that latches them. */
    void (*tape_edge)(m6x09_board *board, bool level, uint64_t cycle);
} board_type;

/* A range of addresses that shows some memory. A bank switch points it elsewhere. */
typedef struct memory_view {
    uint32_t address, size;
    uint32_t period;       /* the bytes repeat after so many addresses */
    uint8_t *read, *write; /* at `address`; `write` is NULL for ROM */
    unsigned wait;         /* cycles added to each access */
} memory_view;

typedef struct page_use {
    uint8_t view; /* the place of the one view that the whole page shows, or 0 */
    bool has_device;
} page_use;

typedef struct memory_block {
    const char *name;
    uint8_t *bytes;
    uint32_t size;
} memory_block;

/* A device as a board is to fit it. */
typedef struct device_wiring {
    const char *name;
    const m6x09_device_type *type;
    void *state;
    void (*free_state)(void *state); /* if the board is to own it */
    void *chip;                      /* for m6x09_board_device() */
    uint32_t address, size;          /* a size of 0 is just its registers */
    unsigned lines[WIRED_LINES];     /* for each m6x09_line, the outputs that drive it */
    unsigned wait;                   /* cycles added to each access */
    bool is_disk;                    /* a board that is using it is not idle */
} device_wiring;

typedef struct board_device {
    device_wiring wiring; /* whose name and type point to these copies */
    m6x09_device_type type;
    char name[MAX_NAME + 1];
    m6x09_board *board;
    m6x09_timer timer;
    unsigned outputs;
} board_device;

struct m6x09_board {
    /* For a board to read. */
    const board_type *type;
    m6x09_cpu *cpu;
    char name[64];
    m6x09_model model;
    const char *part;
    uint32_t clock_rate;
    uint64_t option[MAX_OPTIONS]; /* in the order of type->options */
    bool key_down[MAX_KEYS];

    /* The rest is the common code's, except that a board may use and map `memory`. */
    const struct processor *processor;
    m6x09_mcu *mcu;
    m6x09_scheduler *scheduler;
    m6x09_timer timer; /* for the input, the tape and type->advance */
    unsigned features;
    uint64_t last_active;
    rom_socket sockets[MAX_SOCKETS];
    size_t socket_count;
    unsigned fitted; /* a bit for each socket */
    byte_queue output;
    struct board_input {
        byte_queue queue;
        size_t hurried;  /* entries at the front that need not wait to be asked for */
        unsigned phase;  /* of the entry at the front */
        uint64_t due;    /* the end of that phase */
        uint64_t waited; /* for may_type */
    } input;
    struct board_deck {
        m6x09_tape *tape[JACK_COUNT];
        uint64_t origin[JACK_COUNT]; /* the cycle of an output's tick 0 */
        bool level[JACK_COUNT];
        bool moving;
        uint64_t position, since; /* the input was at that tick in that cycle */
        uint64_t next_edge;       /* as a tick */
    } deck;

    board_device devices[MAX_DEVICES];
    size_t device_count;
    unsigned own_requests;  /* by a board with its own bus, each as 1 << m6x09_line */
    board_device *console;  /* a serial port, or NULL */
    m6x09_mcu *pin_console; /* or else the part, if that has the console and its queues */
    disk_drive drives[MAX_DRIVES];
    unsigned drive_count;
    bool was_poll; /* set by a read that changed nothing and whose result only an event can alter */
    struct poll_loop *poll_loop;

    memory_block blocks[MAX_MEMORIES];
    size_t block_count;
    memory_view views[1 + MAX_VIEWS]; /* the first shows nothing */
    size_t view_count;
    bool has_wait_states;
    page_use pages[MAX_PAGES];
    uint8_t view_at[ADDRESS_SPACE];   /* each address's place in `views` */
    uint8_t device_at[ADDRESS_SPACE]; /* one more than its place in `devices`, or 0 */
    uint8_t memory[ADDRESS_SPACE];    /* of a board without blocks; RAM starts as 00, the rest FF */
};

static inline uint32_t option_start(uint64_t range)
{
    return (uint32_t)(range >> 32);
}

static inline uint32_t option_size(uint64_t range)
{
    return (uint32_t)range;
}

/* Memory. Whatever is added goes over what was there. The first socket is the main one. Names must
 * last as long as the board. */

/* Memory that never moves lives in board->memory, at its addresses. */
bool x09_board_add_ram(m6x09_board *board, const char *name, uint32_t address, uint32_t size);
bool x09_board_add_socket(m6x09_board *board, rom_socket socket);

/* Memory for views to show. NULL if the host has none. */
uint8_t *x09_board_new_memory(m6x09_board *board, const char *name, uint32_t size, uint8_t fill);

/* A period of 0 is the size. */
memory_view *x09_board_add_view(m6x09_board *board, memory_view view);
void x09_board_point_view(m6x09_board *board, memory_view *view, uint8_t *read, uint8_t *write);

/* For a board with its own bus, in place of m6x09_cpu_map() and m6x09_cpu_set_line_at(). These
 * leave a host's devices their pages, and their share of IRQ and FIRQ. */
void x09_board_map(m6x09_board *board, uint32_t address, uint32_t size, uint8_t *memory,
                   unsigned access);
void x09_board_request(m6x09_board *board, m6x09_line line, bool asserted, uint64_t cycle);

/* Unmaps the pages that a range touches, so that the bus functions see them. */
void x09_board_unmap(m6x09_board *board, uint32_t address, uint32_t size);

/* Devices */

/* False if `state` is NULL for want of memory. The caller has checked the rest. */
bool x09_board_add_device(m6x09_board *board, device_wiring wiring);

/* Lets a debugger see a chip that the board's own bus and timer serve. */
void x09_board_list_chip(m6x09_board *board, const char *name, const m6x09_device_type *type,
                         void *chip, uint32_t address);

disk_drive *x09_board_add_drive(m6x09_board *board);

/* Time */

/* Handles every event up to the current cycle, and returns that. */
static inline uint64_t x09_board_sync(m6x09_board *board)
{
    return sync_timers(board->scheduler);
}

void x09_board_schedule(m6x09_board *board);
void x09_board_schedule_after(m6x09_board *board, uint64_t cycle); /* from a timer */

/* The console. A board takes a byte when its program is ready for one, or when it is hurried. */

bool x09_console_waiting(const m6x09_board *board);
bool x09_console_hurried(const m6x09_board *board);
uint8_t x09_console_take(m6x09_board *board, uint64_t cycle); /* only while one is waiting */
void x09_console_put(m6x09_board *board, uint8_t byte, uint64_t cycle);

/* The jacks */

/* Moves or stops the input tape, which starts stopped. A board with no motor control moves it while
 * its program listens, so that it does not run on while a command is typed. */
void x09_tape_move(m6x09_board *board, bool moving, uint64_t cycle);

/* The input's level as of the latest sync; low without a tape. */
static inline bool x09_tape_level(const m6x09_board *board)
{
    return board->deck.level[M6X09_JACK_TAPE_IN];
}

/* Sets the level at M6X09_JACK_TAPE_OUT or M6X09_JACK_SOUND. Repeating a level is harmless. */
void x09_jack_drive(m6x09_board *board, m6x09_jack jack, bool level, uint64_t cycle);

#endif
