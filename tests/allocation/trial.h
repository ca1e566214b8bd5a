/* Runs a scenario again and again, failing each of its allocations in turn.
 *
 * A scenario is straight-line code with each call of the libraries inside one of the macros here.
 * A call that is refused memory must say so, and is then repeated. In the end the scenario must
 * have noted the same results as when nothing failed, and have leaked nothing. */
#ifndef TESTS_ALLOCATION_TRIAL_H
#define TESTS_ALLOCATION_TRIAL_H

#include "support/support.h"
#include <6x09/6x09.h>
#include <string.h>

typedef void scenario_fn(int variant);
void fail_each_allocation(scenario_fn *scenario, int variant);

/* Defines a Check test whose body is a scenario. In a loop test, `variant` is the index. */
#define SCENARIO(name)                             \
    static void name##_scenario(int variant);      \
    START_TEST(name)                               \
    {                                              \
        fail_each_allocation(name##_scenario, _i); \
    }                                              \
    END_TEST                                       \
    static void name##_scenario(int variant __attribute__((unused)))

/* Allocations fail only between these two. The second tells whether one did. */
void begin_call(void);
bool end_call(void);

typedef enum duty {
    GIVE_STATUS,
    FILL_ERROR, /* as well */
    MAY_SUCCEED /* for what sorts: qsort() asks for memory, but can do without */
} duty;

/* Ends a call, judges its status, and tells whether to repeat it. */
bool must_repeat(m6x09_status status, duty owed, const char *call);

#define ATTEMPT(call, owed) \
    do                      \
        begin_call();       \
    while (must_repeat(call, owed, #call))

/* A call that is given `&error` must fill it in. */
extern m6x09_error error;
#define DUTY_OF(call) (strstr(#call, "&error") ? FILL_ERROR : GIVE_STATUS)

#define MUST(call) ATTEMPT(call, DUTY_OF(call))
#define MAKE(object, call) \
    ATTEMPT(((object) = (call)) ? M6X09_OK : M6X09_ERROR_MEMORY, DUTY_OF(call))

#define WITHOUT_ALLOCATING(call) (begin_call(), (void)(call), assert_no_request(#call))
void assert_no_request(const char *call);

/* Results. What a failed call has noted is forgotten. */
m6x09_sink_fn note;
void note_number(uint64_t number);
void note_image(const m6x09_image *image);
void note_symbols(const m6x09_symbols *symbols);

/* A sink that notes its output and keeps it for reading back. */
typedef struct kept_file {
    size_t size;
    char bytes[1 << 18];
} kept_file;

m6x09_sink_fn keep;
kept_file *emptied(kept_file *file);

TCase *files_case(void);
TCase *debugging_case(void);
TCase *machines_case(void);
TCase *hosts_case(void);

#endif
