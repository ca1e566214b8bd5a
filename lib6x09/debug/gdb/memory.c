/* The packets that name a range of memory: reads, writes, breakpoints and watchpoints. */
#include "debug/locations.h"
#include "stub.h"

typedef struct range {
    uint32_t address;
    uint32_t length;
} range;

static range take_range(cursor *c)
{
    uint32_t address = x09_cursor_number(c);
    x09_cursor_expect(c, ",");
    return (range){address, x09_cursor_number(c)};
}

static bool exists(const m6x09_gdb *gdb, range r)
{
    uint32_t last = last_address(gdb->cpu);
    return r.address <= last && r.length <= last + 1 - r.address;
}

/* The protocol lets a reply stop short. */
answer x09_gdb_read_memory(m6x09_gdb *gdb, cursor *c)
{
    range r = take_range(c);
    if (!read_whole(c))
        return MALFORMED;
    uint32_t done = 0;
    for (; done < r.length && done < PACKET_SIZE / 2 && exists(gdb, (range){r.address, done + 1});
         done++) {
        int byte = m6x09_cpu_peek(gdb->cpu, (uint16_t)(r.address + done));
        if (byte < 0)
            break;
        x09_link_hex(&gdb->link, &(uint8_t){(uint8_t)byte}, 1);
    }
    return done ? REPLY : REFUSED;
}

/* All the bytes or none. */
static answer poke_all(m6x09_gdb *gdb, range r, const uint8_t *bytes)
{
    int16_t old[PACKET_SIZE];
    m6x09_debugger_expect_change(gdb->debugger);
    for (uint32_t done = 0; done < r.length; done++) {
        old[done] = (int16_t)m6x09_cpu_peek(gdb->cpu, (uint16_t)(r.address + done));
        if (m6x09_cpu_poke(gdb->cpu, (uint16_t)(r.address + done), bytes[done]) == M6X09_OK)
            continue;
        while (done--)
            if (old[done] >= 0)
                m6x09_cpu_poke(gdb->cpu, (uint16_t)(r.address + done), (uint8_t)old[done]);
        return REFUSED;
    }
    return REPLY_OK;
}

static uint8_t take_binary(cursor *c)
{
    bool escaped = x09_cursor_accept(c, "}");
    c->bad |= c->at == c->end;
    return c->bad ? 0 : (uint8_t)(*c->at++ ^ (escaped ? 0x20 : 0));
}

static answer write_memory(m6x09_gdb *gdb, cursor *c, bool binary)
{
    uint8_t bytes[PACKET_SIZE];
    range r = take_range(c);
    x09_cursor_expect(c, ":");
    if (r.length > sizeof bytes)
        return MALFORMED;
    for (uint32_t i = 0; i < r.length; i++)
        bytes[i] = binary ? take_binary(c) : (uint8_t)x09_cursor_bytes(c, 1);
    if (!read_whole(c))
        return MALFORMED;
    return r.length == 0 || exists(gdb, r) ? poke_all(gdb, r, bytes) : REFUSED;
}

answer x09_gdb_write_hex(m6x09_gdb *gdb, cursor *c)
{
    return write_memory(gdb, c, false);
}

answer x09_gdb_write_binary(m6x09_gdb *gdb, cursor *c)
{
    return write_memory(gdb, c, true);
}

/* Breakpoints and watchpoints. A packet may come twice, so both kinds are idempotent. */

static client_point take_point(cursor *c)
{
    uint32_t type = x09_cursor_number(c);
    x09_cursor_expect(c, ",");
    range r = take_range(c);
    /* For a breakpoint the length is that of an m68k trap. */
    return (client_point){type, r.address, type <= HARDWARE_BREAK ? 1 : r.length, 0};
}

static client_point *find_point(m6x09_gdb *gdb, const client_point *wanted)
{
    for (client_point *p = gdb->points; p < gdb->points + gdb->point_count; p++)
        if (p->type == wanted->type && p->address == wanted->address && p->length == wanted->length)
            return p;
    return NULL;
}

static m6x09_status set_point(m6x09_gdb *gdb, client_point *p)
{
    static const unsigned accesses[] = {[WRITE_WATCH] = M6X09_WRITE,
                                        [READ_WATCH] = M6X09_READ,
                                        [ACCESS_WATCH] = M6X09_READ | M6X09_WRITE};
    if (p->type <= HARDWARE_BREAK)
        return m6x09_debugger_break(gdb->debugger, (uint16_t)p->address, &p->id);
    return m6x09_debugger_watch(gdb->debugger, (uint16_t)p->address,
                                (uint16_t)(p->address + p->length - 1), accesses[p->type], &p->id);
}

answer x09_gdb_insert_point(m6x09_gdb *gdb, cursor *c)
{
    client_point p = take_point(c);
    if (!read_whole(c))
        return MALFORMED;
    if (p.type > ACCESS_WATCH)
        return REPLY;
    /* `until` and `advance` also set a breakpoint in the caller. */
    if (find_point(gdb, &p) || (p.type <= HARDWARE_BREAK && p.address == NOWHERE))
        return REPLY_OK;
    if (p.length == 0 || !exists(gdb, (range){p.address, p.length}) ||
        gdb->point_count == MAX_POINTS || set_point(gdb, &p) != M6X09_OK)
        return REFUSED;
    gdb->points[gdb->point_count++] = p;
    return REPLY_OK;
}

answer x09_gdb_remove_point(m6x09_gdb *gdb, cursor *c)
{
    client_point wanted = take_point(c);
    if (!read_whole(c))
        return MALFORMED;
    client_point *p = find_point(gdb, &wanted);
    if (p) {
        m6x09_debugger_delete(gdb->debugger, p->id);
        *p = gdb->points[--gdb->point_count];
    }
    return wanted.type > ACCESS_WATCH ? REPLY : REPLY_OK;
}
