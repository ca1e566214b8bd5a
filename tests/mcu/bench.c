/* A whole MC68705U3 beside the bare mapped core, on the two 6805 workloads. */
#include "bench/measure.h"
#include "bench/workloads.h"

#include <6x09/mcu.h>
#include <stdio.h>

enum {
    BARE,
    COUNTING,     /* the timer counts cycles, as an erased MOR has it, with its request masked */
    INTERRUPTING, /* and a handler clears the request, every 1024 cycles */
    SETUPS,

    SPACE = 0x1000
};

static void add_timer_handler(m6x09_cpu *cpu)
{
    /* 80: LDA #2, STA TCR, CLI, JMP 0100. 88: BCLR 7,TCR, RTI. */
    static const uint8_t code[] = {0xA6, 0x02, 0xB7, 0x09, 0x9A, 0xCC,
                                   0x01, 0x00, 0x1F, 0x09, 0x80};
    static const uint8_t vectors[] = {0x00, 0x88, 0, 0, 0, 0, 0x00, 0x80};
    for (size_t i = 0; i < sizeof code; i++)
        m6x09_cpu_poke(cpu, (uint16_t)(0x80 + i), code[i]);
    for (size_t i = 0; i < sizeof vectors; i++)
        m6x09_cpu_poke(cpu, (uint16_t)(SPACE - sizeof vectors + i), vectors[i]);
}

static uint64_t run_slice(void *cpu)
{
    m6x09_cpu_run(cpu, SLICE_CYCLES);
    return m6x09_cpu_cycles(cpu);
}

static double measure(const workload *job, int setup)
{
    static uint8_t memory[WORKLOAD_SPACE];
    m6x09_image *image = read_workload(job);
    m6x09_cpu *bare = m6x09_cpu_new(M6X09_M6805);
    m6x09_mcu *mcu = m6x09_mcu_new("mc68705u3", NULL);
    if (!bare || !mcu || m6x09_mcu_load(mcu, image, NULL))
        give_up(job->name, "cannot be loaded");
    load_workload(job, memory);
    if (setup == INTERRUPTING)
        add_timer_handler(m6x09_mcu_cpu(mcu));
    m6x09_cpu_map(bare, 0, SPACE, memory, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_reset(bare);
    m6x09_mcu_reset(mcu);

    m6x09_cpu *cpu = setup == BARE ? bare : m6x09_mcu_cpu(mcu);
    double mhz = measure_mhz(run_slice, cpu);
    if (m6x09_cpu_peek(cpu, CHECKSUM_AT) * 256 + m6x09_cpu_peek(cpu, CHECKSUM_AT + 1) !=
        job->checksum)
        give_up(job->name, "has the wrong checksum");
    m6x09_mcu_free(mcu);
    m6x09_cpu_free(bare);
    m6x09_image_free(image);
    return mhz;
}

int main(void)
{
    static workload jobs[MAX_WORKLOADS];
    size_t count = list_workloads(jobs, "m6805");
    printf("%-18s %12s %22s %22s\n", "MC68705U3, MHz", "mapped core", "timer running",
           "timer interrupting");
    for (size_t i = 0; i < count; i++) {
        double bare = measure(&jobs[i], BARE);
        printf("%-18s %12.0f", jobs[i].name, bare);
        for (int setup = COUNTING; setup < SETUPS; setup++) {
            double mhz = measure(&jobs[i], setup);
            printf(" %15.0f (%.2f)", mhz, mhz / bare);
        }
        putchar('\n');
    }
    return 0;
}
