/* OS-9 modules. Within one, code counts from 0 and the variables have a counter of their own. */
#include "asm/assembler.h"
#include "image/os9.h"

enum {
    SWI2 = 0x103F
};

static void exchange_counters(m6x09_asm *as)
{
    uint32_t pc = as->pass.pc;
    as->pass.pc = as->pass.module.other_pc;
    as->pass.module.other_pc = pc;
    as->pass.module.is_on_data = !as->pass.module.is_on_data;
}

/* Makes the counter of the variables the current one. False if there is none. */
bool x09_enter_data(m6x09_asm *as)
{
    if (!as->pass.module.has_data_counter || as->pass.templates)
        return false;
    exchange_counters(as);
    as->statement.shown = known_value(as->pass.pc);
    return true;
}

void x09_leave_data(m6x09_asm *as)
{
    exchange_counters(as);
}

/* What has been made since MOD. */
static span module_bytes(const m6x09_asm *as)
{
    return span_after((span){as->run.bytes.data, as->run.bytes.size}, as->pass.module.first_byte);
}

static void emit_field(m6x09_asm *as, unsigned size)
{
    x09_expect_comma(as);
    x09_emit_value(as, x09_expression(as), size);
}

/* `MOD size,name,type,attributes[,entry,storage]`. The module loads after the bytes before it. */
static void open_module(m6x09_asm *as, const directive *self)
{
    pass *now = &as->pass;
    if (!x09_require_6809(as, self))
        return;
    if (now->module.is_open)
        x09_error(as, "the module at line %u has no EMOD", now->module.place.line);
    now->module.is_open = now->module.has_data_counter = true;
    now->module.first_byte = as->run.bytes.size;
    now->module.place = as->statement.place;
    now->module.other_pc = now->pc = as->statement.start = 0;
    now->load_offset = as->statement.load_address = now->load_end;
    x09_define_label(as);

    x09_emit(as, OS9_SYNC, 2);
    x09_emit_value(as, x09_expression(as), 2);
    emit_field(as, 2);
    emit_field(as, 1);
    emit_field(as, 1);
    span header = module_bytes(as);
    x09_emit(as, header.length == OS9_PARITY_AT ? os9_parity((const uint8_t *)header.start) : 0, 1);
    if (*as->at == ',') {
        emit_field(as, 2);
        emit_field(as, 2);
    }
}

static void close_module(m6x09_asm *as, const directive *self)
{
    span made = module_bytes(as);
    const uint8_t *bytes = (const uint8_t *)made.start;
    as->at = "\n";
    if (!as->pass.module.is_open) {
        x09_error(as, "%s has no MOD", self->name);
        return;
    }
    size_t size = made.length + OS9_CRC_SIZE;
    size_t stated = made.length < OS9_HEADER_SIZE
                        ? size
                        : (size_t)bytes[OS9_SIZE_AT] << 8 | bytes[OS9_SIZE_AT + 1];
    if (stated != size && !as->pass.errors)
        x09_warn(as, "the module has %lu bytes, but its header says %lu", (unsigned long)size,
                 (unsigned long)stated);
    as->pass.module.is_open = false;
    x09_emit(as, os9_crc_finish(os9_crc_add(OS9_CRC_START, bytes, made.length)), OS9_CRC_SIZE);
}

void x09_check_module_closed(m6x09_asm *as)
{
    if (as->pass.module.is_open)
        x09_error_at(as, as->pass.module.place, "this MOD has no EMOD");
}

static void call_system(m6x09_asm *as, const directive *self)
{
    if (!x09_require_6809(as, self))
        return;
    as->statement.has_opcode = true;
    x09_emit(as, SWI2, 2);
    x09_emit_value(as, x09_expression(as), 1);
}

const directive x09_module_directives[] = {
    SPECIAL(OWNS_LABEL | RARE, "MOD", open_module, 0),
    SPECIAL(RARE, "EMOD", close_module, 0),
    SPECIAL(RARE, "OS9", call_system, 0),
    {0},
};
