/** @file
 * What a session's commands show, as data, for a front end that has windows of its own.
 *
 *     m6x09_value value = {.size = sizeof value};
 *     m6x09_session_select_frame(session, 1);
 *     for (size_t i = 0; (name = m6x09_session_variable_at(session, M6X09_SCOPE_LOCAL, i)); i++)
 *         if (m6x09_session_evaluate(session, name, &value, &error) == M6X09_OK)
 *             show_row(name, value.text);
 *
 * None of these writes to the session's sink. A struct whose `size` was not set is refused.
 */
#ifndef M6X09_INSPECT_H
#define M6X09_INSPECT_H

#include <6x09/disasm.h>
#include <6x09/session.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @name Places */

/** What the symbols know about a location. Its strings belong to them. */
typedef struct m6x09_place {
    size_t size;             /**< set it to sizeof(m6x09_place) before a call */
    m6x09_location location; /**< the one described */
    int32_t address;         /**< M6X09_NO_ADDRESS if it is not mapped */
    const char *name;        /**< of its function, or of a label `offset` below it; or NULL */
    uint32_t offset;         /**< in bytes, from `name` */
    unsigned line;           /**< its source line, from 1 */
    const char *file;        /**< its source file, or NULL if no line is known */
} m6x09_place;

/** Describes a location. False if it lies outside its region. */
M6X09_API bool m6x09_session_describe_location(const m6x09_session *session,
                                               m6x09_location location, m6x09_place *description);

/** Describes where a frame of the call stack is. Frame 0 is at PC, frame 1 at the call that led
 * there, and so on. False past the last. */
M6X09_API bool m6x09_session_describe_frame(const m6x09_session *session, unsigned level,
                                            m6x09_place *description);

/** Lists the files of which source lines are known, and then NULL. */
M6X09_API const char *m6x09_session_source_at(const m6x09_session *session, size_t index);

/** The location that `text` names, as the argument of `break` would. */
M6X09_API m6x09_status m6x09_session_find_location(m6x09_session *session, const char *text,
                                                   m6x09_location *location, m6x09_error *error);

/** The range of locations that `text` names, as the argument of `watch` would. */
M6X09_API m6x09_status m6x09_session_find_range(m6x09_session *session, const char *text,
                                                m6x09_location *first, m6x09_location *last,
                                                m6x09_error *error);

/** @name Values */

/** Chooses the frame whose variables are in reach, until the next stop. False if there is none. */
M6X09_API bool m6x09_session_select_frame(m6x09_session *session, unsigned level);

/** Which variables to list. */
typedef enum m6x09_scope {
    M6X09_SCOPE_LOCAL = 0, /**< the selected frame's parameters and locals, static ones too */
    M6X09_SCOPE_GLOBAL = 1
} m6x09_scope;

/** Lists the names of C's variables, and then NULL. */
M6X09_API const char *m6x09_session_variable_at(const m6x09_session *session, m6x09_scope which,
                                                size_t index);

/** The result of an expression. */
typedef struct m6x09_value {
    size_t size;       /**< set it to sizeof(m6x09_value) before a call */
    int64_t number;    /**< its numeric value */
    bool is_label;     /**< the expression is just the name of a place in the program */
    uint32_t elements; /**< that EXPR[N] reaches: all of an array's, or one for a pointer */

    bool has_location; /**< whether `location` is set */
    /** The memory that it stands for: a variable's own, or else what it points to. */
    m6x09_location location;

    const char *type; /**< of a variable, as C spells it; or NULL. It belongs to the symbols */
    char text[256];   /**< for a person to read, ending in "..." if that is too long */
} m6x09_value;

/** Evaluates an expression in the selected frame, as `print` does. A breakpoint filter (debug.h)
 * may call this too. */
M6X09_API m6x09_status m6x09_session_evaluate(m6x09_session *session, const char *text,
                                              m6x09_value *value, m6x09_error *error);

/** @name Memory */

/** As m6x09_cpu_peek(), whether or not the location is mapped. -1 outside its region. */
M6X09_API int m6x09_session_peek(const m6x09_session *session, m6x09_location location);

/** Stores all of the bytes or none, and tells the debugger of the change. */
M6X09_API m6x09_status m6x09_session_poke(m6x09_session *session, m6x09_location first,
                                          const void *data, size_t size, m6x09_error *error);

/** As m6x09_disasm_at(), with the session's symbols. False if the bytes cannot be peeked. */
M6X09_API bool m6x09_session_decode(const m6x09_session *session, m6x09_location location,
                                    m6x09_instruction *instruction);

/** The length of the instruction that ends just before a location, judging by the source lines or
 * else by the code that leads up to it. 1 if none fits, and 0 at the start of a region. */
M6X09_API uint32_t m6x09_session_length_before(const m6x09_session *session,
                                               m6x09_location location);

#ifdef __cplusplus
}
#endif

#endif
