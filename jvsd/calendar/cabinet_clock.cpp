#include "jvsd/calendar/cabinet_clock.hpp"

#include "linux/files.hpp"
#include "text/text.hpp"

#include <algorithm>
#include <ctime>
#include <limits>

namespace jvsd {
namespace {

using namespace jvs;
using namespace std::chrono;
using Period = CabinetClock::Period;

/// A 573 reads a two-digit year as one of these.
constexpr year first_year{1970};
constexpr year last_year{2069};

seconds offset_at(sys_seconds moment) {
    const auto time = static_cast<std::time_t>(
        std::min<std::int64_t>(moment.time_since_epoch().count(), std::numeric_limits<std::time_t>::max()));
    std::tm fields{};
    ::localtime_r(&time, &fields);
    return seconds(fields.tm_gmtoff);
}

/// localtime_r takes a lock and may read files, so the bus thread gets a table of its answers.
std::vector<Period> tabulate_local_zone() {
    ::tzset();
    const sys_seconds begin = sys_days(first_year / 1 / 1);
    std::vector<Period> periods{{begin, offset_at(begin)}};
    for (sys_seconds week = begin; week < sys_days(last_year / 12 / 31); week += weeks(1)) {
        sys_seconds before = week;
        sys_seconds after = week + weeks(1);
        if (offset_at(after) == periods.back().offset)
            continue;
        while (after - before > seconds(1)) {
            const sys_seconds middle = before + (after - before) / 2;
            (offset_at(middle) == periods.back().offset ? before : after) = middle;
        }
        periods.push_back({after, offset_at(after)});
    }
    return periods;
}

/// The C library knows one zone at a time, and libstdc++ has no zones of its own before version 13.
std::vector<Period> tabulate_zone(const std::string& name) {
    const char* variable = std::getenv("TZ");
    const std::optional<std::string> own = variable ? std::optional<std::string>(variable) : std::nullopt;
    ::setenv("TZ", (":" + name).c_str(), 1);
    std::vector<Period> periods = tabulate_local_zone();
    own ? ::setenv("TZ", own->c_str(), 1) : ::unsetenv("TZ");
    ::tzset();
    return periods;
}

/// The C library takes an unknown zone for UTC, without a word.
std::string find_zone(const profile::Value& value) {
    const char* variable = std::getenv("TZDIR");
    const os::Path folder = variable ? variable : "/usr/share/zoneinfo";
    std::vector<std::string> names{"UTC"};
    std::error_code error;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder, error))
        names.push_back(entry.path().lexically_relative(folder));
    const auto found = std::ranges::find(names, text::lower(value.text()), text::lower);
    if (found == names.end() || (*found != "UTC" && !os::read_attribute(folder / *found).starts_with("TZif")))
        value.fail("'" + value.text() + "' is not a time zone; give local, UTC, or one such as Asia/Tokyo" +
                   text::suggest(value.text(), names));
    return *found;
}

local_seconds read_date(const profile::Value& value) {
    for (const char* format :
         {"%Y-%m-%d", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M", "%Y-%m-%d %H:%M"}) {
        std::tm fields{};
        const char* rest = ::strptime(value.text().c_str(), format, &fields);
        const year_month_day date = year(1900 + fields.tm_year) / (fields.tm_mon + 1) / fields.tm_mday;
        if (rest && *rest == '\0' && date.ok() && date.year() >= first_year && date.year() <= last_year)
            return local_days(date) + hours(fields.tm_hour) + minutes(fields.tm_min) + seconds(fields.tm_sec);
    }
    value.fail("'" + value.text() +
               "' is not allowed; give a date from 1970 to 2069, as 2001-03-22 or 2001-03-22T09:30:00");
}

} // namespace

CabinetClock::CabinetClock(const profile::Value& options) {
    const profile::Value* zone = options.find("zone");
    if (const profile::Value* date = options.find("date")) {
        if (zone)
            zone->fail("a fixed date has no zone; give one of the two");
        fixed_ = read_date(*date);
        description_ = date->text();
    } else if (zone && text::lower(zone->text()) != "local") {
        description_ = find_zone(*zone);
        periods_ = tabulate_zone(description_);
    } else {
        periods_ = tabulate_local_zone();
    }
}

local_seconds CabinetClock::at(sys_seconds now) const noexcept {
    if (fixed_)
        return *fixed_ + (now - start_);
    const auto next = std::ranges::upper_bound(periods_.begin() + 1, periods_.end(), now, {}, &Period::from);
    return local_seconds(now.time_since_epoch() + std::prev(next)->offset);
}

} // namespace jvsd
