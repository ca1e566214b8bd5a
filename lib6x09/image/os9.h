/* The layout of an OS-9 module, and its two checks. */
#ifndef M6X09_IMAGE_OS9_H
#define M6X09_IMAGE_OS9_H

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

#endif
