#include "wire.h"

#include "common/harmless.h"
#include "common/number.h"
#include "signals.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

#define LENGTH_FIELD "Content-Length:"
#define HEADER_END "\r\n\r\n"

enum {
    CHUNK = 1 << 14
};

/* Receiving */

static span unread(const wire *self)
{
    return span_after((span){self->received.data, self->received.size}, self->taken);
}

void wire_receive(wire *self, int milliseconds)
{
    struct pollfd input = {self->input, POLLIN, 0};
    if (self->is_closed || poll(&input, 1, milliseconds) <= 0)
        return;
    if (self->taken) {
        span rest = unread(self);
        memmove(self->received.data, rest.start, rest.length);
        self->received.size = rest.length;
        self->taken = 0;
    }
    char bytes[CHUNK];
    ssize_t size = read(self->input, bytes, sizeof bytes);
    if (size < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    self->is_closed = size <= 0 || !buffer_append(&self->received, bytes, (size_t)size);
}

bool wire_is_ready(wire *self)
{
    wire trial = *self;
    span text;
    if (wire_take(&trial, &text, NULL) != WIRE_NOTHING)
        return true;
    *self = trial;
    size_t before = unread(self).length;
    wire_receive(self, 0);
    trial = *self;
    return self->is_closed ||
           (unread(self).length != before && wire_take(&trial, &text, NULL) != WIRE_NOTHING);
}

/* The bytes up to and with the empty line, or 0 if there is none yet. */
static size_t measure_header(span text)
{
    for (span rest = text; rest.length; rest = span_after(rest, 1))
        if (span_take_prefix(&rest, HEADER_END))
            return text.length - rest.length;
    return 0;
}

/* The last one counts wherever it starts, since the remains of a bad message may come before it. */
static m6x09_status find_length(span header, size_t *length, m6x09_error *fault)
{
    for (size_t at = header.length; at--;) {
        span rest = span_after(header, at);
        uint64_t number = 0;
        if (!span_take_prefix(&rest, LENGTH_FIELD))
            continue;
        span digits = span_trim(span_take_until(&rest, '\r'));
        m6x09_status status = parse_digits(digits, 10, MAX_MESSAGE, &number);
        *length = (size_t)number;
        if (status == M6X09_ERROR_RANGE)
            return fail(fault, status, "a message of %.*s bytes is over the limit of %d",
                        SHOWN(digits), MAX_MESSAGE);
        return status == M6X09_OK ? status : fail(fault, status, "Content-Length is not a number");
    }
    return fail(fault, M6X09_ERROR_FORMAT, "a header has no Content-Length");
}

/* False after a fault. */
static bool take_header(wire *self, m6x09_error *fault)
{
    span rest = unread(self);
    size_t size = measure_header(rest);
    if (!size && rest.length <= MAX_HEADER)
        return true;
    if (!size) {
        self->taken += rest.length - MAX_HEADER;
        if (self->is_lost)
            return true;
        fail(fault, M6X09_ERROR_LIMIT, "a header is longer than the limit of %d bytes", MAX_HEADER);
    } else {
        self->taken += size;
        self->has_header = find_length(span_first(rest, size), &self->length, fault) == M6X09_OK;
    }
    self->is_lost = !self->has_header;
    return self->has_header;
}

wire_result wire_take(wire *self, span *text, m6x09_error *fault)
{
    bool is_sound = self->has_header || take_header(self, fault);
    *text = unread(self);
    if (!is_sound) {
        *text = span_first(*text, measure_header(*text) ? 0 : MAX_HEADER);
        return WIRE_FAULT;
    }
    if (!self->has_header || text->length < self->length)
        return WIRE_NOTHING;
    *text = span_first(*text, self->length);
    self->taken += self->length;
    self->has_header = false;
    return WIRE_MESSAGE;
}

/* Sending */

static bool write_all(int output, const char *bytes, size_t size)
{
    while (size) {
        ssize_t done = write(output, bytes, size);
        if (done < 0 && errno == EAGAIN)
            poll(&(struct pollfd){output, POLLOUT, 0}, 1, -1);
        if (done < 0 && (terminated() || (errno != EINTR && errno != EAGAIN)))
            return false;
        if (done > 0)
            bytes += done, size -= (size_t)done;
    }
    return true;
}

void wire_send(wire *self, json_t *message)
{
    json_object_set_new(message, "seq", json_integer(++self->sent));
    char *text = json_dumps(message, JSON_COMPACT);
    char header[64];
    json_decref(message);
    snprintf(header, sizeof header, LENGTH_FIELD " %zu" HEADER_END, text ? strlen(text) : 0);
    if (!text || self->is_broken || !write_all(self->output, header, strlen(header)) ||
        !write_all(self->output, text, strlen(text)))
        self->is_broken = true;
    free(text);
}

json_t *json_of_span(span text)
{
    char *converted = malloc(2 * text.length + 1);
    size_t length = 0;
    for (size_t size; converted && text.length; text = span_after(text, size ? size : 1)) {
        uint32_t code;
        uint8_t byte = (uint8_t)text.start[0];
        size = decode_utf8(text.start, text.length, &code);
        if (!size) {
            converted[length++] = (char)(0xC0 | byte >> 6);
            converted[length++] = (char)(0x80 | (byte & 0x3F));
        } else if (byte) {
            memcpy(converted + length, text.start, size);
            length += size;
        }
    }
    json_t *string = converted ? json_stringn(converted, length) : NULL;
    free(converted);
    return string;
}
