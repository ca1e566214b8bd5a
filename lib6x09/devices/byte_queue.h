/* A growing queue of bytes, for what waits to go into or out of a console. */
#ifndef M6X09_DEVICES_BYTE_QUEUE_H
#define M6X09_DEVICES_BYTE_QUEUE_H

#include <6x09/snapshot.h>

/* Starts as zeros. Its owner frees `bytes`. */
typedef struct byte_queue {
    uint8_t *bytes;
    size_t start, end, capacity;
} byte_queue;

enum {
    MAX_CONSOLE_OUTPUT = 1 << 20, /* while more waits, each further byte stops the run */
    CONSOLE_OUTPUT_ROOM = 2 * MAX_CONSOLE_OUTPUT + 0x1000 /* a queue grows once it is half full */
};

static inline size_t queue_size(const byte_queue *queue)
{
    return queue->end - queue->start;
}

/* Pushing needs the room to have been reserved. */
bool x09_queue_reserve(byte_queue *queue, size_t more);
void x09_queue_push(byte_queue *queue, const void *bytes, size_t size);

/* Takes up to `capacity` bytes and returns their number. */
size_t x09_queue_take(byte_queue *queue, void *bytes, size_t capacity);

/* Adds a byte of a console's output, unless a debugger is running the past again. */
void x09_queue_put_output(byte_queue *queue, m6x09_cpu *cpu, uint8_t byte);

/* Lists it as the fields "pending" and "queue". */
void x09_queue_archive(byte_queue *queue, m6x09_archive *archive, size_t entry_size,
                       size_t max_entries);

#endif
