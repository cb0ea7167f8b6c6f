/* What ties a packet capture to its dissector and to the results. `make test-pcap` has tshark read
 * captures too. */
#include "tests/support/program.h"

#include "broker/engine/capture.h"

#include <stdio.h>

static const char *dissector(void)
{
    return read_file(text("%s/configs/wireshark/motebed.lua", source_root));
}

TEST(the_dissector_names_the_ports_that_the_nodes_use)
{
    write_file("head.c", "#include \"node/net/ports.h\"\n#include <stdio.h>\nint main(void) {\n");
    const char *ports =
        succeeded(shell("{ cat head.c; sed -n 's/^ *PORT_\\([A-Z_0-9]*\\).*/printf(\"[%%d] = "
                        ":\\1:,\\\\n\", PORT_\\1);/p'"
                        " '%s/node/net/ports.h'; echo '}'; } | cc -I'%s' -xc - -o ports && ./ports "
                        "| tr 'A-Z_:' 'a-z \"'",
                        source_root, source_root));
    expect_contains(ports, "\"beacon\"");
    write_file("dissector", dissector());
    expect_text(succeeded(shell("sed -n 's/^ *\\(\\[[0-9]*\\] = .*\\)/\\1/p' dissector")), ports);

    expect_contains(dissector(), text("PAN_ID = 0x%x\n", PAN_ID));
    expect_contains(dissector(), text("PORT_COUNT = %d\n", PORT_COUNT));
    expect_contains(dissector(), text("LOW_PORTS = %d\n", CAPTURE_LOW_PORTS));
    expect_contains(dissector(), text("LOW_PORTS_START = 0x%x\n", CAPTURE_LOW_PORTS_START));
}

TEST(frames_carry_the_recorded_addresses_and_nothing_that_wireshark_would_claim)
{
    enum { SOURCE = 7, PAYLOAD = 9, FCS_SIZE = 2 };
    write_file("p", "id x y\n900000 0 0\n80000 5 0\n");
    const char *database = run_with("{field: {layout: file, path: p}, duration: 9,"
                                    " traffic: {payload: 1}, storage: {scheme: ght}}",
                                    WORDS("--pcap", "c.pcap"));
    expect_text(sql(database, "SELECT id, radio_address FROM nodes"), "80000|1\n900000|2");

    FILE *file = fopen("c.pcap", "rb");
    uint32_t header[6];
    expect(file && fread(header, 4, 6, file) == 6);
    unsigned senders = 0;
    for (uint8_t frame[PSDU_LIMIT]; fread(header, 4, 4, file) == 4;) {
        expect(header[2] <= sizeof frame && fread(frame, header[2], 1, file) == 1);
        if ((frame[0] & 7) != 1) /* not a data frame */
            continue;
        expect(frame[PAYLOAD] >= 16 && header[2] >= PAYLOAD + 2 + FCS_SIZE);
        senders |= 1U << frame[SOURCE];
    }
    fclose(file);
    expect_equal(senders, 1 << 1 | 1 << 2);
}

TEST(a_database_of_format_1_gets_its_radio_addresses)
{
    const char *wrong = "SELECT count(*) AS wrong FROM nodes AS n WHERE radio_address IS NOT %s";
    succeeded(shell("gunzip -c '%s/tests/fixtures/format-1/run.db.gz' >old.db", source_root));
    expect_text(succeeded(motebed("query", "old.db", text(wrong, "id"), "--csv")), "wrong\n0\n");

    succeeded(shell("sqlite3 old.db 'UPDATE nodes SET id = 70000 WHERE id = 5'"));
    const char *rank = "(SELECT count(*) FROM nodes WHERE id <= n.id)";
    expect_text(succeeded(motebed("query", "old.db", text(wrong, rank), "--csv")), "wrong\n0\n");
}
