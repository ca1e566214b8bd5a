"""6x09 run on a bare CPU."""
import re
import signal
import subprocess

import pytest

PORTS = ("--output-port", "FF00", "--exit-port", "FF01")


@pytest.fixture
def run(command, tmp_path):
    """Runs statements, separated by "|", that start at 0100."""
    def assemble_and_run(statements, *options, model="mc6809", **settings):
        lines = ["org $100", *statements.split("|")]
        (tmp_path / "p.asm").write_text("".join(f" {line}\n" for line in lines))
        return command("run", "--cpu", model, "p.asm", *options, **settings)
    return assemble_and_run


def test_workload_gives_its_checksum(command, workload):
    relative = {"mc6809": "hd6309", "m6805": "m146805"}.get(workload.model, workload.model)
    for model in {workload.model, relative}:
        result = command("run", "--cpu", model, workload.image, "--cycles", 20_000_000,
                         "--dump", "10:2")
        assert result.stdout == "0010: %02X %02X\n" % divmod(workload.checksum, 256)


def test_dumps_come_in_order_and_in_rows_of_16(run):
    result = run("fcb " + ",".join(map(str, range(18))), "--cycles", 0,
                 "--dump", "111:1", "--dump", "100:12")
    assert result.stdout.splitlines() == [
        "0111: 11", "0100: 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F", "0110: 10 11"]


def test_cycles_count_from_the_end_of_the_reset(run):
    # INCA takes 2 cycles and BRA 3.
    assert run("inca|bra $100", "--cycles", 500, "--registers").stdout.count("A=64 ") == 1


@pytest.mark.parametrize("model, vector", [
    ("mc6809", "FFFE"), ("hd6309", "FFFE"), ("m6805", "FFE"), ("m146805", "1FFE"),
    ("m68hc05", "FFFE")])
def test_where_it_starts(run, model, vector):
    def start(ending, *options):
        result = run("nop|" + ending, "--cycles", 0, "--registers", *options, model=model)
        return re.search(r"PC=(\w+)", result.stdout)[1]
    assert start(f"org ${vector}|fdb $234|end $345") == "0234"
    assert start(f"org ${vector}|fdb 0|end $345") == "0000"
    assert start("end $345") == "0345"
    assert start("nop") == "0100"
    assert start(f"org ${vector}|fdb $234", "--start", "456") == "0456"


def test_the_output_port_prints_and_the_exit_port_ends(run):
    result = run("lda #'h|sta $FF00|clrb|stb $FF01|sta $FF00|bra $100", *PORTS, "--dump", "100:1")
    assert result.stdout == "h\n0100: 86\n"


def test_a_code_at_the_exit_port_is_a_failure_that_keeps_the_outputs(run, tmp_path):
    result = run("lda #7|sta $FF01", *PORTS, "--dump", "FF01:1", "--save", "state", status=1)
    assert "code 7" in result.stderr and result.stdout == "FF01: 07\n"
    assert (tmp_path / "state").exists()


@pytest.mark.parametrize("model, ending", [
    ("mc6809", "bra *"), ("mc6809", "jmp *"), ("mc6809", "sync"), ("hd6309", "cwai #0"),
    ("mc6809", "fcb $14"), ("m6805", "bra *"), ("m146805", "wait"), ("m146805", "stop")])
def test_it_ends_when_the_cpu_can_go_no_further(run, model, ending):
    assert run(f"inc $20|{ending}", "--dump", "20:1", model=model).stdout == "0020: 01\n"


def test_stop_at_undefined(run):
    assert "undefined opcode at 0101" in run("nop|fcb 1,0", "--stop-at-undefined", status=1).stderr


def test_a_rom_ends_at_the_top_and_cannot_be_written(run, tmp_path):
    (tmp_path / "rom").write_bytes(b"\xAA\x01\x00")
    result = run("inc $FFFC|inc $FFFD|bra *", "--rom", "rom", "--dump", "FFFC:4")
    assert result.stdout == "FFFC: 01 AA 01 00\n"


def test_geometry_of_a_6805(run):
    result = run("lda #5|sta $A20|bra *", "--address-bits", 11, "--stack-bits", 3,
                 "--dump", "220:1", model="m6805")
    assert result.stdout == "0220: 05\n"


def test_bad_programs_are_refused_with_their_cause(command, run, tmp_path):
    assert re.findall(r"^p.asm:\d+", run("lda|nop|fly", status=1).stderr, re.M) == [
        "p.asm:2", "p.asm:4"]
    assert "1000" in run("org $1000|nop", model="m6805", status=1).stderr
    (tmp_path / "raw").write_bytes(b"\x86\x01")
    assert "raw@ADDR" in command("run", "--cpu", "mc6809", "raw", status=1).stderr
    (tmp_path / "bad.s19").write_text("S1040010816A\nS10400108100\n")
    assert command("run", "--cpu", "mc6809", "bad.s19", status=1).stderr.startswith("bad.s19:2: ")


def test_text_with_an_address_is_data_unless_named_as_source(command, tmp_path):
    (tmp_path / "words.txt").write_text(" nop\n")
    (tmp_path / "code.asm").write_text(" include words.txt\n")
    result = command("run", "--cpu", "mc6809", "words.txt@10", "code.asm@15", "--cycles", 0,
                     "--dump", "10:6")
    assert result.stdout == "0010: 20 6E 6F 70 0A 12\n"


def test_a_resumed_run_equals_an_unbroken_one(command, workload):
    def run(*options):
        result = command("run", "--cpu", workload.model, *options, "--registers", "--dump", "0:400")
        return int(re.search(r"cycle (\d+)", result.stdout)[1]), result.stdout
    start, _ = run(workload.image, "--cycles", 0)
    run(workload.image, "--cycles", 100_000, "--save", "state")
    end, resumed = run("--resume", "state", "--cycles", 100_000, "--save", "state")
    assert run(workload.image, "--cycles", end - start)[1] == resumed


def test_bad_snapshots_are_refused(command, run, tmp_path):
    run("bra *", "--save", "state")
    assert "state: " in command("run", "--cpu", "m6805", "--resume", "state", status=1).stderr
    (tmp_path / "state").write_bytes((tmp_path / "state").read_bytes()[:-9])
    assert "state: " in command("run", "--cpu", "mc6809", "--resume", "state", status=1).stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("limit, status", [((), 0), (("--cycles", 10**18), 1)])
def test_a_signal_ends_the_run_in_good_order(command, tmp_path, number, limit, status):
    (tmp_path / "p.asm").write_text(" org $100\n lda #10\n sta $FF00\nloop nop\n bra loop\n")
    with command.start("run", "--cpu", "mc6809", "p.asm", *PORTS, *limit, "--dump", "100:1",
                       stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"\n"
        process.send_signal(number)
        assert process.stdout.read() == b"0100: 86\n"
    assert process.returncode == status


def demo_shade(c_re, c_im, palette):
    """In the demo's fixed point, whose products are rounded towards zero."""
    z_re = z_im = 0
    for shade in palette[:-1]:
        re_re, im_im = z_re**2 >> 12, z_im**2 >> 12
        if re_re + im_im >= 4 << 12:
            return shade
        z_re, z_im = re_re - im_im + c_re, 2 * int(z_re * z_im / 4096) + c_im
    return palette[-1]


@pytest.mark.parametrize("model", ["mc6809", "hd6309"])
def test_the_demo_draws_the_mandelbrot_set(command, source_tree, model):
    path = source_tree / "examples/demo.asm"
    palette = "".join(re.findall(r'fcc +"(.*)"', path.read_text()))
    value = {name: int(n) for name, n in re.findall(r"(\w+) +equ +(-?\d+)", path.read_text())}
    rows = [value["TOP"] + i * value["DOWN"] for i in range(value["ROWS"])]
    columns = [value["LEFT"] + i * value["ACROSS"] for i in range(value["COLUMNS"])]
    assert command("run", "--cpu", model, path, *PORTS).stdout.splitlines() == [
        "".join(demo_shade(c_re, c_im, palette) for c_re in columns) for c_im in rows]
