#include "omnipitch/server/scenario/formats/track_header.h"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/core.h>

#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr std::size_t most_header_lines = 1000;
constexpr std::string_view comment_marks = "#%/";
constexpr std::size_t obsmat_columns = 8;  // frame, id, x, z, y, and the velocity likewise

bool is_comment(std::string_view line) {
  constexpr std::array spreadsheet_errors{"#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"};
  line = trimmed(line);
  return line.find_first_of(comment_marks) == 0 &&
         std::ranges::none_of(spreadsheet_errors,
                              [&](auto error) { return line.starts_with(error); });
}

/// A spreadsheet leaves separators in an empty row, and at the end of a short one.
std::vector<std::string_view> fields_of(std::string_view line, char separator) {
  std::vector<std::string_view> fields = split_fields(line, separator);
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

/// The id may be a word, and the position missing.
bool is_data_row(std::string_view line) {
  const std::vector<std::string_view> fields = split_fields(line, detect_separator(line));
  const std::size_t numbers = count_numbers(fields);
  const auto missing = static_cast<std::size_t>(std::ranges::count_if(fields, is_missing_value));
  if (is_comment(line) || numbers < 2) return false;
  const bool starts_with_numbers = parse_decimal(fields[0]) && parse_decimal(fields[1]);
  return starts_with_numbers || numbers + missing + 1 >= fields.size() ||
         (numbers >= 3 && 3 * numbers >= fields.size());
}

/// As `fields_of`, but a unit in brackets stays with its name, even after a space: "x [in cm]".
std::vector<std::string_view> names_in(std::string_view line, char separator) {
  std::vector<std::string_view> names;
  for (const std::string_view word : fields_of(line, separator)) {
    const std::size_t bracket = word.find_first_of("[]()");
    const bool is_unit = bracket != std::string_view::npos &&
                         (bracket == 0 || word[bracket] == ']' || word[bracket] == ')');
    if (separator == ' ' && is_unit && !names.empty()) {
      names.back() = {names.back().begin(), word.end()};
    } else {
      names.push_back(word);
    }
  }
  return names;
}

/// pandas calls columns 0, 1, 2, 3 where they have no names. That could also be a row, but not of a
/// writer that gives the next row's positions a decimal point.
bool is_numbered_header(std::string_view line, TextLines later) {
  if (line.starts_with(",0,1,2,3")) return true;
  return line == "0,1,2,3" && std::ranges::count(later.next().value_or(""), '.') >= 2;
}

}  // namespace

bool is_missing_value(std::string_view field) {
  constexpr std::array words{"", "?", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "null", "none"};
  return std::ranges::find(words, lower_case(field)) != words.end();
}

TrackHeader::TrackHeader(TextLines& lines) {
  while (true) {
    TextLines ahead = lines;
    const auto line = ahead.next();
    if (!line || (lines_.size() >= most_header_lines && !is_comment(*line) && !is_data_row(*line)))
      ahead.fail("it holds no row of frame, id, x and y");
    if (is_data_row(*line) && !is_numbered_header(*line, ahead)) {
      separator_ = detect_separator(*line);
      first_row_ = fields_of(*line, separator_);
      at_first_row_ = ahead;
      break;
    }
    // Of a longer licence or the like, the end will do.
    if (lines_.size() == 2 * most_header_lines)
      lines_.erase(lines_.begin(), lines_.begin() + most_header_lines);
    lines_.push_back(*line);
    lines = ahead;
  }
  sorted_lines_ = lines_;
  std::ranges::sort(sorted_lines_);
}

bool TrackHeader::skips(std::string_view line) const {
  return is_comment(line) || line.starts_with("```") ||
         std::ranges::binary_search(sorted_lines_, line);
}

std::optional<double> TrackHeader::frame_rate() const {
  for (const std::string_view line : lines_) {
    const std::size_t colon = line.find_first_of(":=");
    std::string key = lower_case(line.substr(0, colon));
    std::erase_if(key, [](char letter) { return letter < 'a' || letter > 'z'; });
    if (colon == std::string_view::npos || (key != "framerate" && key != "fps")) continue;
    const auto rate = parse_decimal(split_fields(line.substr(colon + 1), ' ').front());
    if (rate >= 1e-3 && rate <= 1e9) return rate;
  }
  return std::nullopt;
}

/// R and pandas print the rows' numbers first, with no name above them.
bool TrackHeader::has_index_column() const {
  constexpr std::size_t sample = 100;  // rows
  std::set<std::string_view> seen{first_row_.front()};
  TextLines rows = *at_first_row_;
  for (auto row = rows.next(); row && seen.size() < sample; row = rows.next()) {
    if (!skips(*row) && !seen.insert(split_fields(*row, separator_).front()).second) return false;
  }
  return true;
}

std::optional<TrackColumns> TrackHeader::columns_named(std::string_view line, char separator,
                                                       const Fields& units,
                                                       UnknownNames unknown) const {
  const bool is_remark = is_comment(line);
  if (is_remark) line.remove_prefix(std::min(line.find_first_not_of("#%/ \t"), line.size()));
  Fields names = names_in(line, separator);
  const std::size_t width = first_row_.size();
  if (!is_remark && names.size() + 1 == width && find_track_columns(names)) {
    names.insert(has_index_column() ? names.begin() : names.end(), std::string_view());
  }
  if (names.size() < width || (is_remark && names.size() > width)) return std::nullopt;

  std::vector<std::string> full(names.begin(), names.end());
  for (std::size_t i = 0; i < std::min(units.size(), full.size()); ++i) {
    if (is_unit_name(units[i])) full[i] += units[i];
  }
  return find_track_columns({full.begin(), full.end()}, unknown);
}

/// The last line that names the columns. It may be a comment, and a row of units may follow it.
std::optional<TrackColumns> TrackHeader::find_named_columns() const {
  if (lines_.empty()) return std::nullopt;
  Fields units = fields_of(lines_.back(), separator_);
  const bool has_units = lines_.size() > 1 && std::ranges::count_if(units, is_unit_name) >= 2 &&
                         !find_track_columns(names_in(lines_.back(), separator_));
  if (!has_units) units.clear();

  const auto last = lines_.rbegin() + (has_units ? 1 : 0);
  for (auto line = last; line != lines_.rend(); ++line) {
    const auto unknown =
        line == last && !is_comment(*line) ? UnknownNames::KeepUsualOrder : UnknownNames::Skip;
    for (const char separator : {separator_, ',', ' '}) {
      if (const auto found = columns_named(*line, separator, units, unknown)) return found;
    }
  }
  return std::nullopt;
}

TrackColumns TrackHeader::columns(std::vector<std::string>& warnings) const {
  if (const auto named = find_named_columns()) return *named;

  constexpr std::string_view advice = R"(name them, as in columns = ["frame", "id", "x", "y"])";
  const std::size_t width = first_row_.size();
  if (!lines_.empty() && !is_comment(lines_.back()) &&
      fields_of(lines_.back(), separator_).size() == width) {
    at_first_row_->fail(fmt::format("the header {} lacks one of frame, id, x and y; {}",
                                    quote(lines_.back()), advice));
  }
  if (width == obsmat_columns && parse_decimal(first_row_[3]) == 0.0 &&
      parse_decimal(first_row_[6]) == 0.0) {
    return {.y = 4};
  }
  if (width > obsmat_columns) {
    at_first_row_->fail(fmt::format(
        "it has {} columns and no header; expected a row for each position on the floor, and not "
        "a box in pixels as in SDD or MOT. If it has that, {}",
        width, advice));
  }
  if (width > 4) {
    warnings.push_back(fmt::format(
        "its {} columns have no header, so the first are taken as frame, id, x and y; {}", width,
        advice));
  }
  return {};
}

}  // namespace omnipitch
