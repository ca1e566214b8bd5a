/* The disk controllers. Each starts as zeroes but for its wiring, and is then reset. Neither is
 * ever busy: a sector is ready in the cycle after its command. */
#ifndef M6X09_DEVICES_DISK_CONTROLLERS_H
#define M6X09_DEVICES_DISK_CONTROLLERS_H

#include "devices/disk/drive.h"
#include <6x09/device.h>

typedef enum transfer {
    TRANSFER_NONE,
    TRANSFER_READ,
    TRANSFER_WRITE,
    TRANSFER_IDENTITY
} transfer;

/* How a 16-bit data register reaches an 8-bit CPU. */
typedef enum ide_bus {
    IDE_BUS_8,     /* every byte in turn, as CompactFlash does in 8-bit mode */
    IDE_BUS_LOW,   /* only the low byte of each word */
    IDE_BUS_LATCH, /* the low byte, with the high one in a latch at register 8 */
    IDE_BUS_16     /* two addresses, high byte first; the other registers move up by one */
} ide_bus;

enum {
    IDE_TASK_FILE = 8
};

/* An IDE (ATA) disk or a CompactFlash card, and perhaps a second on the same cable. */
typedef struct ide {
    ide_bus bus;
    disk_drive *drives[2]; /* the second may be NULL */

    uint8_t task_file[IDE_TASK_FILE]; /* by register, as last written or counted */
    uint8_t status, error, control, latch;
    uint8_t heads, track_sectors; /* for addresses that are not LBA */
    bool requesting;
    unsigned transfer, index;
    uint8_t buffer[M6X09_SECTOR_SIZE];
} ide;

/* The table for a controller on that bus. */
m6x09_device_type x09_ide_type(ide_bus bus);

/* The SD card controller of the Multicomp computers. */
typedef struct sd_controller {
    disk_drive *drive;

    uint32_t address, sector; /* as the registers hold it; of the transfer */
    unsigned transfer, index;
    bool failed;
    uint8_t buffer[M6X09_SECTOR_SIZE];
} sd_controller;

extern const m6x09_device_type x09_sd_type;

#endif
