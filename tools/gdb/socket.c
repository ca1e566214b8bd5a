#include "socket.h"

#include "numbers.h"
#include "signals.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    PATIENCE_MILLISECONDS = 10000,
    MAX_HOST = 255
};

static void set_flag(int descriptor, int level, int name)
{
    int on = 1;
    setsockopt(descriptor, level, name, &on, sizeof on);
}

static bool set_nonblocking(int descriptor)
{
    return fcntl(descriptor, F_SETFL, O_NONBLOCK) == 0;
}

static outcome resolve(const char *place, struct addrinfo **found)
{
    char host[MAX_HOST + 1] = "127.0.0.1";
    const char *colon = strrchr(place, ':');
    int length = colon ? (int)(colon - place) : 0;
    int brackets = length > 2 && place[0] == '[' && place[length - 1] == ']';
    uint64_t port;
    if (!parse_count(colon ? colon + 1 : place, UINT16_MAX, &port) || length > MAX_HOST)
        return bad_usage("--gdb takes PORT or HOST:PORT, with a port up to 65535, not '%s'", place);
    if (length)
        snprintf(host, sizeof host, "%.*s", length - 2 * brackets, place + brackets);

    char service[sizeof "65535"];
    snprintf(service, sizeof service, "%u", (uint16_t)port);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int status = getaddrinfo(host, service, &hints, found);
    return status == 0 ? SUCCESS : failure("--gdb %s: %s", place, gai_strerror(status));
}

static int listen_at(const struct addrinfo *address)
{
    int listener = socket(address->ai_family, address->ai_socktype, address->ai_protocol);
    if (listener < 0)
        return -1;
    set_flag(listener, SOL_SOCKET, SO_REUSEADDR);
    if (bind(listener, address->ai_addr, address->ai_addrlen) == 0 && listen(listener, 1) == 0 &&
        set_nonblocking(listener))
        return listener;
    int cause = errno;
    close(listener);
    errno = cause;
    return -1;
}

static void announce(int listener)
{
    struct sockaddr_storage address;
    socklen_t size = sizeof address;
    char host[INET6_ADDRSTRLEN];
    char port[sizeof "65535"];
    if (getsockname(listener, (struct sockaddr *)&address, &size) != 0 ||
        getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return;
    bool six = address.ss_family == AF_INET6;
    notice("waiting for GDB on %s%s%s:%s", six ? "[" : "", host, six ? "]" : "", port);
    if (strncmp(host, "127.", 4) != 0 && strcmp(host, "::1") != 0)
        notice("warning: whoever can reach that address can control the machine");
}

outcome socket_listen(const char *place, int *listener)
{
    struct addrinfo *found = NULL;
    TRY(resolve(place, &found));
    *listener = -1;
    for (const struct addrinfo *each = found; each && *listener < 0; each = each->ai_next)
        *listener = listen_at(each);
    outcome result = *listener < 0 ? failure("--gdb %s: %s", place, strerror(errno)) : SUCCESS;
    freeaddrinfo(found);
    if (result == SUCCESS)
        announce(*listener);
    return result;
}

int socket_accept(int listener)
{
    int client = accept(listener, NULL, NULL);
    if (client >= 0) {
        set_flag(client, IPPROTO_TCP, TCP_NODELAY);
        set_nonblocking(client);
    }
    return client;
}

bool socket_ready(int descriptor, int milliseconds)
{
    return poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, milliseconds) > 0;
}

bool socket_send(int descriptor, const void *data, size_t size)
{
    for (const char *at = data; size;) {
        ssize_t sent = send(descriptor, at, size, MSG_NOSIGNAL);
        if (sent > 0) {
            at += sent;
            size -= (size_t)sent;
        } else if (errno != EAGAIN || interrupted() ||
                   poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1,
                        PATIENCE_MILLISECONDS) <= 0) {
            return false;
        }
    }
    return true;
}
