#include "signals.h"

#include "common/error.h"

#include <errno.h>
#include <signal.h>
#include <sys/time.h>
#include <termios.h>
#include <unistd.h>

enum {
    MAX_TIDIERS = 8,
    GRACE_SECONDS = 1,
    NUDGE_MICROSECONDS = 50000
};

static const int orderly_signals[] = {SIGINT, SIGTERM, SIGHUP};

static volatile sig_atomic_t interrupt_seen;
static volatile sig_atomic_t termination_seen;

static struct tidier {
    void (*undo)(void);
    void (*redo)(void);
} tidiers[MAX_TIDIERS];
static volatile sig_atomic_t tidier_count;

static void handle(int number, void (*handler)(int), int flags)
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = flags};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

static bool is_handled_by(int number, void (*handler)(int))
{
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == handler;
}

/* Ending in good order */

static struct sigaction usual_alarm;

static void nudge(int number)
{
    (void)number;
}

/* The signal itself restarts calls, so that it cannot fail a write to a reader that is only slow.
 * These alarms do not. */
static void start_nudging(void)
{
    static const struct itimerval timer = {.it_value = {.tv_sec = GRACE_SECONDS},
                                           .it_interval = {.tv_usec = NUDGE_MICROSECONDS}};
    if (is_handled_by(SIGALRM, nudge))
        return;
    sigaction(SIGALRM, NULL, &usual_alarm);
    handle(SIGALRM, nudge, 0);
    setitimer(ITIMER_REAL, &timer, NULL);
}

static void note_signal(int number)
{
    int saved_errno = errno;
    if (number == SIGINT)
        interrupt_seen = 1;
    else
        termination_seen = 1;
    start_nudging();
    errno = saved_errno;
}

void catch_signals(void)
{
    for (size_t i = 0; i < COUNT_OF(orderly_signals); i++) {
        bool under_nohup = orderly_signals[i] == SIGHUP && is_handled_by(SIGHUP, SIG_IGN);
        if (!under_nohup)
            handle(orderly_signals[i], note_signal, SA_RESTART);
    }
}

bool interrupted(void)
{
    return interrupt_seen || termination_seen;
}

void clear_interrupt(void)
{
    if (!interrupt_seen)
        return;
    interrupt_seen = 0;
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    sigaction(SIGALRM, &usual_alarm, NULL);
    if (interrupted())
        start_nudging();
}

bool terminated(void)
{
    return termination_seen;
}

/* Tidying up */

/* Lets the signal do what it would have. Only one that stops the job comes back. */
static void tidy_up(int number)
{
    int saved_errno = errno;
    for (int i = tidier_count; i--;)
        if (number != SIGTSTP || tidiers[i].redo)
            tidiers[i].undo();
    handle(number, SIG_DFL, 0);
    raise(number);
    handle(number, tidy_up, SA_RESTART | SA_NODEFER);
    for (int i = 0; i < tidier_count; i++)
        if (tidiers[i].redo)
            tidiers[i].redo();
    errno = saved_errno;
}

static void tidy_up_before(int number)
{
    if (is_handled_by(number, SIG_DFL))
        handle(number, tidy_up, SA_RESTART | SA_NODEFER);
}

void undo_on_signal(void (*undo)(void), void (*redo)(void))
{
    static const int numbers[] = {SIGINT,  SIGTERM, SIGHUP, SIGQUIT, SIGILL,   SIGTRAP,
                                  SIGABRT, SIGBUS,  SIGFPE, SIGSEGV, SIGALRM,  SIGUSR1,
                                  SIGUSR2, SIGXCPU, SIGSYS, SIGPROF, SIGVTALRM};
    for (int i = 0; i < tidier_count; i++)
        if (tidiers[i].undo == undo)
            return;
    if (tidier_count == MAX_TIDIERS)
        return;
    tidiers[tidier_count] = (struct tidier){undo, redo};
    tidier_count++;

    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        tidy_up_before(numbers[i]);
#ifdef SIGRTMIN
    for (int number = SIGRTMIN; number <= SIGRTMAX; number++)
        tidy_up_before(number);
#endif
    if (redo)
        tidy_up_before(SIGTSTP);
}

static struct termios terminal_settings;

static void restore_terminal_settings(void)
{
    /* In the background the terminal is another job's, and setting it would stop this one. */
    pid_t foreground = tcgetpgrp(STDIN_FILENO);
    if (foreground < 0 || foreground == getpgrp())
        tcsetattr(STDIN_FILENO, TCSANOW, &terminal_settings);
}

void keep_terminal_settings(void)
{
    if (tcgetattr(STDIN_FILENO, &terminal_settings) == 0)
        undo_on_signal(restore_terminal_settings, NULL);
}
