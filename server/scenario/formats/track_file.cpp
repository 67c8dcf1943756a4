#include "omnipitch/server/scenario/formats/track_file.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/formats/track_header.h"

namespace omnipitch {
namespace {

using Fields = std::vector<std::string_view>;

constexpr std::size_t most_track_ids = 500'000;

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

/// Notes whether a column has the same text in every row.
struct ColumnWatch {
  std::optional<std::string_view> first;
  bool varies = false;

  void see(std::string_view field) {
    if (!first) first = field;
    varies = varies || field != first;
  }
};

/// The frame rate that the first walker's frames and times give.
class FrameRateGauge {
 public:
  void see(std::string_view id, double frame, double time) {
    if (!id_) {
      id_ = id;
      first_frame_ = frame;
      first_time_ = time;
    }
    if (id == id_ && time != first_time_) rate_ = (frame - first_frame_) / (time - first_time_);
  }

  [[nodiscard]] std::optional<double> rate() const { return rate_ > 0.0 ? rate_ : std::nullopt; }

 private:
  std::optional<std::string_view> id_;
  double first_frame_ = 0.0;
  double first_time_ = 0.0;
  std::optional<double> rate_;
};

class TrackFileReader {
 public:
  TrackFileReader(const Source& source, std::vector<std::string>& warnings)
      : source_(source), lines_(source), header_(lines_), warnings_(warnings) {}

  TrackFile read(const TrackFileOptions& options) {
    columns_ = options.columns ? *options.columns : header_.columns(warnings_);
    if (options.prefers_times && columns_.time) columns_.frame = *columns_.time;
    while (const auto line = lines_.next()) {
      if (!header_.skips(*line)) add_row(*line);
    }
    if (rows_by_id_.empty()) lines_.fail("none of its rows has a position");
    if (skipped_ > 0) {
      warnings_.push_back(concat(skipped_,
                                 " rows have no position, and are skipped; the first is on line ",
                                 first_skipped_));
    }
    if (z_.varies && !y_.varies) {
      warnings_.emplace_back(
          "its y never changes but its z does, so y may be the height; if so, swap the two in "
          "'columns'");
    }
    if (has_clock_times_) {
      columns_.time = columns_.frame;
      columns_.time_unit = 1.0;
    }
    return {.columns = columns_,
            .frame_rate = stated_frame_rate(),
            .has_clock_times = has_clock_times_,
            .tracks = sorted_tracks()};
  }

 private:
  [[nodiscard]] std::optional<double> stated_frame_rate() const {
    if (columns_.has_only_times())
      return columns_.time_unit ? std::optional(1 / *columns_.time_unit) : std::nullopt;
    if (const auto stated = header_.frame_rate()) return stated;
    return gauge_.rate();
  }

  void add_row(std::string_view line) {
    const std::size_t needed = 1 + std::max({columns_.frame, columns_.id, columns_.x, columns_.y});
    Fields fields = split_fields(line, header_.separator());
    if (std::ranges::all_of(fields, &std::string_view::empty)) return;
    if (fields.size() < needed) fields = split_fields(line, detect_separator(line));
    if (fields.size() < needed || fields[columns_.id].empty()) {
      lines_.fail(fmt::format("expected frame, id, x and y, found {}", quote(line)));
    }

    const double frame = read_frame(fields[columns_.frame]);
    if (is_missing_value(fields[columns_.x]) || is_missing_value(fields[columns_.y])) {
      if (skipped_++ == 0) first_skipped_ = lines_.number();
      return;
    }
    const double x = read_number("x", fields[columns_.x]);
    const double y = read_number("y", fields[columns_.y]) * (columns_.y_unit / columns_.x_unit);
    rows_by_id_[normalised_id(fields[columns_.id])].push_back(
        {.frame = frame, .position = {x, y}, .line = lines_.number()});
    if (rows_by_id_.size() > most_track_ids)
      lines_.fail(concat("expected at most ", most_track_ids, " ids in a file"));
    watch_other_columns(fields, frame);
  }

  void watch_other_columns(const Fields& fields, double frame) {
    const auto field_at = [&](std::optional<std::size_t> column) {
      return column && *column < fields.size() ? fields[*column] : std::string_view();
    };
    y_.see(fields[columns_.y]);
    z_.see(field_at(columns_.z));
    if (columns_.has_only_times()) return;
    if (const auto time = parse_decimal(field_at(columns_.time)))
      gauge_.see(fields[columns_.id], frame, *time * columns_.time_unit.value_or(1.0));
  }

  double read_frame(std::string_view field) {
    if (const auto time = parse_clock_time(field)) {
      has_clock_times_ = true;
      return *time;
    }
    return read_number(columns_.has_only_times() ? "time" : "frame", field);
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
  TrackHeader header_;
  std::vector<std::string>& warnings_;
  TrackColumns columns_;
  std::optional<char> decimal_mark_;
  std::map<std::string, std::vector<RecordedTrack::Row>> rows_by_id_;
  bool has_clock_times_ = false;
  std::size_t skipped_ = 0;
  std::size_t first_skipped_ = 0;  // line
  ColumnWatch y_;
  ColumnWatch z_;
  FrameRateGauge gauge_;
};

}  // namespace

TrackFile read_track_file(const Source& source, const TrackFileOptions& options,
                          std::vector<std::string>& warnings) {
  refuse_other_formats(source);
  return TrackFileReader(source, warnings).read(options);
}

}  // namespace omnipitch
