/* Arithmetic on dates, for the devices, the microcontrollers and the boards. */
#ifndef M6X09_DEVICES_TIMING_H
#define M6X09_DEVICES_TIMING_H

#include <6x09/device.h>

/* No date in a snapshot may be later, so that adding to one cannot wrap. */
#define LAST_CYCLE (UINT64_MAX / 2)

static inline uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t later(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* A count at one rate as a count at another, rounded down. */
static inline uint64_t rescale(uint64_t count, uint32_t from_rate, uint32_t to_rate)
{
    return count / from_rate * to_rate + count % from_rate * to_rate / from_rate;
}

/* Lists a member of a struct under its own name. */
#define ARCHIVE_MEMBER(archive, owner, member, most) \
    ((owner)->member = m6x09_archive_number(archive, #member, (owner)->member, most))

/* The same for a member that older snapshots lack. Loading one of those sets it to `otherwise`. */
#define ARCHIVE_NEWER_MEMBER(archive, owner, member, most, otherwise)                      \
    ((owner)->member = m6x09_archive_has(archive, #member)                                 \
                           ? m6x09_archive_number(archive, #member, (owner)->member, most) \
                       : m6x09_archive_loading(archive) ? (uint64_t)(otherwise)            \
                                                        : (uint64_t)(owner)->member)

#endif
