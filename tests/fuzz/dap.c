/* What an editor sends to `6x09 dap` after its launch. Input that starts with a brace has a message
 * on each line, and is given headers. Any other is taken as it stands. */
#include "dap/adapter.h"

#include <fcntl.h>
#include <unistd.h>

enum {
    MAX_MESSAGES = 64
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void add_message(adapter *self, span text)
{
    char header[64];
    snprintf(header, sizeof header, "Content-Length: %zu\r\n\r\n", text.length);
    buffer_append(&self->link.received, header, strlen(header));
    buffer_append(&self->link.received, text.start, text.length);
}

static bool print(void *user, const void *text, size_t size)
{
    (void)user;
    return fwrite(text, 1, size, stdout) == size;
}

static void launch(adapter *self)
{
    static const char *const lines[] = {
        "assemble $100: jsr leaf", "assemble swi", "assemble bra main",
        "assemble leaf: inc $20",  "assemble rts", "set pc = main"};
    add_message(self,
                span_of("{\"seq\":1,\"type\":\"request\",\"command\":\"launch\",\"arguments\":"
                        "{\"args\":[\"--cpu=hd6309\",\"--cycles=300\",\"--history=1\"]}}"));
    adapter_answer(self);
    if (self->stage != LAUNCHED)
        abort();

    /* A session without the commands that name files. */
    machine *host = &self->debug.host;
    m6x09_session_free(self->debug.commands);
    self->debug.commands = m6x09_session_new(host->debugger, host->symbols, print, NULL);
    m6x09_symbols_add(host->symbols, "main", 0x100, M6X09_SYMBOL_LABEL);
    m6x09_symbols_add(host->symbols, "leaf", 0x110, M6X09_SYMBOL_LABEL);
    m6x09_symbols_add_line(host->symbols, 0x100, 3, "main.asm", 3);
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        if (!run_line(self, lines[i]))
            abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    adapter self;
    if (adapter_open(&self) != SUCCESS)
        abort();
    self.link.is_closed = true;
    self.link.output = open("/dev/null", O_WRONLY);
    launch(&self);

    span rest = {(const char *)data, size};
    if (size && data[0] != '{')
        buffer_append(&self.link.received, data, size);
    else
        while (rest.length)
            add_message(&self, span_take_until(&rest, '\n'));
    for (int count = 0; count < MAX_MESSAGES && adapter_answer(&self); count++)
        if (is_running(&self))
            adapter_run(&self);
    adapter_close(&self);
    close(self.link.output);
    return 0;
}
