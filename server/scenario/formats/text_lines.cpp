#include "omnipitch/server/scenario/formats/text_lines.h"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdio>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr std::size_t longest_line = 100'000;  // bytes
constexpr std::string_view blanks = " \t";
constexpr std::string_view no_break_space = "\xC2\xA0";

std::string_view trimmed_end(std::string_view text) {
  while (true) {
    text = text.substr(0, text.find_last_not_of(" \t\x1A") + 1);  // DOS ends a file with 1A
    if (!text.ends_with(no_break_space)) return text;
    text.remove_suffix(no_break_space.size());
  }
}

}  // namespace

std::optional<std::string_view> TextLines::next() {
  while (!rest_.empty()) {
    const std::size_t end = std::min(rest_.find('\n'), rest_.size());
    const std::string_view line = trimmed_end(rest_.substr(0, end));
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    ++number_;
    if (line.size() > longest_line)
      fail(concat("expected a line of at most ", longest_line, " characters"));
    if (!line.empty()) return line;
  }
  return std::nullopt;
}

void TextLines::fail(std::string_view problem) const {
  throw InputError(concat(source_->name, ":", std::max<std::size_t>(number_, 1), ": ", problem));
}

std::string_view trimmed(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    if (!text.starts_with(no_break_space)) return trimmed_end(text);
    text.remove_prefix(no_break_space.size());
  }
}

std::vector<std::string_view> split_fields(std::string_view line, char separator) {
  const std::string_view separators = separator == ' ' ? blanks : std::string_view(&separator, 1);
  const std::string_view padding = separator == '\t' ? " " : blanks;
  std::vector<std::string_view> fields;
  while (true) {
    line.remove_prefix(std::min(line.find_first_not_of(padding), line.size()));
    const std::size_t closing = line.starts_with('"') ? line.find('"', 1) : std::string_view::npos;
    const bool is_quoted = closing != std::string_view::npos;
    const std::size_t end = line.find_first_of(separators, is_quoted ? closing : 0);
    fields.push_back(trimmed(is_quoted ? line.substr(1, closing - 1) : line.substr(0, end)));
    if (end == std::string_view::npos) return fields;
    line.remove_prefix(end + 1);
  }
}

char detect_separator(std::string_view line) {
  // Several tabs in a row line columns up more often than they leave one empty.
  const bool is_aligned = line.find("\t\t") != std::string_view::npos || line.starts_with('\t');
  char best = ' ';
  std::size_t most = 0;
  for (const char separator : std::string_view(is_aligned ? ";|, \t" : ";|,\t ")) {
    const std::size_t numbers = count_numbers(split_fields(line, separator));
    if (numbers <= most) continue;
    most = numbers;
    best = separator;
  }
  return best;
}

std::optional<double> parse_decimal(std::string_view text) {
  constexpr std::string_view minus_sign = "\xE2\x88\x92";  // U+2212
  std::string plain(text.starts_with('+') ? text.substr(1) : text);
  if (plain.starts_with(minus_sign)) plain.replace(0, minus_sign.size(), "-");
  if (!plain.ends_with(',')) std::ranges::replace(plain, ',', '.');

  double number = 0.0;
  const char* const end = plain.data() + plain.size();
  const auto parsed = std::from_chars(plain.data(), end, number);
  if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(number)) return std::nullopt;
  return number;
}

std::optional<double> parse_clock_time(std::string_view text) {
  if (text.find(':') == std::string_view::npos) return std::nullopt;
  const std::string whole(text);
  int year = 1970;
  unsigned month = 1;
  unsigned day = 1;
  int date_size = 0;
  if (text.find('-') == 4)
    std::sscanf(whole.c_str(), "%4d-%2u-%2u%*1[T ]%n", &year, &month, &day, &date_size);
  const std::chrono::year_month_day date{std::chrono::year(year), std::chrono::month(month),
                                         std::chrono::day(day)};

  unsigned hour = 0;
  unsigned minute = 0;
  int clock_size = 0;
  std::sscanf(whole.c_str() + date_size, "%2u:%2u:%n", &hour, &minute, &clock_size);
  const std::string_view rest = text.substr(date_size + clock_size);
  const auto second = parse_decimal(rest.substr(0, rest.find_first_of("Z+-")));
  if (!date.ok() || clock_size == 0 || !second) return std::nullopt;
  const auto days = static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
  return ((days * 24 + hour) * 60 + minute) * 60 + *second;
}

std::size_t count_numbers(const std::vector<std::string_view>& fields) {
  return std::ranges::count_if(fields, [](std::string_view field) {
    return parse_decimal(field) || parse_clock_time(field);
  });
}

}  // namespace omnipitch
