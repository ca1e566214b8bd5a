"""The examples of the CPU API print what the data sheet's cycle counts say they should."""
import subprocess

import pytest

RESET, LDA_IMMEDIATE, MUL = 6, 2, 11
# After an IRQ in CWAI: 2 cycles to see it, 3 for the vector, then TST reads in its fifth.
TICK_TO_ACKNOWLEDGE = 2 + 3 + 5
STA_EXTENDED, REST_OF_LOOP = 5, 2 + 2 + 3
INC_READS_IN, INC_WRITES_IN = 5, 7
FIRST_WRITE = RESET + LDA_IMMEDIATE + STA_EXTENDED - 1

OUTPUTS = {
    # Within a cycle the first CPU goes first.
    "two-cpus": [f"{lag} cycles apart: the counter is {1 + (lag + INC_READS_IN >= INC_WRITES_IN)}"
                 for lag in range(4)],
    "smallest": [f"D = {6 * 7} after {2 * LDA_IMMEDIATE + MUL} cycles"],
    "banked": [f"cycle {1000 * (bank + 1) + TICK_TO_ACKNOWLEDGE}: this is bank {bank}"
               for bank in range(4)],
    "header-only": [f"{letter} in cycle {FIRST_WRITE + i * (STA_EXTENDED + REST_OF_LOOP)}"
                    for i, letter in enumerate("ABC")],
}


@pytest.mark.parametrize("name", OUTPUTS)
def test_example(build_tree, name):
    output = subprocess.check_output([build_tree / "examples" / name], text=True)
    assert output.splitlines() == OUTPUTS[name]
