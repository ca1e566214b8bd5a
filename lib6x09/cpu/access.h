/* The `access` column of the opcode tables, which core/6809-opcodes.h describes. */
#ifndef M6X09_CPU_ACCESS_H
#define M6X09_CPU_ACCESS_H

enum x09_access {
    ACCESS_NONE,
    ACCESS_LOAD,
    ACCESS_STORE,
    ACCESS_READ,
    ACCESS_TEST,
    ACCESS_MODIFY,
    ACCESS_ADDRESS
};

#endif
