#include "uart.h"

#include "common/settings.h"

typedef struct wiring {
    int tx, rx;
    uint64_t baud;
    bool has_baud;
} wiring;

static outcome read_pin(const m6x09_mcu *mcu, setting given, int *pin)
{
    char name[16];
    m6x09_pin found;
    if (*pin != M6X09_NO_PIN)
        return bad_usage("--uart: %.*s is given twice", SHOWN(given.name));
    if (!span_copy(name, sizeof name, given.value) ||
        m6x09_mcu_find_pin(mcu, name, &found) != M6X09_OK)
        return bad_usage("--uart: the %s has no pin '%.*s'; `6x09 parts %s` lists them",
                         m6x09_mcu_name(mcu), SHOWN(given.value), m6x09_mcu_name(mcu));
    *pin = (int)found;
    return SUCCESS;
}

static outcome read_setting(const m6x09_mcu *mcu, setting given, wiring *wires)
{
    if (spells(given.name, "tx"))
        return read_pin(mcu, given, &wires->tx);
    if (spells(given.name, "rx"))
        return read_pin(mcu, given, &wires->rx);
    if (!spells(given.name, "baud"))
        return bad_usage("--uart takes tx=PIN, rx=PIN and baud=N, not '%.*s'", SHOWN(given.name));
    if (wires->has_baud)
        return bad_usage("--uart: baud is given twice");
    wires->has_baud = true;
    if (parse_number(given.value, 10, UINT32_MAX, &wires->baud) != M6X09_OK)
        return bad_usage("--uart: baud takes a whole number below 2^32, not '%.*s'",
                         SHOWN(given.value));
    return SUCCESS;
}

outcome connect_uart(m6x09_mcu *mcu, const char *text)
{
    wiring wires = {M6X09_NO_PIN, M6X09_NO_PIN, 0, false};
    span list = span_of(text);
    for (setting given; take_setting(&list, &given);)
        TRY(read_setting(mcu, given, &wires));
    if (!wires.has_baud)
        return bad_usage("--uart needs the rate, as in tx=pb3,rx=pb2,baud=1200");
    m6x09_error error = M6X09_ERROR_INIT;
    if (m6x09_mcu_connect_uart(mcu, wires.tx, wires.rx, (uint32_t)wires.baud, &error) == M6X09_OK)
        return SUCCESS;
    return error.status == M6X09_ERROR_MEMORY ? out_of_memory()
                                              : bad_usage("--uart: %s", error.message);
}
