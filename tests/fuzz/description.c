/* A description is refused with its line, or gives a board that runs noise and restores itself. */
#include <6x09/board.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static uint8_t medium[8 * M6X09_SECTOR_SIZE];

static bool read_medium(void *user, uint64_t offset, void *data, size_t size)
{
    memcpy(data, (uint8_t *)user + offset, size);
    return true;
}

static bool write_medium(void *user, uint64_t offset, const void *data, size_t size)
{
    memcpy((uint8_t *)user + offset, data, size);
    return true;
}

static void run_noise(m6x09_board *board, uint32_t seed)
{
    m6x09_cpu *cpu = m6x09_board_cpu(board);
    m6x09_disk disk = {sizeof disk, NULL, sizeof medium, read_medium, write_medium, medium, false};
    m6x09_board_set_disk(board, 0, &disk, NULL);
    for (uint32_t address = 0; address <= UINT16_MAX; address++) {
        seed = seed * 1664525 + 1013904223;
        m6x09_cpu_peek(cpu, (uint16_t)address);
        m6x09_cpu_poke(cpu, (uint16_t)address, (uint8_t)(seed >> 24));
    }
    m6x09_board_send(board, "input\r", 6, NULL);
    m6x09_board_reset(board, NULL);
    m6x09_board_run(board, 5000);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_board *board = m6x09_board_new_described("fuzz.board", data, size, NULL, &error);
    if (!board) {
        if (!error.message[0] || (!error.line && error.status == M6X09_ERROR_FORMAT))
            abort();
        return 0;
    }
    run_noise(board, (uint32_t)size);
    size_t length = m6x09_board_save(board, NULL, 0);
    void *snapshot = malloc(length);
    if (m6x09_board_save(board, snapshot, length) != length ||
        m6x09_board_restore(board, snapshot, length, NULL) != M6X09_OK)
        abort();
    free(snapshot);
    m6x09_board_free(board);
    return 0;
}
