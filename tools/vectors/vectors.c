/* 6x09 vectors: writes a test suite for other cores, a JSON file for each opcode. */
#include "cases.h"
#include "command.h"
#include "files.h"
#include "new-machine.h"
#include "numbers.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    DEFAULT_COUNT = 1000,
    MAX_COUNT = 1000000000
};

static const option options[] = {
    {"--cpu", NULL, "MODEL", "one of " MODEL_NAMES},
    {"--output", "-o", "FOLDER", "write the files there; - writes one opcode to standard output"},
    {"--count", NULL, "N", "cases for each opcode; 1000 by default"},
    {"--seed", NULL, "N", "choose other cases; 0 by default"},
    {"--opcode", NULL, "HEX", "only this opcode, such as 86 or 108E; may be repeated"},
    {"--native", NULL, NULL, "run a 6309 in native mode"},
    {"--undefined", NULL, NULL, "include the opcodes and postbytes that the manual lacks"},
    {"--option", NULL, "NAME=VALUE", "set a 6805's address-bits or stack-bits; may be repeated"},
    {0}};

typedef struct suite {
    generator cases;
    uint64_t count;
    const char *folder;
    char *path; /* of the file in hand */
    bool is_wanted[OPCODE_LIMIT];
} suite;

static outcome refuse_opcode(const suite *self, unsigned opcode)
{
    generator wider = {.cpu = self->cases.cpu, .has_undefined = true};
    return bad_usage("the %s has no opcode %02X%s", m6x09_model_name(m6x09_cpu_model(wider.cpu)),
                     opcode, has_opcode(&wider, opcode) ? " in its manual; see --undefined" : "");
}

static outcome choose_opcodes(suite *self, const command_line *line)
{
    const char *text;
    size_t chosen = 0;
    for (size_t at = 0; (text = next_value(line, "--opcode", &at)); chosen++) {
        uint16_t opcode;
        if (!parse_address(text, &opcode))
            return bad_usage("--opcode takes hex, such as 86 or 108E, not '%s'", text);
        if (!has_opcode(&self->cases, opcode))
            return refuse_opcode(self, opcode);
        self->is_wanted[opcode] = true;
    }
    for (unsigned opcode = 0; !chosen && opcode < OPCODE_LIMIT; opcode++)
        self->is_wanted[opcode] = has_opcode(&self->cases, opcode);
    if (strcmp(self->folder, "-") == 0 && chosen != 1)
        return bad_usage("standard output takes exactly one --opcode");
    return SUCCESS;
}

static outcome write_array(suite *self, unsigned opcode, FILE *stream)
{
    fputs("[\n", stream);
    for (uint64_t number = 0; number < self->count && !ferror(stream); number++) {
        TRY(make_case(&self->cases, opcode, number));
        write_case(stream, &self->cases.current);
        fputs(number + 1 < self->count ? ",\n" : "\n", stream);
    }
    fputs("]\n", stream);
    return SUCCESS;
}

/* Names an opcode's file, which must be new. */
static outcome choose_path(suite *self, unsigned opcode)
{
    struct stat status;
    sprintf(self->path, "%s/%02x.json", self->folder, opcode);
    if (lstat(self->path, &status) == 0)
        return failure("%s exists already; remove it, or choose another folder", self->path);
    return errno == ENOENT ? SUCCESS : system_failure(self->path);
}

static outcome write_file(suite *self, unsigned opcode)
{
    output file;
    if (strcmp(self->folder, "-") == 0)
        return write_array(self, opcode, stdout);
    TRY(choose_path(self, opcode));
    TRY(output_open(&file, self->path));
    outcome result = write_array(self, opcode, file.stream);
    /* Another program may have taken the name meanwhile. */
    return output_close(&file, result == SUCCESS ? choose_path(self, opcode) : result);
}

static outcome prepare_folder(suite *self)
{
    if (!(self->path = malloc(strlen(self->folder) + sizeof "/FFFF.json")))
        return out_of_memory();
    if (mkdir(self->folder, 0777) != 0 && errno != EEXIST)
        return system_failure(self->folder);
    for (unsigned opcode = 0; opcode < OPCODE_LIMIT; opcode++)
        if (self->is_wanted[opcode])
            TRY(choose_path(self, opcode));
    return SUCCESS;
}

static outcome write_suite(suite *self, const command_line *line)
{
    TRY(start_generator(&self->cases));
    TRY(choose_opcodes(self, line));
    if (strcmp(self->folder, "-") != 0)
        TRY(prepare_folder(self));
    for (unsigned opcode = 0; opcode < OPCODE_LIMIT; opcode++)
        if (self->is_wanted[opcode])
            TRY(write_file(self, opcode));
    return SUCCESS;
}

static outcome run(const command_line *line)
{
    suite self = {.count = DEFAULT_COUNT, .folder = option_value(line, "--output")};
    m6x09_model model;
    m6x09_machine *whole = NULL;
    const char *operand = next_operand(line, &(size_t){0});
    TRY(option_model(line, &model));
    TRY(option_count(line, "--count", 1, MAX_COUNT, &self.count));
    TRY(option_count(line, "--seed", 0, UINT64_MAX, &self.cases.seed));
    self.cases.is_native = option_given(line, "--native");
    self.cases.has_undefined = option_given(line, "--undefined");
    if (operand)
        return bad_usage("unexpected '%s'; the folder follows -o", operand);
    if (!self.folder || !self.folder[0])
        return bad_usage("no folder is given: choose one with -o");
    if (self.cases.is_native && model != M6X09_HD6309)
        return bad_usage("only the hd6309 has a native mode");

    TRY(new_machine(line, M6X09_MACHINE_CPU, m6x09_model_name(model), &whole));
    self.cases.cpu = m6x09_machine_cpu(whole);
    outcome result = write_suite(&self, line);
    m6x09_machine_free(whole);
    free(self.path);
    return result;
}

const command vectors_command = {
    .name = "vectors",
    .summary = "write single-instruction tests for other cores",
    .usage = "--cpu MODEL -o FOLDER [OPTION]...",
    .description =
        "Writes a JSON file of random cases for each opcode, as SingleStepTests has them:\n"
        "the state before and after one instruction, and every bus cycle. They come from\n"
        "our model of the CPU, not from a chip. No file is ever replaced.",
    .options = options,
    .run = run,
};
