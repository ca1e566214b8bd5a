/* OS-9: the headers of modules, and the names of system calls. */
#include "disasm/survey.h"
#include "image/os9.h"

enum {
    FIRST_IO_CALL = 0x80,
    DRIVER_ENTRIES = 6,
    FILE_MANAGER_ENTRIES = 13,
    ENTRY_SIZE = 3, /* of an LBRA */
    MAX_SHOWN_MODULE_NAME = 32,

    /* The fields of a device descriptor */
    MANAGER_AT = 9,
    DRIVER_AT = 11,
    MODE_AT = 13,
    PORT_AT = 14,
    OPTIONS_AT = 17
};

const char *x09_os9_call_name(unsigned code)
{
    /* clang-format off */
    static const char kernel_calls[][9] = {
        "F$Link",   "F$Load",   "F$UnLink", "F$Fork",   "F$Wait",   "F$Chain",  "F$Exit",
        "F$Mem",    "F$Send",   "F$Icpt",   "F$Sleep",  "F$SSpd",   "F$ID",     "F$SPrior",
        "F$SSWI",   "F$PErr",   "F$PrsNam", "F$CmpNam", "F$SchBit", "F$AllBit", "F$DelBit",
        "F$Time",   "F$STime",  "F$CRC",    "F$GPrDsc", "F$GBlkMp", "F$GModDr", "F$CpyMem",
        "F$SUser",  "F$UnLoad", "F$Alarm",  "",         "",         "F$NMLink", "F$NMLoad",
        "F$Debug",  "",         "F$TPS",    "F$TimAlm", "F$VIRQ",   "F$SRqMem", "F$SRtMem",
        "F$IRQ",    "F$IOQu",   "F$AProc",  "F$NProc",  "F$VModul", "F$Find64", "F$All64",
        "F$Ret64",  "F$SSvc",   "F$IODel",  "F$SLink",  "F$Boot",   "F$BtMem",  "F$GProcP",
        "F$Move",   "F$AllRAM", "F$AllImg", "F$DelImg", "F$SetImg", "F$FreeLB", "F$FreeHB",
        "F$AllTsk", "F$DelTsk", "F$SetTsk", "F$ResTsk", "F$RelTsk", "F$DATLog", "F$DATTmp",
        "F$LDAXY",  "F$LDAXYP", "F$LDDDXY", "F$LDABX",  "F$STABX",  "F$AllPrc", "F$DelPrc",
        "F$ELink",  "F$FModul", "F$MapBlk", "F$ClrBlk", "F$DelRAM", "F$GCMDir", "F$AlHRAM"};
    static const char io_calls[][9] = {
        "I$Attach", "I$Detach", "I$Dup",    "I$Create", "I$Open",   "I$MakDir", "I$ChgDir",
        "I$Delete", "I$Seek",   "I$Read",   "I$Write",  "I$ReadLn", "I$WritLn", "I$GetStt",
        "I$SetStt", "I$Close",  "I$DeletX"};
    /* clang-format on */
    if (code < COUNT_OF(kernel_calls))
        return *kernel_calls[code] ? kernel_calls[code] : NULL;
    return code - FIRST_IO_CALL < COUNT_OF(io_calls) ? io_calls[code - FIRST_IO_CALL] : NULL;
}

static void fix_field(x09_survey *self, uint32_t module, uint32_t offset, x09_cell_kind kind,
                      x09_role role)
{
    x09_cell *cell = CELL(self, module + offset);
    if (!is_open(cell))
        return;
    if (kind == CELL_WORD || kind == CELL_POINTER)
        x09_fix_word(self, module + offset, kind, 0);
    else
        x09_fix_byte(self, module + offset, kind, role);
    if (cell->is_firm) {
        cell->role = (uint8_t)role;
        cell->base = (uint16_t)module;
    }
}

/* Whether the three bytes hold all of an entry: a branch, or a short routine. */
static bool fits_entry(const x09_survey *self, uint32_t entry)
{
    m6x09_instruction next = M6X09_INSTRUCTION_INIT;
    for (uint32_t at = entry; at < entry + ENTRY_SIZE && CELL(self, at)->is_set;
         at += next.length) {
        x09_decode_surveyed(self, at, &next);
        if (next.flow == M6X09_FLOW_JUMP || next.flow == M6X09_FLOW_RETURN)
            return at + next.length <= entry + ENTRY_SIZE;
    }
    return false;
}

/* A driver or a file manager starts with a row of entries. */
static void reach_entries(x09_survey *self, uint32_t entry, unsigned type, uint32_t end)
{
    unsigned count = type == OS9_DRIVER         ? DRIVER_ENTRIES
                     : type == OS9_FILE_MANAGER ? FILE_MANAGER_ENTRIES
                                                : 1;
    self->has_start = true;
    for (uint32_t at = entry; count-- && at < end; at += ENTRY_SIZE) {
        x09_reach(self, (int32_t)at);
        if (!fits_entry(self, at))
            break;
    }
}

static void fix_name(x09_survey *self, uint32_t start, const uint8_t *module, uint32_t *at,
                     x09_role role)
{
    uint32_t body_size = os9_field(module, OS9_SIZE_AT) - OS9_CRC_SIZE;
    for (bool more = true; more && *at < body_size && is_printable(module[*at] & 0x7F); ++*at) {
        fix_field(self, start, *at, CELL_TEXT, role);
        more = !(module[*at] & 0x80);
    }
}

static void fix_descriptor(x09_survey *self, uint32_t start, const uint8_t *module)
{
    uint32_t manager = os9_field(module, MANAGER_AT);
    uint32_t driver = os9_field(module, DRIVER_AT);
    fix_field(self, start, MANAGER_AT, CELL_POINTER, ROLE_MANAGER_OFFSET);
    fix_field(self, start, DRIVER_AT, CELL_POINTER, ROLE_DRIVER_OFFSET);
    fix_field(self, start, MODE_AT, CELL_BYTE, ROLE_MODE);
    for (uint32_t at = PORT_AT; at < OPTIONS_AT; at++)
        fix_field(self, start, at, CELL_BYTE, ROLE_PORT);
    fix_name(self, start, module, &manager, ROLE_MANAGER);
    fix_name(self, start, module, &driver, ROLE_DRIVER);
}

static void fix_module(x09_survey *self, uint32_t start, const uint8_t *module)
{
    uint32_t body_size = os9_field(module, OS9_SIZE_AT) - OS9_CRC_SIZE;
    uint32_t name = os9_field(module, OS9_NAME_AT);
    uint32_t entry = os9_entry(module);
    unsigned type = module[OS9_TYPE_AT] >> 4;
    for (uint32_t at = 0; at < body_size + OS9_CRC_SIZE; at++) {
        self->cells[start + at].in_module = true;
        self->cells[start + at].is_data |=
            !entry && type != OS9_SYSTEM && !x09_hint_at(self->hints, start + at)->flags;
    }
    fix_field(self, start, 0, CELL_WORD, ROLE_SYNC);
    fix_field(self, start, OS9_SIZE_AT, CELL_WORD, ROLE_SIZE);
    fix_field(self, start, OS9_NAME_AT, CELL_POINTER, ROLE_NAME_OFFSET);
    fix_field(self, start, OS9_TYPE_AT, CELL_BYTE, ROLE_TYPE);
    fix_field(self, start, OS9_ATTRIBUTES_AT, CELL_BYTE, ROLE_ATTRIBUTES);
    fix_field(self, start, OS9_PARITY_AT, CELL_BYTE, ROLE_PARITY);
    if (entry)
        fix_field(self, start, OS9_ENTRY_AT, CELL_POINTER, ROLE_ENTRY_OFFSET);
    if (entry >= OS9_LONG_HEADER_SIZE && name >= OS9_LONG_HEADER_SIZE)
        fix_field(self, start, OS9_STORAGE_AT, CELL_WORD, ROLE_STORAGE);
    for (uint32_t i = 0; i < OS9_CRC_SIZE; i++)
        fix_field(self, start, body_size + i, CELL_BYTE, ROLE_CRC);

    if (type == OS9_DESCRIPTOR && body_size > OPTIONS_AT)
        fix_descriptor(self, start, module);
    fix_name(self, start, module, &name, ROLE_NAME);
    if (name < entry)
        fix_field(self, start, name, CELL_BYTE, ROLE_EDITION);
    if (entry)
        reach_entries(self, start + entry, type, start + body_size);
}

void x09_find_modules(x09_survey *survey)
{
    const uint8_t *bytes;
    for (uint32_t start = 0, size = 0;
         (bytes = m6x09_image_segment(survey->image, start + size, &start, &size));) {
        for (uint32_t at = 0; at < size; at++) {
            if (!os9_is_header(bytes + at, size - at) ||
                os9_field(bytes + at, OS9_SIZE_AT) > size - at)
                continue;
            survey->is_os9 = true;
            fix_module(survey, start + at, bytes + at);
            at += os9_field(bytes + at, OS9_SIZE_AT) - 1;
        }
    }
}

static const uint8_t *module_of(const x09_survey *self, uint32_t address)
{
    uint32_t start;
    uint32_t size;
    return m6x09_image_segment(self->image, self->cells[address].base, &start, &size);
}

static void describe_module(const uint8_t *module, char *text, size_t size)
{
    char name[MAX_SHOWN_MODULE_NAME + 1] = "";
    uint32_t at = os9_field(module, OS9_NAME_AT);
    for (size_t i = 0; i < MAX_SHOWN_MODULE_NAME && at < os9_field(module, OS9_SIZE_AT) &&
                       is_printable(module[at] & 0x7F);
         i++) {
        name[i] = (char)(module[at] & 0x7F);
        if (module[at++] & 0x80)
            break;
    }
    snprintf(text, size, "OS-9 module %s", name);
}

static void describe_type(uint8_t byte, char *text, size_t size)
{
    static const char types[16][18] = {[1] = "program",
                                       [2] = "subroutine",
                                       [3] = "multi-module",
                                       [4] = "data",
                                       [OS9_SYSTEM] = "system",
                                       [OS9_FILE_MANAGER] = "file manager",
                                       [OS9_DRIVER] = "device driver",
                                       [OS9_DESCRIPTOR] = "device descriptor"};
    static const char languages[16][15] = {"data", "6809 code", "BASIC09 I-code",
                                           "Pascal P-code", [OS9_6309_CODE] = "6309 code"};
    snprintf(text, size, "type: %s; language: %s", *types[byte >> 4] ? types[byte >> 4] : "other",
             *languages[byte & 15] ? languages[byte & 15] : "other");
}

void x09_describe_field(const x09_survey *survey, uint32_t address, char *text, size_t size)
{
    static const char plain[][20] = {[ROLE_MANAGER_OFFSET] = "file manager offset",
                                     [ROLE_DRIVER_OFFSET] = "driver offset",
                                     [ROLE_MODE] = "access modes",
                                     [ROLE_PORT] = "port address",
                                     [ROLE_MANAGER] = "file manager",
                                     [ROLE_DRIVER] = "driver",

                                     [ROLE_SIZE] = "module size",
                                     [ROLE_NAME_OFFSET] = "name offset",
                                     [ROLE_PARITY] = "header parity",
                                     [ROLE_ENTRY_OFFSET] = "entry offset",
                                     [ROLE_STORAGE] = "storage size",
                                     [ROLE_NAME] = "module name",
                                     [ROLE_EDITION] = "edition",
                                     [ROLE_CRC] = "CRC"};
    const x09_cell *cell = &survey->cells[address];
    const uint8_t *module = module_of(survey, address);
    uint32_t crc_at = os9_field(module, OS9_SIZE_AT) - OS9_CRC_SIZE;
    if (cell->role == ROLE_SYNC)
        describe_module(module, text, size);
    else if (cell->role == ROLE_TYPE)
        describe_type(cell->byte, text, size);
    else if (cell->role == ROLE_ATTRIBUTES)
        snprintf(text, size, "%srevision %d", cell->byte & 0x80 ? "re-entrant; " : "",
                 cell->byte & 15);
    else if (cell->role == ROLE_CRC &&
             big_endian(module + crc_at, OS9_CRC_SIZE) != os9_module_crc(module))
        snprintf(text, size, "bad CRC: it should be %06lX", (unsigned long)os9_module_crc(module));
    else
        snprintf(text, size, "%s", plain[cell->role]);
}
