-- The connection to `jvsctl 573 bridge`, whose source describes the messages.
-- luacheck: std lua53, read globals emu

local GREETING = "573\1"
local GREETING_SIZE, ANSWER_SIZE = 8, 10
local SPARE_SECONDS = 3

local Link = {}
Link.__index = Link

local function variable(name)
    local value = os.getenv(name)
    return value ~= "" and value or nil
end

function Link.path()
    return variable("JVS_BRIDGE") or (variable("XDG_RUNTIME_DIR") or variable("HOME") or "") .. "/.jvs573"
end

-- Returns nil if nothing listens. The link is of no use until greeted() says so.
function Link.dial()
    local socket = emu.file("", 3) -- read and write, without create: connect
    if socket:open("domain." .. Link.path()) then return nil end
    return setmetatable({ socket = socket, heard = "", greet_by = os.time() + SPARE_SECONDS }, Link)
end

-- MAME's sockets never block, and read the same with no data as with no peer.
function Link:take(size)
    self.heard = self.heard .. self.socket:read(size - #self.heard)
    if #self.heard < size then return nil end
    local message = self.heard
    self.heard = ""
    return message
end

-- Returns true, nil while the greeting may yet come, or false and the reason.
function Link:greeted()
    local message = self:take(GREETING_SIZE)
    if not message then
        if os.time() <= self.greet_by then return nil end
        return false, "the bridge does not answer, or serves another MAME"
    end
    local greeting, milliseconds = string.unpack(">c4I4", message)
    if greeting ~= GREETING then return false, "the bridge is from another release than this plugin" end
    self.patience = SPARE_SECONDS + milliseconds // 1000
    -- As a reader too, so that a write can never raise SIGPIPE.
    local fifo, why = io.open(Link.path() .. ".in", "r+b")
    self.fifo = fifo
    return fifo ~= nil, why
end

-- Returns the three registers and the nanoseconds for which they hold, or nil if the bridge is gone.
function Link:access(address, value, nanoseconds)
    self.fifo:write(string.pack(">I4I2I4", address, value, nanoseconds))
    self.fifo:flush()
    local deadline = os.time() + self.patience
    repeat
        local answer = self:take(ANSWER_SIZE)
        if answer then return string.unpack(">I2I2I2I4", answer) end
    until os.time() > deadline
    return nil
end

function Link:close()
    if self.fifo then self.fifo:close() end
    self.socket:close()
end

return Link
