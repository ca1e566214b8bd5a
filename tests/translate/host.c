#include "host.h"
#include "cpu/translate/eager.h"

#include <stdlib.h>
#include <string.h>

enum {
    PAGE = 0x100,
    BOTH = M6X09_READ | M6X09_WRITE,
    VECTORS = 0xFFF0
};

static void act(random_host *host);

static uint32_t pick(random_host *host, uint32_t bound)
{
    return below(&host->from, bound);
}

static uint16_t any_address(random_host *host)
{
    return choose_address(&host->from, &host->style);
}

/* Near the code that is running, or else in any program. */
static uint16_t address_in_code(random_host *host)
{
    unsigned start = pick(host, 2) ? m6x09_cpu_get_reg(host->cpu, M6X09_REG_PC) - 4
                                   : ONE_OF(&host->from, program_origins);
    return (uint16_t)(start + pick(host, 32));
}

static uint16_t address_in_use(random_host *host)
{
    return pick(host, 2) ? any_address(host) : address_in_code(host);
}

static uint8_t *byte_at(random_host *host, uint16_t address)
{
    uint8_t *mapped = m6x09_cpu_mapped(host->cpu, address, M6X09_READ);
    return mapped ? mapped : &host->memory.flat[address];
}

/* Callbacks */

static void on_callback(random_host *host, const char *occasion, unsigned address, unsigned value)
{
    host->observe(host->user, occasion, address, value);
    if (one_in(&host->from, host->callback_rate))
        act(host);
}

/* Both engines could be wrong in this alike, so comparing them would not show it. */
static void insist_on_unmapped(const random_host *host, uint16_t address, unsigned access)
{
    if (m6x09_cpu_mapped(host->cpu, address, access))
        abort();
}

static uint8_t on_read(void *user, uint16_t address)
{
    random_host *host = user;
    insist_on_unmapped(host, address, M6X09_READ);
    on_callback(host, "read", address, 0);
    return address / PAGE == IO_PAGE / PAGE ? choose_byte(&host->from) : host->memory.flat[address];
}

static void on_write(void *user, uint16_t address, uint8_t value)
{
    random_host *host = user;
    insist_on_unmapped(host, address, M6X09_WRITE);
    if (address < ROM)
        host->memory.flat[address] = value;
    on_callback(host, "write", address, value);
}

static void on_hook(void *user, const m6x09_event *event)
{
    on_callback(user, "hook", event->address,
                (unsigned)event->return_address << 16 | event->kind << 8 | event->value);
}

static void on_alarm(void *user);

/* Actions */

static void change_code(random_host *host)
{
    uint8_t *byte = byte_at(host, address_in_code(host));
    *byte ^= (uint8_t)(1U << pick(host, 8));
}

static void change_data(random_host *host)
{
    uint16_t address = any_address(host);
    m6x09_cpu_poke(host->cpu, address, choose_byte(&host->from));
}

static void load_program(random_host *host, uint16_t origin)
{
    uint8_t code[PROGRAM_SIZE] = {0};
    write_program(&host->from, &host->style, origin, code);
    for (unsigned i = 0; i < PROGRAM_SIZE; i++)
        *byte_at(host, (uint16_t)(origin + i)) = code[i];
}

static void replace_program(random_host *host)
{
    load_program(host, ONE_OF(&host->from, program_origins));
}

static void switch_bank(random_host *host)
{
    uint8_t *bank = pick(host, 8) ? host->memory.banks[pick(host, BANK_COUNT)] : host->memory.flat;
    m6x09_cpu_map(host->cpu, BANKED, WINDOW_SIZE, bank, BOTH);
}

/* To nothing, to its own bytes, or to other bytes in use, which need not start at a page. */
static void remap_page(random_host *host)
{
    unsigned page = address_in_use(host) & -PAGE;
    unsigned source = pick(host, 2) ? page : address_in_use(host) % ROM;
    source &= pick(host, 2) ? 0xFF00 : 0xFFFF;
    uint8_t *memory = pick(host, 4) ? host->memory.flat + source : NULL;
    m6x09_cpu_map(host->cpu, page, PAGE, memory, 1 + pick(host, BOTH));
}

static void change_line(random_host *host)
{
    m6x09_line line = (m6x09_line)pick(host, pick(host, 8) ? 3 : 5);
    m6x09_cpu_set_line(host->cpu, line, !m6x09_cpu_get_line(host->cpu, line));
}

static void end_run(random_host *host)
{
    (pick(host, 2) ? m6x09_cpu_stop : m6x09_cpu_yield)(host->cpu);
}

static void change_register(random_host *host)
{
    static const m6x09_reg regs[] = {M6X09_REG_D,  M6X09_REG_X, M6X09_REG_U, M6X09_REG_CC,
                                     M6X09_REG_DP, M6X09_REG_W, M6X09_REG_MD};
    m6x09_reg reg = ONE_OF(&host->from, regs);
    unsigned value = any_address(host);
    m6x09_cpu_set_reg(host->cpu, reg,
                      reg == M6X09_REG_DP   ? value >> 8
                      : reg == M6X09_REG_CC ? pick(host, 0x100)
                      : reg == M6X09_REG_MD ? value % 4
                                            : value);
}

static void take_cycles(random_host *host)
{
    if (m6x09_cpu_wait(host->cpu, 1 + pick(host, 3)) != M6X09_OK)
        m6x09_cpu_steal(host->cpu, 1 + pick(host, 3));
}

/* Not inside an instruction, since the engines differ in when they first notice. */
static void change_wait_states(random_host *host)
{
    if (m6x09_cpu_cycle_kind(host->cpu) != M6X09_CYCLE_NONE)
        return;
    unsigned page = address_in_use(host) & -PAGE;
    unsigned access = 1 + pick(host, BOTH);
    if (pick(host, 3))
        m6x09_cpu_set_wait_states(host->cpu, 0, 0x10000, BOTH, 0);
    else
        m6x09_cpu_set_wait_states(host->cpu, page, PAGE, access, 1 + pick(host, 3));
}

static void set_alarm(random_host *host)
{
    m6x09_cpu_set_alarm(host->cpu, m6x09_cpu_cycles(host->cpu) + pick(host, 1000), on_alarm, host);
}

static void on_alarm(void *user)
{
    random_host *host = user;
    host->observe(host->user, "alarm", 0, 0);
    act(host);
    if (pick(host, 16))
        set_alarm(host);
}

static void change_hook(random_host *host)
{
    m6x09_hook **hook = &host->hooks[pick(host, MAX_HOOKS)];
    m6x09_cpu_remove_hook(host->cpu, *hook);
    *hook = NULL;
    unsigned events = 1U << pick(host, 7);
    if (events == M6X09_EVENT_CYCLE && pick(host, 8))
        return;
    m6x09_location first = address_in_use(host), end = 0xFFFF;
    if (pick(host, 2))
        first = m6x09_cpu_locate(host->cpu, (uint16_t)first, M6X09_READ);
    if (m6x09_location_region(first))
        end = m6x09_location_at(m6x09_location_region(first), sizeof host->memory - 1);
    m6x09_location last = first + pick(host, pick(host, 8) ? 4 : PROGRAM_SIZE);
    m6x09_cpu_add_hook_at(host->cpu, events, first, last < end ? last : end, on_hook, host, hook);
}

static void change_option(random_host *host)
{
    static const m6x09_option options[] = {M6X09_OPTION_DEAD_CYCLES, M6X09_OPTION_STOP_AT_UNDEFINED,
                                           M6X09_OPTION_TRANSLATE};
    m6x09_option option = ONE_OF(&host->from, options);
    bool is_on = pick(host, 4);
    if (option != M6X09_OPTION_TRANSLATE)
        m6x09_cpu_set_option(host->cpu, option, !is_on);
    else if (host->translates)
        m6x09_cpu_set_option(host->cpu, option, is_on);
}

/* Inside an instruction both are refused. */
static void save_or_restore(random_host *host)
{
    if (pick(host, 2))
        host->snapshot_size = m6x09_cpu_save(host->cpu, host->snapshot, sizeof host->snapshot);
    else
        m6x09_cpu_restore(host->cpu, host->snapshot, host->snapshot_size, NULL);
}

static void (*const actions[])(random_host *) = {
    change_code, change_data,        replace_program, switch_bank,    remap_page,
    change_line, change_register,    end_run,         take_cycles,    set_alarm,
    change_hook, change_wait_states, change_option,   save_or_restore};

static void act(random_host *host)
{
    unsigned action = pick(host, COUNT_OF(actions));
    if (host->allowed >> action & 1)
        actions[action](host);
}

/* Starting */

static void fill_memory(random_host *host)
{
    uint8_t *bytes = (uint8_t *)&host->memory;
    choices from = {host->from.seed, NULL, 0};
    enum {
        PERIOD = 2 * 509
    };
    for (size_t i = 0; i < PERIOD; i += 2) {
        unsigned word = below(&from, 2) ? choose_word(&from) : choose_address(&from, &host->style);
        bytes[i] = (uint8_t)(word >> 8);
        bytes[i + 1] = (uint8_t)word;
    }
    for (size_t i = PERIOD; i < sizeof host->memory; i += PERIOD) {
        size_t left = sizeof host->memory - i;
        memcpy(bytes + i, bytes, left < PERIOD ? left : PERIOD);
    }
}

static void map_memory(random_host *host)
{
    uint8_t *flat = host->memory.flat;
    if (pick(host, 2))
        m6x09_cpu_add_region(host->cpu, "all", (uint8_t *)&host->memory, sizeof host->memory, NULL);
    m6x09_cpu_map(host->cpu, 0, ROM, flat, BOTH);
    /* The translator has a quicker way to a long stretch of contiguous memory. */
    if (pick(host, 2)) {
        m6x09_cpu_map(host->cpu, MIRROR, WINDOW_SIZE, flat, BOTH);
        for (unsigned page = SCATTERED; page < SCATTERED + WINDOW_SIZE; page += PAGE)
            m6x09_cpu_map(host->cpu, page, PAGE, flat + (page ^ PAGE), BOTH);
    }
    m6x09_cpu_map(host->cpu, IO_PAGE, PAGE, NULL, BOTH);
    m6x09_cpu_map_rom(host->cpu, ROM, WINDOW_SIZE, flat + ROM);
    m6x09_cpu_set_option(host->cpu, M6X09_OPTION_DEAD_CYCLES, pick(host, 2));
    if (!pick(host, 4)) {
        m6x09_cpu_map(host->cpu, VECTORS & -PAGE, PAGE, NULL, BOTH);
        m6x09_cpu_set_option(host->cpu, M6X09_OPTION_DEAD_CYCLES, 0);
    }
}

static void load_programs(random_host *host)
{
    for (size_t i = 0; i < PROGRAM_COUNT - 1; i++)
        load_program(host, program_origins[i]);
    for (size_t i = 0; i < BANK_COUNT; i++) {
        m6x09_cpu_map(host->cpu, BANKED, WINDOW_SIZE, host->memory.banks[i], BOTH);
        load_program(host, program_origins[BANKED_PROGRAM]);
    }
    for (size_t vector = VECTORS; vector < 0x10000; vector += 2) {
        unsigned handler = ONE_OF(&host->from, program_origins) + HANDLER_AT;
        host->memory.flat[vector] = (uint8_t)(handler >> 8);
        host->memory.flat[vector + 1] = (uint8_t)handler;
    }
}

void start_host(random_host *host)
{
    static const uint16_t longest_runs[] = {20, 120, 1000, 1000, 6000};
    bool is_6309 = pick(host, 2);
    bool is_native = pick(host, 4);
    bool is_eager = pick(host, 3);
    host->style = choose_style(&host->from, is_6309);
    host->allowed = pick(host, 1U << COUNT_OF(actions));
    host->callback_rate = 2U << pick(host, 6);
    host->longest_run = ONE_OF(&host->from, longest_runs);
    host->cpu = m6x09_cpu_new(is_6309 ? M6X09_HD6309 : M6X09_MC6809);
    if (!host->cpu)
        abort();
    m6x09_cpu_set_option(host->cpu, X09_OPTION_TRANSLATE_EAGERLY, is_eager);
    m6x09_cpu_set_option(host->cpu, M6X09_OPTION_TRANSLATE, host->translates);
    fill_memory(host);
    map_memory(host);
    load_programs(host);
    m6x09_cpu_reset(host->cpu);
    m6x09_cpu_set_bus(host->cpu, on_read, on_write, host);
    m6x09_cpu_set_reg(host->cpu, M6X09_REG_MD, is_native);
    m6x09_cpu_set_reg(host->cpu, M6X09_REG_PC, program_origins[0]);
}

/* Running */

static bool is_lost(const random_host *host)
{
    uint32_t pc = m6x09_cpu_get_reg(host->cpu, M6X09_REG_PC);
    for (size_t i = 0; i < PROGRAM_COUNT; i++)
        if (pc - program_origins[i] < PROGRAM_SIZE)
            return m6x09_cpu_state(host->cpu) != M6X09_STATE_RUNNING;
    return true;
}

static void restart(random_host *host)
{
    for (m6x09_line line = M6X09_LINE_IRQ; line <= M6X09_LINE_RESET; line++)
        m6x09_cpu_set_line(host->cpu, line, false);
    m6x09_cpu_set_reg(host->cpu, M6X09_REG_DP, VARIABLES >> 8);
    m6x09_cpu_set_reg(host->cpu, M6X09_REG_D, choose_word(&host->from));
    m6x09_cpu_set_reg(host->cpu, M6X09_REG_PC, ONE_OF(&host->from, program_origins));
}

void play_round(random_host *host)
{
    while (pick(host, 2))
        act(host);
    if (one_in(&host->from, is_lost(host) ? 1 + !pick(host, 4) : 12))
        restart(host);
    unsigned way = pick(host, 32);
    m6x09_stop stop = way == 0   ? m6x09_cpu_step(host->cpu)
                      : way == 1 ? m6x09_cpu_tick(host->cpu)
                                 : m6x09_cpu_run(host->cpu, pick(host, host->longest_run));
    host->observe(host->user, "end of a run", 0, stop);
}
