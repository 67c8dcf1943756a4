#include "omnipitch/server/scenario/formats/track_file.h"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/formats/text_lines.h"

namespace omnipitch {
namespace {

using Fields = std::vector<std::string_view>;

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
Fields fields_of(std::string_view line, char separator) {
  Fields fields = split_fields(line, separator);
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

bool is_missing_value(std::string_view field) {
  const std::string word = lower_case(field);
  return word.empty() || word == "?" || word == "nan" || word == "-nan" || word == "na" ||
         word == "n/a" || word == "null";
}

/// The id may be a word, and the position missing.
bool is_data_row(std::string_view line) {
  const Fields fields = split_fields(line, detect_separator(line));
  const std::size_t numbers = count_numbers(fields);
  const auto missing = static_cast<std::size_t>(std::ranges::count_if(fields, is_missing_value));
  if (is_comment(line) || numbers < 2) return false;
  const bool starts_with_numbers = parse_decimal(fields[0]) && parse_decimal(fields[1]);
  return starts_with_numbers || numbers + missing + 1 >= fields.size() ||
         (numbers >= 3 && 3 * numbers >= fields.size());
}

std::string normalised_id(std::string_view field) {
  const auto number = parse_decimal(field);
  return number && std::abs(*number) < 1e15 ? fmt::format("{}", *number + 0.0) : std::string(field);
}

void refuse_other_formats(const Source& source) {
  const std::string_view start = trimmed(std::string_view(source.text).substr(0, 200));
  std::string_view format;
  if (start.starts_with('{') || start.starts_with('[')) format = "JSON, as TrajNet++ writes it";
  if (start.find("number of splines") != std::string_view::npos) {
    format = "UCY's splines, which are in pixels";
  }
  if (format.empty()) return;
  throw InputError(fmt::format("{}: it holds {}; expected rows of frame, id, x and y in metres",
                               source.name, format));
}

class TrackFileReader {
 public:
  TrackFileReader(const Source& source, std::vector<std::string>& warnings)
      : source_(source), lines_(source), warnings_(warnings) {}

  TrackFile read(const std::optional<TrackColumns>& given) {
    std::optional<std::string_view> line = lines_.next();
    for (; line && !is_data_row(*line); line = lines_.next()) preamble_.push_back(*line);
    if (!line) lines_.fail("it holds no row of frame, id, x and y");
    separator_ = detect_separator(*line);
    columns_ = given ? *given : choose_columns(fields_of(*line, separator_));
    std::ranges::sort(preamble_);

    for (; line; line = lines_.next()) {
      // Files that were joined repeat their header.
      if (!is_comment(*line) && !std::ranges::binary_search(preamble_, *line)) add_row(*line);
    }
    if (rows_by_id_.empty()) lines_.fail("none of its rows has a position");
    if (skipped_ > 0)
      warnings_.push_back(concat(skipped_, " rows have no position, and are skipped"));
    return {.columns = columns_, .tracks = sorted_tracks()};
  }

 private:
  /// The last line before the data that names the columns. It may be a comment.
  [[nodiscard]] std::optional<TrackColumns> find_header(std::size_t width) const {
    for (auto line = preamble_.rbegin(); line != preamble_.rend(); ++line) {
      const bool is_remark = is_comment(*line);
      const std::size_t start = is_remark ? line->find_first_not_of("#%/ \t") : 0;
      if (start == std::string_view::npos) continue;
      for (const char separator : {separator_, ',', ' '}) {
        Fields names = fields_of(line->substr(start), separator);
        if (names.size() < width || (is_remark && names.size() > width)) continue;
        if (is_remark || line != preamble_.rbegin()) names.emplace_back();  // so none is guessed
        if (const auto columns = find_track_columns(names)) return columns;
      }
    }
    return std::nullopt;
  }

  TrackColumns choose_columns(const Fields& first_row) {
    const std::size_t width = first_row.size();
    if (const auto named = find_header(width)) return *named;

    constexpr std::string_view advice = R"(name them, as in columns = ["frame", "id", "x", "y"])";
    if (!preamble_.empty() && !is_comment(preamble_.back()) &&
        fields_of(preamble_.back(), separator_).size() == width) {
      lines_.fail(fmt::format("the header {} lacks one of frame, id, x and y; {}",
                              quote(preamble_.back()), advice));
    }
    if (width == obsmat_columns && parse_decimal(first_row[3]) == 0.0 &&
        parse_decimal(first_row[6]) == 0.0) {
      return {.y = 4};
    }
    if (width > obsmat_columns) {
      lines_.fail(
          fmt::format("it has {} columns and no header; expected a row for each position, "
                      "and if it has that, {}",
                      width, advice));
    }
    if (width > 4) {
      warnings_.push_back(fmt::format(
          "its {} columns have no header, so the first are taken as frame, id, x and y; {}", width,
          advice));
    }
    return {};
  }

  void add_row(std::string_view line) {
    const std::size_t needed = 1 + std::max({columns_.frame, columns_.id, columns_.x, columns_.y});
    Fields fields = split_fields(line, separator_);
    if (std::ranges::all_of(fields, &std::string_view::empty)) return;
    if (fields.size() < needed) fields = split_fields(line, detect_separator(line));
    if (fields.size() < needed || fields[columns_.id].empty()) {
      lines_.fail(fmt::format("expected frame, id, x and y, found {}", quote(line)));
    }

    const double frame = read_number("frame", fields[columns_.frame]);
    if (is_missing_value(fields[columns_.x]) || is_missing_value(fields[columns_.y])) {
      ++skipped_;
      return;
    }
    const double x = read_number("x", fields[columns_.x]);
    rows_by_id_[normalised_id(fields[columns_.id])].push_back(
        {.frame = frame,
         .position = {x, read_number("y", fields[columns_.y])},
         .line = lines_.number()});
  }

  double read_number(std::string_view column, std::string_view field) {
    const auto number = parse_decimal(field);
    if (!number) lines_.fail(fmt::format("{}: expected a number, found {}", column, quote(field)));

    // With both marks in a file, one of them may group thousands.
    const std::size_t at = field.find_first_of(".,");
    if (at == std::string_view::npos) return *number;
    if (decimal_mark_.value_or(field[at]) != field[at]) {
      lines_.fail(fmt::format("{}: expected '{}' as the decimal mark, as before, found {}", column,
                              *decimal_mark_, quote(field)));
    }
    decimal_mark_ = field[at];
    return *number;
  }

  std::vector<RecordedTrack> sorted_tracks() {
    using Row = RecordedTrack::Row;
    std::vector<RecordedTrack> tracks;
    for (auto& [id, rows] : rows_by_id_) {
      std::ranges::stable_sort(rows, {}, &Row::frame);
      const auto is_copy = [](const Row& a, const Row& b) {
        return a.frame == b.frame && a.position == b.position;
      };
      rows.erase(std::ranges::unique(rows, is_copy).begin(), rows.end());
      if (const auto twin = std::ranges::adjacent_find(rows, {}, &Row::frame); twin != rows.end()) {
        throw InputError(fmt::format(
            "{}:{}: the id {} is in another place at frame {} on line {}; expected one row for "
            "each id and frame",
            source_.name, twin[1].line, quote(id), twin->frame, twin->line));
      }
      tracks.push_back({.id = id, .rows = std::move(rows)});
    }
    std::ranges::stable_sort(tracks, {}, [](const RecordedTrack& track) {
      return std::pair(track.rows.front().frame, track.id.size());
    });
    return tracks;
  }

  const Source& source_;
  TextLines lines_;
  std::vector<std::string>& warnings_;
  Fields preamble_;  // the lines before the first row
  char separator_ = ' ';
  TrackColumns columns_;
  std::optional<char> decimal_mark_;
  std::map<std::string, std::vector<RecordedTrack::Row>> rows_by_id_;
  std::size_t skipped_ = 0;
};

}  // namespace

TrackFile read_track_file(const Source& source, const std::optional<TrackColumns>& columns,
                          std::vector<std::string>& warnings) {
  refuse_other_formats(source);
  return TrackFileReader(source, warnings).read(columns);
}

}  // namespace omnipitch
