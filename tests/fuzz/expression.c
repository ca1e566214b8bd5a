/* The first byte chooses the model, and the rest is an expression. */
#include "model.h"
#include <6x09/expression.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t memory[0x800];
    if (size == 0)
        return 0;
    char *text = calloc(size, 1);
    m6x09_cpu *cpu = m6x09_cpu_new(model_of(data[0]));
    m6x09_symbols *symbols = m6x09_symbols_new();
    if (!text || !cpu || !symbols)
        abort();
    memcpy(text, data + 1, size - 1);
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ);
    m6x09_symbols_add(symbols, "table", 0x7FE, M6X09_SYMBOL_LABEL);

    int64_t value;
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_status status = m6x09_evaluate(cpu, text, symbols, &value, &error);
    if (status != error.status || (status == M6X09_OK) != (error.message[0] == '\0'))
        abort();
    m6x09_symbols_free(symbols);
    m6x09_cpu_free(cpu);
    free(text);
    return 0;
}
