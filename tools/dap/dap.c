/* 6x09 dap */
#include "command.h"

#ifdef HAVE_JANSSON
#include "adapter.h"
#include "signals.h"

enum {
    WAIT_MILLISECONDS = 500 /* in case a signal comes just before the wait */
};

static outcome serve(void)
{
    adapter self;
    TRY(adapter_open(&self));
    catch_signals();
    while (!self.quitting && !self.link.is_broken && !terminated()) {
        if (is_running(&self))
            adapter_run(&self);
        clear_interrupt();
        if (self.debug.quitting)
            end_machine(&self);
        if (adapter_answer(&self))
            continue;
        if (self.link.is_closed)
            break;
        wire_receive(&self.link, is_running(&self) ? 0 : WAIT_MILLISECONDS);
    }
    return adapter_close(&self);
}
#else
static outcome serve(void)
{
    return failure("this 6x09 was built without Jansson, which `dap` needs: install version 2.14 "
                   "or later (libjansson-dev), then configure and build again");
}
#endif

static outcome dap(const command_line *line)
{
    size_t at = 0;
    const char *operand = next_operand(line, &at);
    return operand ? bad_usage("%s: the editor names the files, in its launch request", operand)
                   : serve();
}

const command dap_command = {
    .name = "dap",
    .summary = "debug programs from an editor",
    .usage = "",
    .description = "Speaks the Debug Adapter Protocol on standard input and output. A launch\n"
                   "request takes `args`, the words that would follow `6x09 debug`, and also\n"
                   "`cwd` and `stopOnEntry`.",
    .run = dap,
};
