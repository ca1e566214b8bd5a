/* Fitting ROMs and loading programs. */
#include "parts.h"

enum {
    EMPTY = 0xFF
};

typedef enum memory_kind {
    MEMORY_NONE,
    MEMORY_RAM,
    MEMORY_ROM
} memory_kind;

/* The place of the socket that shows at an address now, or -1. */
static int socket_at(const m6x09_board *board, uint16_t address)
{
    uintptr_t byte = (uintptr_t)byte_to_read(board, address);
    for (size_t i = 0; byte && i < board->socket_count; i++)
        if (byte - (uintptr_t)board->sockets[i].bytes < board->sockets[i].size)
            return (int)i;
    return -1;
}

/* A ROM is made whole, so it may have bytes that a device hides. A program may not. */
static memory_kind kind_at(const m6x09_board *board, uint16_t address)
{
    if (socket_at(board, address) >= 0)
        return MEMORY_ROM;
    return byte_to_read(board, address) && !board->device_at[address] ? MEMORY_RAM : MEMORY_NONE;
}

static unsigned last_of(const rom_socket *socket)
{
    return (unsigned)earlier(socket->address + socket->size, ADDRESS_SPACE) - 1;
}

/* A host may also fill a ROM through its region. */
static bool is_blank_rom(const rom_socket *socket)
{
    return socket->bytes[0] == EMPTY &&
           memcmp(socket->bytes, socket->bytes + 1, socket->size - 1) == 0;
}

m6x09_status x09_check_roms(const m6x09_board *board, m6x09_error *error)
{
    for (size_t i = 0; i < board->socket_count; i++) {
        const rom_socket *socket = &board->sockets[i];
        if (socket->needed && !(board->fitted >> i & 1) && is_blank_rom(socket))
            return fail(error, M6X09_ERROR_STATE, "%s needs a ROM at %04X-%04X: %s", board->name,
                        (unsigned)socket->address, last_of(socket), socket->needed);
    }
    return M6X09_OK;
}

static m6x09_status no_socket(const m6x09_board *board, const char *relation, int32_t address,
                              m6x09_error *error)
{
    char list[128] = "";
    for (size_t i = 0; i < board->socket_count; i++)
        add_to_list(list, sizeof list, "%04X-%04X", (unsigned)board->sockets[i].address,
                    last_of(&board->sockets[i]));
    return fail(error, M6X09_ERROR_RANGE, "no ROM socket %s %04lX; %s has %s", relation,
                (unsigned long)(uint32_t)address, board->name, *list ? list : "none");
}

static bool dump_fits(const rom_socket *socket, size_t size)
{
    enum {
        SMALLEST_CHIP = 256
    };
    if (size == socket->size || (socket->takes_half && size == socket->size / 2))
        return true;
    return socket->takes_smaller && size >= SMALLEST_CHIP && size < socket->size &&
           (size & (size - 1)) == 0 && socket->size % size == 0;
}

static m6x09_status fit_dump(m6x09_board *board, size_t place, const void *dump, size_t size,
                             m6x09_error *error)
{
    const rom_socket *socket = &board->sockets[place];
    if (!dump_fits(socket, size))
        return fail(error, M6X09_ERROR_RANGE,
                    "ROM has %lu bytes, but the socket at %04X takes %lu%s", (unsigned long)size,
                    (unsigned)socket->address, (unsigned long)socket->size,
                    socket->takes_smaller ? " or a smaller power of two"
                    : socket->takes_half  ? " or half that"
                                          : "");

    memset(socket->bytes, EMPTY, socket->size);
    for (size_t at = 0; at < (socket->takes_smaller ? socket->size : size); at += size)
        memcpy(socket->bytes + at, dump, size);
    if (board->type->adapt_rom)
        board->type->adapt_rom(board, socket->address, socket->bytes);
    board->fitted |= 1U << place;
    return M6X09_OK;
}

m6x09_status m6x09_board_fit_rom(m6x09_board *board, int32_t address, const void *dump, size_t size,
                                 m6x09_error *error)
{
    for (size_t i = 0; i < board->socket_count; i++)
        if (address == M6X09_MAIN_SOCKET || (uint32_t)address == board->sockets[i].address)
            return fit_dump(board, i, dump, size, error);
    if (address == M6X09_MAIN_SOCKET)
        return fail(error, M6X09_ERROR_RANGE, "%s has no ROM socket", board->name);
    return no_socket(board, "starts at", address, error);
}

/* The first set address of an image whose kind is one of these bits, or -1. */
static int32_t first_byte_in(const m6x09_board *board, const m6x09_image *image, unsigned kinds)
{
    for (int32_t address = 0; address < ADDRESS_SPACE; address++)
        if (m6x09_image_byte(image, (uint16_t)address) >= 0 &&
            kinds >> kind_at(board, (uint16_t)address) & 1)
            return address;
    return -1;
}

static void copy_image(m6x09_board *board, const m6x09_image *image)
{
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        int byte = m6x09_image_byte(image, (uint16_t)address);
        if (byte >= 0 && kind_at(board, (uint16_t)address) == MEMORY_ROM)
            *byte_to_read(board, (uint16_t)address) = (uint8_t)byte;
        else if (byte >= 0)
            x09_memory_poke(board, (uint16_t)address, (uint8_t)byte);
    }
}

static void erase_touched_sockets(m6x09_board *board, const m6x09_image *image)
{
    unsigned erased = 0;
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        int place = socket_at(board, (uint16_t)address);
        if (place < 0 || erased >> place & 1 || m6x09_image_byte(image, (uint16_t)address) < 0)
            continue;
        memset(board->sockets[place].bytes, EMPTY, board->sockets[place].size);
        erased |= 1U << place;
    }
    board->fitted |= erased;
}

m6x09_status m6x09_board_fit_image(m6x09_board *board, const m6x09_image *image, m6x09_error *error)
{
    uint32_t start;
    uint32_t size;
    /* Beside a ROM's own bytes, those in RAM are its variables. */
    bool is_rom = first_byte_in(board, image, 1U << MEMORY_ROM) >= 0;
    int32_t misfit = first_byte_in(board, image, is_rom ? 1U << MEMORY_NONE : ~0U);
    if (misfit >= 0)
        return no_socket(board, "holds", misfit, error);
    if (!m6x09_image_segment(image, 0, &start, &size))
        return fail(error, M6X09_ERROR_RANGE, "ROM is empty");

    erase_touched_sockets(board, image);
    copy_image(board, image);
    return M6X09_OK;
}

m6x09_status m6x09_board_load(m6x09_board *board, const m6x09_image *image, m6x09_error *error)
{
    int32_t misfit = first_byte_in(board, image, ~(1U << MEMORY_RAM));
    if (misfit >= 0)
        return fail(
            error, M6X09_ERROR_RANGE, "%s has no RAM at %04X%s", board->name, (unsigned)misfit,
            kind_at(board, (uint16_t)misfit) == MEMORY_ROM ? ", but a socket for a ROM" : "");
    copy_image(board, image);
    return M6X09_OK;
}
