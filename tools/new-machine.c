#include "new-machine.h"

#include "common/array.h"
#include "files.h"

#include <strings.h>

/* Joins each --option, and each option that is short for one, as m6x09_machine_new() takes them. */
static bool join_settings(const command_line *line, byte_buffer *text)
{
    for (const argument *each = line->arguments; each < line->arguments + line->count; each++) {
        const char *start = is_option(each, "--option")         ? ","
                            : is_option(each, "--address-bits") ? ",address-bits="
                            : is_option(each, "--stack-bits")   ? ",stack-bits="
                                                                : NULL;
        if (start && !(buffer_append(text, start, strlen(start)) &&
                       buffer_append(text, each->value, strlen(each->value))))
            return false;
    }
    return true;
}

static outcome make_with(m6x09_machine_kind kind, const char *name, const char *settings,
                         m6x09_machine **made)
{
    m6x09_error error = M6X09_ERROR_INIT;
    const char *ending = strrchr(name, '.');
    if (kind == M6X09_MACHINE_BOARD && ending && strcasecmp(ending, ".board") == 0) {
        file_data text;
        TRY(read_file(name, M6X09_BOARD_MAX_DESCRIPTION, &text));
        *made = m6x09_machine_new_described(name, text.bytes, text.size, settings, &error);
        free(text.bytes);
    } else {
        *made = m6x09_machine_new(kind, name, settings, &error);
    }
    if (*made)
        return SUCCESS;
    return error.file[0] || error.status == M6X09_ERROR_MEMORY ? library_failure(NULL, &error)
                                                               : bad_usage("%s", error.message);
}

outcome new_machine(const command_line *line, m6x09_machine_kind kind, const char *name,
                    m6x09_machine **made)
{
    byte_buffer settings = {0};
    outcome result = join_settings(line, &settings) ? make_with(kind, name, settings.data, made)
                                                    : out_of_memory();
    free(settings.data);
    return result;
}
