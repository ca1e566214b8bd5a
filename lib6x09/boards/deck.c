/* The jacks: a tape that plays into the board, and those that record from it. */
#include "parts.h"

static uint64_t position_at(const struct board_deck *deck, uint64_t cycle)
{
    bool playing = deck->moving && deck->tape[M6X09_JACK_TAPE_IN];
    return deck->position + (playing ? later(cycle, deck->since) - deck->since : 0);
}

static void cue(struct board_deck *deck, uint64_t position, uint64_t cycle)
{
    const m6x09_tape *tape = deck->tape[M6X09_JACK_TAPE_IN];
    deck->position = position;
    deck->since = cycle;
    deck->next_edge = tape ? m6x09_tape_next_edge(tape, position) : M6X09_NEVER;
}

static void play_from(m6x09_board *board, uint64_t position, uint64_t cycle)
{
    struct board_deck *deck = &board->deck;
    const m6x09_tape *tape = deck->tape[M6X09_JACK_TAPE_IN];
    bool level = tape && m6x09_tape_level(tape, position);
    cue(deck, position, cycle);
    if (level == deck->level[M6X09_JACK_TAPE_IN])
        return;
    deck->level[M6X09_JACK_TAPE_IN] = level;
    board->last_active = later(board->last_active, cycle);
    if (board->type->tape_edge)
        board->type->tape_edge(board, level, cycle);
}

uint64_t x09_deck_next_event(const m6x09_board *board)
{
    const struct board_deck *deck = &board->deck;
    if (!deck->moving || deck->next_edge > LAST_CYCLE)
        return M6X09_NEVER;
    return deck->since + (deck->next_edge - deck->position);
}

void x09_deck_advance(m6x09_board *board, uint64_t cycle)
{
    if (cycle >= x09_deck_next_event(board))
        play_from(board, position_at(&board->deck, cycle), cycle);
}

void x09_tape_move(m6x09_board *board, bool moving, uint64_t cycle)
{
    if (moving == board->deck.moving)
        return;
    play_from(board, position_at(&board->deck, cycle), cycle);
    board->deck.moving = moving;
}

/* A tape that fails to record remembers it, and says so when it is written. */
static void record_to(m6x09_board *board, m6x09_jack jack, uint64_t cycle)
{
    struct board_deck *deck = &board->deck;
    if (is_replaying(board))
        return;
    deck->origin[jack] = earlier(deck->origin[jack], cycle);
    if (deck->tape[jack])
        m6x09_tape_record(deck->tape[jack], deck->level[jack], cycle - deck->origin[jack]);
}

void x09_jack_drive(m6x09_board *board, m6x09_jack jack, bool level, uint64_t cycle)
{
    if (level == board->deck.level[jack])
        return;
    board->deck.level[jack] = level;
    board->last_active = later(board->last_active, cycle);
    record_to(board, jack, cycle);
}

m6x09_status m6x09_board_connect(m6x09_board *board, m6x09_jack jack, m6x09_tape *tape,
                                 m6x09_error *error)
{
    bool sound = jack == M6X09_JACK_SOUND;
    if ((unsigned)jack >= JACK_COUNT)
        return fail(error, M6X09_ERROR_ARGUMENT, "there is no jack %d", (int)jack);
    if (!(board->features & (sound ? M6X09_BOARD_SOUND : M6X09_BOARD_TAPE)))
        return fail(error, M6X09_ERROR_UNSUPPORTED, "%s has no %s", board->name,
                    sound ? "sound" : "cassette interface");
    if (tape && m6x09_tape_rate(tape) != board->clock_rate)
        return fail(error, M6X09_ERROR_MISMATCH, "the tape's rate is not the board's clock rate");

    struct board_deck *deck = &board->deck;
    for (unsigned other = 0; other < JACK_COUNT; other++)
        if (tape && other != (unsigned)jack && deck->tape[other] == tape)
            return fail(error, M6X09_ERROR_STATE, "the tape is connected to another jack");

    uint64_t now = x09_board_sync(board);
    if (jack == M6X09_JACK_TAPE_IN) {
        deck->tape[jack] = tape;
        play_from(board, 0, now);
    } else {
        record_to(board, jack, now);
        deck->tape[jack] = tape;
        deck->origin[jack] = now;
        record_to(board, jack, now);
    }
    x09_board_schedule(board);
    return M6X09_OK;
}

uint64_t m6x09_board_tape_position(const m6x09_board *board)
{
    const m6x09_tape *tape = board->deck.tape[M6X09_JACK_TAPE_IN];
    return earlier(position_at(&board->deck, m6x09_cpu_cycles(board->cpu)),
                   tape ? m6x09_tape_length(tape) : 0);
}

void x09_deck_archive(void *user, m6x09_archive *archive)
{
    static const char *const names[JACK_COUNT] = {"tape in", "tape out", "sound"};
    m6x09_board *board = user;
    struct board_deck *deck = &board->deck;
    uint64_t now = m6x09_cpu_cycles(board->cpu);
    const m6x09_tape *tape = deck->tape[M6X09_JACK_TAPE_IN];
    uint64_t length = tape ? m6x09_tape_length(tape) : 0;

    uint64_t old_length = m6x09_archive_number(archive, "length", length, UINT64_MAX);
    uint64_t position =
        m6x09_archive_number(archive, "position", position_at(deck, now), LAST_CYCLE);
    deck->moving = m6x09_archive_number(archive, "moving", deck->moving, true);
    for (unsigned jack = 0; jack < JACK_COUNT; jack++)
        deck->level[jack] = m6x09_archive_number(archive, names[jack], deck->level[jack], true);
    if (!m6x09_archive_loading(archive))
        return;

    cue(deck, length == old_length ? position : 0, now); /* another tape starts afresh */
    record_to(board, M6X09_JACK_TAPE_OUT, now);
    record_to(board, M6X09_JACK_SOUND, now);
}
