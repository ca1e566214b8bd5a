/* The Aamber Pegasus: an MC6809 that scans its own picture. docs/pegasus.md has the wiring. */
#include "devices/chip_types.h"
#include "dumps.h"
#include "keyboard.h"
#include "typist.h"
#include "video.h"
#include <6x09/mc6821.h>

static const uint8_t monitor[SOCKET_SIZE] = {
#include "lib6x09/boards/pegasus/monitor/monitor.inc"
};

enum {
    LINE_CYCLES = 64,
    TAPE_IDLE_CYCLES = CLOCK_RATE / 2
};

enum address {
    THIRD_ROM = 0x2000,
    RAM_END = 0xC000,
    TOP_RAM = 0xBC00,   /* the kilobyte that also feeds the character generator */
    STACK_TOP = 0xBD9E, /* and three of the monitor's variables */
    POC = 0xBDC7,
    MEMBEG = 0xBDF2,
    MEMEND = 0xBDF4,
    SCREEN = 0xBE00,
    IDENTITY = 0xE000,
    SHAPE_WINDOW = 0xE200,
    USER_PIA = 0xE400,
    SYSTEM_PIA = 0xE600,
    SCAN_AREA = 0xF600,
    BLOCK_SIZE = 0x200 /* of each select line */
};

enum system_port_b {
    PB_BLANK = 0x01,
    PB_RAM_SHAPES = 0x02,
    PB_TOP_RAM_FREE = 0x04,
    PB_LOW_COLUMNS = 0x08
};

enum pia_register {
    PORT_A,
    CONTROL_A,
    PORT_B
};

enum option {
    RAM_KILOBYTES,
    HAS_SHAPE_RAM,
    IDENTITY_BYTE,
    DUMPS,
    WIDE_PULSES,
    HAS_PRINTER
};

enum dumps {
    DUMPS_AUTO,
    DUMPS_PLAIN,
    DUMPS_SCRAMBLED
};

static const board_option options[] = {
    {"ram=4", "kilobytes of RAM, which end at BFFF", OPTION_DECIMAL, 1, 40, NULL},
    {"charram=on", "the character RAM for graphics", OPTION_CHOICE, 0, 0, "off|on"},
    {"id=A7", "the identity byte at E000", OPTION_HEX, 0, 0xFF, NULL},
    {"dumps=auto", "the form of ROM dumps", OPTION_CHOICE, 0, 0, "auto|plain|scrambled"},
    {"pulse=8", "cycles in a FIRQ pulse", OPTION_CHOICE, 0, 0, "8|32"},
    {"printer=off", "a printer on the user PIA, as console output", OPTION_CHOICE, 0, 0, "off|on"},
};

typedef struct pegasus {
    m6x09_board board;
    m6x09_mc6821 *system_pia, *user_pia;
    pegasus_keyboard keyboard;
    pegasus_typist typist;
    pegasus_video video;
    uint8_t port_a, port_b; /* the levels on the system PIA */
    bool firq_latch;
    bool printer_strobed;
    bool last_dump_scrambled;
    uint64_t next_frame, next_pulse_edge, next_strobe_edge;
    uint64_t tape_wanted_until;
} pegasus;

/* FIRQ: a latch is set for each frame, and lets one pulse a line through until CB2 clears it. */

static void drive_firq(pegasus *self, uint64_t cycle)
{
    unsigned width = self->board.option[WIDE_PULSES] ? 32 : 8;
    unsigned phase = cycle % LINE_CYCLES;
    bool in_pulse = phase < width;
    x09_board_request(&self->board, M6X09_LINE_FIRQ, self->firq_latch && in_pulse, cycle);
    self->next_pulse_edge =
        self->firq_latch ? cycle - phase + (in_pulse ? width : LINE_CYCLES) : M6X09_NEVER;
}

/* The PIAs */

static void drive_irq(pegasus *self, uint64_t cycle)
{
    bool requested = m6x09_mc6821_irq(self->system_pia, M6X09_SIDE_A) ||
                     m6x09_mc6821_irq(self->system_pia, M6X09_SIDE_B) ||
                     m6x09_mc6821_irq(self->user_pia, M6X09_SIDE_A) ||
                     m6x09_mc6821_irq(self->user_pia, M6X09_SIDE_B);
    x09_board_request(&self->board, M6X09_LINE_IRQ, requested, cycle);
}

/* It takes a byte as CB2 falls, and acknowledges on CB1 for as long as the strobe lasts. */
static void drive_printer(pegasus *self, uint64_t cycle)
{
    bool strobed = !m6x09_mc6821_c2(self->user_pia, M6X09_SIDE_B);
    if (strobed && !self->printer_strobed)
        x09_console_put(&self->board, m6x09_mc6821_port(self->user_pia, M6X09_SIDE_B), cycle);
    m6x09_mc6821_set_c1(self->user_pia, M6X09_SIDE_B, !strobed, cycle);
    self->printer_strobed = strobed;
}

static void follow_control_lines(pegasus *self, uint64_t cycle)
{
    if (self->firq_latch && !m6x09_mc6821_c2(self->system_pia, M6X09_SIDE_B)) {
        self->firq_latch = false;
        drive_firq(self, cycle);
    }
    x09_jack_drive(&self->board, M6X09_JACK_TAPE_OUT,
                   m6x09_mc6821_c2(self->system_pia, M6X09_SIDE_A), cycle);
    if (self->board.option[HAS_PRINTER])
        drive_printer(self, cycle);
    drive_irq(self, cycle);
    self->next_strobe_edge =
        earlier(m6x09_mc6821_next_event(self->system_pia), m6x09_mc6821_next_event(self->user_pia));
}

static void follow_port_a(pegasus *self)
{
    self->port_a = m6x09_mc6821_port(self->system_pia, M6X09_SIDE_A);
    self->video.dot_row = ~self->port_a & 0x0FU;
}

static void follow_port_b(pegasus *self)
{
    uint8_t levels = m6x09_mc6821_port(self->system_pia, M6X09_SIDE_B);
    if ((levels ^ self->port_b) & PB_TOP_RAM_FREE)
        x09_board_map(&self->board, TOP_RAM, RAM_END - TOP_RAM,
                      levels & PB_TOP_RAM_FREE ? self->board.memory + TOP_RAM : NULL, M6X09_WRITE);
    self->port_b = levels;
    self->video.blanked = levels & PB_BLANK;
    self->video.shapes = levels & PB_RAM_SHAPES ? &self->video.ram : &self->video.rom;
}

static unsigned closed_keys(const pegasus *self)
{
    return x09_pegasus_closed_keys(&self->keyboard, (uint8_t)~self->port_a,
                                   self->port_b & PB_LOW_COLUMNS);
}

static void drive_columns(pegasus *self, uint64_t cycle)
{
    unsigned closed = closed_keys(self);
    m6x09_mc6821_set_port(self->system_pia, M6X09_SIDE_B, (uint8_t) ~(closed << 4), cycle);
    m6x09_mc6821_set_c1(self->system_pia, M6X09_SIDE_B, closed != 0, cycle);
}

static void follow_pias(pegasus *self, uint64_t cycle)
{
    follow_port_a(self);
    follow_port_b(self);
    drive_columns(self, cycle);
    follow_control_lines(self, cycle);
}

/* There is no motor control, so the tape plays while the program shows an interest in CA1. */
static void want_tape(pegasus *self, uint64_t cycle)
{
    if (self->tape_wanted_until == 0)
        x09_tape_move(&self->board, true, cycle);
    self->tape_wanted_until = cycle + TAPE_IDLE_CYCLES;
}

static uint8_t read_pia(pegasus *self, m6x09_mc6821 *pia, unsigned reg)
{
    uint64_t now = x09_board_sync(&self->board);
    uint8_t value = m6x09_mc6821_read(pia, reg, now);
    if (pia == self->system_pia && reg == CONTROL_A)
        want_tape(self, now);
    if (pia == self->system_pia && reg == PORT_B)
        x09_pegasus_keys_read(&self->typist, self->board.cpu, (uint8_t)~self->port_a,
                              self->port_b & PB_LOW_COLUMNS);
    follow_control_lines(self, now);
    x09_board_schedule(&self->board);
    return value;
}

static void write_pia(pegasus *self, m6x09_mc6821 *pia, unsigned reg, uint8_t value)
{
    uint64_t now = x09_board_sync(&self->board);
    m6x09_mc6821_write(pia, reg, value, now);
    /* Port A is written on every scan line, and can reach further only through a closed key. */
    if (reg == PORT_A && self->next_strobe_edge == M6X09_NEVER &&
        !any_key_closed(&self->keyboard)) {
        follow_port_a(self);
        return;
    }
    follow_pias(self, now);
    x09_board_schedule(&self->board);
}

/* The bus */

static unsigned block_of(uint16_t address)
{
    return address & ~(BLOCK_SIZE - 1U);
}

static void scan(pegasus *self, uint16_t address)
{
    unsigned cell = address % CELLS;
    scan_cell(&self->video, cell, self->board.memory[SCREEN + cell]);
}

static bool window_is_open(const pegasus *self)
{
    return self->board.option[HAS_SHAPE_RAM] && !(self->port_b & PB_TOP_RAM_FREE);
}

static unsigned shape_in_window(const pegasus *self, uint16_t address)
{
    return self->board.memory[SCREEN + address % CELLS] & SHAPE_BITS;
}

static int peek(void *user, uint16_t address)
{
    const pegasus *self = user;
    switch (block_of(address)) {
    case IDENTITY:
        return (int)self->board.option[IDENTITY_BYTE];
    case SHAPE_WINDOW:
        if (!window_is_open(self))
            return 0xFF;
        return self->video.ram[shape_in_window(self, address)][self->video.dot_row];
    case USER_PIA:
        return m6x09_mc6821_peek(self->user_pia, address, m6x09_cpu_cycles(self->board.cpu));
    case SYSTEM_PIA:
        return m6x09_mc6821_peek(self->system_pia, address, m6x09_cpu_cycles(self->board.cpu));
    default:
        return self->board.memory[address];
    }
}

static bool poke(void *user, uint16_t address, uint8_t value)
{
    pegasus *self = user;
    if (block_of(address) != SHAPE_WINDOW || !window_is_open(self))
        return false;
    self->video.ram[shape_in_window(self, address)][self->video.dot_row] = value;
    return true;
}

static uint8_t read_bus(void *user, uint16_t address)
{
    pegasus *self = user;
    if (block_of(address) == SCAN_AREA) {
        scan(self, address);
        return self->board.memory[address];
    }
    if (block_of(address) == SYSTEM_PIA || block_of(address) == USER_PIA)
        return read_pia(self, address < SYSTEM_PIA ? self->user_pia : self->system_pia,
                        address & 3);
    return (uint8_t)peek(self, address);
}

static void write_bus(void *user, uint16_t address, uint8_t value)
{
    pegasus *self = user;
    switch (block_of(address)) {
    case SHAPE_WINDOW:
        poke(self, address, value);
        break;
    case USER_PIA:
        write_pia(self, self->user_pia, address & 3, value);
        break;
    case SYSTEM_PIA:
        write_pia(self, self->system_pia, address & 3, value);
        break;
    case SCAN_AREA:
        scan(self, address);
        break;
    default:
        break;
    }
}

/* Time */

static uint64_t next_event(const m6x09_board *board)
{
    const pegasus *self = (const pegasus *)board;
    return earlier(self->next_frame, earlier(self->next_pulse_edge, self->next_strobe_edge));
}

static void start_frame(pegasus *self, uint64_t cycle)
{
    x09_pegasus_frame_ended(&self->typist, self->board.cpu, !self->firq_latch);
    self->next_frame = cycle - cycle % FRAME_CYCLES + FRAME_CYCLES;
    self->firq_latch = m6x09_mc6821_c2(self->system_pia, M6X09_SIDE_B);
    drive_firq(self, cycle);
    x09_pegasus_video_flip(&self->video);

    bool tape_interrupts = m6x09_mc6821_peek(self->system_pia, CONTROL_A, cycle) & 1;
    if (tape_interrupts) {
        want_tape(self, cycle);
    } else if (cycle >= self->tape_wanted_until) {
        self->tape_wanted_until = 0;
        x09_tape_move(&self->board, false, cycle);
    }
}

static void advance(m6x09_board *board, uint64_t cycle)
{
    pegasus *self = (pegasus *)board;
    if (cycle >= self->next_strobe_edge) {
        m6x09_mc6821_advance(self->system_pia, cycle);
        m6x09_mc6821_advance(self->user_pia, cycle);
        follow_control_lines(self, cycle);
    }
    if (cycle >= self->next_frame)
        start_frame(self, cycle);
    if (cycle >= self->next_pulse_edge)
        drive_firq(self, cycle);
}

static void tape_edge(m6x09_board *board, bool level, uint64_t cycle)
{
    pegasus *self = (pegasus *)board;
    m6x09_mc6821_set_c1(self->system_pia, M6X09_SIDE_A, level, cycle);
    follow_control_lines(self, cycle);
}

/* Keys and picture */

static void key_changed(m6x09_board *board, unsigned key, uint64_t cycle)
{
    pegasus *self = (pegasus *)board;
    if (key == KEY_NMI) {
        m6x09_cpu_set_line_at(board->cpu, M6X09_LINE_NMI, board->key_down[key], cycle);
        return;
    }
    x09_pegasus_set_key(&self->keyboard, key, board->key_down[key]);
    x09_pegasus_key_moved(&self->typist, board, key, cycle);
    follow_pias(self, cycle);
}

static size_t spell(const m6x09_board *board, uint8_t character, chord strokes[MAX_STROKES])
{
    (void)board;
    return x09_pegasus_spell(character, strokes);
}

static bool may_type(const m6x09_board *board, const chord *keys, bool down, uint64_t waited)
{
    const pegasus *self = (const pegasus *)board;
    return x09_pegasus_may_type(&self->typist, board, keys->keys[0], down, waited);
}

static bool listening(const m6x09_board *board)
{
    return x09_pegasus_idle(&((const pegasus *)board)->typist);
}

static void text(const m6x09_board *board, char lines[TEXT_CAPACITY])
{
    x09_pegasus_video_text(&((const pegasus *)board)->video, lines);
}

static void draw(const m6x09_board *board, uint8_t *rgb)
{
    x09_pegasus_video_draw(&((const pegasus *)board)->video, rgb);
}

/* Building */

static uint16_t ram_start(const m6x09_board *board)
{
    return (uint16_t)(RAM_END - board->option[RAM_KILOBYTES] * 1024);
}

static bool add_socket(m6x09_board *board, const char *name, uint16_t address)
{
    return x09_board_add_socket(
        board,
        (rom_socket){.name = name, .address = address, .size = SOCKET_SIZE, .takes_half = true});
}

static bool add_memory(m6x09_board *board)
{
    rom_socket first = {
        .name = "monitor", .address = MONITOR, .size = SOCKET_SIZE, .firmware = monitor};
    if (!x09_board_add_ram(board, "ram", ram_start(board), RAM_END - ram_start(board)) ||
        !x09_board_add_socket(board, first))
        return false;
    x09_board_unmap(board, SCAN_AREA, BLOCK_SIZE);

    /* Sockets 3 and 2, in both positions of their links, and one on the expansion bus. */
    return add_socket(board, "rom0", 0x0000) && add_socket(board, "rom1", 0x1000) &&
           add_socket(board, "romc", 0xC000) && add_socket(board, "romd", 0xD000) &&
           (ram_start(board) < THIRD_ROM + SOCKET_SIZE || add_socket(board, "rom2", THIRD_ROM));
}

static bool build(m6x09_board *board)
{
    pegasus *self = (pegasus *)board;
    if (!add_memory(board))
        return false;
    x09_pegasus_video_init(&self->video);
    if (!board->option[HAS_SHAPE_RAM])
        memset(self->video.ram, 0xFF, sizeof self->video.ram);
    self->next_frame = FRAME_CYCLES;
    self->next_pulse_edge = M6X09_NEVER;
    self->system_pia = m6x09_mc6821_new();
    self->user_pia = m6x09_mc6821_new();
    if (!self->system_pia || !self->user_pia)
        return false;
    x09_board_list_chip(board, "system_pia", &x09_mc6821_type, self->system_pia, SYSTEM_PIA);
    x09_board_list_chip(board, "user_pia", &x09_mc6821_type, self->user_pia, USER_PIA);
    m6x09_mc6821_set_c1(self->system_pia, M6X09_SIDE_A, x09_tape_level(board), 0);
    follow_pias(self, 0);
    return true;
}

static void destroy(m6x09_board *board)
{
    m6x09_mc6821_free(((pegasus *)board)->system_pia);
    m6x09_mc6821_free(((pegasus *)board)->user_pia);
}

static void set_word(m6x09_board *board, uint16_t address, uint16_t value)
{
    board->memory[address] = (uint8_t)(value >> 8);
    board->memory[address + 1] = (uint8_t)value;
}

/* A monitor clears RAM at power-on. If the host has loaded any, make that look already done. */
static void keep_loaded_program(m6x09_board *board)
{
    uint16_t address = ram_start(board);
    while (address < STACK_TOP && board->memory[address] == 0)
        address++;
    if (address == STACK_TOP)
        return;
    set_word(board, POC, 0x55CC);
    set_word(board, MEMBEG, ram_start(board));
    set_word(board, MEMEND, STACK_TOP);
}

static void reset(m6x09_board *board, uint64_t cycle)
{
    pegasus *self = (pegasus *)board;
    if (cycle == 0)
        keep_loaded_program(board);
    m6x09_mc6821_reset(self->system_pia, cycle);
    m6x09_mc6821_reset(self->user_pia, cycle);
    follow_pias(self, cycle);
}

static void adapt_rom(m6x09_board *board, uint32_t address, uint8_t *bytes)
{
    pegasus *self = (pegasus *)board;
    bool scrambled = board->option[DUMPS] == DUMPS_SCRAMBLED;
    if (board->option[DUMPS] == DUMPS_AUTO)
        scrambled =
            x09_pegasus_looks_scrambled(bytes, address == MONITOR, self->last_dump_scrambled);
    if (scrambled)
        x09_pegasus_cross_wire(bytes);
    self->last_dump_scrambled = scrambled;
}

static void list_fields(void *user, m6x09_archive *archive)
{
    pegasus *self = user;
    m6x09_mc6821_archive(self->system_pia, archive, "system pia");
    m6x09_mc6821_archive(self->user_pia, archive, "user pia");
    m6x09_archive_bytes(archive, "keyboard", self->keyboard.closed, sizeof self->keyboard.closed);
    m6x09_archive_group(archive, "typist", x09_pegasus_typist_archive, &self->typist);
    m6x09_archive_group(archive, "video", x09_pegasus_video_archive, &self->video);
    ARCHIVE_MEMBER(archive, self, firq_latch, 1);
    ARCHIVE_MEMBER(archive, self, printer_strobed, 1);
    ARCHIVE_MEMBER(archive, self, next_frame, M6X09_NEVER);
    ARCHIVE_MEMBER(archive, self, next_pulse_edge, M6X09_NEVER);
    ARCHIVE_MEMBER(archive, self, next_strobe_edge, M6X09_NEVER);
    ARCHIVE_MEMBER(archive, self, tape_wanted_until, M6X09_NEVER);
    if (m6x09_archive_loading(archive)) {
        follow_port_a(self);
        follow_port_b(self);
    }
}

const board_type x09_pegasus_board = {
    .name = "pegasus",
    .summary = "Aamber Pegasus, with a built-in monitor",
    .size = sizeof(pegasus),
    .features = M6X09_BOARD_KEYS | M6X09_BOARD_DISPLAY | M6X09_BOARD_TAPE,
    .model = M6X09_MC6809,
    .clock_rate = CLOCK_RATE,
    .options = options,
    .option_count = COUNT_OF(options),
    .build = build,
    .destroy = destroy,
    .reset = reset,
    .adapt_rom = adapt_rom,
    .read = read_bus,
    .write = write_bus,
    .peek = peek,
    .poke = poke,
    .next_event = next_event,
    .advance = advance,
    .archive = list_fields,
    .listening = listening,
    .keys = x09_pegasus_keys,
    .key_count = KEY_COUNT,
    .press_cycles = KEYSTROKE_CYCLES,
    .release_cycles = KEYSTROKE_CYCLES,
    .key_changed = key_changed,
    .spell = spell,
    .may_type = may_type,
    .width = PICTURE_WIDTH,
    .height = PICTURE_HEIGHT,
    .text = text,
    .draw = draw,
    .tape_edge = tape_edge,
};
