/* The label and the operation of a statement. */
#include "asm/assembler.h"

static bool starts_comment(char c)
{
    return ends_statement(c) || c == '*';
}

/* The length of `=`, `==`, `=:` or `:=`; otherwise 0. */
static size_t assignment_length(const char *at)
{
    if (*at == '=')
        return 1U + is_among(at[1], "=:");
    return starts_with(at, ":=") ? 2 : 0;
}

static span operation_at(const m6x09_asm *as, const char *at)
{
    if (assignment_length(at))
        return span_of(*at == ':' ? "SET" : "EQU");
    if (starts_comment(*at))
        return starts_with(at, "*PRAGMA") && x09_find_operation(as, field_at(at)) ? field_at(at)
                                                                                  : (span){at, 0};
    const char *end = at + 1;
    while (!ends_field(*end) && *end != '#')
        end++;
    /* Where blanks mean nothing, none need come before the operand. */
    span word = word_at(at + !continues_name(*at));
    if (has_flag(as, FREE_SPACING) && word.length && is_among(word.start[word.length], "\"(,"))
        end = word.start + word.length;
    return span_between(at, end);
}

static span label_at(const m6x09_asm *as, const char *at)
{
    if (*at == '!' || (as->habits->has_sign_labels && is_among(*at, "+-/")))
        return (span){at, 1};
    if (as->habits->assigns_to_star && is_among(*at, "*$") &&
        assignment_length(skip_blanks(at + 1)) == 1)
        return (span){at, 1};
    span digits = digits_at(at);
    bool is_name =
        starts_name(*at) || (digits.length && at[digits.length] == '$') || starts_with(at, "$$");
    return is_name ? word_at(at) : digits;
}

static bool is_operation(m6x09_asm *as, span name)
{
    return x09_find_operation(as, name) || (name.length && x09_find_user_operation(as, name));
}

/* Whether the field can only be a label, wherever it stands. */
static bool looks_like_label(m6x09_asm *as, const char *at)
{
    span label = label_at(as, at);
    span name = operation_at(as, at);
    const char *end = at + label.length;
    return label.length &&
           (!is_operation(as, name) || has_role(x09_find_operation(as, name), RARE)) &&
           (*end == ':' || is_operation(as, operation_at(as, skip_blanks(end))));
}

/* A short number in the first column may be a label, until another label after one shows that the
 * lines are numbered. Returns where the label would be. */
static const char *skip_sequence_number(m6x09_asm *as, const char *at)
{
    span digits = digits_at(at);
    const char *end = at + digits.length;
    if (!digits.length || !ends_field(*end))
        return at;
    bool has_label = !as->pass.recording.active && looks_like_label(as, skip_blanks(end));
    as->pass.has_numbered_lines |= has_label && !as->pass.skipping;
    if (digits.length <= as->habits->label_digits && !as->pass.has_numbered_lines)
        return at;
    end = has_label ? skip_blanks(end) : end + is_blank(*end);
    as->statement.sequence_number = span_between(at, end);
    return end;
}

static bool has_directive_mark(const m6x09_asm *as, const char *at)
{
    return *at == '$' ||
           (as->habits->directive_marks && is_among(*at, as->habits->directive_marks));
}

static bool starts_directive(const m6x09_asm *as, const char *at)
{
    if (!has_directive_mark(as, at))
        return false;
    span name = operation_at(as, at);
    return x09_find_operation(as, name) &&
           !has_role(x09_find_operation(as, operation_at(as, skip_blanks(at + name.length))),
                     ASSIGNS);
}

/* Whether the first column makes the whole line a comment. `(main)` starts a source for c6809. */
static bool is_comment_line(m6x09_asm *as, const char *start)
{
    if (*start != '#')
        return (*start == '*' && !label_at(as, start).length) || starts_with(start, "(MAIN)");
    if (has_directive_mark(as, start))
        return false;
    span word = word_at(start + 1);
    if (as->habits->warns_of_other_dialects && !as->pass.skipping && !as->pass.recording.active &&
        (spells(word, "DEFINE") || spells(word, "INCLUDE") || spells(word, "IF") ||
         spells(word, "IFDEF") || spells(word, "IFNDEF")))
        x09_warn(as, "'#%.*s' starts a comment, except in dialect tasm", SHOWN(word));
    return true;
}

static span split_fields(m6x09_asm *as, const char *start, bool first_column_is_label)
{
    const char *at = skip_blanks(start);
    /* In the body of a macro, parameters may stand for any part of a label. */
    bool is_pattern = as->pass.recording.active && at == start && !starts_comment(*at);
    span label = is_pattern ? (span){at, strcspn(at, " \t:;\n")} : label_at(as, at);
    const char *end = at + label.length;
    if (*end == ':' || *end == '=' || (at == start && first_column_is_label && ends_field(*end)))
        at = skip_blanks(assignment_length(end) ? end : end + strspn(end, ":"));
    else
        label.length = 0;
    as->statement.label = label;
    span name = operation_at(as, at);
    as->at = skip_blanks(at + (assignment_length(at) ? assignment_length(at) : name.length));
    return name;
}

/* `lda #1` in the first column can only be an instruction, but `rts` there is a label. */
static bool label_is_operation(m6x09_asm *as, const char *start, span name, const operation *found)
{
    span label = as->statement.label;
    if (label.start != start || !label.length || label.start[label.length] == ':' ||
        (found && !has_role(found, RARE)))
        return false;
    const operation *first = x09_find_operation(as, label);
    if (first && found)
        return *start == '.' || x09_is_symbol(as, name);
    if (!first || name.length)
        return first && !x09_find_user_operation(as, name);
    if (first->form && first->form->mode == X09_INHERENT && !as->pass.skipping &&
        !as->pass.recording.active)
        x09_warn(as, "'%.*s' is a label, because it is in the first column", SHOWN(label));
    return false;
}

/* `rows = 12`, with blanks before it. */
static bool operation_is_label(m6x09_asm *as, const char *start, span name, const operation *found)
{
    if (name.start != skip_blanks(start) || !name.length || as->pass.recording.active ||
        (found && !(as->habits->labels_need_colons && *as->at == '=')))
        return false;
    return has_role(x09_find_operation(as, operation_at(as, as->at)), ASSIGNS) &&
           same_text(label_at(as, name.start), name) && !x09_find_user_operation(as, name);
}

span x09_split_statement(m6x09_asm *as, const operation **found)
{
    const char *start = as->statement.line.start;
    if (!as->is_one_line)
        start = skip_sequence_number(as, start);
    if (*skip_blanks(start) == '\n' && !as->pass.macro_depth && !as->pass.skipping)
        as->pass.block = ++as->pass.blocks;
    if (is_comment_line(as, start))
        start = "\n";

    bool may_have_label =
        !as->is_one_line && !as->habits->labels_need_colons && !starts_directive(as, start);
    span name = split_fields(as, start, may_have_label);
    *found = x09_find_operation(as, name);
    if (label_is_operation(as, start, name, *found))
        name = split_fields(as, start, false);
    else if (operation_is_label(as, start, name, *found))
        name = split_fields(as, name.start, true);
    else
        return name;
    *found = x09_find_operation(as, name);
    return name;
}
