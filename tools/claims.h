/* The files that this command uses, so that no output destroys an input or another output.
 *
 * files.h claims whatever it opens. Files are compared by identity, not by name, and inputs and
 * outputs may come in any order, since an output replaces nothing until it is committed.
 */
#ifndef TOOLS_CLAIMS_H
#define TOOLS_CLAIMS_H

#include "report.h"

typedef enum file_content {
    CONTENT_ANY,
    CONTENT_SOURCE,  /* an output that may replace a file whose name ends as source does */
    CONTENT_SYMBOLS, /* the same, if that file is an earlier symbol table */
    CONTENT_SNAPSHOT /* an output that may replace a snapshot that was read or written */
} file_content;

typedef struct claim claim;

/* Bad usage if an open output leads to the same file; that output can then not be committed. */
outcome claim_input(const char *path, file_content content);

/* Standard input, which a console or a debugger may read, unless it was read as a file. */
outcome claim_standard_input(void);

/* Bad usage if the output would destroy something. `in_place` is for a stream that is already
 * open, such as standard output, which any number of outputs may share. */
outcome claim_output(const char *path, file_content content, bool in_place, claim **made);

/* Ends an output's claim, which may be NULL. Fails if `so_far` is a failure, or if the file has
 * turned out to be an input. */
outcome end_claim(claim *ended, outcome so_far);

#endif
