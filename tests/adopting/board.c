/* Starts the Pegasus and prints its screen. That takes both libraries, and the firmware. */
#include <6x09/board.h>
#include <stdio.h>

int main(void)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_board *board = m6x09_board_new("pegasus", NULL, &error);
    if (!board || m6x09_board_reset(board, &error) != M6X09_OK) {
        fprintf(stderr, "%s\n", error.message);
        m6x09_board_free(board);
        return 1;
    }
    m6x09_board_run(board, 3000000);
    char screen[1024];
    m6x09_board_text(board, screen, sizeof screen);
    fputs(screen, stdout);
    m6x09_board_free(board);
    return 0;
}
