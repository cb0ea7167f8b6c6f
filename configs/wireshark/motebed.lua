-- A Wireshark dissector for the payloads of motebed's frames.
--
--   tshark -X lua_script:motebed.lua -r field.pcap
--
-- Wireshark decodes the IEEE 802.15.4 header itself, and hands over the frames of motebed's PAN.
-- This names each message's port, and decodes beacons and the header of pieces. Other messages
-- are shown as bytes.

local PAN_ID = 0xabcd

-- The ports of node/net/ports.h. The suite `captures` compares the two lists.
local port_names = {
    [0] = "piece",
    [1] = "last piece",
    [2] = "traffic",
    [3] = "beacon",
    [4] = "missing",
    [5] = "flooded query",
    [6] = "flooded reply",
    [7] = "flooded fragments",
    [8] = "routed reply",
    [9] = "routed fragments",
    [10] = "mule request",
    [11] = "mule reply",
    [12] = "hello",
    [13] = "reply back",
    [32] = "scheme",
}
local PORT_COUNT = 64

-- A capture writes the lowest ports from this byte on; see broker/engine/capture.h.
local LOW_PORTS = 16
local LOW_PORTS_START = 0xd0

-- A run has one scheme, which numbers its own messages from the port "scheme" on.
local function name_scheme_ports()
    local first
    for port, name in pairs(port_names) do
        first = name == "scheme" and port or first
    end
    for port = first, PORT_COUNT - 1 do
        port_names[port] = "scheme " .. (port - first)
    end
end
name_scheme_ports()

local motebed = Proto("motebed", "motebed link layer")
local fields = {
    port = ProtoField.uint8("motebed.port", "Port", base.DEC, port_names),
    tag = ProtoField.uint8("motebed.piece.tag", "Tag of the long message"),
    index = ProtoField.uint8("motebed.piece.index", "Index of the piece"),
    inner_port = ProtoField.uint8("motebed.piece.port", "Port of the long message", base.DEC, port_names),
    x = ProtoField.int32("motebed.beacon.x", "x from the field's corner (µm in a field of up to 268 m)"),
    y = ProtoField.int32("motebed.beacon.y", "y from the field's corner (µm in a field of up to 268 m)"),
    body = ProtoField.bytes("motebed.body", "Body"),
}
motebed.fields = fields

-- Each of these decodes the start of a message, and returns the offset of the rest.

local function dissect_piece(payload, tree)
    if payload:len() < 4 then
        return 1
    end
    tree:add(fields.tag, payload(1, 1))
    tree:add(fields.index, payload(2, 1))
    if payload(2, 1):uint() > 0 then
        return 3
    end
    tree:add(fields.inner_port, payload(3, 1))
    return 4
end

local function dissect_beacon(payload, tree)
    if payload:len() < 9 then
        return 1
    end
    tree:add_le(fields.x, payload(1, 4))
    tree:add_le(fields.y, payload(5, 4))
    return 9
end

local dissectors = { ["piece"] = dissect_piece, ["last piece"] = dissect_piece, ["beacon"] = dissect_beacon }

local function port_of(byte)
    local is_low = byte >= LOW_PORTS_START and byte < LOW_PORTS_START + LOW_PORTS
    return is_low and byte - LOW_PORTS_START or byte
end

function motebed.dissector(payload, packet, root)
    local port = port_of(payload(0, 1):uint())
    if port >= PORT_COUNT then
        return 0 -- Contiki's 6LoWPAN has the same PAN
    end
    local name = port_names[port] or ("port " .. port)
    packet.cols.protocol = "motebed"
    packet.cols.info = name

    local tree = root:add(motebed, payload())
    tree:append_text(", " .. name)
    tree:add(fields.port, payload(0, 1), port)
    local rest = dissectors[name] and dissectors[name](payload, tree) or 1
    if rest < payload:len() then
        tree:add(fields.body, payload(rest))
    end
    return payload:len()
end

DissectorTable.get("wpan.panid"):add(PAN_ID, motebed)
