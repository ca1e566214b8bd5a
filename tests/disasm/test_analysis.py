"""How `6x09 dis` tells code from data. The sources here say what each byte is."""
import re

import pytest

DATA = {"FCB", "FDB", "FCC", "FCS", "FILL"}

ROUTINES = """
one     lda #1
        sta $0200
        rts
two     ldb #2
        stb $0201
        rts
three   clra
        rts
"""


def operations(source):
    """Each statement's operation, with "data" for a stretch of data."""
    found = []
    for word in re.findall(r"^\w*:?[ \t]+([A-Za-z]\w*)", source, re.M):
        word = "data" if word.upper() in DATA else word.upper()
        if word not in ("ORG", "END", "EQU") and (word != "data" or found[-1:] != ["data"]):
            found.append(word)
    return found


@pytest.fixture
def restore(command, tmp_path):
    """Assembles source, and gives the source that comes back from its bytes alone."""
    def run(source, *options, model="mc6809"):
        cpu = ["--cpu", model]
        (tmp_path / "a.asm").write_text(source)
        command("asm", *cpu, "-o", "a.s19", "a.asm")
        text = command("dis", *cpu, "--source", *options, "a.s19").stdout
        (tmp_path / "b.asm").write_text(text)
        command("asm", *cpu, "-o", "b.s19", "b.asm")
        assert (tmp_path / "b.s19").read_text() == (tmp_path / "a.s19").read_text()
        return re.sub(r" *;.*", "", text)
    return run


def program(body):
    return f" org $E000\nstart\n{body}\n end start\n"


@pytest.mark.parametrize("dispatch, table, shown", [
    (" aslb\n ldx #table\n jmp [b,x]", " fdb one,two,three", r"FDB   LE...\n"),
    (" aslb\n leax table,pcr\n ldd b,x\n jmp d,x", " fdb one-table,two-table,three-table",
     r"FDB   LE...-LE...\n"),
    (" leax table,pcr\n abx\n ldd ,x\n jmp d,x", " fdb one-*,two-*,three-*",
     r"FDB   LE...-(\*|LE...)\n"),
    (" ldx #table\n abx\n jmp [1,x]",
     " fcb 'A\n fdb one\n fcb 'B\n fdb two\n fcb 'C\n fdb three", r"FDB   LE...\n"),
    (" ldx #table\n jmp b,x", " lbra one\n lbra two\n lbra three", r"LBRA  LE...\n")])
def test_jump_tables_are_followed(restore, dispatch, table, shown):
    source = program(f"{dispatch}\ntable{table}\n{ROUTINES}")
    text = restore(source)
    assert operations(text) == operations(source)
    assert len(re.findall(shown, text)) == 3
    assert len(re.findall(r"^LE...:\n +(LDA|LDB|CLRA)\b", text, re.M)) == 3


@pytest.mark.parametrize("body", [
    " ldx #table\n jsr [a,x]\n bra start\ntable fdb one,two\none rts\ntwo inca\n rts",
    " ldx #table\n ldx b,x\n jsr ,x\n bra start\none clra\n rts\ntwo inca\n rts\ntable fdb one,two",
    " jmp [vector]\nvector fdb one\none clra\n rts",
    " ldx #table\n lda b,x\n rts\ntable fcb $86,$01,$4F,$39"])
def test_use_tells_routines_that_read_as_text_from_tables_that_read_as_code(restore, body):
    assert operations(restore(program(body))) == operations(program(body))


def test_a_6805_jumps_through_a_row_of_jumps(restore):
    source = (" org $100\nstart ldx $40\n jmp table,x\ntable jmp one\n jmp two\n"
              "one lda #1\n rts\ntwo clra\n rts\n org $7FE\n fdb start\n")
    text = restore(source, model="m6805")
    assert operations(text) == operations(source)
    assert "JMP   L0105,X" in text and "JMP   L010E" in text


def test_strings_and_their_table(restore):
    text = restore(program(""" ldx #table
 ldx b,x
 jmp $F000
table fdb yes,no
yes fcc /Say "yes" to go on/
 fcb 13,10,0
no fcs /Nothing doing/"""))
    assert "LDX   #LE008" in text and "FDB   LE00C\n        FDB   LE021" in text
    assert 'FCC   /Say "yes" to go on/\n        FCB   $0D,$0A,$00' in text
    assert 'LE021:\n        FCS   "Nothing doing"' in text


@pytest.mark.parametrize("body", [
    " lda #'>\n swi\n fcb 1\n ldx #$0200\n swi\n fcb 3\n clra\n swi\n fcb 6\n bra start",
    " lda #'>\n swi\n ldx #$0200\n swi\n ldb #3\n swi\n bra start",
    " swi3\n fcb $86\n clra\n clrb\n bra start\nswi3h ldx 10,s\n ldb ,x+\n stx 10,s\n rti\n"
    " org $FFF2\n fdb swi3h\n org $FFFE\n fdb start",
    " bsr take\n fcb $8E,$4F\n clra\n rts\ntake puls x\n ldd ,x++\n jmp ,x",
    " bsr print\n fcc /Hello, world/\n fcb 0\n clra\n rts\n"
    "print puls x\nnext lda ,x+\n beq done\n sta $FF00\n bra next\ndone jmp ,x",
    " jsr $F000\n fcc /There is no such file or directory/\n fcb 4\n lda #1\n rts",
    " ldx #text\n jsr $F000\ntext fcb $87,$01,$15,$C7",
    " beq other\n ldb #1\n fcb $8C\nother ldb #2\n rts",
    " tsta\n beq start\n bne start\n fcb $86,$39,$01,$02"],
    ids=["swi with a byte", "swi alone", "a handler that skips", "a word after a call",
         "text after a call", "text after a call elsewhere", "no return", "a skip",
         "always taken"])
def test_what_follows_an_instruction(restore, body):
    assert operations(restore(program(body))) == operations(program(body))


def test_what_nothing_reaches_puts_no_label_in_reached_code(restore):
    text = restore(program(" lda #1\ninner sta $0200\n bra start\n"
                           " pshs a,b\n ldx #$0200\n jsr inner\n puls a,b\n jmp inner"))
    assert "JSR   $E002" in text and "LE002" not in text


def test_a_message_names_no_port(restore):
    text = restore(" org 0\n fill 0,$80\nstart lda <0\n sta <1\n bra start\n"
                   " fcb $BC,0,$CC,0,0\n org $7FE\n fdb start\n", model="m6805")
    assert "LDA   $00" in text and "L0000" not in text


def test_a_store_into_an_instruction(restore):
    assert "STA   LE003+1" in restore(program(" sta load+1\nload ldb #0\n rts"))


def test_every_entry_counts(restore, command):
    restore(program(" rts\n fcb $87\n neg <0\n neg <0\n rts"))
    listing = command("dis", "--cpu", "mc6809", "--entry", "E002", "--entry", "E000", "a.s19")
    assert listing.stdout.count("NEG") == 2
    assert command("dis", "--cpu", "mc6809", "a.s19").stdout.count("NEG") == 0
    assert "XSTA" in command("dis", "--cpu", "mc6809", "--all-code", "a.s19").stdout


MODULE = bytes.fromhex("87CD001F000D118137001001005361F912121212103F8AC62A103F06F87FD0")


@pytest.mark.parametrize("operand", ["say", "say@8000"])
def test_an_os9_module(command, tmp_path, operand):
    (tmp_path / "say").write_bytes(MODULE)
    text = " ".join(command("dis", "--cpu", "mc6809", operand).stdout.split())
    for wanted in ["FDB $87CD ; OS-9 module Say", "; type: program; language: 6809 code",
                   'FCS "Say"', "OS9 I$Write", "LDB #$2A", "OS9 F$Exit", "FCB $F8,$7F,$D0 ; CRC"]:
        assert wanted in text
    command("dis", "--cpu", "mc6809", "--source", "-o", "say.asm", operand)
    command("asm", "--cpu", "mc6809", "-f", "raw", "-o", "again", "say.asm")
    assert (tmp_path / "again").read_bytes() == MODULE


def test_a_damaged_module(command, tmp_path):
    (tmp_path / "say").write_bytes(MODULE[:-1] + b"\0")
    assert "bad CRC" in command("dis", "--cpu", "mc6809", "say", status=1).stderr
    assert "bad CRC: it should be F87FD0" in command("dis", "--cpu", "mc6809", "say@0").stdout


def test_a_run_shows_what_no_reading_could(restore, command):
    source = program(""" ldd #(hidden-1)/2
 aslb
 rola
 addd #hidden-(hidden-1)/2*2
 tfr d,x
 jmp ,x
 fcb $87
hidden neg <0
 neg <0
 ldd 10,x
 ldd 12,x
 bra *
 fcb $86,$01,$4F,$39""")
    assert operations(restore(source)) != operations(source)
    command("run", "--cpu", "mc6809", "--cycles", "200", "--save-info", "run.info", "a.s19")
    assert operations(restore(source, "--info", "run.info")) == operations(source)


def test_the_workloads(command, workload):
    """At least 98% of the instructions and 90% of the data bytes, as their sources have them."""
    def parts(file):
        lines = re.findall(r"^(\w{4})  .{14}  (\w+)",
                           command("dis", "--cpu", workload.model, file).stdout, re.M)
        ends = [int(at, 16) for at, _ in lines[1:]] + [0]
        return ({at for at, word in lines if word not in DATA},
                {byte for (at, word), end in zip(lines, ends) if word in DATA
                 for byte in range(int(at, 16), min(end, int(at, 16) + 8))})
    (code, data), (found_code, _) = parts(workload.source), parts(workload.image)
    assert len(code & found_code) >= 0.98 * len(code) > 0
    assert len({int(at, 16) for at in found_code} & data) <= 0.1 * len(data)


@pytest.mark.parametrize("machine, model, source, names", [
    ("--mcu mc68705r3", "m6805",
     " org $100\nstart bset 1,4\n lda 3\n sta 9\n lda $F\n bra start\ntimer rti\n"
     " org $F38\n fcb 7\n org $FF8\n fdb timer,start,start,start",
     "1,DDRA PORTD TCR ARR MOR: TIMER_VECTOR: TIMER_HANDLER: RESET_HANDLER:"),
    ("--mcu mc146805e2", "m146805", " org $1800\nstart sta 1\n sta 2\n bra start\n"
     " org $1FFE\n fdb start", "PORTB $02 RESET_VECTOR:"),
    ("--board assist09", "mc6809",
     " org $F800\nstart lda $E008\n sta $E009\n ldx #$E001\n bra start\nnmi rti\n"
     " org $FFFC\n fdb nmi,start", "ACIA_STATUS ACIA_DATA #PTM_CONTROL2 NMI_HANDLER:"),
    ("--board sbc --option acia=C000", "mc6809", " org $F800\n lda $C001", "ACIA_DATA"),
    ("--board pegasus", "mc6809", " org $F000\n lda $E603", "SYSTEM_PIA_CONTROL_B")])
def test_a_machine_names_its_registers_and_vectors(command, tmp_path, machine, model, source,
                                                   names):
    (tmp_path / "a.asm").write_text(source + "\n")
    command("asm", "--cpu", model, "-o", "a.s19", "a.asm")
    for style in [], ["--source"]:
        command("dis", *machine.split(), *style, "-o", "b.txt", "a.s19")
        assert set(names.split()) <= set((tmp_path / "b.txt").read_text().split())
    command("asm", "--cpu", model, "-o", "b.s19", "b.txt")
    assert (tmp_path / "b.s19").read_text() == (tmp_path / "a.s19").read_text()


def test_a_programs_own_names_go_before_the_machines(command, tmp_path):
    (tmp_path / "a.asm").write_text("leds equ 0\nportb equ $50\n org $100\n sta leds\n sta 1\n")
    words = command("dis", "--mcu", "mc68705p3", "a.asm").stdout.split()
    assert "leds" in words and "$01" in words
