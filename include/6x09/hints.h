/** @file
 * Steering the disassembler: what a user, a machine or a run knows about an image.
 *
 *     m6x09_hints *hints = m6x09_hints_new();
 *     m6x09_hints_mark(hints, M6X09_HINT_TEXT, 0xF8C9, 0xF8D1);
 *     m6x09_hints_label(hints, 0xF8C9, "banner");
 *     m6x09_disasm_image_with_hints(model, image, NULL, hints, M6X09_DISASM_SOURCE,
 *                                   sink, user, &error);
 *
 * Where hints disagree, the later one holds. docs/disassembler.md describes info files.
 */
#ifndef M6X09_HINTS_H
#define M6X09_HINTS_H

#include <6x09/asm.h>
#include <6x09/disasm.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What is known about each of the 65536 addresses. */
typedef struct m6x09_hints m6x09_hints;

/** What a range of addresses holds. */
typedef enum m6x09_hint {
    M6X09_HINT_CODE = 0,
    M6X09_HINT_DATA = 1, /**< bytes, text or addresses, whichever fits */
    M6X09_HINT_BYTES = 2,
    M6X09_HINT_WORDS = 3,
    M6X09_HINT_TEXT = 4,
    M6X09_HINT_CODE_POINTERS = 5, /**< words that hold the addresses of code */
    M6X09_HINT_DATA_POINTERS = 6,
    M6X09_HINT_ENTRY = 7, /**< control arrives at each of these addresses */
    M6X09_HINT_HIDDEN = 8 /**< analysed, but left out of the text */
} m6x09_hint;

/** Makes an empty set of hints. NULL if there is no memory. */
M6X09_API m6x09_hints *m6x09_hints_new(void);

/** Frees the hints, and stops watching any CPU. */
M6X09_API void m6x09_hints_free(m6x09_hints *hints);

/** Says what first..last holds. M6X09_ERROR_RANGE if `last` is below `first`, and
 * M6X09_ERROR_ARGUMENT for a hint that is not in the enum. */
M6X09_API m6x09_status m6x09_hints_mark(m6x09_hints *hints, m6x09_hint hint, uint16_t first,
                                        uint16_t last);

/** Names an address, ahead of any symbol. The address that a code pointer named X_VECTOR holds
 * becomes X_HANDLER. M6X09_ERROR_ARGUMENT for an empty name, M6X09_ERROR_LIMIT past 255 bytes. */
M6X09_API m6x09_status m6x09_hints_label(m6x09_hints *hints, uint16_t address, const char *name);

/** Adds an info file, as f9dasm takes them. `read` serves its INCLUDE lines, which are errors if it
 * is NULL. They are tried in the folder of `name`, and then as they stand.
 *
 * A line that is passed over is noted at the head of the disassembly. The call still succeeds, and
 * the first such line is put in `error` with the status M6X09_OK. */
M6X09_API m6x09_status m6x09_hints_read(m6x09_hints *hints, const char *name, const void *data,
                                        size_t size, m6x09_read_file_fn *read, void *user,
                                        m6x09_error *error);

/** Notes from now on which addresses a CPU executes and reads. It watches one CPU at a time, and
 * NULL stops it. Stop it, or free the hints, before the CPU is freed. */
M6X09_API m6x09_status m6x09_hints_watch(m6x09_hints *hints, m6x09_cpu *cpu);

/** Writes the addresses that were executed and read, as an info file. */
M6X09_API m6x09_status m6x09_hints_write_run(const m6x09_hints *hints, m6x09_sink_fn *sink,
                                             void *user, m6x09_error *error);

/** m6x09_disasm_image() with hints, which may be NULL. */
M6X09_API m6x09_status m6x09_disasm_image_with_hints(m6x09_model model, const m6x09_image *image,
                                                     const m6x09_symbols *symbols,
                                                     const m6x09_hints *hints,
                                                     m6x09_disasm_style style, m6x09_sink_fn *sink,
                                                     void *user, m6x09_error *error);

#ifdef __cplusplus
}
#endif

#endif
