/* The snapshot container. docs/snapshots.md gives its layout. */
#include "common/error.h"
#include "common/harmless.h"
#include "common/keeper.h"
#include "common/span.h"
#include <6x09/snapshot.h>

enum {
    FORMAT_VERSION = 1,
    VERSION_AT = 8,
    LENGTH_AT = 12,
    HEADER_SIZE = 16,
    WORD_SIZE = 4, /* of a version, a length or the CRC */
    NUMBER_SIZE = 8,
    CRC_STRIDE = 8
};

static const uint8_t magic[VERSION_AT] = {0x89, '6', 'X', '0', '9', '\r', '\n', 0x1A};

struct m6x09_archive {
    enum {
        SAVING,
        CHECKING,
        LOADING
    } pass;
    m6x09_status status;
    m6x09_error *error;
    const x09_keeper *keeper;

    uint8_t *buffer;
    size_t capacity;
    size_t written; /* goes on counting past the capacity */

    span group;
    size_t next; /* in the group: fields are usually asked for in their stored order */
};

/* Eight bytes at a time, because a debugger that keeps history saves very often. */
static uint32_t crc32(const uint8_t *bytes, size_t size)
{
    uint32_t table[CRC_STRIDE][256] = {{0}};
    uint32_t term = 0xEDB88320;
    for (unsigned bit = 128; bit; bit /= 2, term = term >> 1 ^ (term & 1 ? 0xEDB88320 : 0))
        for (unsigned known = 0; known < 256; known += 2 * bit)
            table[0][known + bit] = table[0][known] ^ term;
    for (unsigned later = 1; later < CRC_STRIDE; later++)
        for (unsigned byte = 0; byte < 256; byte++)
            table[later][byte] =
                table[later - 1][byte] >> 8 ^ table[0][table[later - 1][byte] & 0xFF];

    uint32_t crc = UINT32_MAX;
    for (; size >= CRC_STRIDE; size -= CRC_STRIDE, bytes += CRC_STRIDE)
        crc = table[7][(crc ^ bytes[0]) & 0xFF] ^ table[6][(crc >> 8 ^ bytes[1]) & 0xFF] ^
              table[5][(crc >> 16 ^ bytes[2]) & 0xFF] ^ table[4][crc >> 24 ^ bytes[3]] ^
              table[3][bytes[4]] ^ table[2][bytes[5]] ^ table[1][bytes[6]] ^ table[0][bytes[7]];
    for (; size; size--)
        crc = crc >> 8 ^ table[0][(crc ^ *bytes++) & 0xFF];
    return ~crc;
}

static uint64_t decode(const void *bytes, size_t size)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | ((const uint8_t *)bytes)[i];
    return value;
}

static void refuse_field(m6x09_archive *archive, m6x09_status status, const char *name,
                         const char *fault)
{
    if (archive->status == M6X09_OK)
        archive->status = fail(archive->error, status, "snapshot field \"%s\" %s", name, fault);
}

/* Writing */

static void store_at(m6x09_archive *archive, size_t offset, uint64_t value, size_t size)
{
    if (offset + size > archive->capacity)
        return;
    for (; size--; value >>= 8)
        archive->buffer[offset + size] = (uint8_t)value;
}

static void append_number(m6x09_archive *archive, uint64_t value, size_t size)
{
    store_at(archive, archive->written, value, size);
    archive->written += size;
}

static void append_bytes(m6x09_archive *archive, const void *bytes, size_t size)
{
    if (size && archive->written + size <= archive->capacity)
        memcpy(archive->buffer + archive->written, bytes, size);
    archive->written += size;
}

static void begin_field(m6x09_archive *archive, const char *name, size_t size)
{
    size_t length = strlen(name);
    if (length == 0 || length > M6X09_MAX_FIELD_NAME)
        refuse_field(archive, M6X09_ERROR_ARGUMENT, name, "has a bad name");
    append_number(archive, length, 1);
    append_bytes(archive, name, length);
    append_number(archive, size, WORD_SIZE);
}

/* Reading */

/* Splits the field at `*offset` and steps over it. False if no whole field is there. */
static bool next_field(span group, size_t *offset, span *name, span *content)
{
    size_t left = group.length - *offset;
    const char *field = group.start + *offset;
    size_t name_length = left ? (uint8_t)field[0] : 0;
    if (left == 0 || left - 1 < name_length + WORD_SIZE)
        return false;
    size_t head = 1 + name_length + WORD_SIZE;
    uint64_t size = decode(field + head - WORD_SIZE, WORD_SIZE);
    if (size > left - head)
        return false;
    *name = (span){field + 1, name_length};
    *content = (span){field + head, (size_t)size};
    *offset += head + content->length;
    return true;
}

static bool find_from(span group, size_t *offset, const char *name, span *content)
{
    for (span stored; next_field(group, offset, &stored, content);)
        if (same_text(stored, span_of(name)))
            return true;
    return false;
}

static bool find(const m6x09_archive *archive, const char *name, span *content, size_t *after)
{
    *after = archive->next;
    if (find_from(archive->group, after, name, content))
        return true;
    *after = 0;
    return find_from(archive->group, after, name, content);
}

static bool take(m6x09_archive *archive, const char *name, span *content)
{
    if (archive->status != M6X09_OK)
        return false;
    if (find(archive, name, content, &archive->next))
        return true;
    refuse_field(archive, M6X09_ERROR_FORMAT, name, "is missing");
    return false;
}

/* Fields */

uint64_t m6x09_archive_number(m6x09_archive *archive, const char *name, uint64_t value,
                              uint64_t most)
{
    span content;
    if (archive->pass == SAVING) {
        begin_field(archive, name, NUMBER_SIZE);
        append_number(archive, value, NUMBER_SIZE);
    } else if (take(archive, name, &content)) {
        if (content.length != NUMBER_SIZE || decode(content.start, NUMBER_SIZE) > most)
            refuse_field(archive, M6X09_ERROR_FORMAT, name, "is out of range");
        else if (archive->pass == LOADING)
            return decode(content.start, NUMBER_SIZE);
    }
    return value;
}

void x09_archive_use_keeper(m6x09_archive *archive, const x09_keeper *keeper)
{
    if (keeper)
        archive->keeper = keeper;
}

void m6x09_archive_bytes(m6x09_archive *archive, const char *name, void *bytes, size_t size)
{
    span content;
    const x09_keeper *keeper = archive->keeper;
    if (keeper && keeper->keeps(keeper->user, bytes, size, archive->pass == LOADING))
        return;
    if (archive->pass == SAVING) {
        begin_field(archive, name, size);
        append_bytes(archive, bytes, size);
    } else if (take(archive, name, &content)) {
        if (content.length != size)
            refuse_field(archive, M6X09_ERROR_MISMATCH, name, "has another size in this machine");
        else if (archive->pass == LOADING && size)
            memcpy(bytes, content.start, size);
    }
}

void m6x09_archive_group(m6x09_archive *archive, const char *name, m6x09_archive_fn *list,
                         void *user)
{
    span content;
    if (archive->pass == SAVING) {
        begin_field(archive, name, 0);
        size_t start = archive->written;
        list(user, archive);
        store_at(archive, start - WORD_SIZE, archive->written - start, WORD_SIZE);
    } else if (take(archive, name, &content)) {
        span outer = archive->group;
        size_t after = archive->next;
        archive->group = content;
        archive->next = 0;
        list(user, archive);
        archive->group = outer;
        archive->next = after;
    }
}

bool m6x09_archive_loading(const m6x09_archive *archive)
{
    return archive->pass == LOADING;
}

bool m6x09_archive_has(m6x09_archive *archive, const char *name)
{
    span content;
    size_t after;
    return archive->pass == SAVING || find(archive, name, &content, &after);
}

bool m6x09_archive_next_name(const m6x09_archive *archive, size_t *position, char *name)
{
    span stored;
    span content;
    if (archive->pass == SAVING || *position > archive->group.length ||
        !next_field(archive->group, position, &stored, &content))
        return false;
    return span_copy(name, M6X09_MAX_FIELD_NAME + 1, span_first(stored, M6X09_MAX_FIELD_NAME));
}

uint64_t m6x09_archive_preview(m6x09_archive *archive, const char *name, uint64_t value)
{
    span content;
    size_t after;
    if (archive->pass == SAVING || !find(archive, name, &content, &after))
        return value;
    return content.length == NUMBER_SIZE ? decode(content.start, NUMBER_SIZE) : value;
}

void m6x09_archive_refuse(m6x09_archive *archive, m6x09_status status, const char *reason)
{
    if (archive->status == M6X09_OK && archive->pass != LOADING)
        archive->status = fail(archive->error, status, "%s", reason);
}

/* Whole snapshots */

size_t m6x09_snapshot_save(const char *kind, m6x09_archive_fn *list, void *user, void *buffer,
                           size_t capacity)
{
    m6x09_archive archive = {.pass = SAVING, .buffer = buffer, .capacity = buffer ? capacity : 0};
    append_bytes(&archive, magic, sizeof magic);
    append_number(&archive, FORMAT_VERSION, WORD_SIZE);
    append_number(&archive, 0, WORD_SIZE);
    m6x09_archive_group(&archive, kind, list, user);

    size_t size = archive.written + WORD_SIZE;
    if (archive.status != M6X09_OK || (uint32_t)size != size)
        return 0;
    if (size <= archive.capacity) {
        store_at(&archive, LENGTH_AT, size, WORD_SIZE);
        append_number(&archive, crc32(buffer, archive.written), WORD_SIZE);
    }
    return size;
}

static m6x09_status check_envelope(const uint8_t *bytes, size_t size, m6x09_error *error)
{
    if (size && memcmp(bytes, magic, size < sizeof magic ? size : sizeof magic) != 0)
        return fail(error, M6X09_ERROR_FORMAT, "not a lib6x09 snapshot");
    if (size < HEADER_SIZE + WORD_SIZE)
        return fail(error, M6X09_ERROR_TRUNCATED, "snapshot is truncated: only %lu bytes",
                    (unsigned long)size);

    unsigned long version = (unsigned long)decode(bytes + VERSION_AT, WORD_SIZE);
    unsigned long length = (unsigned long)decode(bytes + LENGTH_AT, WORD_SIZE);
    if (version > FORMAT_VERSION)
        return fail(error, M6X09_ERROR_VERSION,
                    "snapshot has the newer format %lu; this release reads up to %d", version,
                    FORMAT_VERSION);
    if (length > size)
        return fail(error, M6X09_ERROR_TRUNCATED, "snapshot is truncated: %lu bytes of %lu",
                    (unsigned long)size, length);
    if (length < size)
        return fail(error, M6X09_ERROR_FORMAT, "snapshot is damaged: it goes on past its end");
    if (decode(bytes + size - WORD_SIZE, WORD_SIZE) != crc32(bytes, size - WORD_SIZE))
        return fail(error, M6X09_ERROR_FORMAT, "snapshot is damaged: its checksum is wrong");
    return M6X09_OK;
}

m6x09_status m6x09_snapshot_restore(const char *kind, m6x09_archive_fn *list, void *user,
                                    const void *snapshot, size_t size, m6x09_error *error)
{
    m6x09_status status = check_envelope(snapshot, size, error);
    if (status != M6X09_OK)
        return status;

    span body = {(const char *)snapshot + HEADER_SIZE, size - HEADER_SIZE - WORD_SIZE};
    span name;
    span content;
    size_t offset = 0;
    if (!next_field(body, &offset, &name, &content))
        return fail(error, M6X09_ERROR_FORMAT, "snapshot is damaged: it holds no machine");
    if (!same_text(name, span_of(kind)))
        return fail(error, M6X09_ERROR_MISMATCH, "snapshot is for %.*s, not for %s",
                    is_harmless(name.start, name.length) ? (int)name.length : 0, name.start, kind);

    m6x09_archive archive = {.pass = CHECKING, .error = error, .group = content};
    list(user, &archive);
    if (archive.status != M6X09_OK)
        return archive.status;
    archive.pass = LOADING;
    archive.next = 0;
    archive.keeper = NULL;
    list(user, &archive);
    return archive.status;
}
