#include "machine.h"

#include "new-machine.h"
#include "numbers.h"
#include "show.h"
#include "signals.h"

#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

enum {
    MAX_SLICE = 1 << 18 /* short enough for Ctrl-C to seem immediate, even under a trace */
};

#define LIST_MACHINE_KIND(name) &name##_machine,
static const machine_kind *const kinds[] = {MACHINE_KINDS(LIST_MACHINE_KIND) NULL};
#define LIST_RUN_FEATURE(name) &name##_feature,
static const run_feature *const features[] = {RUN_FEATURES(LIST_RUN_FEATURE) NULL};

/* Options */

static const option shared_options[] = {
    {"--option", NULL, "NAME=VALUE",
     "set one of the machine's options, as `6x09 parts` or `6x09 boards` lists them; may be "
     "repeated"},
    {"--rom", NULL, "FILE[@ADDR]",
     "fill a ROM socket, in place of any built-in firmware; may be repeated"},
    FORMAT_OPTION,
    SYMBOLS_OPTION,
    {"--dialect", NULL, "NAME", "of source files: " DIALECT_NAMES},
    {"--resume", NULL, "FILE", "start from a snapshot"},
    {"--cycles", NULL, "N", "run for N cycles, unthrottled"},
    {"--no-translate", NULL, NULL, "always interpret: never translate to the host's code"},
    {"--dump", NULL, "ADDR:LEN", "print memory on exit; may be repeated"},
    {"--registers", NULL, NULL, "print the registers and the cycle count on exit"},
    {"--save", NULL, "FILE", "write a snapshot on exit"},
    {0}};

static const option *selectors(void)
{
    static option table[COUNT_OF(kinds)];
    for (size_t i = 0; kinds[i]; i++)
        table[i] = kinds[i]->selector;
    return table;
}

static bool kind_options(const machine_kind *kind, size_t index, option_group *group)
{
    if (index > 0)
        return kind->more_options && kind->more_options(index - 1, group);
    static char titles[COUNT_OF(kinds)][32];
    size_t position = 0;
    while (kinds[position] != kind)
        position++;
    snprintf(titles[position], sizeof *titles, "With %s", kind->selector.name);
    *group = (option_group){titles[position], kind->options, NULL};
    return true;
}

bool machine_options(size_t index, option_group *group)
{
    *group = (option_group){"MACHINE is one of", selectors(), NULL};
    if (index-- == 0)
        return true;
    *group = (option_group){"With any machine", shared_options, NULL};
    if (index-- == 0)
        return true;
    for (const machine_kind *const *kind = kinds; *kind; kind++)
        for (size_t i = 0; kind_options(*kind, i, group); i++)
            if (index-- == 0)
                return true;
    if (index >= COUNT_OF(features) || !features[index])
        return false;
    *group = (option_group){features[index]->title, features[index]->options, NULL};
    return true;
}

static bool kind_has_option(const machine_kind *kind, const char *machine_name, const char *name)
{
    option_group group;
    for (size_t i = 0; kind_options(kind, i, &group); i++)
        if (find_option(group.options, name) &&
            (!machine_name || !group.only_for || strcasecmp(group.only_for, machine_name) == 0))
            return true;
    return false;
}

static outcome refuse_foreign_options(const machine *self)
{
    for (size_t i = 0; i < self->line->count; i++) {
        const option *given = self->line->arguments[i].option;
        if (!given || kind_has_option(self->kind, self->name, given->name))
            continue;
        for (const machine_kind *const *kind = kinds; *kind; kind++)
            if (kind_has_option(*kind, NULL, given->name))
                return bad_usage("%s does not apply to %s %s", given->name,
                                 self->kind->selector.name, self->name);
    }
    return SUCCESS;
}

static outcome choose_kind(machine *self)
{
    for (const machine_kind *const *kind = kinds; *kind; kind++) {
        const char *selector = (*kind)->selector.name;
        if (!option_given(self->line, selector))
            continue;
        if (self->kind)
            return bad_usage("%s and %s exclude each other", self->kind->selector.name, selector);
        self->kind = *kind;
        self->name = option_value(self->line, selector);
    }
    if (!self->kind)
        return bad_usage("no machine is given: choose one with --cpu, --mcu or --board");
    return refuse_foreign_options(self);
}

/* Opening and closing */

static outcome make_whole(machine *self)
{
    if (self->kind->check_name)
        TRY(self->kind->check_name(self));
    TRY(new_machine(self->line, self->kind->id, self->name, &self->whole));
    self->name = m6x09_machine_name(self->whole);
    self->cpu = m6x09_machine_cpu(self->whole);
    if (option_given(self->line, "--no-translate"))
        m6x09_cpu_set_option(self->cpu, M6X09_OPTION_AUTO_TRANSLATE, 0);
    return SUCCESS;
}

/* Goes through the --dump options: first only to check them, and at the end to print. */
static outcome dump_memory(machine *self, bool printing)
{
    const char *text;
    uint32_t space = address_space(self->cpu);
    for (size_t at = 0; (text = next_value(self->line, "--dump", &at));) {
        uint16_t first;
        uint16_t last;
        if (!parse_range(text, &first, &last) || last >= space)
            return bad_usage("--dump takes ADDR:LEN in hex, within 0000-%04" PRIX32 ", not '%s'",
                             space - 1, text);
        if (printing) {
            machine_end_line(self);
            show_memory(self->cpu, first, last);
        }
    }
    return SUCCESS;
}

static outcome load_as(machine *self, const char *operand, bool is_rom, m6x09_format format)
{
    program_settings settings = {m6x09_cpu_model(self->cpu), self->dialect, format, is_rom,
                                 self->symbols};
    self->has_program = true;
    return program_load(self->whole, operand, &settings);
}

outcome machine_load(machine *self, const char *operand, bool is_rom)
{
    return load_as(self, operand, is_rom, M6X09_FORMAT_AUTO);
}

static outcome load_each(machine *self, bool roms)
{
    const char *operand;
    for (size_t at = 0; (operand = next_value(self->line, roms ? "--rom" : NULL, &at));) {
        m6x09_format format;
        TRY(stated_format(self->line, at - 1, &format));
        TRY(load_as(self, operand, roms, format));
    }
    return SUCCESS;
}

static outcome load_files(machine *self)
{
    const char *text = option_value(self->line, "--dialect");
    if (text && m6x09_dialect_find(text, &self->dialect) != M6X09_OK)
        return bad_usage("--dialect takes " DIALECT_NAMES ", not '%s'", text);
    TRY(load_each(self, true));
    TRY(load_each(self, false));
    bool is_endless = !self->debugging && self->cycle_limit == UNLIMITED_CYCLES;
    if (!self->has_program && is_endless && self->kind->id != M6X09_MACHINE_BOARD &&
        !option_given(self->line, "--resume"))
        return bad_usage("no program is given");
    return read_symbol_files(self->line, self->cpu, self->symbols);
}

static bool any_given(const command_line *line, const option *options)
{
    for (; options->name; options++)
        if (option_given(line, options->name))
            return true;
    return false;
}

static outcome start_features(machine *self)
{
    self->feature_states = calloc(COUNT_OF(features), sizeof(void *));
    if (!self->feature_states)
        return out_of_memory();
    for (size_t i = 0; features[i]; i++) {
        if (!any_given(self->line, features[i]->options))
            continue;
        self->feature_states[i] = calloc(1, features[i]->state_size);
        if (!self->feature_states[i])
            return out_of_memory();
        TRY(features[i]->start(self->feature_states[i], self));
    }
    return SUCCESS;
}

/* After a signal each output stands alone, so that a pipe that was given up costs no snapshot. */
static outcome tolerate_after_signal(machine *self, outcome result)
{
    if (!interrupted())
        return result;
    self->verdict = first_failure(self->verdict, result);
    return SUCCESS;
}

static outcome finish_features(machine *self, outcome so_far)
{
    for (size_t i = 0; self->feature_states && features[i]; i++) {
        if (self->feature_states[i]) {
            outcome result = features[i]->finish(self->feature_states[i], self, so_far);
            so_far = first_failure(so_far, tolerate_after_signal(self, result));
        }
        free(self->feature_states[i]);
    }
    free(self->feature_states);
    return so_far;
}

outcome machine_open(machine *self, const command_line *line)
{
    self->line = line;
    self->cycle_limit = UNLIMITED_CYCLES;
    TRY(option_count(line, "--cycles", 0, INT64_MAX, &self->cycle_limit));
    TRY(choose_kind(self));
    self->symbols = m6x09_symbols_new();
    if (!self->symbols)
        return out_of_memory();

    TRY(make_whole(self));
    TRY(self->kind->create(self));
    TRY(dump_memory(self, false));
    TRY(load_files(self));
    TRY(self->kind->reset(self));
    if (option_given(line, "--resume"))
        TRY(machine_resume(self, option_value(line, "--resume")));
    TRY(claim_standard_input());

    /* Opened now, so that a bad path is found before a long run and not after it. */
    if (option_given(line, "--save"))
        TRY(output_open_as(&self->snapshot_file, option_value(line, "--save"), CONTENT_SNAPSHOT));
    TRY(start_features(self));
    catch_signals();
    return SUCCESS;
}

size_t machine_save_to(void *self, void *buffer, size_t capacity)
{
    return m6x09_machine_save(((machine *)self)->whole, buffer, capacity);
}

m6x09_status machine_restore_from(void *self, const void *snapshot, size_t size, m6x09_error *error)
{
    machine *host = self;
    return host->kind->restore ? host->kind->restore(host, snapshot, size, error)
                               : m6x09_machine_restore(host->whole, snapshot, size, error);
}

outcome machine_snapshot(machine *self, file_data *snapshot)
{
    *snapshot = (file_data){.size = machine_save_to(self, NULL, 0)};
    if (snapshot->size == 0)
        return failure("the machine cannot be saved at this point");
    if (!(snapshot->bytes = calloc(snapshot->size + 1, 1)))
        return out_of_memory();
    machine_save_to(self, snapshot->bytes, snapshot->size);
    return SUCCESS;
}

static outcome write_snapshot(machine *self, output *file)
{
    file_data snapshot;
    TRY(machine_snapshot(self, &snapshot));
    output_sink(file, snapshot.bytes, snapshot.size);
    free(snapshot.bytes);
    return SUCCESS;
}

static outcome finish(machine *self)
{
    if (self->kind->finish)
        TRY(tolerate_after_signal(self, self->kind->finish(self)));
    TRY(dump_memory(self, true));
    if (option_given(self->line, "--registers")) {
        machine_end_line(self);
        show_registers(self->cpu);
    }
    return self->snapshot_file.stream ? write_snapshot(self, &self->snapshot_file) : SUCCESS;
}

outcome machine_close(machine *self, outcome so_far)
{
    so_far = finish_features(self, so_far);
    so_far = output_close(&self->snapshot_file, so_far == SUCCESS ? finish(self) : so_far);
    m6x09_machine_free(self->whole);
    if (self->state)
        self->kind->destroy(self);
    m6x09_symbols_free(self->symbols);
    return first_failure(so_far, self->verdict);
}

/* Running */

static outcome serve(machine *self, uint64_t *cycles)
{
    if (self->kind->serve && !(self->debugger && m6x09_debugger_replaying(self->debugger)))
        TRY(self->kind->serve(self, cycles));
    return flush_stdout();
}

static outcome run_slices(machine *self, uint64_t cycles, advance_fn *advance, void *user)
{
    uint64_t start = m6x09_cpu_cycles(self->cpu);
    for (bool going = true;;) {
        uint64_t now = m6x09_cpu_cycles(self->cpu);
        uint64_t done = now > start ? now - start : 0; /* a debugger may go backwards */
        uint64_t left = cycles == UNLIMITED_CYCLES ? cycles : cycles > done ? cycles - done : 0;
        uint64_t slice = left < MAX_SLICE ? left : MAX_SLICE;
        /* Once more after the last slice, for what that put out. */
        TRY(serve(self, &slice));
        if (!going || left == 0 || self->ended || interrupted())
            return SUCCESS;
        going = advance(user, slice);
    }
}

outcome machine_run(machine *self, uint64_t cycles, advance_fn *advance, void *user)
{
    self->ended = false;
    if (self->kind->enter)
        TRY(self->kind->enter(self));
    outcome result = run_slices(self, cycles, advance, user);
    if (self->kind->leave)
        self->kind->leave(self);
    return tolerate_after_signal(self, result);
}

void machine_expect_change(machine *self)
{
    if (self->debugger)
        m6x09_debugger_expect_change(self->debugger);
}

void machine_put(machine *self, uint8_t byte)
{
    putchar(byte);
    self->mid_line = byte != '\n';
}

void machine_end_line(machine *self)
{
    if (self->mid_line)
        putchar('\n');
    self->mid_line = false;
}

/* Snapshots */

outcome machine_save(machine *self, const char *path)
{
    output file;
    TRY(output_open_as(&file, path, CONTENT_SNAPSHOT));
    return output_close(&file, write_snapshot(self, &file));
}

outcome machine_resume(machine *self, const char *path)
{
    file_data data;
    TRY(read_file_as(path, CONTENT_SNAPSHOT, MAX_SNAPSHOT_FILE, &data));
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_status status = machine_restore_from(self, data.bytes, data.size, &error);
    free(data.bytes);
    return status == M6X09_OK ? SUCCESS : library_failure(path, &error);
}
