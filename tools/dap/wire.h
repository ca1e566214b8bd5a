/* The protocol's messages: a header that gives a length, and then that many bytes of JSON. */
#ifndef TOOLS_DAP_WIRE_H
#define TOOLS_DAP_WIRE_H

#include "common/array.h"
#include "common/span.h"
#include "report.h"

#include <jansson.h>

enum {
    MAX_HEADER = 1024,
    MAX_MESSAGE = 1 << 20
};

typedef struct wire {
    int input, output;
    bool is_closed; /* the input has ended */
    bool is_broken; /* nothing more can be sent */
    json_int_t sent;

    byte_buffer received;
    size_t taken;    /* the bytes of that which have been dealt with */
    bool has_header; /* and so `length` */
    size_t length;
    bool is_lost; /* after a bad header, all is dropped up to the next good one */
} wire;

/* Reads what has arrived, and waits up to so long for it. */
void wire_receive(wire *self, int milliseconds);

/* Whether wire_take() has something to give, or the input has ended. It does not wait. */
bool wire_is_ready(wire *self);

typedef enum wire_result {
    WIRE_NOTHING,
    WIRE_MESSAGE,
    WIRE_FAULT
} wire_result;

/* Gives the next message's text, which lasts until more is received. After a fault that is whatever
 * followed the bad header. */
wire_result wire_take(wire *self, span *text, m6x09_error *fault);

/* Numbers the message, sends it and releases it. */
void wire_send(wire *self, json_t *message);

/* A JSON string from UTF-8. Any other byte is taken for Latin-1, and a NUL is left out. */
json_t *json_of_span(span text);

static inline json_t *json_of_text(const char *text)
{
    return json_of_span(span_of(text));
}

#endif
