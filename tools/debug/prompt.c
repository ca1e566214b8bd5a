/* Commands from standard input: edited at a terminal, or as they come from a pipe. */
#include "common/harmless.h"
#include "session.h"
#include "signals.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef HAVE_LIBEDIT
#include <editline/readline.h>
#endif

enum {
    SIGNAL_CHECK_MS = 200 /* for one that comes just before the wait begins */
};

/* Takes what standard input has, waiting for at least a byte. 0 at its end, or for a signal. */
static size_t read_some(void *bytes, size_t most)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    while (!interrupted()) {
        if (poll(&input, 1, SIGNAL_CHECK_MS) <= 0)
            continue;
        ssize_t got = read(input.fd, bytes, most);
        if (got >= 0 || (errno != EINTR && errno != EAGAIN))
            return got > 0 ? (size_t)got : 0;
    }
    return 0;
}

/* It reads no further ahead than it must, since the next keys may be for the machine's console. */
static int read_key(FILE *unused)
{
    (void)unused;
    uint8_t byte;
    return read_some(&byte, 1) ? byte : EOF;
}

/* False at the end. Of a line that is too long it keeps one byte more than the limit. */
static bool read_plain_line(char line[M6X09_MAX_COMMAND_LENGTH + 2])
{
    size_t length = 0;
    int byte = 0;
    while (length <= M6X09_MAX_COMMAND_LENGTH && (byte = read_key(stdin)) != EOF && byte != '\n')
        line[length++] = (char)(byte ? byte : '?');
    line[length] = '\0';
    return !interrupted() && (byte != EOF || length > 0);
}

#ifdef HAVE_LIBEDIT

/* libedit's callbacks have no argument for these. */
static const session *completing;
static char typed_before[64]; /* the start of the line, up to the word that is being completed */

static const char *candidate_at(size_t index)
{
    return m6x09_session_completion_at(completing->commands, typed_before, index);
}

static char *next_candidate(const char *start, int found_before)
{
    static size_t index;
    if (!found_before)
        index = 0;
    for (const char *name; (name = candidate_at(index++));)
        if (strncmp(name, start, strlen(start)) == 0 && is_harmless(name, strlen(name)))
            return strdup(name);
    return NULL;
}

static char **complete(const char *start, int offset, int end)
{
    (void)end;
    snprintf(typed_before, sizeof typed_before, "%.*s", offset, rl_line_buffer);
    /* libedit goes on to complete a file's name unless it is told not to. */
    if (!candidate_at(0))
        return NULL;
    rl_attempted_completion_over = 1;
    return rl_completion_matches(start, next_candidate);
}

static bool read_edited_line(const session *self, char line[M6X09_MAX_COMMAND_LENGTH + 2])
{
    completing = self;
    rl_readline_name = "6x09";
    rl_getc_function = read_key;
    rl_attempted_completion_function = complete;
    rl_basic_word_break_characters = " \t,()[]+*=<>&|!~^:";
    char *typed = readline(prompt_of(self));
    bool entered = typed && !interrupted();
    if (entered && *typed)
        add_history(typed);
    snprintf(line, M6X09_MAX_COMMAND_LENGTH + 2, "%s", entered ? typed : "");
    free(typed);
    return entered;
}

#endif

static bool read_typed_line(const session *self, char line[M6X09_MAX_COMMAND_LENGTH + 2])
{
#ifdef HAVE_LIBEDIT
    if (isatty(STDOUT_FILENO))
        return read_edited_line(self, line);
#endif
    fputs(prompt_of(self), stdout);
    fflush(stdout);
    return read_plain_line(line);
}

static void converse_with_user(session *self)
{
    char line[M6X09_MAX_COMMAND_LENGTH + 2];
    bool has_typed = false; /* before that, Enter has nothing of the user's to repeat */
    keep_terminal_settings();
    while (!self->quitting && !terminated()) {
        clear_interrupt();
        if (read_typed_line(self, line)) {
            has_typed |= line[strspn(line, " \t\r")] != '\0';
            if (has_typed)
                execute(self, line);
        } else {
            self->quitting = !interrupted();
            puts(self->quitting ? "quit" : "");
        }
    }
}

/* Each line is carried out as it comes, so that a program can hold a dialogue. UTF-16, which shows
 * by its NULs, can only be cut into lines as a whole. */
static outcome execute_stream(session *self, uint8_t buffer[MAX_SCRIPT_SIZE + 1])
{
    size_t size = 0;
    bool is_wide = false;
    for (size_t got;
         !self->quitting && (got = read_some(buffer + size, MAX_SCRIPT_SIZE + 1 - size));) {
        is_wide = is_wide || memchr(buffer + size, 0, got);
        size_t lines = is_wide ? size : size + got;
        while (lines > size && buffer[lines - 1] != '\n')
            lines--;
        bool has_lines = lines > size;
        size += got;
        if (has_lines) {
            TRY(execute_bytes(self, buffer, lines, true));
            memmove(buffer, buffer + lines, size -= lines);
        }
        if (size > MAX_SCRIPT_SIZE)
            return failure("%s: larger than the limit of %d bytes", self->script, MAX_SCRIPT_SIZE);
    }
    if (self->quitting || interrupted())
        return SUCCESS;
    TRY(execute_bytes(self, buffer, size, true));
    return end_script(self);
}

static void converse_with_pipe(session *self)
{
    uint8_t *buffer = malloc(MAX_SCRIPT_SIZE + 1);
    self->script = "<stdin>";
    self->script_line = 0;
    if ((buffer ? execute_stream(self, buffer) : out_of_memory()) != SUCCESS)
        self->failed = true;
    free(buffer);
}

void converse(session *self)
{
    if (isatty(STDIN_FILENO))
        converse_with_user(self);
    else
        converse_with_pipe(self);
}
