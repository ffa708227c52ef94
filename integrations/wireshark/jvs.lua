-- A Wireshark dissector for the pcap files of jvsd and jvsctl. docs/capture-files.md has the format.
-- Copy it to ~/.local/lib/wireshark/plugins, or run: tshark -X lua_script:jvs.lua -r FILE
-- luacheck: read globals Proto ProtoField ProtoExpert ByteArray base expert frametype

local jvs = Proto("jvs", "JAMMA Video Standard")

local SYNC, MARK, MASTER, BROADCAST = 0xE0, 0xD0, 0x00, 0xFF
local BYTES, LOSS, BOARD = 0, 1, 2
local STATUSES = { "ok", "unknown command", "checksum error", "reply too large" }
local REPORTS = { "ok", "bad parameter", "bad data", "busy" }

local fields = {
    side = ProtoField.uint8("jvs.side", "Recorder", base.DEC, { [0] = "bystander", "received", "sent" }, 0x03),
    duration = ProtoField.uint32("jvs.duration_us", "Duration (us)"),
    lost = ProtoField.uint64("jvs.lost", "Bytes dropped by the recorder"),
    stray = ProtoField.bytes("jvs.stray", "Stray bytes"),
    direction = ProtoField.string("jvs.direction", "Direction"),
    echo = ProtoField.bool("jvs.echo", "Echo"),
    to = ProtoField.uint8("jvs.to", "Address byte", base.HEX),
    node = ProtoField.uint8("jvs.node", "Node"),
    payload = ProtoField.bytes("jvs.payload", "Payload"),
    valid = ProtoField.bool("jvs.valid", "Checksum is good"),
    status = ProtoField.uint8("jvs.status", "Status", base.DEC, STATUSES),
    command = ProtoField.string("jvs.command", "Command"),
    arguments = ProtoField.bytes("jvs.arguments", "Arguments"),
    report = ProtoField.uint8("jvs.report", "Report", base.DEC, REPORTS),
    data = ProtoField.bytes("jvs.data", "Data"),
    unexplained = ProtoField.bytes("jvs.unexplained", "Unexplained bytes"),
    ident = ProtoField.string("jvs.ident", "Ident"),
    switch = ProtoField.string("jvs.switch", "Pressed"),
    coins = ProtoField.uint16("jvs.coins", "Coins", base.DEC, nil, 0x3FFF),
    channel = ProtoField.uint16("jvs.channel", "Channel", base.HEX),
    request_in = ProtoField.framenum("jvs.request_in", "Request in", base.NONE, frametype.REQUEST),
    reply_in = ProtoField.framenum("jvs.reply_in", "Reply in", base.NONE, frametype.RESPONSE),
    delay = ProtoField.uint32("jvs.delay_us", "Reply delay (us)"),
}
jvs.fields = fields

local damage = ProtoExpert.new("jvs.damage", "Damaged or lost traffic", expert.group.MALFORMED, expert.severity.WARN)
jvs.experts = { damage }

-- Command tables. A row is a name, the request's length with its code, and the length of the
-- answer's data. A length is a number, or a function of the request and of the bytes to measure.

local function at(bytes, index)
    return bytes:byte(index + 1) or 0
end

local function counted(fixed, index, unit)
    return function(request) return fixed + at(request, index) * (unit or 1) end
end

local function terminated(stride)
    return function(_, bytes)
        local size = 0
        while at(bytes, size) ~= 0 do size = size + stride end
        return size + 1
    end
end

local function switch_bytes(request)
    return 1 + at(request, 1) * at(request, 2)
end

local function rest_of_packet(request)
    return #request
end

local function namco_18(request)
    if request:sub(3, 4) ~= "PL" then return 6 end
    return ({ [0x80] = 6, [0x02] = 7, [0x14] = 12 })[at(request, 4)] or #request
end

local function extend(parent, rows)
    return setmetatable(rows, { __index = parent })
end

local standard = {
    [0x10] = { "IOIDENT", 1, terminated(1) }, [0x11] = { "CMDREV", 1, 1 },
    [0x12] = { "JVSREV", 1, 1 }, [0x13] = { "COMMVER", 1, 1 },
    [0x14] = { "FEATCHK", 1, terminated(4) }, [0x15] = { "MAINID", terminated(1), 0 },
    [0x20] = { "SWINP", 3, switch_bytes }, [0x21] = { "COININP", 2, counted(0, 1, 2) },
    [0x22] = { "ANLINP", 2, counted(0, 1, 2) }, [0x23] = { "ROTINP", 2, counted(0, 1, 2) },
    [0x24] = { "KEYINP", 1, 1 }, [0x25] = { "SCRPOSINP", 2, 4 },
    [0x26] = { "MISCSWINP", 2, counted(0, 1) }, [0x2E] = { "PAYCNT", 2, 4 },
    [0x2F] = { "RETRANSMIT", 1, 0 }, [0x30] = { "COINDEC", 4, 0 },
    [0x31] = { "PAYINC", 4, 0 }, [0x32] = { "OUTPUT1", counted(2, 1), 0 },
    [0x33] = { "ANLOUT", counted(2, 1, 2), 0 }, [0x34] = { "CHAROUT", counted(2, 1), 0 },
    [0x35] = { "COININC", 4, 0 }, [0x36] = { "PAYDEC", 4, 0 },
    [0x37] = { "OUTPUT2", 3, 0 }, [0x38] = { "OUTPUT3", 3, 0 },
    [0xD0] = { "COMMSUP", 1, 1 }, [0xF0] = { "RESET", 2, 0 },
    [0xF1] = { "SETADDR", 2, 0 }, [0xF2] = { "COMMCHG", 2, 0 },
}

local white_io = extend(standard, {
    [0x7000] = { "RAMREAD", 6, counted(0, 5) }, [0x7001] = { "RAMWRITE", counted(6, 5), 0 },
    [0x7002] = { "RUN", 5, 0 }, [0x71] = { "STATUS", 1, 2 },
    [0x73] = { "CONFIGURE", 1, 0 }, [0x74] = { "CARDREAD", 8, 0 },
    [0x75] = { "CARDWRITE", 8, 0 }, [0x76] = { "CLEAR", 1, 0 },
    [0x77] = { "PADS", 1, 4 },
})
for operation, row in ipairs({
    { "PLATEPROBE", 2, 0 }, { "PLATEPASS", 10, 0 }, { "PLATEREAD", 9, 0 }, { "PLATEWRITE", 9, 0 },
    { "PLATECFGREAD", 5, 0 }, { "PLATECFGWRITE", 5, 0 }, { "PLATEMASS", 2, 0 }, { "PLATENEWPASS", 10, 0 },
}) do
    for socket = 0, 15 do white_io[0x7200 + 16 * (operation - 1) + socket] = row end
end

local calendar = extend(standard, {
    [0x70] = { "CLOCK", 1, 7 }, [0x71] = { "ROMREAD", 4, counted(0, 3) },
    [0x7C] = { "IDREAD", 4, counted(0, 3) }, [0x7D] = { "IDWRITE", counted(4, 3), 0 },
    [0x7E] = { "RECORD", 2, 0 },
})

local namco = extend(standard, {
    [0x7001] = { "NAMCOEXTREAD", 4, 8 }, [0x7002] = { "NAMCOEXTID", 2, 8 },
    [0x7003] = { "NAMCOEXT03", 2, 1 }, [0x7004] = { "NAMCOEXT04", 2, 2 },
    [0x7005] = { "NAMCOEXT05", function(request) return math.max(at(request, 2), 3) end, 1 },
    [0x7015] = { "NAMCOEXT15", 4, 1 }, [0x7016] = { "NAMCOEXT16", 4, 1 },
    [0x7018] = { "NAMCOEXT18", namco_18, 1 }, [0x7022] = { "NAMCOEXT22", 7, 0 },
    [0x70] = { "NAMCOEXTNOP", 2, 0 },
})
for code = 0x78, 0x7F do namco[code] = { string.format("NAMCO%02X", code), 15, 0 } end

local cyberlead = extend(namco, {
    [0x7101] = { "CYBERLEDSCENE", 10, 0 }, [0x7102] = { "CYBERLEDCHECK", 11, 1 },
    [0x7104] = { "CYBERLED04", 2, 0 }, [0x7105] = { "CYBERLEDUPLOAD", 72, 1 },
    [0x7106] = { "CYBERLED06", 3, 1 }, [0x7108] = { "CYBERLEDFINISH", 2, 0 },
    [0x71] = { "CYBERLEDNOP", 2, 0 },
})

local printer = extend(namco, {
    [0x7203] = { "PRINTERSTATUS", 2, 1 }, [0x7205] = { "PRINTER05", 3, 0 },
    [0x7207] = { "PRINTERDATA", counted(3, 2), 0 }, [0x72] = { "PRINTERCMD", 2, 0 },
})

local type_x = {
    [0x00] = { "TTXRESET", 1, 0 }, [0x01] = { "TTXDIP", 2, 1 },
    [0x02] = { "TTXUNK2", 1, 1 }, [0x03] = { "TTXUNK3", 2, 1 },
    [0x04] = { "TTXWDT4", 1, 0 }, [0x05] = { "TTXWDTSET", 3, 0 },
    [0x06] = { "TTXUNK6", rest_of_packet, 1 }, [0x07] = { "TTXUNK7", rest_of_packet, 0 },
    [0x08] = { "TTXWDTKICK", 1, 1 },
}

-- The first prefix that fits is taken.
local dialects = {
    { "konami co.,ltd.;white i/o;", white_io },
    { "konami co.,ltd.;master calendar;", calendar },
    { "namco ltd.;i/o cyber lead;", cyberlead },
    { "namco ltd.;fca-", extend(namco, { [0x7018] = { "NAMCOEXT18", 6, 1 } }) },
    { "namco ltd.;em pri1", printer },
    { "namco ltd.;", namco },
    { "nbgi.;", namco },
    { "sega enterprises,ltd.;837-13844", extend(standard, { [0x74] = { "SEGASERIAL", counted(2, 1), 1 } }) },
    { "taito corp.;rfid ctrl p.c.b.;", extend(standard, { [0x32] = { "OUTPUT1", counted(2, 1), 24 } }) },
}

local function commands_of(ident)
    for _, dialect in ipairs(dialects) do
        if ident:sub(1, #dialect[1]):lower() == dialect[1] then return dialect[2] end
    end
    return standard
end

-- Splitting. Offsets count from the start of the payload.

local function measure(length, request, bytes)
    return type(length) == "number" and length or length(request, bytes)
end

local function split_request(payload, commands)
    local calls, offset = {}, 0
    while offset < #payload do
        local rest = payload:sub(offset + 1)
        local long = at(rest, 0) ~= 0 and commands[at(rest, 0) * 256 + at(rest, 1)]
        local row = long or commands[at(rest, 0)]
        local size = row and measure(row[2], rest, rest) or #rest
        calls[#calls + 1] = { name = row and row[1] or "unknown", reply = row and row[3], offset = offset,
                              bytes = rest:sub(1, size), code_size = long and 2 or row and 1 or 0,
                              complete = row ~= nil and size <= #rest }
        offset = offset + size
    end
    return calls
end

-- Returns the answers, and the offset of what is left.
local function split_reply(payload, calls)
    local answers, offset = {}, 1
    for _, call in ipairs(calls) do
        local report = at(payload, offset)
        if not call.reply or not REPORTS[report] then break end
        local size = report == 1 and measure(call.reply, call.bytes, payload:sub(offset + 2)) or 0
        if offset + 1 + size > #payload then break end
        answers[#answers + 1] = { call = call, offset = offset, size = size }
        offset = offset + 1 + size
    end
    return answers, offset
end

-- Returns node, count, payload and sum without escapes, or nothing for bytes that are not one frame.
local function unescape(wire)
    if at(wire, 0) ~= SYNC or wire:find(string.char(SYNC), 2, true) then return nil end
    local body = wire:sub(2):gsub(string.char(MARK) .. "(.)", function(escaped)
        return string.char((escaped:byte() + 1) % 256)
    end)
    return #body >= 2 and #body == at(body, 1) + 2 and body or nil
end

local function has_good_sum(body)
    local sum = 0
    for index = 1, #body - 1 do sum = sum + body:byte(index) end
    return #body > 2 and sum % 256 == body:byte(#body)
end

-- Pairing. It is done once, in the order of the file, and remembered for each packet.

local bus, seen

function jvs.init()
    bus, seen = { commands = {}, last_calls = {} }, {}
end

local function could_answer(payload, calls)
    if at(payload, 0) ~= 1 then return STATUSES[at(payload, 0)] ~= nil end
    local answers, left = split_reply(payload, calls)
    local unanswered = calls[#answers + 1]
    if unanswered then return unanswered.name == "unknown" end
    return #calls == 0 or left == #payload
end

-- A Type X game's requests go to node 00, like every reply.
local function is_type_x_request(payload)
    if bus.pending and bus.pending.awaits_reply and could_answer(payload, bus.pending.asks or {}) then
        return false
    end
    local calls = split_request(payload, type_x)
    for _, call in ipairs(calls) do
        if not call.complete or (call.name == "TTXRESET" and #calls > 1) then return false end
    end
    return #calls > 0 and (bus.type_x or not STATUSES[at(payload, 0)] or calls[#calls].name == "TTXWDTKICK")
end

local function note_request(frame, payload)
    frame.direction, frame.node, frame.calls = "request", frame.to, {}
    frame.awaits_reply = frame.to ~= BROADCAST or at(payload, 0) == 0xF1
    bus.pending = frame
    if not frame.valid then return end
    bus.type_x = bus.type_x or frame.to == MASTER
    frame.calls = split_request(payload, frame.to == MASTER and type_x or bus.commands[frame.to] or standard)
    if payload ~= "\x2F" then bus.last_calls[frame.to] = frame.calls end
    frame.asks = bus.last_calls[frame.to]
    if frame.to == BROADCAST and payload == "\xF0\xD9" then bus.commands = {} end
end

local function note_reply(frame, payload)
    local request = bus.pending
    frame.direction, frame.node, bus.pending = "reply", MASTER, nil
    if not request then return end
    request.reply, frame.request, frame.calls = frame.number, request, request.asks
    frame.node = request.to
    if request.to == BROADCAST then
        local first = request.calls[1]
        frame.node = first and first.name == "SETADDR" and at(first.bytes, 1) or MASTER
    end
    for _, answer in ipairs(frame.valid and split_reply(payload, frame.calls or {}) or {}) do
        if answer.call.name == "IOIDENT" then
            bus.commands[frame.node] = commands_of(payload:sub(answer.offset + 2))
        end
    end
end

local function note_frame(frame, body)
    local previous, payload = bus.previous, body:sub(3, -2)
    bus.previous = { frame = frame, body = body }
    if previous and previous.body == body and (previous.frame.request or previous.frame.side + frame.side == 3) then
        frame.echo, frame.direction, frame.node = true, previous.frame.direction, previous.frame.node
        bus.previous = nil
    elseif frame.to ~= MASTER or (frame.valid and is_type_x_request(payload)) then
        note_request(frame, payload)
    else
        note_reply(frame, payload)
    end
    return frame
end

-- Showing.

local PLAYER_SWITCHES = { [0] = "start", "service", "up", "down", "left", "right" }

local function switch_name(bit, bytes_each)
    if bit < 8 then return bit == 0 and "test" or "tilt" .. bit end
    local player, switch = math.floor((bit - 8) / (8 * bytes_each)), (bit - 8) % (8 * bytes_each)
    return string.format("p%d.%s", player + 1, PLAYER_SWITCHES[switch] or "button" .. switch - 5)
end

local function show_words(field)
    return function(tree, data)
        for offset = 0, data:len() - 2, 2 do tree:add(field, data(offset, 2)) end
    end
end

local show_data = {
    IOIDENT = function(tree, data) tree:add(fields.ident, data) end,
    COININP = show_words(fields.coins),
    ANLINP = show_words(fields.channel),
    ROTINP = show_words(fields.channel),
    SWINP = function(tree, data, call)
        for bit = 0, 8 * data:len() - 1 do
            local byte = data(math.floor(bit / 8), 1)
            if byte:bitfield(bit % 8, 1) == 1 then
                tree:add(fields.switch, byte, switch_name(bit, at(call.bytes, 2)))
            end
        end
    end,
}

local function show_request(tree, frame, payload)
    local names = {}
    for _, call in ipairs(frame.calls) do
        local command = tree:add(fields.command, payload(call.offset, #call.bytes), call.name)
        if #call.bytes > call.code_size then
            command:add(fields.arguments, payload(call.offset + call.code_size, #call.bytes - call.code_size))
        end
        names[#names + 1] = call.name
    end
    return table.concat(names, ", ")
end

local function show_reply(tree, frame, payload)
    tree:add(fields.status, payload(0, 1))
    local words = { STATUSES[payload(0, 1):uint()] or "undefined status" }
    local answers, left = split_reply(payload:raw(), frame.calls or {})
    for _, answer in ipairs(answers) do
        local name, report = answer.call.name, payload(answer.offset, 1)
        local command = tree:add(fields.command, payload(answer.offset, 1 + answer.size), name)
        command:add(fields.report, report)
        if answer.size > 0 then
            local data = payload(answer.offset + 1, answer.size)
            command:add(fields.data, data)
            if show_data[name] then show_data[name](command, data, answer.call) end
        end
        words[#words + 1] = report:uint() == 1 and name or name .. " " .. REPORTS[report:uint()]
    end
    if left < payload:len() then tree:add(fields.unexplained, payload(left)) end
    return table.concat(words, ", ")
end

local function show_links(tree, frame)
    if frame.reply then tree:add(fields.reply_in, frame.reply):set_generated() end
    if not frame.request then return end
    tree:add(fields.request_in, frame.request.number):set_generated()
    local delay = frame.start and frame.request.finish and math.floor((frame.start - frame.request.finish) * 1e6 + 0.5)
    if delay and delay >= 0 and delay < 2 ^ 32 then tree:add(fields.delay, delay):set_generated() end
end

local function show_frame(tree, pinfo, frame, body)
    local unescaped = ByteArray.new(body, true):tvb("Unescaped frame")
    local board = frame.node == BROADCAST and "all" or "node " .. frame.node
    local is_request = frame.direction == "request"
    pinfo.cols.src, pinfo.cols.dst = is_request and "host" or board, is_request and board or "host"
    tree:add(fields.direction, frame.direction):set_generated()
    tree:add(fields.to, unescaped(0, 1))
    tree:add(fields.node, frame.node):set_generated()
    tree:add(fields.valid, unescaped(#body - 1, 1), frame.valid)
    if #body > 3 then tree:add(fields.payload, unescaped(2, #body - 3)) end
    show_links(tree, frame)

    if frame.echo then
        tree:add(fields.echo, true):set_generated()
        return "echo"
    elseif not frame.valid then
        tree:add_proto_expert_info(damage, "Bad checksum")
        return "bad checksum"
    elseif #body == 3 then
        return "empty " .. frame.direction
    end
    return (is_request and show_request or show_reply)(tree, frame, unescaped(2, #body - 3):tvb())
end

local function show_bytes(tree, pinfo, packet)
    tree:add(fields.side, packet(1, 1))
    tree:add(fields.duration, packet(2, 4))
    local body = unescape(packet:raw(6))
    if not body then
        tree:add(fields.stray, packet(6)):add_proto_expert_info(damage, "Stray bytes")
        return "stray bytes"
    end
    local flags = packet(1, 1):uint()
    local start = flags % 8 < 4 and pinfo.rel_ts or nil
    seen[pinfo.number] = seen[pinfo.number] or note_frame({
        number = pinfo.number, to = at(body, 0), valid = has_good_sum(body), side = flags % 4,
        start = start, finish = start and start + packet(2, 4):uint() / 1e6,
    }, body)
    return show_frame(tree, pinfo, seen[pinfo.number], body)
end

local function show_loss(tree, pinfo, packet)
    if not pinfo.visited then bus.pending, bus.previous, bus.last_calls = nil, nil, {} end
    tree:add(fields.lost, packet(2, 8)):add_proto_expert_info(damage, "The recorder dropped bytes")
    return "the recorder dropped " .. tostring(packet(2, 8):uint64()) .. " bytes"
end

local function show_board(tree, pinfo, packet)
    local node = packet(2, 1):uint()
    if not pinfo.visited then bus.commands[node] = commands_of(packet:raw(3)) end
    tree:add(fields.node, packet(2, 1))
    tree:add(fields.ident, packet(3))
    return "node " .. node .. " is " .. packet:raw(3):gsub("[^ -~]", "?")
end

-- For each kind of packet: how to show it, and the least that it holds.
local kinds = { [BYTES] = { show_bytes, 7 }, [LOSS] = { show_loss, 10 }, [BOARD] = { show_board, 4 } }

function jvs.dissector(packet, pinfo, root)
    local kind = packet:len() > 0 and kinds[packet(0, 1):uint()]
    if not kind or packet:len() < kind[2] then return 0 end
    pinfo.cols.protocol = "JVS"
    pinfo.cols.info = kind[1](root:add(jvs, packet()), pinfo, packet)
    return packet:len()
end
