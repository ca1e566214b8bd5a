#include "streams.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

static bool divert_output(int descriptor)
{
    FILE *file = tmpfile();
    if (!file)
        return false;
    bool done = fcntl(fileno(file), F_SETFL, O_APPEND) == 0 && dup2(fileno(file), descriptor) >= 0;
    fclose(file);
    return done;
}

/* It never waits, so that a program file called "-" is an error and not a hang. */
static bool divert_input(streams *self)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return false;
    self->keyboard = ends[1];
    bool done = fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0 &&
                fcntl(ends[1], F_SETFL, O_NONBLOCK) == 0 && dup2(ends[0], STDIN_FILENO) >= 0;
    close(ends[0]);
    return done;
}

outcome streams_divert(streams *self)
{
    bool are_kept = true;
    self->keyboard = -1;
    for (int i = 0; i < (int)COUNT_OF(self->original); i++)
        are_kept &= (self->original[i] = dup(i)) >= 0;
    if (are_kept && divert_input(self) && divert_output(STDOUT_FILENO) &&
        divert_output(STDERR_FILENO))
        return SUCCESS;
    system_failure("temporary files for the machine's console");
    streams_restore(self);
    return FAILURE;
}

void streams_restore(streams *self)
{
    fflush(stdout);
    for (int i = 0; i < (int)COUNT_OF(self->original); i++) {
        dup2(self->original[i], i);
        close(self->original[i]);
    }
    close(self->keyboard);
}

void streams_collect(FILE *stream, byte_buffer *text)
{
    char bytes[1 << 14];
    off_t at = 0;
    fflush(stream);
    for (ssize_t size; (size = pread(fileno(stream), bytes, sizeof bytes, at)) > 0; at += size)
        buffer_append(text, bytes, (size_t)size);
    if (at && ftruncate(fileno(stream), 0) != 0)
        system_failure("a temporary file");
}

bool streams_type(const streams *self, span text)
{
    return !text.length || write(self->keyboard, text.start, text.length) == (ssize_t)text.length;
}
