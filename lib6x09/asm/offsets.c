/* The sizes that lwasm gives to offsets when forward references may be short.
 *
 * It settles a size only if no unsettled instruction lies between the offset's two ends, or if a
 * target is near even with all those at their longest. It then makes the rest long, from the top.
 * That is not always the shortest program. So once the passes have found the shortest, this works
 * out which offsets lwasm would lengthen, and further passes lengthen them.
 */
#include "asm/assembler.h"

enum {
    SURELY_NEAR = 100
};

typedef struct offset {
    uint32_t address, target;
    int32_t number; /* with a short form here, and the shortest everywhere else */
    uint8_t saved;  /* bytes, against the long form */
    bool is_lea;    /* lwasm knows no longest size for those */
    bool is_relative, is_settled, is_lengthened;
} offset;

/* Notes an offset that rests on a label, and returns whether it is to be long. */
bool x09_lengthens_offset(m6x09_asm *as, const form *first, value target, int32_t number,
                          bool is_relative)
{
    if (!as->habits->settles_sizes_once || !has_flag(as, SHORTEST) ||
        !(is_relative || target.is_address))
        return false;
    size_t index = as->pass.offset_count++;
    as->pass.has_offset_since_origin = true;
    if (as->run.has_lengthened)
        return index < as->run.offsets.size / sizeof(offset) &&
               ((offset *)as->run.offsets.data)[index].is_lengthened;
    bool is_short = number >= INT8_MIN && number <= INT8_MAX;
    offset noted = {.address = as->statement.start,
                    .target = (uint32_t)target.number,
                    .number = number,
                    .saved = (uint8_t)(is_short + (!is_relative && number >= -16 && number <= 15)),
                    .is_lea = starts_with(first->name, "LEA"),
                    .is_relative = is_relative};
    as->run.offsets.size = index * sizeof noted;
    x09_append(as, &as->run.offsets, &noted, sizeof noted);
    return false;
}

/* What the other instructions between an offset's ends may add to it. */
typedef struct uncertainty {
    int32_t growth;
    bool is_unsettled, is_unbounded;
} uncertainty;

static void add_other(uncertainty *sum, const offset *other)
{
    sum->is_unsettled |= !other->is_settled;
    sum->is_unbounded |= !other->is_settled && other->is_lea;
    if (!other->is_settled || other->is_lengthened)
        sum->growth += other->saved;
}

/* The search ends where an ORG has moved the address the other way. */
static uncertainty survey(m6x09_asm *as, const offset *all, size_t count, size_t own)
{
    uint32_t target = all[own].target;
    uncertainty sum = {0};
    size_t i = own + 1;
    for (; i < count && all[i].address > all[i - 1].address && all[i].address < target; i++)
        add_other(&sum, &all[i]);
    size_t last = i;
    for (i = own; i-- && all[i].address < all[i + 1].address;) {
        if (all[own].is_relative && all[i].address < target)
            break;
        if (all[own].is_relative || all[i].address < target)
            add_other(&sum, &all[i]);
    }
    x09_spend(as, (last - i) / 4);
    return sum;
}

/* Returns whether it could. */
static bool settle(m6x09_asm *as, offset *all, size_t count, size_t own, bool must)
{
    offset *settled = &all[own];
    uncertainty between = survey(as, all, count, own);
    int64_t longest =
        (int64_t)settled->number + (settled->number < 0 ? -between.growth : between.growth);
    if (!between.is_unsettled)
        settled->is_lengthened = longest < INT8_MIN || longest > INT8_MAX;
    else if (!settled->is_relative || between.is_unbounded || longest < -SURELY_NEAR ||
             longest > SURELY_NEAR)
        settled->is_lengthened = must;
    else
        must = true;
    settled->is_settled = must || !between.is_unsettled;
    return settled->is_settled;
}

/* Returns whether any offset has become longer. It does so at most once in a run. */
bool x09_lengthen_offsets(m6x09_asm *as)
{
    offset *all = as->run.offsets.data;
    size_t count = as->run.has_lengthened ? 0 : as->pass.offset_count;
    bool has_changed = true;
    while (has_changed && !has_stopped(as)) {
        has_changed = false;
        for (size_t i = 0; i < count && !has_stopped(as); i++)
            has_changed |= !all[i].is_settled && settle(as, all, count, i, false);
    }
    for (size_t i = 0; i < count && !has_stopped(as); i++) {
        if (!all[i].is_settled)
            settle(as, all, count, i, true);
        has_changed |= all[i].is_lengthened && all[i].saved;
    }
    as->run.has_lengthened = true;
    return has_changed;
}
