/* Loading an image: telling a program's stray bytes from what dumps and padded files also hold. */
#include "common/error.h"
#include "mcu/chip.h"

typedef struct loader {
    const m6x09_mcu *mcu;
    const m6x09_image *image;
    m6x09_image *accepted;
    bool is_dump; /* it sets every address of the part */
} loader;

static int byte_at(const loader *job, unsigned address)
{
    return m6x09_image_byte(job->image, (uint16_t)address);
}

static bool is_blank(int byte)
{
    return byte == 0x00 || byte == 0xFF;
}

/* The registers, RAM and whatever else lies between them count as one gap. */
static m6x09_mcu_region area_at(const m6x09_mcu *mcu, unsigned address)
{
    m6x09_mcu_region region = x09_part_region_at(mcu->type, address);
    if (address < part_ram_end(mcu->type) && region != M6X09_MCU_REGION_ROM)
        return M6X09_MCU_REGION_RAM;
    return region == M6X09_MCU_REGION_EXTERNAL ? M6X09_MCU_REGION_ROM : region;
}

static unsigned end_of_area(const m6x09_mcu *mcu, unsigned first)
{
    unsigned end = first;
    while (end < part_space(mcu->type) && area_at(mcu, end) == area_at(mcu, first))
        end++;
    return end;
}

static bool is_complete(const loader *job, unsigned first, unsigned end)
{
    while (first < end && byte_at(job, first) >= 0)
        first++;
    return first == end;
}

/* Wholly unset, or wholly one byte. */
static bool is_uniform(const loader *job, unsigned first, unsigned end)
{
    while (first + 1 < end && byte_at(job, first) == byte_at(job, first + 1))
        first++;
    return first + 1 == end;
}

/* In a padded area, the first byte that is not padding says most. */
static unsigned first_stray(const loader *job, unsigned first, unsigned end)
{
    bool padded = is_complete(job, first, end);
    for (unsigned address = first; address < end; address++)
        if (padded ? !is_blank(byte_at(job, address)) : byte_at(job, address) >= 0)
            return address;
    return first;
}

static m6x09_status refuse(const m6x09_mcu *mcu, unsigned address, m6x09_error *error)
{
    char ranges[64] = "";
    size_t length = 0;
    for (unsigned first = 0; first < part_space(mcu->type); first = end_of_area(mcu, first))
        if (area_at(mcu, first) == M6X09_MCU_REGION_ROM)
            length += (size_t)snprintf(ranges + length, sizeof ranges - length, "%s%04X-%04X",
                                       length ? ", " : "", first, end_of_area(mcu, first) - 1);
    return fail(error, M6X09_ERROR_RANGE, "address %04X is outside the %s of the %s: %s", address,
                has(mcu, M6X09_MCU_EXTERNAL_BUS) ? "external memory" : "ROM", mcu->type->name,
                ranges);
}

static void accept(const loader *job, unsigned first, unsigned end)
{
    for (unsigned address = first; address < end; address++) {
        uint8_t byte = (uint8_t)byte_at(job, address);
        if (byte_at(job, address) >= 0)
            m6x09_image_put(job->accepted, address, &byte, 1);
    }
}

/* False if the area holds bytes that the part has no place for. */
static bool sift_area(const loader *job, unsigned first, unsigned end)
{
    m6x09_mcu_region area = area_at(job->mcu, first);
    if (area != M6X09_MCU_REGION_ROM && is_uniform(job, first, end))
        return true;
    if (area == M6X09_MCU_REGION_ROM ||
        (area == M6X09_MCU_REGION_FACTORY && is_complete(job, first, end))) {
        accept(job, first, end);
        return true;
    }
    /* The bootstrap of a 68705 passes over these bytes too. */
    return job->is_dump && (area == M6X09_MCU_REGION_RAM || has(job->mcu, PROGRAM_CONTROL));
}

/* A larger EPROM holds the dump twice, or is blank after it. */
static m6x09_status check_beyond(const loader *job, unsigned space, m6x09_error *error)
{
    const uint8_t *bytes;
    for (uint32_t at = space, size = 0;
         (bytes = m6x09_image_segment(job->image, at + size, &at, &size));)
        for (uint32_t i = 0; i < size; i++)
            if (bytes[i] != byte_at(job, (at + i) & (space - 1)) &&
                !(job->is_dump && is_blank(bytes[i])))
                return refuse(job->mcu, at + i, error);
    return M6X09_OK;
}

static m6x09_status sift(const loader *job, m6x09_error *error)
{
    unsigned space = part_space(job->mcu->type);
    for (unsigned first = 0, end; first < space; first = end) {
        end = end_of_area(job->mcu, first);
        if (!sift_area(job, first, end))
            return refuse(job->mcu, first_stray(job, first, end), error);
    }
    return check_beyond(job, space, error);
}

/* Not by poking, which would reach RAM that a 68HC705C8A has in place of its EPROM. */
static m6x09_status store(m6x09_mcu *mcu, const m6x09_image *image, m6x09_error *error)
{
    if (has(mcu, M6X09_MCU_EXTERNAL_BUS))
        return m6x09_cpu_load(mcu->cpu, image, error);
    const uint8_t *bytes;
    for (uint32_t at = 0, size = 0; (bytes = m6x09_image_segment(image, at + size, &at, &size));)
        memcpy(mcu->memory + at, bytes, size);
    return M6X09_OK;
}

m6x09_status m6x09_mcu_load(m6x09_mcu *mcu, const m6x09_image *image, m6x09_error *error)
{
    loader job = {mcu, image, m6x09_image_new(), false};
    if (!job.accepted)
        return fail_for_memory(error);
    job.is_dump = is_complete(&job, 0, part_space(mcu->type));
    m6x09_status status = sift(&job, error);
    if (status == M6X09_OK)
        status = store(mcu, job.accepted, error);
    m6x09_image_free(job.accepted);
    return status;
}
