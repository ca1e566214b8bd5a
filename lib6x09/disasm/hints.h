/* Hints, by address. */
#ifndef M6X09_DISASM_HINTS_H
#define M6X09_DISASM_HINTS_H

#include "common/array.h"
#include "common/span.h"
#include "image/formats.h"
#include <6x09/hints.h>
#include <6x09/hooks.h>

enum {
    MAX_LABEL_LENGTH = 255
};

enum x09_hint_flag {
    HINT_TYPED = 0x001,    /* `type` holds */
    HINT_LOW_BYTE = 0x002, /* of a word */
    HINT_ENTRY = 0x004,
    HINT_EXECUTED = 0x008,
    HINT_READ = 0x010,
    HINT_CONSTANT = 0x020, /* a number here is no address */
    HINT_BREAK = 0x040,    /* a line of data starts here */
    HINT_USED = 0x080,     /* its name is defined even if nothing uses it */
    HINT_HIDDEN = 0x100,
    HINT_UNUSED = 0x200, /* hidden in a listing; source must still make its bytes */
    HINT_BASED = 0x400,  /* `base` holds */
    HINT_PAGED = 0x800   /* `direct_page` holds */
};

typedef enum x09_radix {
    RADIX_USUAL,
    RADIX_HEX,
    RADIX_DECIMAL,
    RADIX_BINARY,
    RADIX_CHARACTER
} x09_radix;

typedef enum x09_comment_place {
    COMMENT_ABOVE,
    COMMENT_BESIDE
} x09_comment_place;

typedef struct x09_hint {
    uint16_t flags;
    uint8_t type; /* an m6x09_hint, up to DATA_POINTERS */
    uint8_t radix;
    int16_t direct_page;
    uint16_t base;           /* an offset here counts from this address */
    uint16_t shift;          /* added to this address in the lines of an info file still to come */
    uint32_t label;          /* one more than its place in `text`; 0 if there is none */
    uint32_t uncommented[2]; /* by place: earlier comments than this one are removed */
} x09_hint;

typedef struct x09_comment {
    int32_t address; /* M6X09_NO_ADDRESS for the head of the text */
    x09_comment_place place;
    int32_t order; /* its index from 1, or minus that if it goes before the earlier ones */
    uint32_t text;
} x09_comment;

/* What an info file can change, apart from appending text and comments. */
typedef struct x09_hint_table {
    x09_hint at[ADDRESS_COUNT];
    int direct_page; /* where no address has its own; -1 if it is unknown */
    bool is_os9;
} x09_hint_table;

struct m6x09_hints {
    x09_hint_table table;
    byte_buffer text;
    x09_comment *comments;
    size_t comment_count, comment_capacity;
    m6x09_cpu *cpu;
    m6x09_hook *hook;
};

static inline const x09_hint *x09_hint_at(const m6x09_hints *hints, uint32_t address)
{
    static const x09_hint none = {0};
    return hints && address < ADDRESS_COUNT ? &hints->table.at[address] : &none;
}

static inline const char *x09_hinted_label(const m6x09_hints *hints, uint32_t address)
{
    uint32_t label = x09_hint_at(hints, address)->label;
    return label ? (const char *)hints->text.data + label - 1 : NULL;
}

bool x09_hints_add_comment(m6x09_hints *hints, int32_t address, x09_comment_place place,
                           bool goes_first, const char *text);

#endif
