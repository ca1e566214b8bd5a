/* The queue of console bytes, keystrokes and pauses, and the typist who works through it. */
#include "parts.h"

#include "mcu/console.h"

/* An entry is its kind and three bytes. A kind from 1 to CHORD_KEYS is a chord of so many keys. */
enum {
    ENTRY_SIZE = 1 + CHORD_KEYS,
    CONSOLE_BYTE = CHORD_KEYS + 1,
    PAUSE, /* in milliseconds, high byte first */
    MAX_PAUSE = 3600 * 1000
};

enum phase {
    STARTING,
    HOLDING,
    FINISHING
};

static const uint8_t *front(const m6x09_board *board)
{
    const byte_queue *queue = &board->input.queue;
    return queue_size(queue) ? queue->bytes + queue->start : NULL;
}

size_t m6x09_board_pending(const m6x09_board *board)
{
    if (board->pin_console)
        return m6x09_mcu_pending(board->pin_console);
    return queue_size(&board->input.queue) / ENTRY_SIZE;
}

static void enter_phase(m6x09_board *board, enum phase phase, uint64_t due)
{
    board->input.phase = phase;
    board->input.due = due;
    board->input.waited = 0;
}

static void start_front(m6x09_board *board, uint64_t cycle)
{
    bool for_typist = front(board) && !x09_console_waiting(board);
    enter_phase(board, STARTING, for_typist ? cycle + 1 : M6X09_NEVER);
    board->last_active = cycle;
}

static void drop_front(m6x09_board *board, uint64_t cycle)
{
    board->input.queue.start += ENTRY_SIZE;
    board->input.hurried -= board->input.hurried > 0;
    start_front(board, cycle);
}

/* The console */

bool x09_console_waiting(const m6x09_board *board)
{
    const uint8_t *entry = front(board);
    return entry && entry[0] == CONSOLE_BYTE;
}

bool x09_console_hurried(const m6x09_board *board)
{
    return board->input.hurried && x09_console_waiting(board);
}

uint8_t x09_console_take(m6x09_board *board, uint64_t cycle)
{
    uint8_t byte = board->input.queue.bytes[board->input.queue.start + 1];
    drop_front(board, cycle);
    return byte;
}

/* The typist */

static void set_key(m6x09_board *board, unsigned key, bool down, uint64_t cycle)
{
    if (key >= board->type->key_count || board->key_down[key] == down)
        return;
    board->key_down[key] = down;
    board->type->key_changed(board, key, cycle);
    board->last_active = cycle;
}

static void set_chord(m6x09_board *board, const uint8_t *entry, bool down, uint64_t cycle)
{
    for (unsigned i = 1; i <= entry[0] && i <= CHORD_KEYS; i++)
        set_key(board, entry[i], down, cycle);
}

static void move_fingers(m6x09_board *board, const uint8_t *entry, bool down, uint64_t cycle)
{
    const board_type *type = board->type;
    chord keys = {.count = (uint8_t)earlier(entry[0], CHORD_KEYS)};
    for (unsigned i = 0; i < keys.count; i++)
        keys.keys[i] = entry[1 + i] < type->key_count ? entry[1 + i] : 0;
    if (type->may_type && !type->may_type(board, &keys, down, board->input.waited)) {
        uint32_t millisecond = board->clock_rate / 1000;
        board->input.waited += millisecond;
        board->input.due = cycle + millisecond;
        return;
    }
    set_chord(board, entry, down, cycle);
    if (down)
        enter_phase(board, HOLDING, cycle + type->press_cycles);
    else
        enter_phase(board, FINISHING, cycle + type->release_cycles);
}

void x09_input_advance(m6x09_board *board, uint64_t cycle)
{
    if (cycle < board->input.due)
        return;
    const uint8_t *entry = front(board);
    if (!entry || entry[0] == CONSOLE_BYTE) {
        enter_phase(board, STARTING, M6X09_NEVER);
    } else if (board->input.phase == FINISHING) {
        drop_front(board, cycle);
    } else if (entry[0] == PAUSE) {
        uint64_t milliseconds = (uint64_t)entry[1] << 16 | (uint64_t)entry[2] << 8 | entry[3];
        enter_phase(board, FINISHING, cycle + milliseconds * board->clock_rate / 1000);
        board->last_active = board->input.due;
    } else {
        move_fingers(board, entry, board->input.phase == STARTING, cycle);
    }
}

/* Queueing */

static m6x09_status make_room(m6x09_board *board, size_t entries, m6x09_error *error)
{
    if (entries > M6X09_BOARD_MAX_PENDING - m6x09_board_pending(board))
        return fail(error, M6X09_ERROR_LIMIT, "more than %d bytes and keystrokes would be waiting",
                    M6X09_BOARD_MAX_PENDING);
    if (!x09_queue_reserve(&board->input.queue, entries * ENTRY_SIZE))
        return fail_for_memory(error);
    return M6X09_OK;
}

static void add_entry(m6x09_board *board, uint8_t kind, const uint8_t bytes[CHORD_KEYS])
{
    uint64_t now = x09_board_sync(board);
    x09_queue_push(&board->input.queue, &kind, 1);
    x09_queue_push(&board->input.queue, bytes, CHORD_KEYS);
    if (m6x09_board_pending(board) == 1) {
        start_front(board, now);
        x09_board_schedule(board);
    }
}

static m6x09_status add_one(m6x09_board *board, uint8_t kind, const uint8_t bytes[CHORD_KEYS],
                            m6x09_error *error)
{
    m6x09_status status = make_room(board, 1, error);
    if (status == M6X09_OK)
        add_entry(board, kind, bytes);
    return status;
}

m6x09_status m6x09_board_send(m6x09_board *board, const void *bytes, size_t size,
                              m6x09_error *error)
{
    if (!(board->features & M6X09_BOARD_CONSOLE))
        return fail(error, M6X09_ERROR_UNSUPPORTED, "%s has no serial console", board->name);
    if (board->pin_console)
        return m6x09_mcu_send(board->pin_console, bytes, size, error);
    m6x09_status status = make_room(board, size, error);
    for (size_t i = 0; i < size && status == M6X09_OK; i++)
        add_entry(board, CONSOLE_BYTE, (uint8_t[CHORD_KEYS]){((const uint8_t *)bytes)[i]});
    return status;
}

static m6x09_status cannot_type(const m6x09_board *board, uint8_t character, m6x09_error *error)
{
    if (character > ' ' && character <= '~')
        return fail(error, M6X09_ERROR_ARGUMENT, "%s has no key for '%c'", board->name, character);
    return fail(error, M6X09_ERROR_ARGUMENT, "%s has no key for the character %02X", board->name,
                character);
}

m6x09_status m6x09_board_type(m6x09_board *board, const char *text, size_t size, m6x09_error *error)
{
    if (!(board->features & M6X09_BOARD_KEYS))
        return m6x09_board_send(board, text, size, error);

    chord strokes[MAX_STROKES] = {{0}};
    size_t total = 0;
    for (size_t i = 0; i < size && total <= M6X09_BOARD_MAX_PENDING; i++) {
        size_t count = board->type->spell(board, (uint8_t)text[i], strokes);
        if (!count)
            return cannot_type(board, (uint8_t)text[i], error);
        total += count;
    }

    m6x09_status status = make_room(board, total, error);
    for (size_t i = 0; i < size && status == M6X09_OK; i++) {
        size_t count = board->type->spell(board, (uint8_t)text[i], strokes);
        for (size_t stroke = 0; stroke < count; stroke++)
            add_entry(board, strokes[stroke].count, strokes[stroke].keys);
    }
    return status;
}

m6x09_status m6x09_board_pause(m6x09_board *board, uint32_t milliseconds, m6x09_error *error)
{
    if (board->pin_console)
        return m6x09_mcu_pause(board->pin_console, milliseconds, error);
    if (milliseconds > MAX_PAUSE)
        return fail(error, M6X09_ERROR_RANGE, "a pause may last an hour at most");
    uint8_t bytes[CHORD_KEYS] = {milliseconds >> 16, milliseconds >> 8, milliseconds};
    return add_one(board, PAUSE, bytes, error);
}

void m6x09_board_hurry(m6x09_board *board)
{
    x09_board_sync(board);
    if (board->pin_console)
        m6x09_mcu_hurry(board->pin_console);
    else
        board->input.hurried = m6x09_board_pending(board);
    x09_board_schedule(board);
}

void m6x09_board_discard_input(m6x09_board *board)
{
    uint64_t now = x09_board_sync(board);
    if (board->pin_console)
        x09_console_discard_input(board->pin_console);
    if (front(board) && board->input.phase == HOLDING)
        set_chord(board, front(board), false, now);
    board->input.queue.start = board->input.queue.end;
    board->input.hurried = 0;
    start_front(board, now);
    x09_board_schedule(board);
}

/* Keys by name */

static int find_key(const m6x09_board *board, const char *name)
{
    for (size_t key = 0; key < board->type->key_count; key++)
        if (board->type->keys[key] && same_letters(name, board->type->keys[key]))
            return (int)key;
    return -1;
}

const char *m6x09_board_key_at(const m6x09_board *board, size_t index)
{
    for (size_t key = 0; key < board->type->key_count; key++)
        if (board->type->keys[key] && index-- == 0)
            return board->type->keys[key];
    return NULL;
}

m6x09_status m6x09_board_tap(m6x09_board *board, const char *key, m6x09_error *error)
{
    int place = find_key(board, key);
    if (place < 0)
        return fail(error, M6X09_ERROR_ARGUMENT, "%s has no key \"%.40s\"", board->name, key);
    return add_one(board, 1, (uint8_t[CHORD_KEYS]){(uint8_t)place}, error);
}

m6x09_status m6x09_board_set_key(m6x09_board *board, const char *key, bool down)
{
    int place = find_key(board, key);
    if (place < 0)
        return M6X09_ERROR_ARGUMENT;
    set_key(board, (unsigned)place, down, x09_board_sync(board));
    x09_board_schedule(board);
    return M6X09_OK;
}

/* Snapshots */

static void archive_keys(m6x09_board *board, m6x09_archive *archive)
{
    uint8_t down[MAX_KEYS];
    for (size_t key = 0; key < MAX_KEYS; key++)
        down[key] = board->key_down[key];
    m6x09_archive_bytes(archive, "keys", down, board->type->key_count);
    for (size_t key = 0; key < MAX_KEYS; key++)
        board->key_down[key] = down[key] != 0;
}

void x09_input_archive(void *user, m6x09_archive *archive)
{
    m6x09_board *board = user;
    struct board_input *input = &board->input;
    archive_keys(board, archive);
    x09_queue_archive(&input->queue, archive, ENTRY_SIZE, M6X09_BOARD_MAX_PENDING);
    input->hurried =
        (size_t)m6x09_archive_number(archive, "hurried", input->hurried, M6X09_BOARD_MAX_PENDING);
    input->phase = (unsigned)m6x09_archive_number(archive, "phase", input->phase, FINISHING);
    input->due = m6x09_archive_number(archive, "due", input->due, M6X09_NEVER);
    input->waited = m6x09_archive_number(archive, "waited", input->waited, LAST_CYCLE);
}
