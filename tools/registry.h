/* The parts that the 6x09 command is made of. */
#ifndef TOOLS_REGISTRY_H
#define TOOLS_REGISTRY_H

/* clang-format off */
#define COMMANDS(ENTRY) \
    ENTRY(asm) \
    ENTRY(boards) \
    ENTRY(dap) \
    ENTRY(debug) \
    ENTRY(dis) \
    ENTRY(parts) \
    ENTRY(run) \
    ENTRY(vectors)

#define MACHINE_KINDS(ENTRY) \
    ENTRY(board) \
    ENTRY(cpu) \
    ENTRY(mcu)

#define RUN_FEATURES(ENTRY) \
    ENTRY(profile) \
    ENTRY(recording) \
    ENTRY(trace)

#define BOARD_PANELS(ENTRY) \
    ENTRY(pegasus) \
    ENTRY(sym169)
/* clang-format on */

#endif
