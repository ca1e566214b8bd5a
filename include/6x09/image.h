/** @file
 * Program images, and the files that hold them.
 *
 *     m6x09_image *image = m6x09_image_new();
 *     if (m6x09_image_read(image, "demo.s19", data, size, M6X09_FORMAT_AUTO, M6X09_NO_ADDRESS,
 *                          &error) == M6X09_OK)
 *         m6x09_cpu_load(cpu, image, &error);
 *
 * An image says which of the 65536 addresses are set, and to what, and may have an entry address.
 * docs/files.md describes the formats, how they are told apart, and the limits.
 */
#ifndef M6X09_IMAGE_H
#define M6X09_IMAGE_H

#include <6x09/cpu.h>
#include <6x09/symbols.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The formats of program files. */
typedef enum m6x09_format {
    M6X09_FORMAT_AUTO = 0, /**< recognise it from the content */
    M6X09_FORMAT_RAW = 1,
    M6X09_FORMAT_S19 = 2, /**< any of these three reads every kind of S-record */
    M6X09_FORMAT_S28 = 3,
    M6X09_FORMAT_S37 = 4,
    M6X09_FORMAT_IHEX = 5,
    M6X09_FORMAT_DECB = 6, /**< for LOADM */
    M6X09_FORMAT_ELF = 7,  /**< posing as m68k, which stock GDB accepts */
    M6X09_FORMAT_TEXT = 8, /**< text that holds no records, such as source: never read or written */
    M6X09_FORMAT_FLEX = 9,
    M6X09_FORMAT_DRAGON = 10, /**< of Dragon DOS */
    M6X09_FORMAT_CAS = 11,    /**< machine code on a CoCo's or Dragon's cassette */
    M6X09_FORMAT_OS9 = 12     /**< a module, or a boot file or ROM made of modules */
} m6x09_format;

/** "auto", "raw", "s19", "s28", "s37", "ihex", "decb", "elf", "text", "flex", "dragon", "cas" or
 * "os9". NULL for any other value. */
M6X09_API const char *m6x09_format_name(m6x09_format format);

/** Finds a format other than AUTO and TEXT by its name, or by "bin", "srec", "hex", "loadm",
 * "dragondos" or "cassette", in either letter case. */
M6X09_API m6x09_status m6x09_format_find(const char *name, m6x09_format *format);

/** What a file holds; never AUTO, and S19 for all S-records. A damaged file is still recognised
 * where its start is sound, so that reading names the damage. DECB must be whole. */
M6X09_API m6x09_format m6x09_format_detect(const void *data, size_t size);

/** The bytes of a program, by address. */
typedef struct m6x09_image m6x09_image;

/** An empty image without an entry address. */
M6X09_API m6x09_image *m6x09_image_new(void);

/** Frees an image. */
M6X09_API void m6x09_image_free(m6x09_image *image);

/** Sets bytes, replacing any that were there. M6X09_ERROR_RANGE if they would pass FFFF. */
M6X09_API m6x09_status m6x09_image_put(m6x09_image *image, uint32_t address, const void *bytes,
                                       size_t size);

/** The byte at an address, or -1 if it is not set. */
M6X09_API int m6x09_image_byte(const m6x09_image *image, uint16_t address);

/** The first run of set bytes at or after `from`, or NULL. The bytes belong to the image.
 *
 *     uint32_t at = 0, size = 0;
 *     while ((bytes = m6x09_image_segment(image, at + size, &at, &size)))
 *         printf("%u bytes at %04X\n", (unsigned)size, (unsigned)at);
 */
M6X09_API const uint8_t *m6x09_image_segment(const m6x09_image *image, uint32_t from,
                                             uint32_t *address, uint32_t *size);

/** Where the program starts, or M6X09_NO_ADDRESS. */
M6X09_API int32_t m6x09_image_entry(const m6x09_image *image);

/** Sets where the program starts, or with M6X09_NO_ADDRESS says that this is not known.
 * M6X09_ERROR_RANGE for any other value that is not an address. */
M6X09_API m6x09_status m6x09_image_set_entry(m6x09_image *image, int32_t entry);

/** Adds a file's bytes to an image, and its entry address if it has one. `name` is for the error,
 * and may be NULL.
 *
 * `address` is where the file's lowest byte goes. With M6X09_NO_ADDRESS the file's own addresses
 * hold, and raw data is M6X09_ERROR_ARGUMENT. With an address, M6X09_FORMAT_AUTO takes all but
 * S-records, Intel HEX and ELF as raw. */
M6X09_API m6x09_status m6x09_image_read(m6x09_image *image, const char *name, const void *data,
                                        size_t size, m6x09_format format, int32_t address,
                                        m6x09_error *error);

/** Reads a file straight into memory of any size, such as a set of banks, as m6x09_image_read()
 * would. The file's addresses are offsets in it, unless `offset` says where its lowest byte goes.
 * An entry address is ignored. */
M6X09_API m6x09_status m6x09_memory_load(uint8_t *memory, uint32_t capacity, const char *name,
                                         const void *data, size_t size, m6x09_format format,
                                         int32_t offset, m6x09_error *error);

/** The lowest and highest address that a file gives a byte, which may lie above FFFF. False if it
 * gives none, has no addresses of its own, or cannot be read. */
M6X09_API bool m6x09_file_extent(const void *data, size_t size, m6x09_format format,
                                 uint32_t *first, uint32_t *last);

/** Writes a file. Raw, Dragon DOS and cassette output runs from the lowest set byte to the highest,
 * with 00 in the gaps. Only ELF holds `symbols`, which may be NULL. */
M6X09_API m6x09_status m6x09_image_write(const m6x09_image *image, m6x09_format format,
                                         const m6x09_symbols *symbols, m6x09_sink_fn *sink,
                                         void *user, m6x09_error *error);

/** Copies the set bytes into `memory`, which stands for `size` addresses from `base`.
 * M6X09_ERROR_RANGE if any lies outside. */
M6X09_API m6x09_status m6x09_image_copy(const m6x09_image *image, uint8_t *memory, uint32_t base,
                                        uint32_t size, m6x09_error *error);

/** Pokes the set bytes into a CPU's memory, leaving its registers alone. M6X09_ERROR_RANGE if one
 * is beyond the CPU's address width or is refused; those already poked get back what peek gave. */
M6X09_API m6x09_status m6x09_cpu_load(m6x09_cpu *cpu, const m6x09_image *image, m6x09_error *error);

#ifdef __cplusplus
}
#endif

#endif
