/* The program as its author knows it: names, source lines and instructions. */
#include "session.h"
#include "show.h"

#include <6x09/disasm.h>

enum {
    PAGE_LINES = 10,
    ADDRESS_WIDTH = 20,
    BYTES_WIDTH = 15,
    FARTHEST_LABEL = 0xFF,
    LONGEST_STATEMENT = 256 /* bytes made, for FCC and FILL */
};

int print_address(const session *self, uint16_t address)
{
    uint16_t offset = 0;
    const char *label = m6x09_symbols_nearest(self->host.symbols, address, &offset);
    const char *name = m6x09_symbols_name(self->host.symbols, address, NULL);
    if (name)
        return print_text(stdout, "$%04X <%s>", address, name);
    if (label && offset <= FARTHEST_LABEL)
        return print_text(stdout, "$%04X <%s+%u>", address, label, offset);
    return printf("$%04X", address);
}

void print_place(const session *self, uint16_t address)
{
    unsigned line;
    const char *file = m6x09_symbols_line(self->host.symbols, address, &line);
    print_address(self, address);
    if (file)
        print_text(stdout, " (%s:%u)", file, line);
}

uint32_t print_instruction(const session *self, uint16_t address)
{
    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    printf("%s ", address == program_counter(self) ? "=>" : "  ");
    int indent = print_address(self, address);
    printf(":%*s", indent < ADDRESS_WIDTH ? ADDRESS_WIDTH - indent : 1, "");
    if (m6x09_disasm_at(self->host.cpu, address, self->host.symbols, &instruction) != M6X09_OK) {
        puts("--");
        return 1;
    }
    int width = 0;
    for (uint32_t i = 0; i < instruction.length; i++)
        width += printf("%02X ", instruction.bytes[i]);
    print_text(stdout, "%*s%s\n", width < BYTES_WIDTH ? BYTES_WIDTH - width : 0, "",
               instruction.text);
    return instruction.length;
}

static void list_around(session *self, const char *file, unsigned line)
{
    self->listed_file = file;
    self->next_listed = line > PAGE_LINES / 2 ? line - PAGE_LINES / 2 : 1;
}

void show_code(session *self, uint16_t address)
{
    unsigned line;
    const char *file = m6x09_symbols_line(self->host.symbols, address, &line);
    if (file) {
        print_source_line(self, file, line);
        list_around(self, file, line);
    }
    print_instruction(self, address);
    self->next_disassembled = self->next_assembled = address;
}

void show_state(session *self)
{
    self->selected_frame = 0;
    show_registers(self->host.cpu);
    show_code(self, program_counter(self));
    show_displays(self, NULL, 0);
}

static outcome disassemble(session *self, char *text, int variant)
{
    (void)variant;
    char *end_text = cut_at(text, ",");
    uint32_t space = address_space(self->host.cpu);
    uint16_t first = self->next_disassembled;
    int64_t end = space;
    if (*text)
        TRY(evaluate_address(self, text, &first));
    if (end_text) {
        int64_t base = *end_text == '+' ? first : 0;
        TRY(evaluate_within(self, end_text, first + 1 - base, space - base, &end));
        end += base;
    }
    uint32_t address = first;
    for (int lines = 0; address < end && (end_text || lines < PAGE_LINES); lines++)
        address += print_instruction(self, (uint16_t)address);
    self->next_disassembled = (uint16_t)(address % space);
    return SUCCESS;
}

/* Unlike a breakpoint's place, a line that is listed need make no code. */
static outcome find_line(session *self, char *text, const char **file, unsigned *line)
{
    uint16_t address;
    if (split_line_number(self, text, file, line)) {
        if (!m6x09_symbols_find_line(self->host.symbols, *file, 1, &address))
            return complain(self, "no source lines are known of %s", *file ? *file : "the program");
        *file = m6x09_symbols_line(self->host.symbols, address, NULL);
        return SUCCESS;
    }
    TRY(evaluate_location(self, text, &address));
    *file = m6x09_symbols_line(self->host.symbols, address, line);
    return *file ? SUCCESS : complain(self, "no source line is known for $%04X", address);
}

static outcome list(session *self, char *text, int variant)
{
    (void)variant;
    char *last_text = cut_at(text, ",");
    const char *file;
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
           print_source_line(self, self->listed_file, self->next_listed))
        self->next_listed++;
    if (self->next_listed == first)
        return complain(self, "cannot read line %u of %s", first, self->listed_file);
    return SUCCESS;
}

static outcome assemble_in_place(session *self, char *text, int variant)
{
    (void)variant;
    /* A colon later on may be in a string. */
    char *colon = strpbrk(text, ":\"'/;");
    uint16_t address = self->next_assembled;
    if (colon && *colon == ':') {
        *colon = '\0';
        TRY(evaluate_address(self, text, &address));
        text = colon + 1;
    }
    uint8_t bytes[LONGEST_STATEMENT];
    size_t size = sizeof bytes;
    m6x09_error error = M6X09_ERROR_INIT;
    TRY(complain_of(self,
                    m6x09_asm_line(m6x09_cpu_model(self->host.cpu), trim(text), address,
                                   self->host.symbols, bytes, &size, &error),
                    &error));
    TRY(store(self, address, bytes, size));
    for (uint32_t done = 0; done < size;)
        done += print_instruction(self, (uint16_t)(address + done));
    self->next_assembled = (uint16_t)(address + size);
    return SUCCESS;
}

const verb code_verbs[] = {
    {"list", "l", "[PLACE[, LAST]]", "list source lines", list, 0, GOES_ON},
    {"disassemble", "disas", "[ADDR[, END | +LEN]]", "list instructions", disassemble, 0, GOES_ON},
    {"assemble", "a", "[ADDR:] STATEMENT", "assemble into memory: at PC, or after the last one",
     assemble_in_place, 0, 0},
    {0}};
