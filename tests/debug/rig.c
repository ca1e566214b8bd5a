#include "rig.h"

rig the;

void load(m6x09_model model, const char *source)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_asm *as = m6x09_asm_new(model);
    m6x09_image *image = m6x09_image_new();
    the.cpu = m6x09_cpu_new(model);
    the.symbols = m6x09_symbols_new();
    m6x09_asm_set_origin(as, 0x100);
    m6x09_status status = m6x09_asm_run(as, "test.asm", source, strlen(source), &error);
    ck_assert_msg(status == M6X09_OK, "line %u: %s", error.line, error.message);
    OK(m6x09_asm_get(as, image, the.symbols, NULL));
    OK(m6x09_cpu_map(the.cpu, 0, sizeof the.memory, the.memory, M6X09_READ | M6X09_WRITE));
    OK(m6x09_cpu_load(the.cpu, image, NULL));
    m6x09_image_free(image);
    m6x09_asm_free(as);

    m6x09_cpu_reset(the.cpu);
    OK(m6x09_cpu_set_reg(the.cpu, M6X09_REG_PC, 0x100));
    if (model == M6X09_MC6809 || model == M6X09_HD6309)
        OK(m6x09_cpu_set_reg(the.cpu, M6X09_REG_S, 0x8000));
    the.debugger = m6x09_debugger_new(the.cpu);
}

void unload(void)
{
    m6x09_debugger_free(the.debugger);
    m6x09_cpu_free(the.cpu);
    m6x09_symbols_free(the.symbols);
    memset(&the, 0, sizeof the);
}

int64_t value_of(const char *expression)
{
    m6x09_error error = M6X09_ERROR_INIT;
    int64_t value = 0;
    if (m6x09_evaluate(the.cpu, expression, the.symbols, &value, &error) != M6X09_OK)
        ck_abort_msg("%s: %s", expression, error.message);
    return value;
}

uint16_t address_of(const char *expression)
{
    return (uint16_t)value_of(expression);
}

unsigned break_at(const char *expression)
{
    unsigned id = 0;
    OK(m6x09_debugger_break(the.debugger, address_of(expression), &id));
    return id;
}

unsigned watch(const char *expression, unsigned access)
{
    unsigned id = 0;
    OK(m6x09_debugger_watch(the.debugger, address_of(expression), address_of(expression), access,
                            &id));
    return id;
}

void record(void)
{
    OK(m6x09_debugger_record(the.debugger, PLENTY, NULL, NULL, NULL, NULL));
}

m6x09_reason finish_motion(void)
{
    m6x09_reason reason = M6X09_REASON_BUDGET;
    for (int i = 0; i < 10000 && reason == M6X09_REASON_BUDGET; i++)
        reason = m6x09_debugger_run(the.debugger, 7 + i);
    return reason;
}

m6x09_reason move(m6x09_motion motion)
{
    OK(m6x09_debugger_start(the.debugger, motion, NULL));
    return finish_motion();
}

m6x09_reason move_times(m6x09_motion motion, uint64_t count, const m6x09_symbols *lines)
{
    OK(m6x09_debugger_start_steps(the.debugger, motion, count, lines, NULL));
    return finish_motion();
}

m6x09_report report(void)
{
    m6x09_report details = {.size = sizeof details};
    ck_assert(m6x09_debugger_report(the.debugger, &details));
    return details;
}

size_t call_depth(void)
{
    size_t depth = 0;
    for (m6x09_frame frame = {.size = sizeof frame};
         m6x09_debugger_frame_at(the.debugger, depth, &frame);)
        depth++;
    return depth;
}

bool collect(void *user, const void *data, size_t size)
{
    (void)user;
    if (size >= sizeof the.output - the.output_size)
        return false;
    memcpy(the.output + the.output_size, data, size);
    the.output_size += size;
    the.output[the.output_size] = '\0';
    return true;
}

bool refuse_output(void *user, const void *data, size_t size)
{
    (void)user;
    (void)data;
    (void)size;
    return false;
}

void assert_output_has(const char *text)
{
    ck_assert_msg(strstr(the.output, text), "no \"%s\" in:\n%.3000s", text, the.output);
}

TCase *rig_case(const char *name)
{
    TCase *tests = tcase_create(name);
    tcase_add_checked_fixture(tests, NULL, unload);
    return tests;
}

int main(void)
{
    TCase *cases[] = {expression_case(), breakpoint_case(), step_case(),    history_case(),
                      bank_case(),       command_case(),    inspect_case(), machine_case(),
                      observer_case(),   protocol_case()};
    return run_cases("debug", cases, COUNT_OF(cases));
}
