/* A board's memory, the views of it that the CPU has, and the map that follows from those. */
#include "parts.h"

#include "common/locate.h"
#include <6x09/debug.h>
#include <stdlib.h>

enum {
    EMPTY = 0xFF
};

/* The map */

/* Leaves one kind of access to the bus functions, and tells a debugger where they will take it. */
static void serve(m6x09_board *board, uint32_t address, uint32_t size, const uint8_t *bytes,
                  unsigned access)
{
    m6x09_cpu_map(board->cpu, address, size, NULL, access);
    m6x09_cpu_set_location(board->cpu, address, size,
                           bytes ? locate_bytes(board->cpu, (uintptr_t)bytes, 1) : 0, access);
}

static void map_run(m6x09_board *board, const memory_view *view, uint32_t address, uint32_t size,
                    bool has_device)
{
    uint8_t *read = byte_in_view(view, view->read, (uint16_t)address);
    uint8_t *write = byte_in_view(view, view->write, (uint16_t)address);
    if (has_device)
        serve(board, address, size, read, M6X09_READ);
    else
        m6x09_cpu_map(board->cpu, address, size, read,
                      M6X09_READ | (write == read ? M6X09_WRITE : 0));
    if (has_device || write != read)
        serve(board, address, size, write, M6X09_WRITE);
}

/* Maps those pages from `first` up to `end` that show only this view, in as few calls as it can. */
static void map_view(m6x09_board *board, const memory_view *view, uint32_t first, uint32_t end)
{
    uint32_t page_size = m6x09_cpu_page_size(board->cpu);
    uint8_t index = (uint8_t)(view - board->views);
    for (uint32_t page = first; page < end;) {
        uint32_t address = page * page_size;
        uint32_t room = (view->period - (address - view->address) % view->period) / page_size;
        uint32_t last = (uint32_t)earlier(end, page + room);
        page_use use = {index, board->pages[page].has_device};
        uint32_t after = page;
        while (after < last && memcmp(&board->pages[after], &use, sizeof use) == 0)
            after++;
        if (after > page)
            map_run(board, view, address, (after - page) * page_size, use.has_device);
        page = after > page ? after : page + 1;
    }
}

static bool is_all(const uint8_t *bytes, size_t size, uint8_t value)
{
    return bytes[0] == value && memcmp(bytes, bytes + 1, size - 1) == 0;
}

void x09_memory_remap(m6x09_board *board, uint32_t address, uint32_t size)
{
    uint32_t page_size = m6x09_cpu_page_size(board->cpu);
    for (uint32_t page = address / page_size; page * page_size < address + size; page++) {
        uint32_t at = page * page_size;
        page_use *use = &board->pages[page];
        use->view =
            is_all(&board->view_at[at], page_size, board->view_at[at]) ? board->view_at[at] : 0;
        use->has_device = !is_all(&board->device_at[at], page_size, 0);
        serve(board, at, page_size, NULL, M6X09_READ | M6X09_WRITE);
        if (board->has_wait_states)
            m6x09_cpu_set_wait_states(board->cpu, at, page_size, M6X09_READ | M6X09_WRITE,
                                      is_plain_page(use) ? board->views[use->view].wait : 0);
        if (use->view)
            map_view(board, &board->views[use->view], page, page + 1);
    }
}

bool x09_memory_start(m6x09_board *board)
{
    /* The first such call allocates, and the later ones may come during a run. */
    return m6x09_cpu_set_location(board->cpu, 0, m6x09_cpu_page_size(board->cpu), 0, M6X09_READ) ==
           M6X09_OK;
}

void x09_board_map(m6x09_board *board, uint32_t address, uint32_t size, uint8_t *memory,
                   unsigned access)
{
    uint32_t page = m6x09_cpu_page_size(board->cpu);
    m6x09_cpu_map(board->cpu, address, size, memory, access);
    for (uint32_t at = address; at < address + size; at += page)
        if (board->pages[at / page].has_device)
            m6x09_cpu_map(board->cpu, at, page, NULL, access);
}

void x09_board_unmap(m6x09_board *board, uint32_t address, uint32_t size)
{
    uint32_t page = m6x09_cpu_page_size(board->cpu);
    for (uint32_t at = address / page * page; size && at < address + size; at += page)
        m6x09_cpu_map(board->cpu, at, page, NULL, M6X09_READ | M6X09_WRITE);
}

/* Views */

memory_view *x09_board_add_view(m6x09_board *board, memory_view view)
{
    memory_view *added = &board->views[++board->view_count];
    *added = view;
    board->has_wait_states |= view.wait != 0;
    added->period = view.period ? view.period : view.size;
    memset(&board->view_at[view.address], (int)board->view_count, view.size);
    x09_memory_remap(board, view.address, view.size);
    return added;
}

void x09_board_point_view(m6x09_board *board, memory_view *view, uint8_t *read, uint8_t *write)
{
    if (view->read == read && view->write == write)
        return;
    view->read = read;
    view->write = write;
    uint32_t page_size = m6x09_cpu_page_size(board->cpu);
    map_view(board, view, (view->address + page_size - 1) / page_size,
             (view->address + view->size) / page_size);
}

/* Memory */

/* Where an option lays one memory over another, the second goes without a name. */
static bool name_memory(m6x09_board *board, const char *name, uint8_t *bytes, uint32_t size)
{
    return !name || m6x09_cpu_add_region(board->cpu, name, bytes, size, NULL) != M6X09_ERROR_MEMORY;
}

uint8_t *x09_board_new_memory(m6x09_board *board, const char *name, uint32_t size, uint8_t fill)
{
    uint8_t *bytes = calloc(size, 1);
    if (!bytes)
        return NULL;
    board->blocks[board->block_count++] = (memory_block){name, bytes, size};
    if (fill)
        memset(bytes, fill, size);
    return name_memory(board, name, bytes, size) ? bytes : NULL;
}

bool x09_board_add_ram(m6x09_board *board, const char *name, uint32_t address, uint32_t size)
{
    uint8_t *bytes = memset(&board->memory[address], 0, size);
    if (!name_memory(board, name, bytes, size))
        return false;
    x09_board_add_view(board, (memory_view){address, size, 0, bytes, bytes, 0});
    return true;
}

bool x09_board_add_socket(m6x09_board *board, rom_socket socket)
{
    if (!socket.bytes) {
        socket.bytes = memset(&board->memory[socket.address], EMPTY, socket.size);
        if (!name_memory(board, socket.name, socket.bytes, socket.size))
            return false;
        x09_board_add_view(board,
                           (memory_view){socket.address, socket.size, 0, socket.bytes, NULL, 0});
    }
    if (socket.firmware) {
        memcpy(socket.bytes, socket.firmware, socket.size);
        board->fitted |= 1U << board->socket_count;
    }
    board->sockets[board->socket_count++] = socket;
    return true;
}

bool x09_memory_poke(void *user, uint16_t address, uint8_t value)
{
    m6x09_board *board = user;
    unsigned device = board->device_at[address];
    if (device && board->devices[device - 1].type.read)
        return false;
    if (board->type->poke && board->type->poke(board, address, value))
        return true;
    uint8_t *byte = byte_to_read(board, address);
    if (!byte)
        return false;
    m6x09_cpu_expect_change(board->cpu);
    *byte = value;
    return true;
}

static void list_blocks(void *user, m6x09_archive *archive)
{
    const m6x09_board *board = user;
    for (const memory_block *block = board->blocks; block < board->blocks + board->block_count;
         block++)
        m6x09_archive_bytes(archive, block->name, block->bytes, block->size);
}

void x09_memory_archive(m6x09_board *board, m6x09_archive *archive)
{
    if (board->block_count)
        m6x09_archive_group(archive, "memories", list_blocks, board);
    else
        m6x09_archive_bytes(archive, "memory", board->memory, sizeof board->memory);
}

void x09_memory_free(m6x09_board *board)
{
    for (size_t i = 0; i < board->block_count; i++)
        free(board->blocks[i].bytes);
}
