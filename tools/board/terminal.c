#include "terminal.h"

#include "panel.h"
#include "signals.h"

#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

enum {
    ESCAPE = 0x1B
};

/* The alternate screen, without a cursor or wrapping. */
static const char enter_screen[] = "\033[?1049h\033[?25l\033[?7l\033[2J";
static const char leave_screen[] = "\033[0m\033[?7h\033[?25h\033[?1049l";

static struct termios original, raw;
static volatile sig_atomic_t taken, uses_screen, cleared;

/* These are safe in a signal handler. */

static void put(const char *text, size_t size)
{
    for (ssize_t done; size && (done = write(STDOUT_FILENO, text, size)) > 0; text += done)
        size -= (size_t)done;
}

static int apply_raw(void)
{
    int result = tcsetattr(STDIN_FILENO, TCSANOW, &raw);
    if (result == 0 && uses_screen)
        put(enter_screen, sizeof enter_screen - 1);
    cleared = 1;
    return result;
}

static void apply_original(void)
{
    tcsetattr(STDIN_FILENO, TCSANOW, &original);
    if (uses_screen)
        put(leave_screen, sizeof leave_screen - 1);
}

static void suspend(void)
{
    if (taken)
        apply_original();
}

static void resume(void)
{
    if (taken)
        apply_raw();
}

outcome terminal_take(bool whole_screen, bool interruptible)
{
    if (tcgetattr(STDIN_FILENO, &original) != 0)
        return system_failure("the terminal");
    raw = original;
    raw.c_iflag &= ~(tcflag_t)(BRKINT | ICRNL | IGNCR | INLCR | ISTRIP | IXON);
    raw.c_lflag &= ~(tcflag_t)(ECHO | ICANON | IEXTEN | (interruptible ? 0 : ISIG));
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;

    undo_on_signal(suspend, resume);
    fflush(stdout);
    uses_screen = whole_screen;
    taken = 1;
    if (apply_raw() == 0)
        return SUCCESS;
    taken = 0;
    return system_failure("the terminal");
}

void terminal_release(void)
{
    if (!taken)
        return;
    fflush(stdout);
    apply_original();
    taken = 0;
}

bool terminal_was_cleared(void)
{
    bool was = cleared;
    cleared = 0;
    return was;
}

void terminal_size(unsigned *columns, unsigned *rows)
{
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    *columns = size.ws_col ? size.ws_col : 80;
    *rows = size.ws_row ? size.ws_row : 24;
}

static int sequence_key(unsigned number, uint8_t final)
{
    static const uint8_t function_keys[] = {11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24};
    if (final >= 'A' && final <= 'D')
        return HOST_KEY_UP + final - 'A';
    if (final >= 'P' && final <= 'S')
        return HOST_KEY_F1 + final - 'P';
    if (final == '~' && number == 3)
        return HOST_KEY_DELETE;
    for (size_t i = 0; final == '~' && i < sizeof function_keys; i++)
        if (number == function_keys[i])
            return HOST_KEY_F1 + (int)i;
    return -1;
}

size_t terminal_decode(const uint8_t *bytes, size_t size, int *key)
{
    *key = bytes[0];
    if (size < 3 || bytes[0] != ESCAPE || (bytes[1] != '[' && bytes[1] != 'O'))
        return 1;

    size_t at = 2;
    unsigned number = 0;
    for (; at < size && bytes[at] >= '0' && bytes[at] <= '9'; at++)
        number = number * 10 + bytes[at] - '0';
    while (at < size && bytes[at] >= ' ' && bytes[at] < '@')
        at++;
    if (at == size || bytes[at] < '@' || bytes[at] > '~')
        return 1;
    *key = sequence_key(number, bytes[at]);
    return at + 1;
}
