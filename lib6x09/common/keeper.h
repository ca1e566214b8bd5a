/* Lets a history keep some of a machine's memory itself, outside the snapshots that it takes. */
#ifndef M6X09_COMMON_KEEPER_H
#define M6X09_COMMON_KEEPER_H

#include <6x09/snapshot.h>

typedef struct x09_keeper {
    /* True if it keeps these bytes, so that the snapshot has no field for them. It then puts them
     * back itself when `loading`. */
    bool (*keeps)(void *user, void *bytes, size_t size, bool loading);
    void *user;
} x09_keeper;

/* The keeper, unless NULL, is asked about each field of bytes from here on. */
void x09_archive_use_keeper(m6x09_archive *archive, const x09_keeper *keeper);

#endif
