/* Our own programs for the boards, for the tests and the benchmark. Each ends the process with a
 * message if it fails. */
#ifndef TESTS_BOARDS_PROGRAMS_H
#define TESTS_BOARDS_PROGRAMS_H

#include <6x09/board.h>

/* For the caller to free. */
m6x09_image *assemble_text(m6x09_model model, const char *source);
m6x09_image *assemble_file(m6x09_model model, const char *in_source_tree);
m6x09_image *assemble_file_after(m6x09_model model, const char *lines, const char *in_source_tree);

/* A board just after reset: on its own firmware if it has any, and otherwise on echo.asm. */
m6x09_board *start_board(const char *name, const char *options);

/* A Pico-Thing at the start of tasks.asm. */
m6x09_board *start_tasks(const char *options);

void must(m6x09_status status, const m6x09_error *error);

#endif
