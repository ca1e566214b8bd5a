/* The memory of a run. */
#include "asm/assembler.h"
#include <stdlib.h>

enum {
    BLOCK_BYTES = 16 << 10
};

typedef struct store_block {
    struct store_block *previous;
    size_t used, capacity;
    void *data[];
} store_block;

void x09_out_of_memory(m6x09_asm *as)
{
    x09_stop(as, M6X09_ERROR_MEMORY, "out of memory");
}

bool x09_append(m6x09_asm *as, byte_buffer *array, const void *data, size_t size)
{
    if (buffer_append(array, data, size))
        return true;
    x09_out_of_memory(as);
    return false;
}

/* Zeroed memory that lasts as long as the run. */
void *x09_store(m6x09_asm *as, size_t size)
{
    size += -size % sizeof(void *);
    as->run.stored_bytes += size;
    if (as->run.stored_bytes > MAX_STORED_BYTES) {
        x09_stop(as, M6X09_ERROR_LIMIT, "names and macros pass the limit of %d MB",
                 MAX_STORED_BYTES >> 20);
        return NULL;
    }
    store_block *block = as->run.store;
    if (!block || size > block->capacity - block->used) {
        size_t capacity = size > BLOCK_BYTES ? size : BLOCK_BYTES;
        block = malloc(sizeof *block + capacity);
        if (!block) {
            x09_out_of_memory(as);
            return NULL;
        }
        *block = (store_block){as->run.store, 0, capacity};
        as->run.store = block;
    }
    block->used += size;
    return memset((char *)block->data + block->used - size, 0, size);
}

/* Copies the text, unless an earlier pass already has. */
void x09_keep_text(m6x09_asm *as, span *kept, span text)
{
    if (kept->start && same_text(*kept, text))
        return;
    char *copy = x09_store(as, text.length + 1);
    *kept = copy ? (span){memcpy(copy, text.start, text.length), text.length} : span_of("");
}

void x09_drop_run(m6x09_asm *as)
{
    run *old = &as->run;
    x09_free_files(&old->files);
    while (old->store) {
        store_block *block = old->store;
        old->store = block->previous;
        free(block);
    }
    free(old->messages.data);
    free(old->bytes.data);
    free(old->pieces.data);
    free(old->formulas.data);
    free(old->plain_line.data);
    free(old->defined_line.data);
    free(old->macro_text.data);
    free(old->defined.data);
    free(old->guessed.data);
    free(old->offsets.data);
    free(old->symbols.data);
    free(old->slots);
    *old = (run){0};
    as->pass.errors = 0;
}
