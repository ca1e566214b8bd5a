/* Shows a board's panel, sending only the lines that have changed. */
#include "host.h"
#include "terminal.h"

#include <stdlib.h>

#define DECLARE_PANEL(name) extern const board_panel name##_panel;
#define LIST_PANEL(name) &name##_panel,
BOARD_PANELS(DECLARE_PANEL)

const board_panel *find_panel(const char *board)
{
    static const board_panel *const panels[] = {BOARD_PANELS(LIST_PANEL) NULL};
    const board_panel *const *panel = panels;
    while (*panel && strcmp((*panel)->board, board) != 0)
        panel++;
    return *panel;
}

static char *render(const board_host *host)
{
    char *frame = NULL;
    size_t size;
    FILE *stream = open_memstream(&frame, &size);
    if (!stream)
        return NULL;
    host->live.panel->draw(host->board, stream, host->columns, host->rows - 1);
    if (fclose(stream) == 0)
        return frame;
    free(frame);
    return NULL;
}

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return text + (*text != '\0');
}

static void put_line(unsigned row, const char *text)
{
    printf("\033[%uH\033[2K%.*s", row, (int)strcspn(text, "\n"), text);
}

static unsigned count_lines(const char *text)
{
    unsigned count = 0;
    for (; *text; text = next_line(text))
        count++;
    return count;
}

outcome screen_draw(board_host *host, const char *hint)
{
    unsigned old_columns = host->columns;
    unsigned old_rows = host->rows;
    terminal_size(&host->columns, &host->rows);
    char *frame = render(host);
    if (!frame)
        return out_of_memory();

    bool afresh = terminal_was_cleared() || !host->frame || host->columns != old_columns ||
                  host->rows != old_rows || count_lines(frame) != count_lines(host->frame);
    if (afresh)
        fputs("\033[2J", stdout);
    const char *old = afresh ? "" : host->frame;
    unsigned row = 1;
    for (const char *line = frame; *line && row < host->rows; row++) {
        if (strncmp(line, old, (size_t)(next_line(line) - line)) != 0)
            put_line(row, line);
        line = next_line(line);
        old = next_line(old);
    }
    char progress[64];
    char status[sizeof host->status];
    media_tape_progress(host, progress, sizeof progress);
    snprintf(status, sizeof status, "%s%s%s", hint, *progress ? "  " : "", progress);
    if (afresh || strcmp(status, host->status) != 0)
        put_line(row, status);
    memcpy(host->status, status, sizeof status);
    free(host->frame);
    host->frame = frame;
    return SUCCESS;
}
