#include "disasm/hints.h"

m6x09_hints *m6x09_hints_new(void)
{
    m6x09_hints *hints = calloc(1, sizeof *hints);
    if (hints)
        hints->table.direct_page = -1;
    return hints;
}

void m6x09_hints_free(m6x09_hints *hints)
{
    if (!hints)
        return;
    m6x09_hints_watch(hints, NULL);
    free(hints->text.data);
    free(hints->comments);
    free(hints);
}

m6x09_status m6x09_hints_mark(m6x09_hints *hints, m6x09_hint hint, uint16_t first, uint16_t last)
{
    if ((unsigned)hint > M6X09_HINT_HIDDEN)
        return M6X09_ERROR_ARGUMENT;
    if (last < first)
        return M6X09_ERROR_RANGE;
    bool is_words = hint == M6X09_HINT_WORDS || hint == M6X09_HINT_CODE_POINTERS ||
                    hint == M6X09_HINT_DATA_POINTERS;
    if (is_words && (last - first) % 2 == 0 && last < UINT16_MAX)
        last++;
    for (uint32_t address = first; address <= last; address++) {
        x09_hint *at = &hints->table.at[address];
        if (hint == M6X09_HINT_HIDDEN) {
            at->flags |= HINT_HIDDEN;
            continue;
        }
        at->flags &= ~(HINT_TYPED | HINT_LOW_BYTE | HINT_ENTRY | HINT_UNUSED);
        at->flags |= hint == M6X09_HINT_ENTRY ? HINT_ENTRY : HINT_TYPED;
        if (is_words && (address - first) % 2)
            at->flags |= HINT_LOW_BYTE;
        at->type = (uint8_t)hint;
    }
    return M6X09_OK;
}

static bool keep_hint_text(m6x09_hints *hints, const char *text, uint32_t *place)
{
    *place = (uint32_t)hints->text.size;
    return hints->text.size < INT32_MAX && buffer_append(&hints->text, text, strlen(text) + 1);
}

m6x09_status m6x09_hints_label(m6x09_hints *hints, uint16_t address, const char *name)
{
    uint32_t place;
    if (!*name)
        return M6X09_ERROR_ARGUMENT;
    if (strlen(name) > MAX_LABEL_LENGTH)
        return M6X09_ERROR_LIMIT;
    if (!keep_hint_text(hints, name, &place))
        return M6X09_ERROR_MEMORY;
    hints->table.at[address].label = place + 1;
    return M6X09_OK;
}

bool x09_hints_add_comment(m6x09_hints *hints, int32_t address, x09_comment_place place,
                           bool goes_first, const char *text)
{
    int32_t order = (int32_t)hints->comment_count + 1;
    x09_comment comment = {address, place, goes_first ? -order : order, 0};
    if (!RESERVE(hints->comments, hints->comment_capacity, hints->comment_count + 1) ||
        !keep_hint_text(hints, text, &comment.text))
        return false;
    hints->comments[hints->comment_count++] = comment;
    return true;
}

/* Runs */

static void note_access(void *user, const m6x09_event *event)
{
    m6x09_hints *hints = user;
    hints->table.at[event->address].flags |=
        event->kind == M6X09_EVENT_EXECUTE ? HINT_EXECUTED : HINT_READ;
}

m6x09_status m6x09_hints_watch(m6x09_hints *hints, m6x09_cpu *cpu)
{
    m6x09_hook *hook = NULL;
    m6x09_status status = cpu ? m6x09_cpu_add_hook(cpu, M6X09_EVENT_EXECUTE | M6X09_EVENT_READ, 0,
                                                   UINT16_MAX, note_access, hints, &hook)
                              : M6X09_OK;
    if (status != M6X09_OK)
        return status;
    if (hints->cpu)
        m6x09_cpu_remove_hook(hints->cpu, hints->hook);
    hints->cpu = cpu;
    hints->hook = hook;
    return M6X09_OK;
}

static void write_flagged(x09_output *out, const m6x09_hints *hints, const char *keyword,
                          unsigned flag)
{
    for (unsigned first = 0, end; first < ADDRESS_COUNT; first = end + 1) {
        for (end = first; x09_hint_at(hints, end)->flags & flag;)
            end++;
        if (end == first + 1)
            x09_output_format(out, "%s %04X\n", keyword, first);
        else if (end > first)
            x09_output_format(out, "%s %04X-%04X\n", keyword, first, end - 1);
    }
}

m6x09_status m6x09_hints_write_run(const m6x09_hints *hints, m6x09_sink_fn *sink, void *user,
                                   m6x09_error *error)
{
    x09_output out = {.sink = sink, .user = user};
    x09_output_text(&out, "* Where a run started instructions, and what it read\n");
    write_flagged(&out, hints, "executed", HINT_EXECUTED);
    write_flagged(&out, hints, "read", HINT_READ);
    return x09_output_finish(&out, error);
}
