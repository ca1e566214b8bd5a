/* A board's devices, or a microcontroller's pins and registers, as rows of variables. */
#include "adapter.h"
#include "show.h"

#define PINS "pins"

static const char *const levels[] = {[M6X09_LOW] = "0", [M6X09_HIGH] = "1", [M6X09_FLOATING] = "z"};

json_t *list_devices(const adapter *self)
{
    const m6x09_board *board = m6x09_machine_board(self->debug.host.whole);
    const m6x09_mcu *mcu = m6x09_machine_mcu(self->debug.host.whole);
    if (mcu)
        return json_pack("{ss ss}", PINS, m6x09_mcu_name(mcu), "registers", m6x09_mcu_name(mcu));
    json_t *devices = json_object();
    const char *name;
    for (size_t i = 0; board && (name = m6x09_board_device_at(board, i)); i++)
        json_object_set_new(devices, name, json_of_text(m6x09_board_device_type_name(board, name)));
    return devices;
}

/* Rows */

typedef struct device_rows {
    const m6x09_board *board;
    const char *name;
    json_t *rows;
} device_rows;

static void add_state_row(void *user, const char *name, uint32_t value, unsigned bits)
{
    const device_rows *device = user;
    json_t *row = add_number_row(device->rows, name, value, bits);
    if (!m6x09_board_can_write_item(device->board, device->name, name))
        json_object_set_new(row, "presentationHint", json_pack("{s[s]}", "attributes", "readOnly"));
}

static void add_register_row(const m6x09_cpu *cpu, uint16_t address, json_t *rows)
{
    char name[sizeof "[$FFFF]"];
    int byte = m6x09_cpu_peek(cpu, address);
    snprintf(name, sizeof name, "[$%04X]", address);
    json_t *row = add_number_row(rows, name, (uint32_t)byte, 8);
    json_object_set_new(row, "evaluateName", json_string(name));
    json_object_set_new(row, "memoryReference", memory_reference(address));
    if (byte < 0)
        json_object_set_new(row, "value", json_string("--"));
}

static void list_pins(m6x09_mcu *mcu, json_t *rows)
{
    for (m6x09_pin pin = M6X09_PIN_PA0; m6x09_pin_name(pin); pin++)
        if (m6x09_mcu_has_pin(mcu, pin))
            json_object_set_new(add_number_row(rows, m6x09_pin_name(pin), 0, 1), "value",
                                json_string(levels[m6x09_mcu_get_pin(mcu, pin)]));
}

void list_device(const adapter *self, const char *name, json_t *rows)
{
    const m6x09_cpu *cpu = self->debug.host.cpu;
    const m6x09_board *board = m6x09_machine_board(self->debug.host.whole);
    m6x09_mcu *mcu = m6x09_machine_mcu(self->debug.host.whole);
    if (!mcu) {
        int32_t address;
        m6x09_board_show_device(board, name, add_state_row, &(device_rows){board, name, rows});
        for (unsigned reg = 0; (address = m6x09_board_device_address(board, name, reg)) >= 0; reg++)
            add_register_row(cpu, (uint16_t)address, rows);
    } else if (strcmp(name, PINS) == 0) {
        list_pins(mcu, rows);
    } else {
        for (uint32_t address = 0; address < address_space(cpu); address++)
            if (m6x09_mcu_region_at(mcu, (uint16_t)address) == M6X09_MCU_REGION_REGISTERS)
                add_register_row(cpu, (uint16_t)address, rows);
    }
}

/* Changes */

static bool write_register(adapter *self, m6x09_board *board, const json_t *row, const char *text)
{
    m6x09_location address = 0;
    m6x09_value value = {.size = sizeof value};
    if (!find_reference(self, text_in(row, "memoryReference"), &address) ||
        m6x09_session_evaluate(self->debug.commands, text, &value, &self->error) != M6X09_OK)
        return false;
    if (value.number < INT8_MIN || value.number > UINT8_MAX)
        return refuse(self, "%.*s does not fit in a byte", SHOWN(span_of(text)));
    m6x09_board_write(board, (uint16_t)address, (uint8_t)value.number);
    return true;
}

static bool write_item(adapter *self, m6x09_board *board, const char *name, const char *item,
                       const char *text)
{
    m6x09_value value = {.size = sizeof value};
    return m6x09_session_evaluate(self->debug.commands, text, &value, &self->error) == M6X09_OK &&
           m6x09_board_write_item(board, name, item, value.number, &self->error) == M6X09_OK;
}

bool change_device(adapter *self, const char *name, const json_t *row, const char *text)
{
    m6x09_board *board = m6x09_machine_board(self->debug.host.whole);
    if (!m6x09_machine_mcu(self->debug.host.whole))
        return text_in(row, "memoryReference")
                   ? write_register(self, board, row, text)
                   : write_item(self, board, name, text_in(row, "name"), text);
    if (strcmp(name, PINS) != 0)
        return run_own_line(self, "set %s = %s", text_in(row, "evaluateName"), text);
    bool is_changed = run_own_line(self, "pin %s %s", text_in(row, "name"), text);
    forward_output(self, NULL);
    return is_changed;
}
