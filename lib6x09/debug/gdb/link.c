#include "link.h"

#include "common/number.h"

enum {
    CONTROL_C = 0x03
};

static void transmit(gdb_link *link, const char *bytes, size_t size)
{
    if (size && !link->broken && !link->sink(link->user, bytes, size))
        link->broken = true;
}

/* Receiving */

static link_event end_packet(gdb_link *link)
{
    bool intact = link->checksum == link->sum;
    link->state = BETWEEN_PACKETS;
    if (!link->no_acks)
        transmit(link, intact ? "+" : "-", 1);
    if (!intact && !link->no_acks)
        return LINK_NOTHING;
    if (!intact || link->length > PACKET_SIZE)
        return LINK_BAD_PACKET;
    link->payload[link->length] = '\0';
    return LINK_PACKET;
}

link_event x09_link_take(gdb_link *link, uint8_t byte)
{
    int digit = hex_value(byte);
    if (byte == '$') {
        link->state = IN_PAYLOAD;
        link->length = link->sum = 0;
    } else if (link->state == BETWEEN_PACKETS) {
        if (byte == '-' && !link->no_acks)
            transmit(link, link->reply, link->sent_length);
        return byte == CONTROL_C ? LINK_INTERRUPT : LINK_NOTHING;
    } else if (link->state == AT_CHECKSUM) {
        link->checksum = 16 * digit;
        link->state = IN_CHECKSUM;
    } else if (link->state == IN_CHECKSUM) {
        link->checksum = digit < 0 ? -1 : link->checksum + digit;
        return end_packet(link);
    } else if (byte == '#') {
        link->state = AT_CHECKSUM;
    } else {
        link->sum += byte;
        if (link->length <= PACKET_SIZE)
            link->payload[link->length++] = (char)byte;
    }
    return LINK_NOTHING;
}

/* Replying */

static void put(gdb_link *link, char character)
{
    if (link->reply_length < PACKET_SIZE)
        link->reply[1 + link->reply_length++] = character;
}

void x09_link_print(gdb_link *link, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *at = text; *at; at++)
        put(link, *at);
}

void x09_link_hex(gdb_link *link, const void *bytes, size_t size)
{
    static const char digits[] = "0123456789abcdef";
    for (const uint8_t *at = bytes; size && link->reply_length + 2 <= PACKET_SIZE; size--, at++) {
        put(link, digits[*at >> 4]);
        put(link, digits[*at & 15]);
    }
}

void x09_link_binary(gdb_link *link, const void *bytes, size_t size)
{
    for (const char *at = bytes; size; size--, at++) {
        bool special = *at && strchr("$#}*", *at);
        if (special)
            put(link, '}');
        put(link, special ? (char)(*at ^ 0x20) : *at);
    }
}

void x09_link_send(gdb_link *link)
{
    unsigned sum = 0;
    for (size_t i = 1; i <= link->reply_length; i++)
        sum += (uint8_t)link->reply[i];
    link->reply[0] = '$';
    snprintf(link->reply + 1 + link->reply_length, sizeof "#00", "#%02x", sum & 0xFF);
    link->sent_length = link->reply_length + strlen("$#00");
    link->reply_length = 0;
    transmit(link, link->reply, link->sent_length);
}

/* Reading a payload */

bool x09_cursor_accept(cursor *c, const char *text)
{
    size_t length = strlen(text);
    if ((size_t)(c->end - c->at) < length || memcmp(c->at, text, length) != 0)
        return false;
    c->at += length;
    return true;
}

void x09_cursor_expect(cursor *c, const char *text)
{
    c->bad |= !x09_cursor_accept(c, text);
}

static int next_digit(const cursor *c)
{
    return c->at < c->end ? hex_value(*c->at) : -1;
}

uint32_t x09_cursor_number(cursor *c)
{
    uint32_t value = 0;
    c->bad |= next_digit(c) < 0;
    for (; next_digit(c) >= 0; c->at++) {
        c->bad |= value >> 28 != 0;
        value = value << 4 | (uint32_t)next_digit(c);
    }
    return value;
}

uint32_t x09_cursor_bytes(cursor *c, unsigned size)
{
    uint32_t value = 0;
    for (unsigned i = 0; i < 2 * size; i++, c->at++) {
        if (next_digit(c) < 0) {
            c->bad = true;
            return 0;
        }
        value = value << 4 | (uint32_t)next_digit(c);
    }
    return value;
}
