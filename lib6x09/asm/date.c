/* lwasm's DTS and DTB, which put the time of the assembly in the program. */
#include "asm/assembler.h"
#include <time.h>

enum {
    SECONDS_PER_DAY = 86400
};

typedef struct date {
    unsigned year, month, day, weekday, hour, minute, second; /* January and Sunday are 0 */
} date;

/* The same all through a run. A reproducible build sets SOURCE_DATE_EPOCH. */
static uint32_t seconds_since_1970(m6x09_asm *as)
{
    if (!as->run.has_time) {
        const char *fixed = getenv("SOURCE_DATE_EPOCH");
        uint64_t seconds = (uint64_t)time(NULL);
        if (fixed)
            parse_digits(span_of(fixed), 10, UINT32_MAX, &seconds);
        as->run.time = (uint32_t)seconds;
        as->run.has_time = true;
    }
    return as->run.time;
}

static unsigned days_in_month(unsigned year, unsigned month)
{
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month] + (month == 1 && year % 4 == 0 && year != 2100);
}

/* In UTC. gmtime() would share its result with other threads. */
static date now(m6x09_asm *as)
{
    uint32_t seconds = seconds_since_1970(as);
    unsigned days = seconds / SECONDS_PER_DAY;
    date found = {.year = 1970,
                  .weekday = (days + 4) % 7,
                  .hour = seconds / 3600 % 24,
                  .minute = seconds / 60 % 60,
                  .second = seconds % 60};
    x09_spend(as, days / 28);
    while (days >= days_in_month(found.year, found.month)) {
        days -= days_in_month(found.year, found.month);
        found.month = (found.month + 1) % 12;
        found.year += !found.month;
    }
    found.day = days + 1;
    return found;
}

static void form_date_text(m6x09_asm *as, const directive *self)
{
    (void)self;
    static const char weekdays[][4] = {"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
    static const char months[][4] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                     "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    date at = now(as);
    char text[80];
    snprintf(text, sizeof text, "%s %s %2u %02u:%02u:%02u %u", weekdays[at.weekday],
             months[at.month], at.day, at.hour, at.minute, at.second, at.year);
    for (const char *c = text; *c; c++)
        x09_emit(as, (uint8_t)*c, 1);
    as->at = "\n";
}

static void form_date_bytes(m6x09_asm *as, const directive *self)
{
    (void)self;
    date at = now(as);
    const unsigned fields[] = {at.year - 1900, at.month + 1, at.day, at.hour, at.minute, at.second};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        x09_emit(as, fields[i], 1);
    as->at = "\n";
}

const directive x09_date_directives[] = {
    SPECIAL(RARE, "DTS", form_date_text, 0),
    SPECIAL(RARE, "DTB", form_date_bytes, 0),
    {0},
};
