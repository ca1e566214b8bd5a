/* An ATA disk in PIO mode, with 28-bit addresses. */
#include "devices/disk/controllers.h"

#include "devices/chip_types.h"
#include "devices/timing.h"
#include <string.h>

enum ide_register {
    DATA,
    FEATURES, /* and the error */
    COUNT,
    SECTOR,
    CYLINDER_LOW,
    CYLINDER_HIGH,
    HEAD,
    COMMAND, /* and the status */
    CONTROL, /* and the status again, which leaves the request alone */
    LATCH
};

enum status {
    FAILED = 0x01,
    DATA_REQUEST = 0x08,
    WRITE_FAULT = 0x20,
    READY = 0x50,
    BUSY = 0x80
};

enum error {
    PASSED_DIAGNOSTICS = 0x01,
    ABORTED = 0x04,
    NO_SUCH_SECTOR = 0x10,
    UNREADABLE = 0x40
};

enum command {
    RECALIBRATE = 0x10, /* to 1F */
    READ_SECTORS = 0x20,
    WRITE_SECTORS = 0x30,
    VERIFY_SECTORS = 0x40,
    NO_RETRIES = 0x01, /* with any of those three */
    SEEK = 0x70,       /* to 7F */
    DIAGNOSE = 0x90,
    SET_GEOMETRY = 0x91,
    STANDBY = 0xE0, /* the first of the commands for power, which end with this: */
    FLUSH_CACHE = 0xE7,
    READ_BUFFER = 0xE4,
    CHECK_POWER = 0xE5,
    IDENTIFY = 0xEC,
    SET_FEATURES = 0xEF
};

enum {
    HEAD_BITS = 0x0F,
    SECOND_DRIVE = 0x10,
    LBA_MODE = 0x40,
    NO_INTERRUPT = 0x02,
    SOFT_RESET = 0x04,
    DEFAULT_HEADS = 16,
    DEFAULT_TRACK_SECTORS = 63,
    MAX_CYLINDERS = 16383,
    MAX_SECTORS = 0x0FFFFFFF
};

static disk_drive *selected(const ide *self)
{
    return self->drives[!!(self->task_file[HEAD] & SECOND_DRIVE)];
}

static void finish(ide *self, uint8_t error)
{
    self->transfer = TRANSFER_NONE;
    self->error = error;
    self->status = READY | (error ? FAILED : 0);
}

static void show_signature(ide *self)
{
    finish(self, 0);
    self->error = PASSED_DIAGNOSTICS;
    memset(self->task_file, 0, sizeof self->task_file);
    self->task_file[COUNT] = self->task_file[SECTOR] = 1;
}

static void reset(void *device, uint64_t cycle)
{
    ide *self = device;
    (void)cycle;
    show_signature(self);
    self->control = 0;
    self->requesting = false;
    self->heads = DEFAULT_HEADS;
    self->track_sectors = DEFAULT_TRACK_SECTORS;
}

/* Addresses */

/* False if the task file names a head or a sector that the geometry lacks. */
static bool get_address(const ide *self, uint32_t *address)
{
    const uint8_t *file = self->task_file;
    uint32_t cylinder = (uint32_t)file[CYLINDER_HIGH] << 8 | file[CYLINDER_LOW];
    uint32_t head = file[HEAD] & HEAD_BITS;
    if (file[HEAD] & LBA_MODE) {
        *address = head << 24 | cylinder << 8 | file[SECTOR];
        return true;
    }
    *address = (cylinder * self->heads + head) * self->track_sectors + file[SECTOR] - 1;
    return head < self->heads && file[SECTOR] && file[SECTOR] <= self->track_sectors;
}

static void step_address(ide *self)
{
    uint8_t *file = self->task_file;
    uint32_t address;
    if (!get_address(self, &address))
        return;
    address++;
    bool linear = file[HEAD] & LBA_MODE;
    uint32_t track = linear ? 0 : address / self->track_sectors;
    uint32_t cylinder = linear ? address >> 8 : track / self->heads;
    uint32_t head = linear ? address >> 24 : track % self->heads;
    file[SECTOR] = (uint8_t)(linear ? address : address % self->track_sectors + 1);
    file[CYLINDER_LOW] = (uint8_t)cylinder;
    file[CYLINDER_HIGH] = (uint8_t)(cylinder >> 8);
    file[HEAD] = (uint8_t)((file[HEAD] & ~HEAD_BITS) | (head & HEAD_BITS));
}

/* Transfers */

static void offer(ide *self, transfer kind)
{
    self->transfer = kind;
    self->index = 0;
    self->status = READY | DATA_REQUEST;
}

/* Gives 0 and the address if the drive can try that sector, and otherwise the error. */
static uint8_t find_sector(ide *self, bool writing, uint32_t *address)
{
    disk_drive *drive = selected(self);
    if (!drive)
        return ABORTED;
    if (!get_address(self, address))
        return NO_SUCH_SECTOR;
    if (x09_drive_allows(drive, *address, writing))
        return 0;
    return drive->disk.read && *address >= drive->sectors ? NO_SUCH_SECTOR : ABORTED;
}

static void start_sector(ide *self, transfer kind)
{
    uint32_t address;
    uint8_t error = find_sector(self, kind == TRANSFER_WRITE, &address);
    if (!error && kind == TRANSFER_READ && !x09_drive_read(selected(self), address, self->buffer))
        error = UNREADABLE;
    finish(self, error);
    if (!error)
        offer(self, kind);
    self->requesting |= error || kind == TRANSFER_READ;
}

static bool store_sector(ide *self)
{
    uint32_t address;
    uint8_t error = find_sector(self, true, &address);
    self->requesting = true;
    if (!error && x09_drive_write(selected(self), address, self->buffer))
        return true;
    finish(self, error ? error : ABORTED);
    self->status |= error ? 0 : WRITE_FAULT;
    return false;
}

static void end_sector(ide *self)
{
    transfer kind = (transfer)self->transfer;
    if (kind == TRANSFER_WRITE && !store_sector(self))
        return;
    if (kind == TRANSFER_IDENTITY || --self->task_file[COUNT] == 0) {
        finish(self, 0);
        return;
    }
    step_address(self);
    start_sector(self, kind);
}

static void pass_byte(ide *self)
{
    if (self->index < M6X09_SECTOR_SIZE - 1)
        self->index++;
    else
        end_sector(self);
}

static bool is_giving(const ide *self)
{
    return self->transfer == TRANSFER_READ || self->transfer == TRANSFER_IDENTITY;
}

static uint8_t give_byte(ide *self)
{
    if (!is_giving(self))
        return 0xFF;
    uint8_t byte = self->buffer[self->index];
    pass_byte(self);
    return byte;
}

static void take_byte(ide *self, uint8_t byte)
{
    if (self->transfer != TRANSFER_WRITE)
        return;
    self->buffer[self->index] = byte;
    pass_byte(self);
}

/* Commands */

/* On the 16-bit bus a program loads a word high byte first, and stores sectors in that order. */
static void put_word(ide *self, size_t word, uint32_t value)
{
    size_t low = 2 * word + (self->bus == IDE_BUS_16);
    self->buffer[low] = (uint8_t)value;
    self->buffer[low ^ 1] = (uint8_t)(value >> 8);
}

static void put_text(ide *self, size_t word, size_t words, const char *text)
{
    for (size_t end = word + words; word < end; word++) {
        uint32_t first = *text ? (uint8_t)*text++ : ' ';
        put_word(self, word, first << 8 | (*text ? (uint8_t)*text++ : ' '));
    }
}

static uint32_t cylinders_of(uint32_t sectors, uint32_t cylinder_sectors)
{
    return cylinder_sectors ? (uint32_t)earlier(sectors / cylinder_sectors, MAX_CYLINDERS) : 0;
}

static void identify(ide *self)
{
    disk_drive *drive = selected(self);
    if (!x09_drive_allows(drive, 0, false)) {
        finish(self, ABORTED);
        return;
    }
    uint32_t sectors = (uint32_t)earlier(drive->sectors, MAX_SECTORS);
    uint32_t cylinder_sectors = (uint32_t)self->heads * self->track_sectors;
    uint32_t cylinders = cylinders_of(sectors, cylinder_sectors);
    memset(self->buffer, 0, sizeof self->buffer);
    put_word(self, 0, 0x0040); /* a fixed disk */
    put_word(self, 1, cylinders_of(sectors, DEFAULT_HEADS * DEFAULT_TRACK_SECTORS));
    put_word(self, 3, DEFAULT_HEADS);
    put_word(self, 6, DEFAULT_TRACK_SECTORS);
    put_text(self, 10, 10, "1");
    put_text(self, 23, 4, "1");
    put_text(self, 27, 20, "LIB6X09 DISK");
    put_word(self, 49, 0x0200); /* it takes LBA */
    put_word(self, 53, 0x0001); /* the next five words are valid */
    put_word(self, 54, cylinders);
    put_word(self, 55, self->heads);
    put_word(self, 56, self->track_sectors);
    put_word(self, 57, cylinders * cylinder_sectors);
    put_word(self, 58, cylinders * cylinder_sectors >> 16);
    put_word(self, 60, sectors);
    put_word(self, 61, sectors >> 16);
    offer(self, TRANSFER_IDENTITY);
}

static bool has_nothing_to_do(uint8_t command)
{
    return (command & 0xF0) == RECALIBRATE || (command & 0xF0) == SEEK || command == SET_FEATURES ||
           (command >= STANDBY && command <= FLUSH_CACHE && command != READ_BUFFER);
}

static void execute(ide *self, uint8_t command)
{
    unsigned plain = command & ~(unsigned)NO_RETRIES;
    finish(self, 0);
    self->requesting = plain != WRITE_SECTORS;
    if (plain == READ_SECTORS || plain == WRITE_SECTORS) {
        start_sector(self, plain == READ_SECTORS ? TRANSFER_READ : TRANSFER_WRITE);
    } else if (plain == VERIFY_SECTORS) {
        for (start_sector(self, TRANSFER_READ); self->transfer == TRANSFER_READ;)
            end_sector(self);
    } else if (command == IDENTIFY) {
        identify(self);
    } else if (command == DIAGNOSE) {
        show_signature(self);
    } else if (command == SET_GEOMETRY) {
        self->heads = (self->task_file[HEAD] & HEAD_BITS) + 1;
        self->track_sectors = self->task_file[COUNT];
    } else if (command == CHECK_POWER) {
        self->task_file[COUNT] = 0xFF; /* active */
    } else if (!has_nothing_to_do(command)) {
        finish(self, ABORTED);
    }
}

/* Registers */

static unsigned decode(const ide *self, unsigned reg)
{
    if (self->bus == IDE_BUS_16)
        return reg == 0 ? DATA : reg == 1 ? LATCH : reg - 1;
    return reg < IDE_TASK_FILE ? reg : LATCH;
}

static uint8_t status_of(const ide *self)
{
    return self->control & SOFT_RESET ? BUSY : selected(self) ? self->status : 0;
}

static int peek(void *device, unsigned reg, uint64_t cycle)
{
    const ide *self = device;
    (void)cycle;
    switch (reg = decode(self, reg)) {
    case DATA:
        return is_giving(self) ? self->buffer[self->index] : 0xFF;
    case FEATURES:
        return self->error;
    case COMMAND:
    case CONTROL:
        return status_of(self);
    case LATCH:
        return self->latch;
    default:
        return self->task_file[reg];
    }
}

static uint8_t read_register(void *device, unsigned reg, uint64_t cycle)
{
    ide *self = device;
    if (decode(self, reg) == COMMAND)
        self->requesting = false;
    if (decode(self, reg) != DATA)
        return (uint8_t)peek(self, reg, cycle);
    uint8_t first = give_byte(self);
    if (self->bus != IDE_BUS_8)
        self->latch = give_byte(self);
    return first;
}

/* The access that completes a word sends it. */
static void write_data(ide *self, unsigned reg, uint8_t value)
{
    bool wide = self->bus == IDE_BUS_16;
    if (reg == (wide ? DATA : LATCH)) {
        self->latch = value;
        return;
    }
    take_byte(self, wide ? self->latch : value);
    if (self->bus != IDE_BUS_8)
        take_byte(self, wide ? value : self->bus == IDE_BUS_LATCH ? self->latch : 0);
}

static void write_register(void *device, unsigned reg, uint8_t value, uint64_t cycle)
{
    ide *self = device;
    reg = decode(self, reg);
    if (reg == DATA || reg == LATCH) {
        write_data(self, reg, value);
    } else if (reg == CONTROL) {
        if (value & SOFT_RESET)
            reset(self, cycle);
        self->control = value;
    } else if (reg != COMMAND) {
        self->task_file[reg] = value;
    } else if (selected(self) && !(self->control & SOFT_RESET)) {
        execute(self, value);
    }
}

static unsigned outputs(void *device)
{
    const ide *self = device;
    return self->requesting && !(self->control & NO_INTERRUPT);
}

static void list_fields(void *device, m6x09_archive *archive)
{
    ide *self = device;
    m6x09_archive_bytes(archive, "task_file", self->task_file, sizeof self->task_file);
    ARCHIVE_MEMBER(archive, self, status, UINT8_MAX);
    ARCHIVE_MEMBER(archive, self, error, UINT8_MAX);
    ARCHIVE_MEMBER(archive, self, control, UINT8_MAX);
    ARCHIVE_MEMBER(archive, self, latch, UINT8_MAX);
    ARCHIVE_MEMBER(archive, self, heads, DEFAULT_HEADS);
    ARCHIVE_MEMBER(archive, self, track_sectors, UINT8_MAX);
    ARCHIVE_MEMBER(archive, self, requesting, true);
    ARCHIVE_MEMBER(archive, self, transfer, TRANSFER_IDENTITY);
    ARCHIVE_MEMBER(archive, self, index, M6X09_SECTOR_SIZE - 1);
    m6x09_archive_bytes(archive, "buffer", self->buffer, sizeof self->buffer);
}

static void show_state(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    const ide *self = device;
    uint32_t address;
    (void)cycle;
    show(user, "status", status_of(self), 8);
    show(user, "error", self->error, 8);
    show(user, "drive", !!(self->task_file[HEAD] & SECOND_DRIVE), 1);
    if (get_address(self, &address))
        show(user, "sector", address, 28);
    show(user, "count", self->task_file[COUNT], 8);
    show(user, "next byte", self->index, 16);
    show(user, "irq", outputs(device), 1);
}

m6x09_device_type x09_ide_type(ide_bus bus)
{
    return (m6x09_device_type){
        .size = sizeof(m6x09_device_type),
        .name = "ide",
        .registers = IDE_TASK_FILE + (bus == IDE_BUS_16 ? 2 : bus == IDE_BUS_LATCH),
        .reset = reset,
        .read = read_register,
        .peek = peek,
        .write = write_register,
        .outputs = outputs,
        .output_names = x09_irq_only,
        .archive = list_fields,
        .show = show_state,
    };
}
