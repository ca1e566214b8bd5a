"""The command translates by itself, unless it is told not to."""
import re
import subprocess
from pathlib import Path

# Prints a line after 16 x 65,536 loops of 8 cycles, and goes on.
PROGRAM = """
        org     $100
        ldb     #16
loop    leax    1,x
        bne     loop
        decb
        bne     loop
        lda     #10
        sta     $FF00
        bra     loop
"""


def has_generated_code(command, *options):
    with command.start("run", "--cpu", "mc6809", "p.asm", "--output-port", "FF00", *options,
                       stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"\n"
        maps = Path(f"/proc/{process.pid}/maps").read_text()
        process.kill()
    return bool(re.search(r"^\S+ r-xp \S+ 00:00 0 *$", maps, re.MULTILINE))


def test_a_long_run_is_translated_unless_that_is_refused(command, tmp_path, need):
    need(Path("/proc/self/maps").exists(), "/proc")
    (tmp_path / "p.asm").write_text(PROGRAM)
    assert not has_generated_code(command, "--no-translate")
    need(has_generated_code(command), "the translator")


def test_a_snapshot_is_the_same_either_way(command, tmp_path, workload):
    for name, options in ("translated", ()), ("interpreted", ("--no-translate",)):
        command("run", "--cpu", workload.model, workload.image, "--cycles", 20_000_000,
                "--save", name, *options)
    assert (tmp_path / "translated").read_bytes() == (tmp_path / "interpreted").read_bytes()
