#include "devices/disk/controllers.h"

#include "devices/timing.h"

enum sd_register {
    DATA,
    CONTROL, /* and the status */
    ADDRESS_LOW,
    REGISTERS = ADDRESS_LOW + 3
};

enum command {
    READ_BLOCK,
    WRITE_BLOCK
};

enum status {
    FAILED = 0x01, /* ours: the real controller has no way to tell */
    BLOCK_BUSY = 0x20,
    BYTE_READY = 0x40,
    TAKES_BYTE = 0x80
};

static void reset(void *device, uint64_t cycle)
{
    sd_controller *self = device;
    (void)cycle;
    self->transfer = TRANSFER_NONE;
    self->failed = false;
}

static uint8_t status_of(const sd_controller *self)
{
    if (self->transfer == TRANSFER_NONE)
        return TAKES_BYTE | (self->failed ? FAILED : 0);
    return TAKES_BYTE | BLOCK_BUSY | (self->transfer == TRANSFER_READ ? BYTE_READY : 0);
}

static void start(sd_controller *self, uint8_t command)
{
    if (self->transfer != TRANSFER_NONE || command > WRITE_BLOCK)
        return;
    self->sector = self->address;
    self->index = 0;
    self->failed = command == READ_BLOCK ? !x09_drive_read(self->drive, self->sector, self->buffer)
                                         : !x09_drive_allows(self->drive, self->sector, true);
    if (!self->failed)
        self->transfer = command == READ_BLOCK ? TRANSFER_READ : TRANSFER_WRITE;
}

static void pass_byte(sd_controller *self)
{
    if (self->index < M6X09_SECTOR_SIZE - 1) {
        self->index++;
        return;
    }
    if (self->transfer == TRANSFER_WRITE)
        self->failed = !x09_drive_write(self->drive, self->sector, self->buffer);
    self->transfer = TRANSFER_NONE;
}

static int peek(void *device, unsigned reg, uint64_t cycle)
{
    const sd_controller *self = device;
    (void)cycle;
    return reg == DATA ? self->buffer[self->index] : reg == CONTROL ? status_of(self) : 0;
}

static uint8_t read_register(void *device, unsigned reg, uint64_t cycle)
{
    sd_controller *self = device;
    uint8_t value = (uint8_t)peek(self, reg, cycle);
    if (reg == DATA && self->transfer == TRANSFER_READ)
        pass_byte(self);
    return value;
}

static void write_register(void *device, unsigned reg, uint8_t value, uint64_t cycle)
{
    sd_controller *self = device;
    (void)cycle;
    if (reg >= ADDRESS_LOW) {
        unsigned shift = 8 * (reg - ADDRESS_LOW);
        self->address = (self->address & ~(0xFFU << shift)) | (uint32_t)value << shift;
    } else if (reg == CONTROL) {
        start(self, value);
    } else if (self->transfer == TRANSFER_WRITE) {
        self->buffer[self->index] = value;
        pass_byte(self);
    }
}

static void list_fields(void *device, m6x09_archive *archive)
{
    sd_controller *self = device;
    ARCHIVE_MEMBER(archive, self, address, 0xFFFFFF);
    ARCHIVE_MEMBER(archive, self, sector, 0xFFFFFF);
    ARCHIVE_MEMBER(archive, self, transfer, TRANSFER_WRITE);
    ARCHIVE_MEMBER(archive, self, index, M6X09_SECTOR_SIZE - 1);
    ARCHIVE_MEMBER(archive, self, failed, true);
    m6x09_archive_bytes(archive, "buffer", self->buffer, sizeof self->buffer);
}

static void show_state(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    const sd_controller *self = device;
    (void)cycle;
    show(user, "status", status_of(self), 8);
    show(user, "sector", self->address, 24);
    show(user, "next byte", self->index, 16);
}

const m6x09_device_type x09_sd_type = {
    .size = sizeof(m6x09_device_type),
    .name = "sd",
    .registers = REGISTERS,
    .reset = reset,
    .read = read_register,
    .peek = peek,
    .write = write_register,
    .archive = list_fields,
    .show = show_state,
};
