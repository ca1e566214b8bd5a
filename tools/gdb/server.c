#include "server.h"

#include "signals.h"
#include "socket.h"

#include <6x09/gdb.h>
#include <errno.h>
#include <unistd.h>

enum {
    IDLE_MILLISECONDS = 200 /* a signal that comes just before the wait is seen after it */
};

const option gdb_options[] = {
    {"--gdb", NULL, "[HOST:]PORT", "serve GDB on 127.0.0.1, or on HOST; port 0 is any free one"},
    {"--gdb-layout", NULL, "NAME",
     "stock (the default) for an unpatched gdb-multiarch, or native for a client that knows the "
     "CPU"},
    {0}};

typedef struct server {
    machine *host;
    m6x09_gdb_layout layout;
    int listener;
    int client;     /* or -1 */
    m6x09_gdb *gdb; /* while there is a client */
    bool detached;  /* the last client left the machine running */
    bool finished;
    uint64_t last_cycle;
} server;

static bool send_to_client(void *user, const void *data, size_t size)
{
    return socket_send(((server *)user)->client, data, size);
}

/* The whole machine, where the built-in command knows only the CPU. */
static bool monitor(void *user, const char *command, char *reply, size_t capacity)
{
    machine *host = ((server *)user)->host;
    if (strcmp(command, "reset") != 0)
        return false;
    if (host->kind->reset(host) != SUCCESS)
        snprintf(reply, capacity, "The machine could not be reset.\n");
    return true;
}

static void hang_up(server *s)
{
    m6x09_gdb_free(s->gdb);
    if (s->client >= 0)
        close(s->client);
    s->gdb = NULL;
    s->client = -1;
}

static void admit(server *s)
{
    s->client = socket_accept(s->listener);
    if (s->client < 0)
        return;
    s->gdb = m6x09_gdb_new(s->host->debugger, s->layout, s->host->symbols, send_to_client, s);
    if (!s->gdb) {
        out_of_memory();
        hang_up(s);
        return;
    }
    m6x09_gdb_set_monitor(s->gdb, monitor, s);
    s->detached = false;
}

static void receive(server *s)
{
    char bytes[4096];
    ssize_t size = read(s->client, bytes, sizeof bytes);
    if (size > 0)
        m6x09_gdb_receive(s->gdb, bytes, (size_t)size);
    else if (size == 0 || (errno != EAGAIN && errno != EINTR))
        hang_up(s);
}

static void attend(server *s, int milliseconds)
{
    if (socket_ready(s->gdb ? s->client : s->listener, milliseconds))
        (s->gdb ? receive : admit)(s);
    m6x09_gdb_state state = s->gdb ? m6x09_gdb_get_state(s->gdb) : M6X09_GDB_STOPPED;
    if (state <= M6X09_GDB_RUNNING)
        return;
    s->detached = state == M6X09_GDB_DETACHED;
    s->finished = state == M6X09_GDB_KILLED;
    hang_up(s);
}

static bool is_running(const server *s)
{
    return s->gdb ? m6x09_gdb_get_state(s->gdb) == M6X09_GDB_RUNNING : s->detached;
}

static bool advance(void *user, uint64_t cycles)
{
    server *s = user;
    machine *host = s->host;
    uint64_t now = m6x09_cpu_cycles(host->cpu);
    if (!m6x09_debugger_replaying(host->debugger)) {
        s->finished = now >= s->last_cycle;
        if (s->finished)
            return false;
        cycles = cycles < s->last_cycle - now ? cycles : s->last_cycle - now;
    }
    if (s->gdb)
        m6x09_gdb_run(s->gdb, cycles);
    else
        m6x09_debugger_run(host->debugger, cycles);
    if (is_running(s))
        attend(s, 0);
    return is_running(s);
}

/* A program that ends under a client only stops, so that it can still be examined. */
static outcome run(server *s)
{
    TRY(machine_run(s->host, UNLIMITED_CYCLES, advance, s));
    if (s->host->ended && s->gdb)
        m6x09_gdb_interrupt(s->gdb);
    else if (s->host->ended && s->detached)
        s->finished = true;
    return SUCCESS;
}

outcome gdb_serve(machine *host)
{
    static const char *const layouts[] = {
        [M6X09_GDB_STOCK] = "stock", [M6X09_GDB_NATIVE] = "native", NULL};
    size_t layout = M6X09_GDB_STOCK;
    TRY(option_choice(host->line, "--gdb-layout", layouts, &layout));
    uint64_t now = m6x09_cpu_cycles(host->cpu);
    server s = {.host = host,
                .layout = (m6x09_gdb_layout)layout,
                .client = -1,
                .last_cycle =
                    host->cycle_limit > UINT64_MAX - now ? UINT64_MAX : now + host->cycle_limit};
    TRY(socket_listen(option_value(host->line, "--gdb"), &s.listener));

    outcome result = SUCCESS;
    while (result == SUCCESS && !s.finished && !interrupted()) {
        if (is_running(&s))
            result = run(&s);
        else
            attend(&s, IDLE_MILLISECONDS);
    }
    if (s.gdb)
        m6x09_gdb_exit(s.gdb, (uint8_t)first_failure(result, host->verdict));
    hang_up(&s);
    close(s.listener);
    return result;
}
