#include "vector.h"

#include <stdlib.h>

static uint32_t hex(const char *text)
{
    return (uint32_t)strtoul(text, NULL, 16);
}

static bool parse_regs(char *field, m6x09_model model, reg_list *list)
{
    list->count = 0;
    char *rest;
    for (char *word = strtok_r(field, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        char *value = strchr(word, '=');
        if (!value || list->count == MAX_VECTOR_REGS)
            return false;
        *value++ = '\0';
        const char *mask = strchr(value, '/');
        reg_value *item = &list->items[list->count++];
        item->value = hex(value);
        item->mask = mask ? hex(mask + 1) : UINT32_MAX;
        if (m6x09_model_find_reg(model, word, &item->reg) != M6X09_OK)
            return false;
    }
    return true;
}

static bool parse_bytes(char *field, vector_byte *bytes, size_t capacity, size_t *count)
{
    *count = 0;
    char *rest;
    for (char *word = strtok_r(field, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (*count == capacity)
            return false;
        const char *colon = strchr(word, ':');
        vector_byte *byte = &bytes[(*count)++];
        byte->kind = *word;
        if (colon) {
            byte->address = (uint16_t)hex(word + (*word == 'R' || *word == 'W'));
            byte->value = (uint8_t)hex(colon + 1);
        }
    }
    return true;
}

static bool parse_events(char *field, test_vector *vector)
{
    static const char *const names[] = {":IRQ=", ":FIRQ=", ":NMI=", ":HALT=", ":RESET=", ":TIMER="};
    vector->event_count = 0;
    char *rest;
    for (char *word = strtok_r(field, " -", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        size_t line = 0;
        while (line < COUNT_OF(names) && !strstr(word, names[line]))
            line++;
        if (line == COUNT_OF(names) || vector->event_count == MAX_EVENTS)
            return false;
        vector->events[vector->event_count++] =
            (line_event){strtoul(word, NULL, 10), (m6x09_line)line, strstr(word, "=1") != NULL};
    }
    return true;
}

bool parse_vector(char *line, m6x09_model model, test_vector *vector)
{
    char *fields[6];
    char *rest;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        fields[i] = strtok_r(i ? NULL : line, "\t\r\n", &rest);
        if (!fields[i])
            return false;
    }
    vector->name = fields[0];
    return parse_regs(fields[1], model, &vector->before) &&
           parse_bytes(fields[2], vector->memory, MAX_VECTOR_BYTES, &vector->memory_count) &&
           parse_regs(fields[3], model, &vector->after) &&
           parse_bytes(fields[4], vector->cycles, MAX_LOGGED, &vector->cycle_count) &&
           parse_events(fields[5], vector);
}
