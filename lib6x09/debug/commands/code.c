/* The program as its author knows it: names, source lines and instructions. */
#include "session.h"

enum {
    PAGE_LINES = 10,
    MAX_STATEMENT = 256 /* bytes made, for FCC and FILL */
};

static void list_around(session *self, const char *file, unsigned line)
{
    self->listed_file = file;
    self->next_listed = line > PAGE_LINES / 2 ? line - PAGE_LINES / 2 : 1;
}

void x09_show_code(session *self, place where)
{
    place_names names = x09_name_place(self->symbols, where);
    m6x09_location address = (m6x09_location)where.address;
    m6x09_location shown =
        locate(self->cpu, (uint16_t)address) == where.location ? address : where.location;
    if (names.file) {
        x09_show_source_line(self, names.file, names.line);
        list_around(self, names.file, names.line);
    }
    x09_show_instruction(self, shown);
    self->next_disassembled = self->next_assembled = shown;
}

void x09_show_state(session *self)
{
    self->selected_frame = 0;
    x09_show_registers(self);
    x09_show_code(self, x09_place_at(self->cpu, program_counter(self->cpu)));
    x09_show_displays(self, NULL, 0);
}

/* "+LEN", or the address after the last. */
static m6x09_status take_length(session *self, const char *text, m6x09_location first,
                                int64_t *length)
{
    scope names = x09_selected_scope(self);
    typed_value end = {0};
    int64_t room = room_at(self->cpu, first);
    if (*text == '+')
        return x09_take_number(self, text, 1, room, length);
    TRY(x09_evaluate(&names, text, &end, self->error));
    if (!end.is_location || is_address(first))
        TRY(x09_take_number(self, text, first + 1, first + room, &end.number));
    *length = end.number - first;
    return *length >= 1 && *length <= room
               ? M6X09_OK
               : complain(self, "%s does not follow the first address in its region", text);
}

static m6x09_status disassemble(session *self, char *text, int variant)
{
    (void)variant;
    char *end_text = x09_cut_at(text, ",");
    m6x09_location first = self->next_disassembled;
    if (*text)
        TRY(x09_take_location(self, text, &first));
    int64_t length = room_at(self->cpu, first);
    if (end_text)
        TRY(take_length(self, end_text, first, &length));
    uint32_t done = 0;
    for (int lines = 0; done < length && (end_text || lines < PAGE_LINES); lines++)
        done += x09_show_instruction(self, first + done);
    self->next_disassembled = wrap_location(self->cpu, first, done);
    return M6X09_OK;
}

/* Unlike a breakpoint's place, a line that is listed need make no code. */
static m6x09_status find_line(session *self, char *text, const char **file, unsigned *line)
{
    char shown[MAX_LOCATION_TEXT];
    m6x09_location location = 0;
    span name;
    if (x09_take_line_number(self, text, &name, line)) {
        if (x09_locate_line(self->symbols, name, 1, &location, NULL) != M6X09_OK)
            return complain(self, "no source lines are known of %.*s",
                            SHOWN(name.length ? name : span_of("the program")));
        *file = x09_symbols_file(self->symbols, x09_symbols_source(self->symbols, location).file);
        return M6X09_OK;
    }
    TRY(x09_take_place(self, text, &location));
    place_names names = x09_name_place(self->symbols, x09_place_at(self->cpu, location));
    *file = names.file;
    *line = names.line;
    return *file ? M6X09_OK
                 : complain(self, "no source line is known for %s",
                            x09_format_location(self->cpu, location, shown));
}

static m6x09_status list(session *self, char *text, int variant)
{
    (void)variant;
    char *last_text = x09_cut_at(text, ",");
    const char *file = NULL;
    unsigned line = 1;
    if (*text || !self->listed_file) {
        TRY(find_line(self, text, &file, &line));
        list_around(self, file, line);
    }
    if (last_text && *text)
        self->next_listed = line ? line : 1;
    unsigned first = self->next_listed;
    unsigned last = first + PAGE_LINES - 1;
    if (last_text && *last_text)
        TRY(find_line(self, last_text, &file, &last));
    if (last < first)
        return complain(self, "line %u comes before line %u", last, first);
    while (self->next_listed <= last &&
           x09_show_source_line(self, self->listed_file, self->next_listed))
        self->next_listed++;
    if (self->next_listed == first)
        return complain(self, "cannot read line %u of %s", first, self->listed_file);
    return M6X09_OK;
}

/* The colon that ends the address. One later on may be in a string, and one before it may follow
 * the name of a region. */
static char *find_address_end(const session *self, char *text)
{
    char *colon = strpbrk(text, ":\"'/;");
    if (colon && *colon == ':' && x09_ends_in_region(self->cpu, span_between(text, colon)) &&
        !is_blank(colon[1]))
        colon = strpbrk(colon + 1, ":\"'/;");
    return colon && *colon == ':' ? colon : NULL;
}

static m6x09_status assemble_in_place(session *self, char *text, int variant)
{
    (void)variant;
    char *colon = find_address_end(self, text);
    m6x09_location location = self->next_assembled;
    if (colon) {
        *colon = '\0';
        TRY(x09_take_location(self, text, &location));
        text = colon + 1;
    }
    uint8_t bytes[MAX_STATEMENT];
    size_t size = sizeof bytes;
    m6x09_error cause = M6X09_ERROR_INIT;
    if (m6x09_asm_line(m6x09_cpu_model(self->cpu), x09_trim(text),
                       x09_running_address(self, location), self->symbols, bytes, &size,
                       &cause) != M6X09_OK)
        return fail(self->error, cause.status, "%s", cause.message);
    TRY(x09_poke(self->cpu, location, bytes, size, self->error));
    for (uint32_t done = 0; done < size;)
        done += x09_show_instruction(self, location + done);
    self->next_assembled = wrap_location(self->cpu, location, (uint32_t)size);
    return M6X09_OK;
}

const command x09_code_commands[] = {
    {"list", "l", "[PLACE[, LAST]]", "list source lines", list, 0, GOES_ON},
    {"disassemble", "disas", "[ADDR[, END | +LEN]]", "list instructions", disassemble, 0, GOES_ON},
    {"assemble", "a", "[ADDR:] STATEMENT", "assemble into memory: at PC, or after the last one",
     assemble_in_place, 0, CHANGES},
    {0}};
