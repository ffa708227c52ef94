-- Takes the JVS registers of a System 573 away from MAME, and gives them to `jvsctl 573 bridge`.
-- luacheck: std lua53, read globals emu manager

local Link = require("jvs573/link")

local CONTROL, CLEAR, DATA_OUT = 0x1f400000, 0x1f520000, 0x1f680000
local CODES_AND_FLAGS, DATA_IN = 0x1f400004, 0x1f400008 -- as 32-bit words, which is how taps see them
local RUN, MCU_BITS = 0x0100, 0x003800f0
local SEGMENTS = { 0, 0x80000000, 0xa0000000 }
local LOOK = 0 -- an address that changes nothing
local LONGEST_STEP = 1000000000

local link, dialling, next_dial, complaint = nil, nil, 0, nil
local codes_and_flags, data_in
local synced_at, valid_until, run = 0, 0, nil
local taps = {}

local function say(message)
    emu.print_error("jvs573: " .. message)
    manager.machine:popmessage("JVS: " .. message)
end

-- Without a bridge the game sees an idle MCU and an empty bus, and carries on.
local function unplug(why)
    if link then link:close() end
    link, codes_and_flags, data_in = nil, 0x000800c0, 0
    if why ~= complaint then say(why .. "; the JVS bus is empty until 'jvsctl 573 bridge' is back") end
    complaint = why
end

local function try_to_plug()
    if not dialling then
        if os.time() < next_dial then return end
        next_dial, dialling = os.time() + 1, Link.dial()
        if not dialling then return unplug(complaint or "no bridge listens at " .. Link.path()) end
    end
    local greeted, why = dialling:greeted()
    if greeted == nil then return end
    link, dialling, valid_until, run = dialling, nil, 0, nil
    if not greeted then return unplug(why) end
    if complaint then say("the bridge is connected") end
    complaint = nil
end

local function access(address, value)
    local now = emu.time()
    -- Time goes back at a hard reset, and when a state is loaded.
    local step = math.max(0, math.min(math.ceil((now - synced_at) * 1e9), LONGEST_STEP))
    local codes, flags, data, nanoseconds = link:access(address, value, step)
    if not codes then return unplug("the bridge went away") end
    codes_and_flags, data_in = flags << 16 | codes, data
    synced_at, valid_until = now, now + nanoseconds / 1e9
end

-- A polling loop makes millions of reads a second, so only those that may differ go to the bridge.
local function refresh()
    local now = emu.time()
    if link and (now >= valid_until or now < synced_at) then access(LOOK, 0) end
end

local function read(address, data)
    refresh()
    if address & 0xf == DATA_IN & 0xf then return data & 0xffff | data_in << 16 end
    return data & ~MCU_BITS | codes_and_flags
end

local function write(address, data, mask)
    local register, value = address & 0x1fffffff, data & 0xffff
    if register == CONTROL then
        -- Games clock the ADC through this register all the time.
        if link and mask & RUN ~= 0 and value & RUN ~= run then
            run = value & RUN
            access(register, value)
        end
    elseif link and mask & 0xffff ~= 0 then
        access(register, value)
    end
    -- A tap cannot cancel an access, but MAME's own JVS host discards zeros.
    if register == DATA_OUT then return 0 end
end

local function start()
    if #taps > 0 or not manager.machine.system.source_file:find("ksys573") then return end
    local bus = manager.machine.devices[":maincpu"].spaces["program"]
    for _, segment in ipairs(SEGMENTS) do
        taps[#taps + 1] = bus:install_read_tap(segment + CODES_AND_FLAGS, segment + DATA_IN + 3, "jvs573", read)
        for _, register in ipairs { CONTROL, CLEAR, DATA_OUT } do
            taps[#taps + 1] = bus:install_write_tap(segment + register, segment + register + 3, "jvs573", write)
        end
    end
    -- A game looks for its boards only as it boots, so the first greeting is waited for.
    next_dial = 0
    if not link then repeat try_to_plug() until not dialling end
end

local function stop()
    for _, tap in ipairs(taps) do tap:remove() end
    taps = {}
    collectgarbage() -- while the machine still exists; later, it crashes MAME
end

-- Packets leave on time even while the game looks elsewhere.
local function each_frame()
    if #taps == 0 then return end
    if link then refresh() else try_to_plug() end
end

local plugin = { name = "jvs573", subscriptions = {} }

function plugin.startplugin()
    -- Later versions of MAME have other names, and call back for as long as the result is kept.
    plugin.subscriptions = {
        (emu.add_machine_reset_notifier or emu.register_start)(start),
        (emu.add_machine_stop_notifier or emu.register_stop)(stop),
        (emu.add_machine_frame_notifier or emu.register_frame)(each_frame),
    }
end

return plugin
