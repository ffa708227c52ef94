#include "linux/port_settings.hpp"

#include "linux/port.hpp"

#include <termios.h>

namespace jvs::os {

void make_raw(int fd, const Path& device) {
    constexpr tcflag_t framing = CSIZE | PARENB | CSTOPB | CRTSCTS;
    const auto fail = [&](const std::string& why) {
        return PortError(PortError::Cause::unusable,
                         "port " + device.string() + " " + why + "; try another port");
    };

    termios settings{};
    if (::tcgetattr(fd, &settings) != 0)
        throw fail("has no UART behind it");
    ::cfmakeraw(&settings);
    settings.c_iflag = 0; // IXON above all: it would swallow commands 11 and 13
    // HUPCL drops RTS and DTR even when the process is killed, which releases a sense line there.
    settings.c_cflag = (settings.c_cflag & ~framing) | CS8 | CLOCAL | CREAD | HUPCL;
    ::cfsetspeed(&settings, B115200);

    termios taken{};
    if (::tcsetattr(fd, TCSANOW, &settings) != 0 || ::tcgetattr(fd, &taken) != 0 ||
        ::cfgetospeed(&taken) != B115200 || (taken.c_cflag & framing) != CS8 || taken.c_iflag != 0 ||
        (taken.c_lflag & (ECHO | ICANON)) != 0)
        throw fail("does not take 115200 baud, 8N1, without flow control");
    ::tcflush(fd, TCIFLUSH);
}

} // namespace jvs::os
