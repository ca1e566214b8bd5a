#include "devices/byte_queue.h"

#include "common/array.h"
#include <6x09/hooks.h>
#include <string.h>

bool x09_queue_reserve(byte_queue *queue, size_t more)
{
    if (more <= queue->capacity - queue->end)
        return true;

    size_t size = queue_size(queue);
    if (more > SIZE_MAX / 2 - size)
        return false;
    size_t wanted = 2 * size + more; /* the slack pays for the next move */
    if (!RESERVE(queue->bytes, queue->capacity, wanted))
        return false;
    memmove(queue->bytes, queue->bytes + queue->start, size);
    queue->start = 0;
    queue->end = size;
    return true;
}

void x09_queue_push(byte_queue *queue, const void *bytes, size_t size)
{
    memcpy(queue->bytes + queue->end, bytes, size);
    queue->end += size;
}

size_t x09_queue_take(byte_queue *queue, void *bytes, size_t capacity)
{
    size_t size = capacity < queue_size(queue) ? capacity : queue_size(queue);
    if (size)
        memcpy(bytes, queue->bytes + queue->start, size);
    queue->start += size;
    if (!queue_size(queue))
        queue->start = queue->end = 0;
    return size;
}

void x09_queue_put_output(byte_queue *queue, m6x09_cpu *cpu, uint8_t byte)
{
    if (!m6x09_cpu_hooks_muted(cpu) && x09_queue_reserve(queue, 1))
        x09_queue_push(queue, &byte, 1);
    if (queue_size(queue) > MAX_CONSOLE_OUTPUT)
        m6x09_cpu_stop(cpu);
}

void x09_queue_archive(byte_queue *queue, m6x09_archive *archive, size_t entry_size,
                       size_t max_entries)
{
    uint64_t count = m6x09_archive_preview(archive, "pending", queue_size(queue) / entry_size);
    m6x09_archive_number(archive, "pending", count, max_entries);
    if (count > max_entries)
        return;

    size_t size = (size_t)count * entry_size;
    if (size > queue_size(queue) && !x09_queue_reserve(queue, size - queue_size(queue))) {
        m6x09_archive_refuse(archive, M6X09_ERROR_MEMORY, "out of memory");
        return;
    }
    m6x09_archive_bytes(archive, "queue", size ? queue->bytes + queue->start : NULL, size);
    if (m6x09_archive_loading(archive))
        queue->end = queue->start + size;
}
