/* The layout of an OS-9 module, and its two checks. */
#ifndef M6X09_IMAGE_OS9_H
#define M6X09_IMAGE_OS9_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    OS9_SYNC = 0x87CD,

    /* Where the fields of the header lie. Offsets in them count from the module's first byte. */
    OS9_SIZE_AT = 2,
    OS9_NAME_AT = 4,
    OS9_TYPE_AT = 6,       /* and the language, in the low four bits */
    OS9_ATTRIBUTES_AT = 7, /* and the revision */
    OS9_PARITY_AT = 8,
    OS9_HEADER_SIZE = 9,
    OS9_ENTRY_AT = 9, /* most types go on with these two */
    OS9_STORAGE_AT = 11,
    OS9_LONG_HEADER_SIZE = 13,

    /* Types */
    OS9_SYSTEM = 0xC,
    OS9_FILE_MANAGER = 0xD,
    OS9_DRIVER = 0xE,
    OS9_DESCRIPTOR = 0xF,

    /* Languages */
    OS9_6809_CODE = 1,
    OS9_6309_CODE = 7,

    OS9_CRC_SIZE = 3,
    OS9_CRC_START = 0xFFFFFF
};

/* The byte that belongs after the first eight of a header. */
static inline uint8_t os9_parity(const uint8_t *header)
{
    uint8_t parity = 0xFF;
    for (size_t i = 0; i < OS9_PARITY_AT; i++)
        parity ^= header[i];
    return parity;
}

/* Adds bytes to a running CRC, which begins as OS9_CRC_START. */
static inline uint32_t os9_crc_add(uint32_t crc, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        crc ^= (uint32_t)bytes[i] << 16;
        for (int bit = 0; bit < 8; bit++)
            crc = (crc << 1 ^ (crc & 0x800000 ? 0x800063 : 0)) & 0xFFFFFF;
    }
    return crc;
}

/* The three bytes that end a module, high byte first, from the running CRC of all before them. */
static inline uint32_t os9_crc_finish(uint32_t crc)
{
    return crc ^ 0xFFFFFF;
}

static inline unsigned os9_field(const uint8_t *header, size_t at)
{
    return (unsigned)header[at] << 8 | header[at + 1];
}

/* Whether a header starts here that has its parity, and a name within its module. */
static inline bool os9_is_header(const uint8_t *bytes, size_t size)
{
    return size >= OS9_HEADER_SIZE && os9_field(bytes, 0) == OS9_SYNC &&
           bytes[OS9_PARITY_AT] == os9_parity(bytes) &&
           os9_field(bytes, OS9_SIZE_AT) >= OS9_HEADER_SIZE + OS9_CRC_SIZE &&
           os9_field(bytes, OS9_NAME_AT) < os9_field(bytes, OS9_SIZE_AT);
}

/* The CRC that a whole module should end in. */
static inline uint32_t os9_module_crc(const uint8_t *module)
{
    return os9_crc_finish(
        os9_crc_add(OS9_CRC_START, module, os9_field(module, OS9_SIZE_AT) - OS9_CRC_SIZE));
}

/* The offset at which a whole module's machine code starts, or 0 if it has none. */
static inline unsigned os9_entry(const uint8_t *module)
{
    unsigned size = os9_field(module, OS9_SIZE_AT) - OS9_CRC_SIZE;
    unsigned type = module[OS9_TYPE_AT] >> 4;
    unsigned language = module[OS9_TYPE_AT] & 0x0F;
    if (size <= OS9_ENTRY_AT + 2 || type == OS9_DESCRIPTOR ||
        (language != OS9_6809_CODE && language != OS9_6309_CODE))
        return 0;
    unsigned entry = os9_field(module, OS9_ENTRY_AT);
    return entry >= OS9_ENTRY_AT + 2 && entry < size ? entry : 0;
}

#endif
