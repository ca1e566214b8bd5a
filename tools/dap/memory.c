/* Reading, writing and disassembling memory. */
#include "adapter.h"
#include "common/number.h"
#include "show.h"

#include <6x09/expression.h>

enum {
    MAX_READ = 1 << 20, /* bytes */
    MAX_INSTRUCTIONS = 1 << 14
};

/* References */

json_t *memory_reference(m6x09_location location)
{
    return json_sprintf("0x%04lX", (unsigned long)location);
}

bool find_reference(adapter *self, const char *reference, m6x09_location *location)
{
    const machine *host = &self->debug.host;
    uint64_t number = 0;
    if (parse_number(span_of(reference), 10, UINT32_MAX, &number) != M6X09_OK)
        return m6x09_evaluate_location(host->cpu, reference, host->symbols, location,
                                       &self->error) == M6X09_OK;
    *location = (m6x09_location)number;
    return true;
}

static json_int_t size_of_region(const adapter *self, m6x09_location within)
{
    unsigned region = m6x09_location_region(within);
    const m6x09_cpu *cpu = self->debug.host.cpu;
    return region ? m6x09_cpu_region_size(cpu, region) : address_space(cpu);
}

bool offset_location(const adapter *self, m6x09_location from, json_int_t offset,
                     m6x09_location *location)
{
    json_int_t within = m6x09_location_offset(from) + offset;
    *location = (m6x09_location)(from + offset);
    return within >= 0 && within < size_of_region(self, from);
}

static json_t *show_address(json_int_t address)
{
    return json_sprintf(address < 0 ? "%" JSON_INTEGER_FORMAT : "0x%04llX", address);
}

/* Base 64 */

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

static json_t *encode(const uint8_t *bytes, size_t size)
{
    byte_buffer text = {0};
    bool has_room = buffer_append(&text, "", 0);
    for (size_t at = 0; at < size && has_room; at += 3) {
        char group[] = "====";
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; i++)
            bits = bits << 8 | (at + i < size ? bytes[at + i] : 0);
        for (size_t i = 0; i < 4 && at + i <= size; i++)
            group[i] = alphabet[bits >> (18 - 6 * i) & 63];
        has_room = buffer_append(&text, group, 4);
    }
    json_t *string = has_room ? json_string(text.data) : NULL;
    free(text.data);
    return string;
}

static bool decode(adapter *self, const char *text, byte_buffer *bytes)
{
    size_t length = strspn(text, alphabet);
    size_t padding = strspn(text + length, "=");
    if (text[length + padding] || length % 4 == 1 || (padding && padding != (4 - length % 4) % 4))
        return refuse(self, "'data' is not base 64");
    uint32_t bits = 0;
    for (size_t i = 0; i < length; i++) {
        bits = bits << 6 | (uint32_t)(strchr(alphabet, text[i]) - alphabet);
        if (i % 4 && !buffer_append(bytes, &(uint8_t){(uint8_t)(bits >> (6 - 2 * (i % 4)))}, 1))
            return refuse(self, "out of memory");
    }
    return true;
}

/* Bytes */

static int peek(const adapter *self, m6x09_location from, json_int_t offset)
{
    m6x09_location location;
    return offset_location(self, from, offset, &location)
               ? m6x09_session_peek(self->debug.commands, location)
               : -1;
}

static bool read_memory(adapter *self, json_t *arguments, json_t *body)
{
    m6x09_location from = 0;
    json_int_t offset = number_in(arguments, "offset");
    json_int_t count = number_in(arguments, "count");
    if (count < 0)
        return refuse(self, "'count' is negative");
    if (!find_reference(self, text_in(arguments, "memoryReference"), &from))
        return false;
    count = count < MAX_READ ? count : MAX_READ;
    uint8_t *bytes = malloc((size_t)count + 1);
    if (!bytes)
        return refuse(self, "out of memory");

    json_int_t size = 0;
    json_int_t unreadable = 0;
    for (int byte; size < count && (byte = peek(self, from, offset + size)) >= 0;)
        bytes[size++] = (uint8_t)byte;
    while (size + unreadable < count && peek(self, from, offset + size + unreadable) < 0)
        unreadable++;
    json_object_set_new(body, "address", show_address(from + offset));
    json_object_set_new(body, "data", encode(bytes, (size_t)size));
    if (unreadable)
        json_object_set_new(body, "unreadableBytes", json_integer(unreadable));
    free(bytes);
    return true;
}

static bool store(adapter *self, const json_t *arguments, const byte_buffer *bytes, json_t *body)
{
    m6x09_location first = 0;
    if (!find_reference(self, text_in(arguments, "memoryReference"), &first))
        return false;
    if (!offset_location(self, first, number_in(arguments, "offset"), &first))
        return refuse(self, "that is outside the memory");
    size_t size = bytes->size;
    if (!flag_in(arguments, "allowPartial")) {
        if (m6x09_session_poke(self->debug.commands, first, bytes->data, size, &self->error))
            return false;
    } else {
        for (size = 0; size < bytes->size; size++)
            if (peek(self, first, (json_int_t)size) < 0 ||
                m6x09_session_poke(self->debug.commands, first + (uint32_t)size,
                                   (uint8_t *)bytes->data + size, 1, NULL) != M6X09_OK)
                break;
    }
    json_object_set_new(body, "bytesWritten", json_integer((json_int_t)size));
    invalidate(self);
    return true;
}

static bool write_memory(adapter *self, json_t *arguments, json_t *body)
{
    byte_buffer bytes = {0};
    bool is_written =
        decode(self, text_in(arguments, "data"), &bytes) && store(self, arguments, &bytes, body);
    free(bytes.data);
    return is_written;
}

/* Instructions. The editor counts on getting as many as it asks for, so each byte outside the
 * memory stands for one. */

static json_t *describe_instruction(const adapter *self, m6x09_location location,
                                    const m6x09_instruction *instruction)
{
    char bytes[3 * sizeof instruction->bytes + 1] = "";
    for (size_t i = 0; i < instruction->length; i++)
        snprintf(bytes + 3 * i, sizeof bytes - 3 * i, " %02X", instruction->bytes[i]);
    json_t *row = json_pack("{so ss so}", "address", memory_reference(location), "instructionBytes",
                            bytes + 1, "instruction", json_of_text(instruction->text));
    m6x09_place here = {.size = sizeof here};
    m6x09_session_describe_location(self->debug.commands, location, &here);
    if (here.name && !here.offset)
        json_object_set_new(row, "symbol", json_of_text(here.name));
    add_source(self, row, "location", here.file, here.line);
    return row;
}

/* Adds it to `rows` unless that is NULL, and returns its length. With a `length` other than 0,
 * bytes that make an instruction of any other length are shown as invalid. */
static uint32_t list_instruction(const adapter *self, m6x09_location from, json_int_t offset,
                                 uint32_t length, json_t *rows)
{
    m6x09_location location;
    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    bool is_valid = offset_location(self, from, offset, &location) &&
                    m6x09_session_decode(self->debug.commands, location, &instruction) &&
                    (!length || instruction.length == length);
    /* VS Code leaves out what is at -1. */
    bool is_below = m6x09_location_offset(from) + offset < 0;
    if (rows)
        json_array_append_new(
            rows, is_valid ? describe_instruction(self, location, &instruction)
                           : json_pack("{so ss ss}", "address",
                                       show_address(is_below ? -1 : from + offset), "instruction",
                                       "--", "presentationHint", "invalid"));
    return is_valid ? instruction.length : 1;
}

static uint32_t length_before(const adapter *self, m6x09_location from, json_int_t offset)
{
    m6x09_location last;
    uint32_t length = offset_location(self, from, offset - 1, &last)
                          ? m6x09_session_length_before(self->debug.commands, last + 1)
                          : 0;
    return length ? length : 1;
}

static bool disassemble(adapter *self, json_t *arguments, json_t *body)
{
    m6x09_location from = 0;
    json_int_t first = number_in(arguments, "instructionOffset");
    json_int_t count = number_in(arguments, "instructionCount");
    if (count < 0 || count > MAX_INSTRUCTIONS || llabs(first) > MAX_INSTRUCTIONS)
        return refuse(self, "'instructionCount' and 'instructionOffset' are limited to %d",
                      MAX_INSTRUCTIONS);
    if (!find_reference(self, text_in(arguments, "memoryReference"), &from))
        return false;

    json_t *earlier = json_array();
    json_int_t offset = number_in(arguments, "offset");
    for (json_int_t index = -1; index >= first; index--) {
        uint32_t length = length_before(self, from, offset);
        offset -= length;
        list_instruction(self, from, offset, length, index < first + count ? earlier : NULL);
    }
    json_t *rows = json_array();
    for (size_t i = json_array_size(earlier); i--;)
        json_array_append(rows, json_array_get(earlier, i));
    json_decref(earlier);
    offset = number_in(arguments, "offset");
    for (json_int_t index = 0; index < first + count; index++)
        offset += list_instruction(self, from, offset, 0, index >= first ? rows : NULL);
    json_object_set_new(body, "instructions", rows);
    return true;
}

const request memory_requests[] = {
    {"readMemory", read_memory, NEEDS_MACHINE, "memoryReference:s offset?i count:i"},
    {"writeMemory", write_memory, NEEDS_STOP, "memoryReference:s offset?i data:s allowPartial?b"},
    {"disassemble", disassemble, NEEDS_MACHINE,
     "memoryReference:s offset?i instructionOffset?i instructionCount:i"},
    {0}};
