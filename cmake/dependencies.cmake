# Everything comes from the system; scripts/packages lists the Debian names.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(tomlplusplus REQUIRED)

pkg_check_modules(serialport REQUIRED IMPORTED_TARGET libserialport)
pkg_check_modules(usb REQUIRED IMPORTED_TARGET libusb-1.0)
pkg_check_modules(evdev REQUIRED IMPORTED_TARGET libevdev)
pkg_check_modules(udev REQUIRED IMPORTED_TARGET libudev)
pkg_check_modules(pcap REQUIRED IMPORTED_TARGET libpcap)

# What a user of the installed jvs::linux must link, by pkg-config's names.
set(jvs_linux_modules fmt libserialport libusb-1.0 libevdev libudev libpcap)
