-- luacheck's settings. The globals are those that Wireshark gives a dissector.
return {
    std = "min",
    read_globals = { "Proto", "ProtoField", "DissectorTable", "base" },
}
