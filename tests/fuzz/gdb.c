/* The first byte chooses the model and the layout. Each line after it is sent as a packet with a
 * right checksum, or as it stands if it starts with "!". The client may load and run any program,
 * so a replay that differs is a fault of the debugger or the CPU. */
#include "model.h"
#include <6x09/gdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool check_reply(void *user, const void *data, size_t size)
{
    const char *reply = data;
    (void)user;
    if (size > 1 && (reply[0] != '$' || memchr(reply, '#', size) != reply + size - 3))
        abort();
    return true;
}

static void send_line(m6x09_gdb *gdb, const uint8_t *line, size_t length)
{
    if (length && line[0] == '!') {
        m6x09_gdb_receive(gdb, line + 1, length - 1);
        return;
    }
    char tail[sizeof "#00"];
    uint8_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += line[i];
    snprintf(tail, sizeof tail, "#%02x", sum);
    m6x09_gdb_receive(gdb, "$", 1);
    m6x09_gdb_receive(gdb, line, length);
    m6x09_gdb_receive(gdb, tail, strlen(tail));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t memory[0x400] = {0};
    if (size == 0)
        return 0;
    m6x09_cpu *cpu = m6x09_cpu_new(model_of(data[0]));
    m6x09_debugger *debugger = cpu ? m6x09_debugger_new(cpu) : NULL;
    if (!debugger)
        abort();
    m6x09_cpu_map(cpu, 0, 0x300, memory, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_map(cpu, 0xFF00, 0x100, memory + 0x300, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_reset(cpu);
    m6x09_debugger_record(debugger, 12000, NULL, NULL, NULL, NULL);
    m6x09_gdb *gdb =
        m6x09_gdb_new(debugger, (m6x09_gdb_layout)(data[0] / 4 % 2), NULL, check_reply, NULL);

    for (size_t at = 1; gdb && at < size; at++) {
        const uint8_t *end = memchr(data + at, '\n', size - at);
        size_t length = end ? (size_t)(end - data) - at : size - at;
        m6x09_report report = {.size = sizeof report};
        send_line(gdb, data + at, length);
        m6x09_gdb_run(gdb, 300);
        if (m6x09_debugger_report(debugger, &report) && report.reason == M6X09_REASON_FAILED)
            abort();
        at += length;
    }
    m6x09_gdb_free(gdb);
    m6x09_debugger_free(debugger);
    m6x09_cpu_free(cpu);
    return 0;
}
