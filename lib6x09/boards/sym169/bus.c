/* Address decoding, write protection, the power-on overlay and the DEBUG logic. */
#include "machine.h"
#include <string.h>

enum {
    BLOCK = 0x400, /* the unit of decoding */
    USER_CODE = 0x0200,
    MONITOR = 0x8000,
    MONITOR_END = 0x9000,
    IO = 0xA000,
    RIOT = 0xA400,
    SYSTEM_RAM = 0xA600,
    IO_END = 0xB000,
    TOP_ECHO = 0xF800,
    TOP_PAGE = 0xFF00,
    NMI_VECTOR = 0xFFFC,
    OVERLAY_DISTANCE = ADDRESS_SPACE - MONITOR_END
};

/* Lines of the 6522s */
enum {
    SETS_DEBUG = 0x10,
    CLEARS_DEBUG = 0x20
};

static bool within(uint32_t address, uint32_t start, uint32_t end)
{
    return address - start < end - start;
}

static bool is_system_ram(uint32_t address)
{
    return within(address, SYSTEM_RAM, RIOT + BLOCK) || address >= TOP_ECHO;
}

static bool is_riot(uint32_t address)
{
    return within(address, RIOT, SYSTEM_RAM);
}

/* NULL if there is none at the address. */
static m6x09_mos6522 *via_at(const sym_machine *sym, uint32_t address)
{
    if (!within(address, IO, IO_END) || within(address, RIOT, RIOT + BLOCK))
        return NULL;
    unsigned block = (address - IO) / BLOCK;
    return sym->vias[block ? block - 1 : TAPE_VIA];
}

/* Whether DEBUG, when it is on, raises NMI for an address. */
static bool is_traced(uint32_t address)
{
    return within(address, USER_CODE, TOP_PAGE) && !within(address, MONITOR, MONITOR_END) &&
           !within(address, IO, IO_END);
}

/* Where an address outside the I/O registers is read from. */
static uint8_t *readable(sym_machine *sym, uint32_t address)
{
    if (address >= TOP_ECHO && sym->mapping & OVERLAY)
        return &sym->board.memory[address - OVERLAY_DISTANCE];
    return is_system_ram(address) ? &sym->system_ram[address % PAGE] : &sym->board.memory[address];
}

/* The first 1K has no protection: its line guards system RAM. */
static bool is_writable_ram(const sym_machine *sym, uint32_t address)
{
    unsigned block = address / BLOCK;
    return block < sym->board.option[OPTION_RAM] && !(block && sym->mapping >> block & 1);
}

/* The map */

static void map_page(sym_machine *sym, uint32_t page)
{
    bool watched = sym->mapping & DEBUG_ON && (is_traced(page) || page == TOP_PAGE);
    bool device = is_riot(page) || via_at(sym, page);
    uint8_t *source = watched || device ? NULL : readable(sym, page);
    x09_board_map(&sym->board, page, PAGE, source, M6X09_READ);
    x09_board_map(&sym->board, page, PAGE, is_writable_ram(sym, page) ? source : NULL, M6X09_WRITE);
}

void x09_sym_map(sym_machine *sym)
{
    for (size_t at = 0; at < PAGE; at += M6X09_MOS6532_RAM_SIZE)
        memcpy(sym->system_ram + at, m6x09_mos6532_ram(sym->riot), M6X09_MOS6532_RAM_SIZE);
    for (uint32_t page = 0; page < ADDRESS_SPACE; page += PAGE)
        map_page(sym, page);
}

static void set_debug_nmi(sym_machine *sym, bool asserted)
{
    if (asserted != sym->debug_nmi)
        m6x09_cpu_set_line(sym->board.cpu, M6X09_LINE_NMI, asserted);
    sym->debug_nmi = asserted;
}

/* The adapter pulses NMI for each traced address. Holding it until the CPU answers makes one
 * interrupt of them all, as the CPU's own latch does. */
static void watch(sym_machine *sym, uint16_t address)
{
    if (is_traced(address))
        set_debug_nmi(sym, true);
    else if (address == NMI_VECTOR)
        set_debug_nmi(sym, false);
}

static bool debug_is_on(const sym_machine *sym, unsigned low_lines)
{
    if (!sym->board.option[OPTION_DEBUG_LINKS])
        low_lines = 0;
    bool set = sym->board.key_down[KEY_DEBUG_ON] || low_lines & SETS_DEBUG;
    bool clear = sym->board.key_down[KEY_DEBUG_OFF] || low_lines & CLEARS_DEBUG;
    return set == clear ? sym->mapping & DEBUG_ON : set;
}

static void update_mapping(sym_machine *sym)
{
    unsigned low_lines = ~(unsigned)m6x09_mos6522_port(sym->vias[GUARD_VIA], M6X09_SIDE_A);
    unsigned mapping = (low_lines & PROTECT_ANY) | (debug_is_on(sym, low_lines) ? DEBUG_ON : 0) |
                       (m6x09_mos6522_c2(sym->vias[TAPE_VIA], M6X09_SIDE_A) ? OVERLAY : 0);
    unsigned changed = mapping ^ sym->mapping;
    sym->mapping = mapping;
    if (changed & ~(unsigned)PROTECT_SYSTEM_RAM) /* which is never mapped for writing */
        x09_sym_map(sym);
    if (!(mapping & DEBUG_ON))
        set_debug_nmi(sym, false);
}

bool x09_sym_motor_runs(const sym_machine *sym)
{
    return m6x09_mos6522_c2(sym->vias[TAPE_VIA], M6X09_SIDE_B);
}

void x09_sym_follow_vias(sym_machine *sym, uint64_t cycle)
{
    bool irq = false;
    for (unsigned via = 0; via < VIAS; via++)
        irq |= m6x09_mos6522_irq(sym->vias[via]);
    if (irq != sym->irq)
        x09_board_request(&sym->board, M6X09_LINE_IRQ, irq, cycle);
    sym->irq = irq;
    x09_tape_move(&sym->board, x09_sym_motor_runs(sym), cycle);
    update_mapping(sym);
}

/* Accesses */

static uint8_t read_via(sym_machine *sym, m6x09_mos6522 *via, uint16_t address)
{
    uint64_t now = x09_board_sync(&sym->board);
    uint64_t event = m6x09_mos6522_next_event(via);
    uint8_t value = m6x09_mos6522_read(via, address, now);
    if (sym->irq || m6x09_mos6522_next_event(via) != event) {
        x09_sym_follow_vias(sym, now);
        x09_board_schedule(&sym->board);
    }
    return value;
}

uint8_t x09_sym_read(void *user, uint16_t address)
{
    sym_machine *sym = user;
    if (is_riot(address))
        return x09_sym_riot_read(sym, address, x09_board_sync(&sym->board));
    m6x09_mos6522 *via = via_at(sym, address);
    if (via)
        return read_via(sym, via, address);
    if (sym->mapping & DEBUG_ON)
        watch(sym, address);
    return *readable(sym, address);
}

static void store_in_system_ram(sym_machine *sym, uint16_t address, uint8_t value)
{
    unsigned offset = address % M6X09_MOS6532_RAM_SIZE;
    m6x09_mos6532_ram(sym->riot)[offset] = value;
    sym->system_ram[offset] = sym->system_ram[offset + M6X09_MOS6532_RAM_SIZE] = value;
}

static void write_memory(sym_machine *sym, uint16_t address, uint8_t value)
{
    if (sym->mapping & DEBUG_ON)
        watch(sym, address);
    if (is_writable_ram(sym, address))
        sym->board.memory[address] = value;
    else if (is_system_ram(address) && !(sym->mapping & PROTECT_SYSTEM_RAM))
        store_in_system_ram(sym, address, value);
}

void x09_sym_write(void *user, uint16_t address, uint8_t value)
{
    sym_machine *sym = user;
    if (!within(address, IO, IO_END) || is_system_ram(address)) {
        write_memory(sym, address, value);
        return;
    }
    uint64_t now = x09_board_sync(&sym->board);
    if (sym->board.key_down[KEY_RESET]) /* the chips are held, but the CPU ends its instruction */
        return;
    if (is_riot(address)) {
        x09_sym_riot_write(sym, address, value, now);
        return;
    }
    m6x09_mos6522_write(via_at(sym, address), address, value, now);
    x09_sym_follow_vias(sym, now);
    x09_board_schedule(&sym->board);
}

int x09_sym_peek(void *user, uint16_t address)
{
    sym_machine *sym = user;
    uint64_t now = m6x09_cpu_cycles(sym->board.cpu);
    if (is_riot(address))
        return m6x09_mos6532_peek(sym->riot, address, now);
    const m6x09_mos6522 *via = via_at(sym, address);
    return via ? m6x09_mos6522_peek(via, address, now) : *readable(sym, address);
}

/* Reaches whatever a read would, so under the overlay that is the ROM. */
bool x09_sym_poke(void *user, uint16_t address, uint8_t value)
{
    sym_machine *sym = user;
    if (!is_system_ram(address))
        return false;
    if (address >= TOP_ECHO && sym->mapping & OVERLAY)
        *readable(sym, address) = value;
    else
        store_in_system_ram(sym, address, value);
    return true;
}
