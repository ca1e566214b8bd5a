/* Packets that only ask: GDB's own, and those that the script for it uses. */
#include "debug/locations.h"
#include "stub.h"
#include <6x09/disasm.h>

enum {
    MAX_PIECE = PACKET_SIZE / 2 - 1, /* even if every byte is escaped */
    FRAMES_PER_REPLY = 100
};

answer x09_gdb_supported(m6x09_gdb *gdb, cursor *c)
{
    gdb->knows_swbreak = strstr(c->at, "swbreak+") != NULL;
    gdb->knows_hwbreak = strstr(c->at, "hwbreak+") != NULL;
    x09_link_print(&gdb->link,
                   "PacketSize=%x;QStartNoAckMode+;qXfer:features:read+;swbreak+;hwbreak+;"
                   "ReverseStep+;ReverseContinue+",
                   PACKET_SIZE);
    return REPLY;
}

/* qXfer */

static answer read_document(m6x09_gdb *gdb, cursor *c, m6x09_status (*write)(m6x09_gdb *gdb))
{
    size_t offset = x09_cursor_number(c);
    x09_cursor_expect(c, ",");
    size_t length = x09_cursor_number(c);
    if (!read_whole(c))
        return MALFORMED;
    if (offset == 0 || gdb->document_writer != write) {
        gdb->document.size = 0;
        gdb->document_writer = write(gdb) == M6X09_OK ? write : NULL;
    }
    if (!gdb->document_writer || offset > gdb->document.size)
        return REFUSED;

    size_t left = gdb->document.size - offset;
    length = length < MAX_PIECE ? length : MAX_PIECE;
    x09_link_print(&gdb->link, length < left ? "m" : "l");
    x09_link_binary(&gdb->link, (uint8_t *)gdb->document.data + offset,
                    length < left ? length : left);
    return REPLY;
}

static m6x09_status write_description(m6x09_gdb *gdb)
{
    return x09_gdb_describe(gdb, buffer_append, &gdb->document);
}

static m6x09_status write_symbols(m6x09_gdb *gdb)
{
    if (!m6x09_symbols_at(gdb->symbols, 0, NULL, NULL))
        return M6X09_ERROR_STATE;
    m6x09_image *nothing = m6x09_image_new();
    if (!nothing)
        return M6X09_ERROR_MEMORY;
    m6x09_status status = m6x09_image_write(nothing, M6X09_FORMAT_ELF, gdb->symbols, buffer_append,
                                            &gdb->document, NULL);
    m6x09_image_free(nothing);
    return status;
}

answer x09_gdb_read_description(m6x09_gdb *gdb, cursor *c)
{
    x09_cursor_expect(c, "target.xml:");
    return read_document(gdb, c, write_description);
}

answer x09_gdb_read_symbols(m6x09_gdb *gdb, cursor *c)
{
    return read_document(gdb, c, write_symbols);
}

/* For the script */

answer x09_gdb_decode(m6x09_gdb *gdb, cursor *c)
{
    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    uint32_t address = x09_cursor_number(c);
    if (!read_whole(c))
        return MALFORMED;
    if (address > last_address(gdb->cpu) ||
        m6x09_disasm_at(gdb->cpu, (uint16_t)address, gdb->symbols, &instruction) != M6X09_OK)
        return REFUSED;
    int32_t named =
        instruction.target != M6X09_NO_ADDRESS ? instruction.target : instruction.reference;
    x09_link_print(&gdb->link, "%x,", (unsigned)instruction.length);
    if (named != M6X09_NO_ADDRESS && !m6x09_symbols_name(gdb->symbols, (uint16_t)named, NULL))
        x09_link_print(&gdb->link, "%x", (unsigned)named);
    x09_link_print(&gdb->link, ",");
    char text[4 * sizeof instruction.text];
    copy_harmless(text, sizeof text, instruction.text);
    x09_link_hex(&gdb->link, text, strlen(text));
    return REPLY;
}

answer x09_gdb_frames(m6x09_gdb *gdb, cursor *c)
{
    m6x09_frame f = {.size = sizeof f};
    uint32_t first = x09_cursor_number(c);
    if (!read_whole(c) || first > UINT32_MAX - FRAMES_PER_REPLY)
        return MALFORMED;
    uint32_t end = first + FRAMES_PER_REPLY;
    x09_link_print(&gdb->link, m6x09_debugger_frame_at(gdb->debugger, end, &f) ? "m" : "l");
    for (uint32_t i = first; i < end && m6x09_debugger_frame_at(gdb->debugger, i, &f); i++)
        x09_link_print(&gdb->link, "%x,%x,%x,%x,%x;", f.entry, f.return_address, f.stack,
                       f.caller_stack, f.call_address);
    return REPLY;
}
