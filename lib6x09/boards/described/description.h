/* A board's description once it has been read and checked. docs/described.md has the language. */
#ifndef M6X09_BOARDS_DESCRIBED_DESCRIPTION_H
#define M6X09_BOARDS_DESCRIBED_DESCRIPTION_H

#include "boards/board_type.h"

enum {
    MAX_PARTS = 64,
    MAX_MEMORY_BYTES = 16 << 20 /* of all the memories together */
};

typedef enum part_kind {
    PART_CPU,
    PART_RAM,
    PART_ROM,
    PART_MIRROR,
    PART_WINDOW,
    PART_DEVICE
} part_kind;

/* Snapshots know a description by these numbers, so new ones go last. */
typedef enum part_key {
    KEY_CLOCK,
    KEY_ADDRESS_BITS,
    KEY_STACK_BITS,
    KEY_AT,
    KEY_SIZE,
    KEY_OFFSET,
    KEY_WAIT,
    KEY_OVER,
    KEY_SELECT,
    KEY_MASK,
    KEY_BANK,
    KEY_WRITE_ONLY,
    KEY_BAUD,
    KEY_CONSOLE,
    KEY_HERTZ,
    KEY_RUNNING,
    KEY_BUS,
    KEY_DRIVES,
    KEY_RAM,
    KEY_TX,
    KEY_RX,
    KEY_PIN_BAUD,
    KEY_COUNT
} part_key;

#define KEY(name) (1U << KEY_##name)

/* One line. */
typedef struct board_part {
    part_kind kind;
    unsigned line;
    char name[MAX_NAME + 1]; /* of the CPU, the memory, the device or a window's register */
    const struct device_model *model;
    size_t memory;             /* the place of the RAM or ROM that it is or shows */
    unsigned given;            /* a bit for each key */
    uint64_t value[KEY_COUNT]; /* with the defaults, and each range at its full length */
    unsigned lines[WIRED_LINES];
} board_part;

typedef struct description {
    m6x09_model model;
    const char *mcu; /* or NULL */
    uint32_t address_space;
    bool on_chip[0x100];         /* the addresses that never leave the microcontroller */
    board_part parts[MAX_PARTS]; /* the CPU is the first */
    size_t count;
} description;

static inline bool is_memory(const board_part *part)
{
    return part->kind == PART_RAM || part->kind == PART_ROM;
}

/* How far a window's bank number is shifted in its register. */
static inline unsigned shift_of(const board_part *window)
{
    unsigned shift = 0;
    while (!(window->value[KEY_MASK] >> shift & 1))
        shift++;
    return shift;
}

/* A window's bits of its register after a reset. */
static inline uint8_t first_selection(const board_part *window)
{
    return (uint8_t)(window->value[KEY_BANK] << shift_of(window));
}

/* Of the windows that share a register, the one that stands for it. */
static inline const board_part *first_with_register(const description *all,
                                                    const board_part *window)
{
    const board_part *first = all->parts;
    while (first->value[KEY_SELECT] != window->value[KEY_SELECT])
        first++;
    return first;
}

/* The first part that puts a memory at some address, which may be itself; or NULL. */
static inline const board_part *first_to_show(const description *all, const board_part *memory)
{
    for (const board_part *part = memory; part < all->parts + all->count; part++)
        if (part->memory == memory->memory && part->value[KEY_AT])
            return part;
    return NULL;
}

/* The whole banks that a window can show. */
static inline uint32_t banks_of(const description *all, const board_part *window)
{
    uint64_t size = all->parts[window->memory].value[KEY_SIZE];
    return (uint32_t)((size - window->value[KEY_OFFSET]) / option_size(window->value[KEY_AT]));
}

/* The choices of tx and rx: none, the 16 lines of ports A and B, then IRQ. */
#define CONSOLE_PINS "none|pa0|pa1|pa2|pa3|pa4|pa5|pa6|pa7|pb0|pb1|pb2|pb3|pb4|pb5|pb6|pb7|irq"

static inline int pin_chosen(uint64_t choice)
{
    return choice == 0 ? M6X09_NO_PIN : choice <= 16 ? (int)choice - 1 : M6X09_PIN_IRQ;
}

static inline bool has_console_pins(const board_part *cpu)
{
    return cpu->value[KEY_TX] || cpu->value[KEY_RX] || cpu->value[KEY_PIN_BAUD];
}

static inline m6x09_status connect_console_pins(const board_part *cpu, m6x09_mcu *mcu,
                                                m6x09_error *error)
{
    uint32_t divider = m6x09_mcu_get_option(mcu, M6X09_MCU_OPTION_DIVIDER);
    m6x09_status status = m6x09_mcu_set_option(mcu, M6X09_MCU_OPTION_CLOCK,
                                               (uint32_t)cpu->value[KEY_CLOCK] * divider, error);
    if (status != M6X09_OK)
        return status;
    return m6x09_mcu_connect_uart(mcu, pin_chosen(cpu->value[KEY_TX]),
                                  pin_chosen(cpu->value[KEY_RX]),
                                  (uint32_t)cpu->value[KEY_PIN_BAUD], error);
}

/* parse.c. `all` starts as zeroes. */
m6x09_status x09_description_read(description *all, const char *file, const void *text, size_t size,
                                  m6x09_error *error);

/* check.c: completes the newest part, and checks it against those before it. */
m6x09_status x09_description_check(description *all, board_part *part, m6x09_error *error);

/* models.c: the devices that a description can name. */
typedef struct device_model {
    const char *name;
    unsigned keys; /* besides those that every device takes */
    bool is_disk;
    /* NULL for a model whose table depends on its keys. */
    const m6x09_device_type *type;
    bool (*add)(m6x09_board *board, const board_part *part, device_wiring wiring);
} device_model;

/* NULL past the last. */
const device_model *x09_device_model_at(size_t index);
m6x09_device_type x09_type_of_part(const board_part *part);

#endif
