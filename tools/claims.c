#include "claims.h"

#include "paths.h"

#include <stdlib.h>
#include <strings.h>

#define STANDARD_INPUT "/dev/fd/0"
#define STANDARD_OUTPUT "/dev/fd/1"

enum {
    MAX_SYMBOL_LINE = 512
};

struct claim {
    claim *next;
    file_content content;
    enum {
        OPEN,
        REFUSED, /* an output that was found to be an input too */
        WRITTEN,
        DISCARDED
    } state;
    char path[];
};

static claim *inputs, *outputs;

static claim *add(claim **list, const char *path, file_content content)
{
    claim *added = *list;
    while (added && (added->content != content || strcmp(added->path, path) != 0))
        added = added->next;
    if (!added && (added = malloc(sizeof *added + strlen(path) + 1))) {
        *added = (claim){.next = *list};
        memcpy(added->path, path, strlen(path) + 1);
        *list = added;
    }
    if (added) {
        added->content = content;
        added->state = OPEN;
    }
    return added;
}

static bool ends_like_source(const char *path)
{
    static const char *const endings[] = {".asm", ".s",   ".a",   ".a09", ".a05", ".src",  ".inc",
                                          ".def", ".equ", ".mac", ".c",   ".h",   ".board"};
    const char *ending = path ? strrchr(path, '.') : NULL;
    for (size_t i = 0; ending && i < COUNT_OF(endings); i++)
        if (strcasecmp(ending, endings[i]) == 0)
            return true;
    return false;
}

static bool holds_source(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0)
        return false;
    char *target = follow_links(path);
    bool is_source = ends_like_source(path) || ends_like_source(target);
    free(target);
    return is_source;
}

/* Every line is just as `6x09 asm --symbols` writes them, so none is a person's work. */
static bool is_symbol_table(const char *path)
{
    FILE *stream = fopen(path, "r");
    bool is_table = stream != NULL;
    char line[MAX_SYMBOL_LINE];
    while (is_table && fgets(line, sizeof line, stream)) {
        int end = 0;
        sscanf(line, "%*s EQU $%*[0-9A-F]%n", &end);
        is_table =
            end && (strcmp(line + end, "\n") == 0 || strcmp(line + end, " ; constant\n") == 0);
    }
    if (stream)
        fclose(stream);
    return is_table;
}

static bool clashes(const claim *earlier, const char *path, file_content content)
{
    bool both_snapshots = earlier->content == CONTENT_SNAPSHOT && content == CONTENT_SNAPSHOT;
    return !both_snapshots && same_file(earlier->path, path);
}

static outcome refuse_input(const char *output, const char *input)
{
    if (strcmp(input, STANDARD_INPUT) == 0)
        return bad_usage("%s would replace standard input", output);
    return bad_usage("%s would replace the %s %s", output,
                     ends_like_source(input) ? "source" : "input", input);
}

outcome claim_input(const char *path, file_content content)
{
    if (strcmp(path, "-") == 0)
        path = STANDARD_INPUT;
    if (!add(&inputs, path, content))
        return out_of_memory();
    for (claim *output = outputs; output; output = output->next) {
        if ((output->state == OPEN || output->state == REFUSED) && clashes(output, path, content)) {
            output->state = REFUSED;
            return refuse_input(output->path, path);
        }
    }
    return SUCCESS;
}

outcome claim_standard_input(void)
{
    for (const claim *input = inputs; input; input = input->next)
        if (same_file(input->path, STANDARD_INPUT))
            return SUCCESS;
    return claim_input(STANDARD_INPUT, CONTENT_ANY);
}

static outcome check_other_outputs(const char *path, file_content content)
{
    for (const claim *other = outputs; other; other = other->next)
        if (other->state == WRITTEN ? clashes(other, path, content)
                                    : other->state != DISCARDED && same_file(other->path, path))
            return bad_usage("%s would replace another output, %s", path, other->path);
    return SUCCESS;
}

outcome claim_output(const char *path, file_content content, bool in_place, claim **made)
{
    bool is_stdout = strcmp(path, "-") == 0;
    *made = NULL;
    for (const claim *input = inputs; input; input = input->next)
        if (clashes(input, is_stdout ? STANDARD_OUTPUT : path, content))
            return refuse_input(is_stdout ? "standard output" : path, input->path);
    if (in_place)
        return SUCCESS;
    TRY(check_other_outputs(path, content));
    if (content != CONTENT_SOURCE && holds_source(path) &&
        !(content == CONTENT_SYMBOLS && is_symbol_table(path)))
        return bad_usage("%s would replace a source file; remove it first if that is meant", path);
    return (*made = add(&outputs, path, content)) ? SUCCESS : out_of_memory();
}

outcome end_claim(claim *ended, outcome so_far)
{
    if (!ended)
        return so_far;
    if (ended->state == REFUSED && so_far == SUCCESS)
        so_far = failure("%s is left as it was, since it is an input", ended->path);
    ended->state = so_far == SUCCESS ? WRITTEN : DISCARDED;
    return so_far;
}
