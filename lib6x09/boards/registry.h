/* Every board that can be made by name. */
#ifndef M6X09_BOARDS_REGISTRY_H
#define M6X09_BOARDS_REGISTRY_H

/* clang-format off */
#define BOARD_TYPES(ENTRY) \
    ENTRY(assist05) \
    ENTRY(assist09) \
    ENTRY(multicomp09) \
    ENTRY(pegasus) \
    ENTRY(picothing) \
    ENTRY(sbc) \
    ENTRY(sym169)
/* clang-format on */

#endif
