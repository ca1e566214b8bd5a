/* Cases in the form of SingleStepTests/65x02. They hold only numbers and names of our own. */
#include "cases.h"

#include <6x09/model.h>

static void write_state(FILE *stream, const test_case *made, bool is_final)
{
    fprintf(stream, "\"%s\": {", is_final ? "final" : "initial");
    for (size_t i = 0; i < made->register_count; i++)
        fprintf(stream, "\"%s\": %u, ", m6x09_reg_name(made->registers[i]),
                (unsigned)(is_final ? made->final : made->initial)[i]);
    fputs("\"ram\": [", stream);
    for (size_t i = 0; i < made->byte_count; i++) {
        const case_byte *byte = &made->ram[i];
        fprintf(stream, "%s[%u, %u]", i ? ", " : "", byte->address,
                is_final ? byte->final : byte->initial);
    }
    fputs("]}, ", stream);
}

void write_case(FILE *stream, const test_case *made)
{
    fputs("{\"name\": \"", stream);
    for (size_t i = 0; i < made->instruction.length; i++)
        fprintf(stream, "%s%02x", i ? " " : "", made->instruction.bytes[i]);
    fputs("\", ", stream);
    write_state(stream, made, false);
    write_state(stream, made, true);
    fputs("\"cycles\": [", stream);
    for (size_t i = 0; i < made->cycle_count; i++) {
        const case_cycle *cycle = &made->cycles[i];
        fprintf(stream, "%s[%u, %u, \"%s\"]", i ? ", " : "", cycle->address, cycle->value,
                cycle->is_write ? "write" : "read");
    }
    fputs("]}", stream);
}
