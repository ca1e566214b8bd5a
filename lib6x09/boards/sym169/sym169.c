/* The SYM-1/69 as a board: its options, its life, its time and its snapshots. */
#include "machine.h"

#include "devices/chip_types.h"

enum {
    KILOBYTE = 0x400,
    SOCKET = 0x1000,
    MONITOR = 0x8000,
    RIOT = 0xA400,
    SYSTEM_RAM = 0xA600,
    FIRST_USER_SOCKET = 0xB000,
    STOP_BITS = 2,
    TAPE_IN = 0x40, /* PB6 of the first 6522 */
    MILLISECOND = CLOCK_RATE / 1000
};

static const uint8_t supermon[SOCKET] = {
#include "lib6x09/boards/sym169/supermon/supermon.inc"
};

static const board_option options[] = {
    [OPTION_RAM] = {"ram=4", "kilobytes of RAM from 0000", OPTION_DECIMAL, 1, 4, NULL},
    [OPTION_BAUD] = {"baud=4800", "the terminal's speed", OPTION_DECIMAL, 50, 19200, NULL},
    [OPTION_LINE] = {"line=both", "the serial lines that the terminal is joined to", OPTION_CHOICE,
                     0, 0, "both|crt|tty"},
    [OPTION_DEBUG_LINKS] = {"debug-links=on", "whether software can turn DEBUG on and off",
                            OPTION_CHOICE, 0, 0, "off|on"}};

static sym_machine *machine_of(const m6x09_board *board)
{
    return (sym_machine *)board;
}

/* Life */

static void tape_edge(m6x09_board *board, bool level, uint64_t cycle)
{
    m6x09_mos6522_set_port(machine_of(board)->vias[TAPE_VIA], M6X09_SIDE_B,
                           level ? UINT8_MAX : UINT8_MAX - TAPE_IN, cycle);
}

static void follow_chips(sym_machine *sym, uint64_t cycle)
{
    x09_sym_follow_vias(sym, cycle);
    x09_sym_follow_riot(sym, cycle);
    x09_sym_run_terminal(sym, cycle);
}

static bool add_memory(m6x09_board *board)
{
    static const char *const names[] = {"romb", "romc", "romd", "rome"};
    rom_socket socket = {
        .name = "monitor", .address = MONITOR, .size = SOCKET, .firmware = supermon};
    bool added =
        x09_board_add_ram(board, "ram", 0, (uint32_t)board->option[OPTION_RAM] * KILOBYTE) &&
        x09_board_add_ram(board, NULL, SYSTEM_RAM, M6X09_MOS6532_RAM_SIZE) &&
        x09_board_add_socket(board, socket);
    for (uint32_t i = 0; added && i < COUNT_OF(names); i++)
        added = x09_board_add_socket(board, (rom_socket){.name = names[i],
                                                         .address = FIRST_USER_SOCKET + i * SOCKET,
                                                         .size = SOCKET,
                                                         .takes_smaller = true});
    return added;
}

static bool build(m6x09_board *board)
{
    static const char *const via_names[VIAS] = {"via1", "via2", "via3"};
    static const uint16_t via_addresses[VIAS] = {0xA000, 0xA800, 0xAC00};
    sym_machine *sym = machine_of(board);
    uint32_t baud = (uint32_t)board->option[OPTION_BAUD];
    for (unsigned via = 0; via < VIAS; via++) {
        sym->vias[via] = m6x09_mos6522_new();
        if (!sym->vias[via])
            return false;
        x09_board_list_chip(board, via_names[via], &x09_mos6522_type, sym->vias[via],
                            via_addresses[via]);
    }
    sym->riot = m6x09_mos6532_new();
    sym->terminal = m6x09_serial_new(CLOCK_RATE, baud, STOP_BITS);
    if (!sym->riot || !sym->terminal || !add_memory(board))
        return false;
    x09_board_list_chip(board, "riot", &x09_mos6532_type, sym->riot, RIOT);

    sym->poll_gap = CLOCK_RATE / baud * 15 / 16;
    sym->break_end = M6X09_NEVER;
    tape_edge(board, false, 0);
    follow_chips(sym, 0);
    x09_sym_map(sym);
    return true;
}

static void destroy(m6x09_board *board)
{
    sym_machine *sym = machine_of(board);
    for (unsigned via = 0; via < VIAS; via++)
        m6x09_mos6522_free(sym->vias[via]);
    m6x09_mos6532_free(sym->riot);
    m6x09_serial_free(sym->terminal);
}

static void reset(m6x09_board *board, uint64_t cycle)
{
    sym_machine *sym = machine_of(board);
    for (unsigned via = 0; via < VIAS; via++)
        m6x09_mos6522_reset(sym->vias[via], cycle);
    m6x09_mos6532_reset(sym->riot, cycle);
    sym->last_scan = 0;
    follow_chips(sym, cycle);
}

/* Time. The 6532's interrupt output is not connected, so it has no events. */

static uint64_t next_event(const m6x09_board *board)
{
    const sym_machine *sym = machine_of(board);
    uint64_t event = earlier(sym->break_end, m6x09_serial_next_event(sym->terminal));
    for (unsigned via = 0; via < VIAS; via++)
        event = earlier(event, m6x09_mos6522_next_event(sym->vias[via]));
    return event;
}

static void advance(m6x09_board *board, uint64_t cycle)
{
    sym_machine *sym = machine_of(board);
    for (unsigned via = 0; via < VIAS; via++)
        m6x09_mos6522_advance(sym->vias[via], cycle);
    x09_sym_follow_vias(sym, cycle);
    x09_sym_run_terminal(sym, cycle);
}

/* Keys */

static void key_changed(m6x09_board *board, unsigned key, uint64_t cycle)
{
    sym_machine *sym = machine_of(board);
    sym->closed = x09_sym_keys_closed(board->key_down);
    if (key == KEY_RESET) {
        reset(board, cycle);
        m6x09_cpu_set_line_at(board->cpu, M6X09_LINE_RESET, board->key_down[key], cycle);
    }
    follow_chips(sym, cycle);
}

/* A load from tape reads the keypad too, but is not waiting for a key. */
static bool has_just_read(const sym_machine *sym, uint64_t when)
{
    return when && m6x09_cpu_cycles(sym->board.cpu) - when < 3 * MILLISECOND &&
           !x09_sym_motor_runs(sym);
}

static bool listening(const m6x09_board *board)
{
    const sym_machine *sym = machine_of(board);
    return has_just_read(sym, later(sym->last_scan, sym->last_poll));
}

/* The typist waits for the program to scan the keypad, though not for ever. */
static bool may_type(const m6x09_board *board, const chord *keys, bool down, uint64_t waited)
{
    enum {
        PATIENCE = 10 * CLOCK_RATE,
        BREAK_HOLD = 200 * MILLISECOND
    };
    const sym_machine *sym = machine_of(board);
    if (!down)
        return keys->keys[0] != KEY_BREAK || waited >= BREAK_HOLD;
    if (keys->keys[0] >= KEY_RESET || board->input.hurried || has_just_read(sym, sym->last_scan))
        return true;
    if (x09_sym_motor_runs(sym))
        return m6x09_cpu_cycles(board->cpu) >= board->last_active + PATIENCE;
    return waited >= PATIENCE;
}

/* The display */

static void look(const m6x09_board *board, uint8_t seen[DIGITS])
{
    x09_sym_display_look(&machine_of(board)->display, m6x09_cpu_cycles(board->cpu), seen);
}

static void text(const m6x09_board *board, char line[TEXT_CAPACITY])
{
    uint8_t seen[DIGITS];
    look(board, seen);
    x09_sym_display_text(seen, line);
}

static void draw(const m6x09_board *board, uint8_t *rgb)
{
    uint8_t seen[DIGITS];
    look(board, seen);
    x09_sym_display_draw(seen, rgb);
}

uint8_t m6x09_sym169_segments(const m6x09_board *board, unsigned digit)
{
    uint8_t seen[DIGITS];
    if (board->type->build != build || digit >= DIGITS)
        return 0;
    look(board, seen);
    return seen[digit];
}

bool m6x09_sym169_debug(const m6x09_board *board)
{
    return board->type->build == build && machine_of(board)->mapping & DEBUG_ON;
}

/* Snapshots */

static void list_fields(void *user, m6x09_archive *archive)
{
    static const char *const via_names[VIAS] = {"via 1", "via 2", "via 3"};
    sym_machine *sym = user;
    for (unsigned via = 0; via < VIAS; via++)
        m6x09_mos6522_archive(sym->vias[via], archive, via_names[via]);
    m6x09_mos6532_archive(sym->riot, archive, "riot");
    m6x09_serial_archive(sym->terminal, archive, "terminal");
    m6x09_archive_group(archive, "display", x09_sym_display_archive, &sym->display);
    ARCHIVE_MEMBER(archive, sym, mapping, PROTECT_ANY | OVERLAY | DEBUG_ON);
    ARCHIVE_MEMBER(archive, sym, irq, true);
    ARCHIVE_MEMBER(archive, sym, debug_nmi, true);
    ARCHIVE_MEMBER(archive, sym, sending_space, true);
    ARCHIVE_MEMBER(archive, sym, last_scan, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, sym, last_poll, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, sym, polls, EAGER_POLLS);
    ARCHIVE_MEMBER(archive, sym, glances, 1);
    ARCHIVE_MEMBER(archive, sym, break_end, M6X09_NEVER);
    if (!m6x09_archive_loading(archive))
        return;
    sym->driven = x09_sym_riot_outputs(sym);
    sym->closed = x09_sym_keys_closed(sym->board.key_down);
    x09_sym_map(sym);
}

const board_type x09_sym169_board = {
    .name = "sym169",
    .summary = "Synertek SYM-1/69: keypad, six digits, terminal and cassette",
    .size = sizeof(sym_machine),
    .features = M6X09_BOARD_CONSOLE | M6X09_BOARD_KEYS | M6X09_BOARD_DISPLAY | M6X09_BOARD_TAPE |
                M6X09_BOARD_SOUND,
    .model = M6X09_MC6809,
    .clock_rate = CLOCK_RATE,
    .options = options,
    .option_count = sizeof options / sizeof *options,
    .build = build,
    .destroy = destroy,
    .reset = reset,
    .read = x09_sym_read,
    .write = x09_sym_write,
    .peek = x09_sym_peek,
    .poke = x09_sym_poke,
    .next_event = next_event,
    .advance = advance,
    .archive = list_fields,
    .listening = listening,
    .keys = x09_sym_keys,
    .key_count = KEY_COUNT,
    .press_cycles = 50 * MILLISECOND, /* outlasts the beep */
    .release_cycles = 20 * MILLISECOND,
    .key_changed = key_changed,
    .spell = x09_sym_keys_spell,
    .may_type = may_type,
    .width = DISPLAY_WIDTH,
    .height = DISPLAY_HEIGHT,
    .text = text,
    .draw = draw,
    .tape_edge = tape_edge,
};
