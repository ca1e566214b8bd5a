/* Errors, warnings and the limit on work. */
#include "asm/assembler.h"

PRINTF_LIKE(4, 0)
static m6x09_error describe(m6x09_asm *as, m6x09_status status, const char *lead,
                            const char *format, va_list arguments)
{
    char raw[180];
    char text[sizeof raw];
    char origin[70] = "";
    vsnprintf(raw, sizeof raw, format, arguments);
    copy_harmless(text, sizeof text, raw);
    const input *from = as->pass.input_count ? current_input(as) : NULL;
    if (from && from->macro)
        snprintf(origin, sizeof origin, " (in line %u of macro %.32s)", from->macro_line,
                 from->macro->name);

    m6x09_error message = M6X09_ERROR_INIT;
    place where = as->is_one_line ? (place){0} : as->statement.place;
    fail_at(&message, status, where.file, where.line, "%s%s%s", lead, text, origin);
    return message;
}

void x09_error(m6x09_asm *as, const char *format, ...)
{
    bool is_first = !as->statement.failed;
    as->statement.failed = true;
    if (!is_first || as->statement.tentative || has_stopped(as) || ++as->pass.errors > MAX_ERRORS)
        return;
    va_list arguments;
    va_start(arguments, format);
    m6x09_error message = describe(as, M6X09_ERROR_FORMAT, "", format, arguments);
    va_end(arguments);
    if (as->pass.errors == 1)
        as->run.first_error = message;
    x09_append(as, &as->run.messages, &message, sizeof message);
}

void x09_warn(m6x09_asm *as, const char *format, ...)
{
    if (as->statement.failed || as->statement.tentative || has_stopped(as) ||
        ++as->pass.warnings > MAX_WARNINGS)
        return;
    va_list arguments;
    va_start(arguments, format);
    m6x09_error message = describe(as, M6X09_OK, "warning: ", format, arguments);
    va_end(arguments);
    x09_append(as, &as->run.messages, &message, sizeof message);
}

void x09_stop(m6x09_asm *as, m6x09_status status, const char *format, ...)
{
    if (has_stopped(as))
        return;
    va_list arguments;
    va_start(arguments, format);
    as->run.fatal = describe(as, status, "", format, arguments);
    va_end(arguments);
}

/* For something left open, which comes to light far from its line. */
void x09_error_at(m6x09_asm *as, place where, const char *message)
{
    statement current = as->statement;
    as->statement = (statement){.place = where};
    x09_error(as, "%s", message);
    as->statement = current;
}

void x09_warn_at(m6x09_asm *as, place where, const char *message)
{
    statement current = as->statement;
    as->statement = (statement){.place = where};
    x09_warn(as, "%s", message);
    as->statement = current;
}

void x09_expected(m6x09_asm *as, const char *what)
{
    if (as->statement.failed)
        return;
    span found = field_at(as->at);
    if (found.length)
        x09_error(as, "expected %s, not '%.*s'", what, SHOWN(found));
    else
        x09_error(as, "expected %s", what);
}

bool x09_require_6809(m6x09_asm *as, const directive *used)
{
    if (is_6805(as))
        x09_error(as, "%s needs the 6809 or 6309", used->name);
    return !is_6805(as);
}

void x09_expect_comma(m6x09_asm *as)
{
    if (!take_comma(as))
        x09_expected(as, "a comma");
}

/* Macros, includes and structures can multiply a small source without end. Whatever they repeat is
 * paid for here, at about one unit for each character handled. */
bool x09_spend(m6x09_asm *as, size_t work)
{
    as->pass.work += work;
    if (as->pass.work > as->max_work)
        x09_stop(as, M6X09_ERROR_LIMIT, "the source expands past the limit of %d MB",
                 MAX_WORK >> 20);
    return !has_stopped(as);
}
