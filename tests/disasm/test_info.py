"""Info files."""
import pytest

# LDA #$41; LDX #$1010; LDB 2,X; STB <$10; STB $2010; RTS; NOP; and 16 bytes more
CODE = bytes.fromhex("8641 8E1010 E602 D710 F72010 39 121212"
                     "48692121 1000 0102 860139 00 1018 FFFF")


@pytest.fixture
def steer(command, tmp_path):
    """The source for an info file, without its addresses and bytes, once it has been checked."""
    def run(info, *options):
        (tmp_path / "code.bin").write_bytes(CODE)
        (tmp_path / "a.info").write_bytes(info if isinstance(info, bytes) else info.encode())
        command("dis", "--cpu", "mc6809", "--source", "--info", "a.info", "--entry", "1000",
                *options, "-o", "a.asm", "code.bin@1000")
        command("asm", "--cpu", "mc6809", "-f", "raw", "-o", "again.bin", "a.asm")
        assert (tmp_path / "again.bin").read_bytes() == CODE
        lines = (tmp_path / "a.asm").read_text(encoding="utf-8").splitlines()
        return "|".join(" ".join(line.split(" ; 10")[0].split()) for line in lines if line)
    return run


@pytest.mark.parametrize("info, wanted", [
    ("label 1000 start\nlabel 2010 port", ["port EQU $2010", "start:|LDA", "STB port"]),
    ("LABEL $1000 start * a remark\n+dec 1001\n; off\nunlabel 1000", ["L1000:|LDA #$41"]),
    ("label 200F table\nlabel 2010 table+1", ["STB table+1"]),
    ("label 1000 x\nlabel 1002 1st", ["; x|L1000:", "; 1st|LDX"]),
    ("label\u00A01000\u00A0start\n\uFEFFlabel 1002 next", ["start:|LDA #$41|next:"]),
    ("used 3000 spare", ["spare EQU $3000"]),
    ("comment 1002 b \\* c\nprepcomm 1002 a\ninsert 1002 \\ NOP", ["; a|; b * c|; NOP|LDX"]),
    ("comment 1002 a\nuncomment 1000-1004\ncomment 1002 b", ["$41|; b|LDX"]),
    ("lcomment 1000 a\nlcomment 1000 b", ["LDA #$41|; b|LDX"]),
    ("text 1010-1013\nword 1014-1017", ['FCC "Hi!!"|FDB L1000|FDB $0102']),
    ("word 1014\nconst 1014", ["FDB $1000"]),
    ("bytes 1010-1013\nbreak 1012", ["FCB $48,$69|FCB $21,$21"]),
    ("data 1010-101F\ncode 1018-101A", ["LDA #$01|RTS|FCB $00"]),
    ("code 1018-101A\ndata 1010-101F", ["$86,$01,$39"]),
    ("cvec 101C", ["L1018:|LDA #$01", "FDB L1018"]),
    ("dvec 101C", ["L1018:|FCB $86", "FDB L1018"]),
    ("data 1005-1006", ["FCB $E6,$02"]),
    ("char 1001", ["LDA #'A'"]), ("dec 1001", ["LDA #65"]), ("bin 1001", ["LDA #%01000001"]),
    ("hex 1006", ["LDB <<$02,X"]),
    ("const 1003-1004", ["LDX #$1010"]),
    ("label 300 record\nlabel 302 field\nrel 1005 300", ["LDB <<field-record,X"]),
    ("setdp 20\nlabel 2010 port", ["SETDP $20", "STB <port|STB >port"]),
    ("setdp 1007-1008 20", ["SETDP $20|STB <$2010|SETDP $00|STB $2010"]),
    ("remap 0-FF 1000\nlabel 2 second", ["second:|LDX"]),
    ("patch 1001 00\nend\nnonsense", ["; Not applied: patch 1001 00"]),
    ("unused 1018-101F", ["FCB $86,$01,$39"])])
def test_keywords(steer, info, wanted):
    text = steer(info)
    assert [each for each in wanted if each not in text] == [], text


def test_a_listing_has_comments_and_leaves_out_what_is_unused(steer, command):
    steer("label 1000 start\nlcomment 1001 the first letter\nunused 1010-101F")
    text = command("dis", "--cpu", "mc6809", "--info", "a.info", "code.bin@1000").stdout
    assert text.split()[:10] == "start: 1000 86 41 LDA #$41 ; the first letter".split()
    assert "\n101" not in text


def test_includes_are_found_beside_their_file(steer, tmp_path):
    (tmp_path / "more").mkdir()
    (tmp_path / "more/b.info").write_text("include c.info\n")
    (tmp_path / "more/c.info").write_text("label 1000 start\nend\n")
    assert "start:|LDA #$41|next:" in steer("include more/b.info\nlabel 1002 next")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "latin-1"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_however_it_was_saved(steer, encoding, end):
    assert "; 5 µs|start:" in steer(f"comment\t1000 5 µs {end}label 1000 start".encode(encoding))


def test_text_stays_text(steer, command, tmp_path):
    assert "; \\x1B[2J\\xC2\\x9B|" in steer("comment 1000 \x1B[2J\u009B\nlabel 2010 a\u009Bb")
    (tmp_path / "a.map").write_text("Symbol: c\u009Bd (a.o) = 1000\n", encoding="utf-8")
    text = command("dis", "--cpu", "mc6809", "--info", "a.info", "--symbols", "a.map",
                   "code.bin@1000").stdout
    assert "c\\xC2\\x9Bd:" in text and text.replace("\n", "").isprintable()


@pytest.mark.parametrize("info, cause", [
    ("lable 1000 x", "a.info:2: unknown keyword 'lable'"),
    ("data 2000-1000", "a.info:2: '2000-1000' is not a hex address or a rising range"),
    ("data 10000", "up to FFFF"), ("code", "an address is missing"), ("label 1000", "no name"),
    ("setdp x", "expected a hex number"), ("include absent", "cannot find 'absent'"),
    ("include a.info", "more than 16 deep"), ("comment 0 " + "x" * 1024, "longer than 1023"),
    ("data 0-FFFF\n" * 1025, "a.info:1026: the ranges hold more than"),
    ("*" * (4 << 20), "more than 4 MB")], ids=lambda text: text[:20])
def test_mistakes_are_refused(command, tmp_path, info, cause):
    (tmp_path / "code.bin").write_bytes(CODE)
    (tmp_path / "a.info").write_text(f"* a title\n{info}\n")
    result = command("dis", "--cpu", "mc6809", "--info", "a.info", "code.bin@0", status=1)
    assert cause in result.stderr and not result.stdout


def test_a_misspelt_line_among_good_ones_is_a_warning(steer, command):
    assert "; Not applied: lable 1002 x|" in steer("code 1000\nlable 1002 x\nlabel 1000 start")
    result = command("dis", "--cpu", "mc6809", "--info", "a.info", "code.bin@1000")
    assert result.stderr == "a.info:2: warning: unknown keyword 'lable'\n"


def test_an_included_file_is_no_output(command, tmp_path):
    (tmp_path / "code.bin").write_bytes(CODE)
    (tmp_path / "a.info").write_text("include b.info\n")
    (tmp_path / "b.info").write_text("label 0 start\n")
    command("dis", "--cpu", "mc6809", "--info", "a.info", "-o", "b.info", "code.bin@0", status=2)
    assert (tmp_path / "b.info").read_text() == "label 0 start\n"
