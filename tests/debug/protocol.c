/* GDB's protocol, packet by packet. test_gdb.py tries the real client. */
#include "rig.h"

static m6x09_gdb *gdb;

static void connect_to(m6x09_model model, m6x09_gdb_layout layout)
{
    load(model, "loop inc $40\n bsr work\n bra loop\nwork rts\n");
    gdb = m6x09_gdb_new(the.debugger, layout, the.symbols, collect, NULL);
    ck_assert_ptr_nonnull(gdb);
}

static void disconnect(void)
{
    m6x09_gdb_free(gdb);
    gdb = NULL;
    unload();
}

/* Feeds bytes one at a time, and returns what comes back. */
static const char *feed(const char *bytes)
{
    the.output[the.output_size = 0] = '\0';
    for (; *bytes; bytes++)
        m6x09_gdb_receive(gdb, bytes, 1);
    m6x09_gdb_run(gdb, 1000);
    return the.output;
}

static unsigned checksum(const char *text)
{
    unsigned sum = 0;
    for (; *text; text++)
        sum += (uint8_t)*text;
    return sum & 0xFF;
}

/* The payload of the last packet that comes back, or NULL. */
static const char *ask(const char *payload)
{
    static char packet[10000];
    snprintf(packet, sizeof packet, "$%s#%02x", payload, checksum(payload));
    ck_assert_int_eq(*feed(packet), '+');
    char *reply = strrchr(the.output, '$');
    if (!reply)
        return NULL;
    char *end = strchr(++reply, '#');
    *end = '\0';
    ck_assert_uint_eq(strtoul(end + 1, NULL, 16), checksum(reply));
    return reply;
}

#define assert_reply(payload, reply) ck_assert_pstr_eq(ask(payload), reply)

static const struct {
    m6x09_model model;
    const char *architecture;
    const char *values;
    const char *meaning;
} natives[] = {
    {M6X09_MC6809, ">m6809<", "0102030405060708091011121314",
     "cc == 1 && d == $203 && dp == 4 && x == $506 && y == $708 && u == $910 && s == $1112 && pc "
     "== $1314"},
    {M6X09_HD6309, ">h6309<", "01020304050607080910111213140115161718",
     "pc == $1314 && md == 1 && w == $1516 && v == $1718"},
    {M6X09_M6805, ">m6805<", "e10203700456",
     "cc == $E1 && a == 2 && x == 3 && s == $70 && pc == $456"},
};

START_TEST(the_native_layout_has_only_the_chips_registers)
{
    char packet[64];
    connect_to(natives[_i].model, M6X09_GDB_NATIVE);
    ck_assert_ptr_nonnull(
        strstr(ask("qXfer:features:read:target.xml:0,fff"), natives[_i].architecture));
    snprintf(packet, sizeof packet, "G%s", natives[_i].values);
    assert_reply(packet, "OK");
    assert_true(natives[_i].meaning);
    assert_reply("g", natives[_i].values);
}
END_TEST

START_TEST(the_stock_layout_poses_as_m68k)
{
    connect_to(M6X09_MC6809, M6X09_GDB_STOCK);
    ck_assert_uint_eq(strlen(ask("g")), 2 * 84);
    assert_reply("p11", "00000100");
    assert_reply("Pf=00001234", "OK");
    assert_reply("p19", "1234");
    assert_reply("Pf=00012345", "E02");
    assert_reply("P0=00000001", "E02");
    assert_reply("qXfer:features:read:target.xml:0,5", "m<?xml");
}
END_TEST

START_TEST(memory_is_written_whole_or_not_at_all)
{
    connect_to(M6X09_MC6809, M6X09_GDB_NATIVE);
    assert_reply("X20fe,2:}\x03}]", "OK");
    OK(m6x09_cpu_map(the.cpu, 0x2100, 0x100, NULL, M6X09_READ | M6X09_WRITE));
    assert_reply("M20fe,3:010203", "E02");
    assert_reply("m20fe,3", "237d");
    assert_reply("m2100,1", "E02");
    assert_reply("mffff,2", "00");
    ck_assert_uint_eq(strlen(ask("m0,ffffffff")), 0x1000);
}
END_TEST

static const char *const malformed[] = {"m",
                                        "m0",
                                        "m0,",
                                        "m10000,1",
                                        "m100000000,1",
                                        "m0,1x",
                                        "M40,2:01",
                                        "M40,1:0102",
                                        "M40,1:0g",
                                        "Mffff,2:0102",
                                        "M40,ffffffff:01",
                                        "X40,1:}",
                                        "X40,2:a",
                                        "G",
                                        "G00",
                                        "gg",
                                        "p",
                                        "p63",
                                        "P1",
                                        "P1=1",
                                        "P1=123",
                                        "P63=00",
                                        "Z0",
                                        "Z0,10000,2",
                                        "Z2,40,0",
                                        "Z2,ffff,2",
                                        "Z2,1,ffffffff",
                                        "z0,",
                                        "c10000",
                                        "cx",
                                        "C",
                                        "C05x",
                                        "bs1",
                                        "Dx",
                                        "kx",
                                        "qRcmd,1",
                                        "qRcmd,zz",
                                        "q6x09.decode:10000",
                                        "q6x09.frames:ffffffff",
                                        "qXfer:features:read:other.xml:0,1",
                                        "qXfer:features:read:target.xml:fffff,1"};

START_TEST(a_malformed_packet_gets_an_error_and_changes_nothing)
{
    static uint8_t before[sizeof the.memory];
    char registers[64];
    connect_to(M6X09_MC6809, M6X09_GDB_NATIVE);
    memcpy(before, the.memory, sizeof before);
    snprintf(registers, sizeof registers, "%s", ask("g"));
    for (size_t i = 0; i < COUNT_OF(malformed); i++) {
        const char *reply = ask(malformed[i]);
        ck_assert_msg(reply && *reply == 'E', "%s", malformed[i]);
    }
    assert_reply("g", registers);
    ck_assert(memcmp(before, the.memory, sizeof before) == 0);
}
END_TEST

START_TEST(framing_recovers_from_damage)
{
    char huge[9000] = "M40,1:";
    connect_to(M6X09_MC6809, M6X09_GDB_NATIVE);
    memset(huge + strlen(huge), '1', 8000);
    assert_reply(huge, "E01");
    assert_reply("vNoSuchPacket", "");
    ck_assert_str_eq(feed("$?#00$?#zz"), "--");
    ck_assert_str_eq(feed("noise$M40,1:$?#3F"), "+$S05#b8");
    ck_assert_str_eq(feed("-"), "$S05#b8");
    assert_reply("QStartNoAckMode", "OK");
    ck_assert_str_eq(feed("$?#3f$?#00"), "$S05#b8$E01#a6");
}
END_TEST

START_TEST(each_stop_says_why)
{
    connect_to(M6X09_MC6809, M6X09_GDB_NATIVE);
    assert_reply("bs", "T05replaylog:begin;");
    record();
    assert_reply("Z0,106,2", "OK");
    assert_reply("Z0,106,2", "OK");
    assert_reply("c", "S05");
    assert_reply("q6x09.frames:0", "l106,104,7ffe,8000,102;");
    ask("qSupported:swbreak+");
    assert_reply("c", "T05swbreak:;");
    assert_reply("z0,106,2", "OK");
    assert_reply("Z2,3f,2", "OK");
    assert_reply("bc", "T05watch:40;");
    assert_reply("z2,3f,2", "OK");
    assert_reply("bc", "T05replaylog:begin;");
    assert_reply("S04;104", "S05");
    assert_true("pc == loop");
    assert_reply("c", NULL);
    ck_assert_str_eq(feed("\x03"), "$S02#b5");
    assert_reply("c", NULL);
    m6x09_gdb_exit(gdb, 3);
    ck_assert_str_eq(the.output, "+$W03#ba");
}
END_TEST

START_TEST(control_c_between_two_steps_stops_the_second)
{
    connect_to(M6X09_MC6809, M6X09_GDB_NATIVE);
    ck_assert_str_eq(feed("\x03"), "");
    assert_reply("s", "S02");
    assert_true("pc == loop");
    assert_reply("s", "S05");
    feed("\x03"); /* as some clients do on connecting */
    assert_reply("?", "S05");
    assert_reply("s", "S05");
}
END_TEST

START_TEST(leaving_takes_the_clients_breakpoints_along)
{
    static const char *const farewells[] = {"D", "k", "vKill;a410"};
    m6x09_breakpoint description = {.size = sizeof description};
    connect_to(M6X09_MC6809, M6X09_GDB_STOCK);
    assert_reply("Z1,106,2", "OK");
    assert_reply("qRcmd,636174636820697271", "OK"); /* catch irq */
    unsigned own = break_at("loop");
    assert_reply(farewells[_i], _i == 1 ? NULL : "OK");
    ck_assert_int_eq(m6x09_gdb_get_state(gdb), _i ? M6X09_GDB_KILLED : M6X09_GDB_DETACHED);
    m6x09_gdb_free(gdb);
    ck_assert(m6x09_debugger_breakpoint_at(the.debugger, 0, &description) && description.id == own);

    gdb = m6x09_gdb_new(the.debugger, M6X09_GDB_STOCK, NULL, refuse_output, NULL);
    feed("$g#67");
    ck_assert_int_eq(m6x09_gdb_get_state(gdb), M6X09_GDB_BROKEN);
}
END_TEST

START_TEST(a_query_is_known_by_its_whole_name)
{
    connect_to(M6X09_MC6809, M6X09_GDB_STOCK);
    ck_assert_str_eq(ask("qAttached"), "1");
    ck_assert_str_eq(ask("qAttached:1"), "1");
    static const char *const others[] = {"qAttachedFoo", "qSupportedX", "vKilled",
                                         "QStartNoAckModes"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        ck_assert_str_eq(ask(others[i]), "");
}
END_TEST

static const char *monitor(const char *line)
{
    char packet[256] = "qRcmd,";
    for (; *line; line++)
        snprintf(packet + strlen(packet), 3, "%02x", (uint8_t)*line);
    return ask(packet);
}

START_TEST(monitor_takes_the_terminals_commands_but_does_not_run)
{
    connect_to(M6X09_MC6809, M6X09_GDB_STOCK);
    ck_assert_str_eq(monitor("echo \033"), "OK");
    assert_output_has("$O5c7831420a#"); /* \x1B and a newline */
    ck_assert_str_eq(monitor("step"), "E02");
    ck_assert_str_eq(monitor("break work"), "OK");
    ck_assert_str_eq(ask("c"), "S05");
    assert_true("pc == work");
    m6x09_gdb_free(gdb);
    gdb = NULL;
    ck_assert(!m6x09_debugger_breakpoint_at(the.debugger, 0,
                                            &(m6x09_breakpoint){.size = sizeof(m6x09_breakpoint)}));
}
END_TEST

TCase *protocol_case(void)
{
    TCase *tests = tcase_create("protocol");
    tcase_add_checked_fixture(tests, NULL, disconnect);
    tcase_add_loop_test(tests, the_native_layout_has_only_the_chips_registers, 0,
                        COUNT_OF(natives));
    tcase_add_test(tests, the_stock_layout_poses_as_m68k);
    tcase_add_test(tests, memory_is_written_whole_or_not_at_all);
    tcase_add_test(tests, a_malformed_packet_gets_an_error_and_changes_nothing);
    tcase_add_test(tests, framing_recovers_from_damage);
    tcase_add_test(tests, each_stop_says_why);
    tcase_add_test(tests, control_c_between_two_steps_stops_the_second);
    tcase_add_loop_test(tests, leaving_takes_the_clients_breakpoints_along, 0, 3);
    tcase_add_test(tests, a_query_is_known_by_its_whole_name);
    tcase_add_test(tests, monitor_takes_the_terminals_commands_but_does_not_run);
    return tests;
}
