/* `6x09 asm`. */
#include "asm/product.h"
#include "command.h"
#include "numbers.h"
#include "program.h"

#include <stdlib.h>
#include <unistd.h>

static const option options[] = {
    {"--cpu", NULL, "MODEL", MODEL_NAMES},
    {"--output", "-o", "FILE", "write the program to FILE; - is standard output"},
    {"--format", "-f", "FORMAT", FORMAT_NAMES "; by default, as the output's name ends, or raw"},
    {"--dialect", NULL, "NAME", DIALECT_NAMES "; by default motorola"},
    {"--listing", NULL, "FILE", "write a listing"},
    {"--symbols", NULL, "FILE", "write the symbol table"},
    {"--include", "-I", "FOLDER", "look for included files here too; may be repeated"},
    {"--define", "-D", "NAME[=VALUE]", "give a name a value, by default 1; may be repeated"},
    {"--pragma", "-p", "NAME,...",
     "start with pragmas, such as shortest or nocase; may be repeated"},
    {"--origin", NULL, "ADDR", "where the program goes until its first ORG (hex; default 0)"},
    {0}};

static const option ccasm_options[] = {
    {"-l", NULL, NULL, "print the listing"},
    {"-s", NULL, NULL, "print the symbol table"},
    {"-sa", NULL, NULL, "the same, with local labels and the sizes of structures"},
    {"-bin", NULL, NULL, "write records for LOADM"},
    {"-sr", NULL, NULL, "write a single record for LOADM"},
    {"-nr", NULL, NULL, "write the bytes without records"},
    {"-s19", NULL, NULL, "write S-records"},
    {"-rom", NULL, "[=SIZE]", "write a ROM image of 2k, 4k and so on to 256k; by default 8k"},
    {"-e", NULL, NULL, "allow EDTASM's operators, such as .AND."},
    {"-de", NULL, "FILE", "write the errors to FILE as well"},
    {"-h", NULL, NULL, "after errors, say where help is; alone, list the options"},
    {"-q", NULL, NULL, "accepted; it is always quiet"},
    {"-v", NULL, NULL, "accepted; there is no title to hide"},
    {"-d", NULL, NULL, "accepted; there are no debug messages"},
    {"-z", NULL, NULL, "accepted; there is no internal listing"},
    {"-os9", NULL, NULL, "refused; CCASM does not have it either"},
    {0}};

static bool more_options(size_t index, option_group *group)
{
    *group = (option_group){"CCASM's options", ccasm_options, NULL};
    return index == 0;
}

typedef struct job {
    const command_line *line;
    m6x09_model model;
    m6x09_dialect dialect;
    product product;
    char *output_path;
    m6x09_asm *as;
    m6x09_symbols *defined;
} job;

static bool has_ccasm_option(const command_line *line)
{
    for (const option *each = ccasm_options; each->name; each++)
        if (option_given(line, each->name))
            return true;
    return false;
}

/* CCASM's own command lines name no CPU and no dialect. */
static outcome choose_language(job *work)
{
    const char *name = option_value(work->line, "--dialect");
    bool has_cpu = option_given(work->line, "--cpu");
    if (name && m6x09_dialect_find(name, &work->dialect) != M6X09_OK)
        return bad_usage("--dialect takes " DIALECT_NAMES ", not '%s'", name);
    if (!name && !has_cpu && has_ccasm_option(work->line))
        work->dialect = M6X09_DIALECT_CCASM;
    work->model = M6X09_HD6309;
    if (!has_cpu && work->dialect == M6X09_DIALECT_CCASM)
        return SUCCESS;
    return option_model(work->line, &work->model);
}

static size_t stem_length(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? (size_t)(dot - path) : strlen(path);
}

static char *joined(const char *start, size_t length, const char *ending)
{
    size_t size = length + strlen(ending) + 1;
    char *text = malloc(size);
    if (text)
        snprintf(text, size, "%.*s%s", (int)length, start, ending);
    return text;
}

static bool is_like_ccasm(const job *work)
{
    return work->dialect == M6X09_DIALECT_CCASM || has_ccasm_option(work->line);
}

/* CCASM names it after the source. */
static outcome choose_output(job *work)
{
    const char *source = next_operand(work->line, &(size_t){0});
    const char *named = option_value(work->line, "--output");
    if (!source)
        return bad_usage("no source file is given");
    if (!named && (strcmp(source, "-") == 0 || !is_like_ccasm(work)))
        return bad_usage("-o FILE is needed");
    work->output_path =
        named ? strdup(named) : joined(source, stem_length(source), work->product.ending);
    return work->output_path ? SUCCESS : out_of_memory();
}

static outcome define(m6x09_symbols *defined, const char *text)
{
    size_t length = strcspn(text, "=");
    bool is_negative = text[length] && text[length + 1] == '-';
    uint64_t number = 1;
    char *name = joined(text, length, "");
    m6x09_status status = name ? M6X09_ERROR_ARGUMENT : M6X09_ERROR_MEMORY;
    if (name &&
        (!text[length] || parse_count(text + length + 1 + is_negative, UINT32_MAX, &number)))
        status = m6x09_symbols_add(defined, name, (uint32_t)(is_negative ? -number : number),
                                   M6X09_SYMBOL_CONSTANT);
    free(name);
    if (status == M6X09_ERROR_MEMORY)
        return out_of_memory();
    return status == M6X09_OK ? SUCCESS
                              : bad_usage("--define takes NAME or NAME=NUMBER, not '%s'", text);
}

static outcome set_up(job *work)
{
    const command_line *line = work->line;
    uint16_t origin = 0;
    TRY(option_address(line, "--origin", &origin));
    work->as = m6x09_asm_new(work->model);
    work->defined = m6x09_symbols_new();
    if (!work->as || !work->defined)
        return out_of_memory();
    m6x09_asm_set_dialect(work->as, work->dialect);
    m6x09_asm_set_origin(work->as, origin);
    if (option_given(line, "--define"))
        m6x09_asm_set_symbols(work->as, work->defined);
    if (option_given(line, "-e"))
        m6x09_asm_set_pragma(work->as, "edtasm");

    const char *value;
    for (size_t at = 0; (value = next_value(line, "--define", &at));)
        TRY(define(work->defined, value));
    for (size_t at = 0; (value = next_value(line, "--pragma", &at));)
        if (m6x09_asm_set_pragma(work->as, value) != M6X09_OK)
            return bad_usage("there is no pragma '%s'", value);
    for (size_t at = 0; (value = next_value(line, "--include", &at));)
        if (m6x09_asm_add_folder(work->as, value) != M6X09_OK)
            return out_of_memory();
    return SUCCESS;
}

static void write_messages(const m6x09_asm *as, output *file)
{
    m6x09_error message = M6X09_ERROR_INIT;
    for (size_t i = 0; m6x09_asm_message_at(as, i, &message); i++)
        print_text(file->stream, "%s:%u: %s\n", message.file, message.line, message.message);
}

/* CCASM's -h and -de. */
static outcome explain_failure(const job *work, outcome result)
{
    if (result != SUCCESS && option_given(work->line, "-h"))
        notice("'6x09 asm --help' lists the options, and assembler.md describes the language");
    const char *path = option_value(work->line, "-de");
    output messages;
    if (result != SUCCESS && path && output_open(&messages, path) == SUCCESS) {
        write_messages(work->as, &messages);
        output_commit(&messages);
    }
    return result;
}

/* Each source but the last waits in the assembler, and the last starts the run. */
static outcome take_source(const job *work, const char *operand, bool is_last)
{
    bool lacks_ending = !operand[stem_length(operand)] && strcmp(operand, "-") != 0 &&
                        access(operand, F_OK) != 0 && is_like_ccasm(work);
    char *path = joined(operand, strlen(operand), lacks_ending ? ".asm" : "");
    file_data source = {0};
    outcome result = path ? read_file(path, MAX_PROGRAM_FILE, &source) : out_of_memory();
    if (result == SUCCESS && is_last) {
        result = explain_failure(work, assemble(work->as, path, &source));
    } else if (result == SUCCESS) {
        m6x09_status status = m6x09_asm_add_source(work->as, path, source.bytes, source.size);
        if (status != M6X09_OK)
            result = failure("%s: %s", path, m6x09_status_message(status));
    }
    free(source.bytes);
    free(path);
    return result;
}

static outcome assemble_sources(const job *work)
{
    size_t at = 0;
    for (const char *next = next_operand(work->line, &at); next;) {
        const char *operand = next;
        next = next_operand(work->line, &at);
        TRY(take_source(work, operand, !next));
    }
    return SUCCESS;
}

typedef enum content {
    PROGRAM,
    LISTING,
    SYMBOLS,
    ALL_SYMBOLS,
    MESSAGES
} content;

static outcome write_output(const job *work, content wanted, output *file)
{
    m6x09_error error = M6X09_ERROR_INIT;
    if (wanted == PROGRAM)
        TRY(write_product(&work->product, work->as, file));
    else if (wanted == LISTING)
        m6x09_asm_write_listing(work->as, output_sink, file, &error);
    else if (wanted == MESSAGES)
        write_messages(work->as, file);
    else
        m6x09_asm_write_symbols(work->as, wanted == ALL_SYMBOLS, output_sink, file, &error);
    TRY(output_flush(file));
    return error.status == M6X09_OK ? SUCCESS : library_failure(file->path, &error);
}

/* Nothing is written until all are open, and no file is replaced until all are written. */
static outcome write_outputs(const job *work)
{
    const command_line *line = work->line;
    bool prints_locals = option_given(line, "-sa");
    bool prints_listing = option_given(line, "-l");
    const struct {
        content content;
        const char *path;
    } wanted[] = {
        {MESSAGES, option_value(line, "-de")},
        {PROGRAM, work->output_path},
        {LISTING, option_value(line, "--listing")},
        {SYMBOLS, option_value(line, "--symbols")},
        {LISTING, prints_listing ? "-" : NULL},
        {prints_locals ? ALL_SYMBOLS : SYMBOLS,
         prints_locals || (option_given(line, "-s") && !prints_listing) ? "-" : NULL},
    };
    output files[COUNT_OF(wanted)] = {0};
    outcome result = SUCCESS;
    for (size_t i = 0; i < COUNT_OF(wanted) && result == SUCCESS; i++)
        if (wanted[i].path)
            result = output_open_as(&files[i], wanted[i].path,
                                    wanted[i].content == SYMBOLS ? CONTENT_SYMBOLS : CONTENT_ANY);
    for (size_t i = 0; i < COUNT_OF(wanted) && result == SUCCESS; i++)
        if (wanted[i].path)
            result = write_output(work, wanted[i].content, &files[i]);
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        result = output_close(&files[i], result);
    return result;
}

static outcome run_job(job *work)
{
    TRY(choose_language(work));
    TRY(choose_product(work->line, work->dialect, &work->product));
    TRY(choose_output(work));
    TRY(set_up(work));
    TRY(assemble_sources(work));
    return write_outputs(work);
}

static outcome run(const command_line *line)
{
    if (option_given(line, "-h") && !next_operand(line, &(size_t){0})) {
        printf("usage: 6x09 asm %s\n", asm_command.usage);
        print_option_group(&(option_group){"Options", options, NULL});
        print_option_group(&(option_group){"CCASM's options", ccasm_options, NULL});
        return SUCCESS;
    }
    job work = {.line = line};
    outcome result = run_job(&work);
    m6x09_asm_free(work.as);
    m6x09_symbols_free(work.defined);
    free(work.output_path);
    return result;
}

const command asm_command = {
    .name = "asm",
    .summary = "assemble a program",
    .usage = "--cpu MODEL [OPTION]... -o OUT SOURCE...",
    .description = "Assembles the sources, in order, as one program. Every error is reported, and\n"
                   "then no output is written.\n"
                   "With one of CCASM's options and no --cpu, the dialect is ccasm and the CPU is\n"
                   "hd6309. As in CCASM, OUT and the ending .asm may then be left out.",
    .options = options,
    .more_options = more_options,
    .run = run,
};
