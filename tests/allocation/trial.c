#include "trial.h"

#include "allocator.h"
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SKIPPED = 77 /* to Automake */
};

m6x09_error error;

static uint64_t digest;
static struct {
    uint64_t digest;
    long requests;
    long refusals;
} before_call;

bool note(void *user, const void *data, size_t size)
{
    (void)user;
    for (size_t i = 0; i < size; i++)
        digest = (digest ^ ((const uint8_t *)data)[i]) * 0x100000001B3 + 1;
    return true;
}

void note_number(uint64_t number)
{
    note(NULL, &number, sizeof number);
}

void note_image(const m6x09_image *image)
{
    MUST(m6x09_image_write(image, M6X09_FORMAT_S19, NULL, note, NULL, &error));
}

void note_symbols(const m6x09_symbols *symbols)
{
    MUST(m6x09_symbols_write(symbols, note, NULL, NULL));
    for (uint16_t address = 0; address < 0x1000; address++) {
        unsigned line = 0;
        const char *file = m6x09_symbols_line(symbols, address, &line);
        note(NULL, file, file ? strlen(file) : 0);
        note_number(line);
    }
}

bool keep(void *user, const void *data, size_t size)
{
    kept_file *file = user;
    if (size > sizeof file->bytes - file->size)
        return false;
    memcpy(file->bytes + file->size, data, size);
    file->size += size;
    return note(NULL, data, size);
}

kept_file *emptied(kept_file *file)
{
    file->size = 0;
    return file;
}

void begin_call(void)
{
    error = (m6x09_error)M6X09_ERROR_INIT;
    before_call.digest = digest;
    before_call.requests = allocator.requests;
    before_call.refusals = allocator.refusals;
    allocator.watching = true;
}

bool end_call(void)
{
    allocator.watching = false;
    if (allocator.refusals == before_call.refusals)
        return false;
    allocator.last_refused = 0;
    return true;
}

bool must_repeat(m6x09_status status, duty owed, const char *call)
{
    bool refused = end_call();
    if (status == M6X09_OK && (!refused || owed == MAY_SUCCEED))
        return false;
    ck_assert_msg(refused && status == M6X09_ERROR_MEMORY, "refusing request %ld, %s gives %s: %s",
                  allocator.first_refused, call, m6x09_status_message(status), error.message);
    ck_assert_msg(owed != FILL_ERROR || (error.status == status && error.message[0]),
                  "refusing request %ld, %s leaves no error", allocator.first_refused, call);
    digest = before_call.digest;
    return true;
}

void assert_no_request(const char *call)
{
    end_call();
    ck_assert_msg(allocator.requests == before_call.requests, "%s allocates", call);
}

static uint64_t play(scenario_fn *scenario, int variant, long first_refused, long last_refused)
{
    allocator.requests = allocator.refusals = 0;
    allocator.first_refused = first_refused;
    allocator.last_refused = last_refused;
    digest = 0;
    scenario(variant);
    return digest;
}

void fail_each_allocation(scenario_fn *scenario, int variant)
{
    uint64_t expected = play(scenario, variant, 0, 0);
    long requests = allocator.requests;
    ck_assert_int_gt(requests, 0);
    for (long request = 1; request <= requests; request++) {
        /* That request alone, and then the rest of its call's too. */
        const long ends[] = {request, LONG_MAX};
        for (size_t i = 0; i < COUNT_OF(ends); i++) {
            long live = allocator.live;
            uint64_t results = play(scenario, variant, request, ends[i]);
            long leaked = allocator.live - live;
            ck_assert_int_gt(allocator.refusals, 0);
            ck_assert_msg(leaked == 0, "refusing request %ld leaks %ld blocks", request, leaked);
            ck_assert_msg(results == expected, "refusing request %ld changes a result", request);
        }
    }
}

static bool allocator_is_ours(void)
{
    begin_call();
    m6x09_cpu_free(m6x09_cpu_new(M6X09_MC6809));
    end_call();
    return allocator.requests > 0;
}

int main(void)
{
    if (!allocator_is_ours()) {
        puts("SKIP: failing allocations needs glibc, and no tool that replaces malloc() itself");
        return getenv("CI") ? EXIT_FAILURE : SKIPPED;
    }
    TCase *cases[] = {files_case(), debugging_case(), machines_case(), hosts_case()};
    return run_cases("allocation", cases, COUNT_OF(cases));
}
