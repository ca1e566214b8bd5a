/* The program file that `6x09 asm` writes. */
#ifndef TOOLS_ASM_PRODUCT_H
#define TOOLS_ASM_PRODUCT_H

#include "files.h"
#include "options.h"

#include <6x09/asm.h>

#define FORMAT_NAMES "raw, srec, s19, s28, s37, ihex, decb, elf, flex, dragon, cas or os9"

typedef struct product {
    enum {
        PRODUCT_IMAGE,  /* in `format` */
        PRODUCT_LAYOUT, /* in `layout` */
        PRODUCT_ROM     /* of `rom_size` bytes */
    } kind;
    m6x09_format format;
    m6x09_asm_layout layout;
    size_t rom_size;
    const char *ending; /* of a file name made up for it */
} product;

/* By the options, or else by the ending of the output's name, or else by the dialect. */
outcome choose_product(const command_line *line, m6x09_dialect dialect, product *chosen);

outcome write_product(const product *chosen, const m6x09_asm *as, output *file);

#endif
