#include "jvsd/web/token.hpp"

#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include <fcntl.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

namespace jvsd::web {
namespace {

constexpr std::size_t shortest_token = 16;
constexpr std::size_t longest_token = 200;
constexpr std::size_t max_file_size = 4096;

} // namespace

std::string random_token() {
    constexpr std::string_view letters = "0123456789abcdefghjkmnpqrstvwxyz"; // none that is taken for another
    std::array<std::uint8_t, 20> bytes{};
    if (::getentropy(bytes.data(), bytes.size()) != 0)
        throw os::SystemError("cannot get random bytes for a token");
    std::string token;
    for (const std::uint8_t byte : bytes) {
        if (token.size() % 5 == 4)
            token += '-';
        token += letters[byte % letters.size()];
    }
    return token;
}

std::string load_token(const os::Path& file) {
    os::make_folder(file.parent_path());
    // It is private from its first moment, while still empty, and write_file keeps that mode.
    const os::Descriptor fd(::open(file.c_str(), O_RDONLY | O_CREAT | O_NONBLOCK | O_CLOEXEC, 0600));
    struct stat info {};
    if (!fd || ::fstat(fd.get(), &info) != 0)
        throw os::SystemError("cannot open the web page's token, " + file.string());
    if (info.st_uid != ::geteuid() || (info.st_mode & (S_IRWXG | S_IRWXO)) != 0)
        throw Error(fmt::format("other users can get at the web page's token, {}; delete the file to have a "
                                "new one made, or give it to jvsd's user with mode 600",
                                file.string()));

    std::string token(text::trim(text::decode_file(os::read_all(fd.get(), file, max_file_size))));
    if (token.empty()) {
        token = random_token();
        os::write_file(file, token + "\n", os::Existing::replace);
    }
    if (token.size() < shortest_token || token.size() > longest_token ||
        // A percent sign would not survive a URL, or httplib's reading of a header.
        !std::ranges::all_of(token,
                             [](char letter) { return letter > ' ' && letter <= '~' && letter != '%'; }))
        throw Error(
            fmt::format("{} does not hold a token: that is {} to {} ASCII characters, with no space or "
                        "%; delete the file to have one made",
                        file.string(), shortest_token, longest_token));
    return token;
}

bool is_same_token(std::string_view guess, std::string_view token) noexcept {
    if (guess.size() != token.size())
        return false;
    int difference = 0;
    for (std::size_t index = 0; index < token.size(); ++index)
        difference |= guess[index] ^ token[index];
    return difference == 0;
}

} // namespace jvsd::web
