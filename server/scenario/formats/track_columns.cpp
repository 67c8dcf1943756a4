#include "omnipitch/server/scenario/formats/track_columns.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>

#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

enum class ColumnRole : std::uint8_t { Frame, Time, Id, X, Y, Other };

/// By role, in lower case and without punctuation.
constexpr auto column_spellings = std::to_array<std::string_view>({
    " frame frames frameid framenumber framenum frameno framenr frameidx frameindex fr step "
    "timestep ",
    " t time timestamp seconds ",
    " id ped pedid pedestrian pedestrianid person personid persid agent agentid track trackid "
    "walker walkerid objectid ",
    " x posx xpos positionx xposition xest xcenter xcentre xcoord worldx ",
    " y posy ypos positiony yposition yest ycenter ycentre ycoord worldy ",
});

struct ColumnUnit {
  std::string_view symbol;
  double size;  // m or s
};
constexpr auto column_units =
    std::to_array<ColumnUnit>({{"", 1.0}, {"m", 1.0}, {"cm", 0.01}, {"mm", 0.001}, {"s", 1.0}});

struct NamedColumn {
  ColumnRole role = ColumnRole::Other;
  double unit = 1.0;
};

NamedColumn recognise_column(std::string_view name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](unsigned char letter) { return std::isalnum(letter) == 0; });
  for (const ColumnUnit& unit : column_units) {
    if (!letters.ends_with(unit.symbol)) continue;
    const std::string word = " " + letters.substr(0, letters.size() - unit.symbol.size()) + " ";
    for (std::size_t index = 0; index < column_spellings.size(); ++index) {
      const auto role = static_cast<ColumnRole>(index);
      const bool is_length = role == ColumnRole::X || role == ColumnRole::Y;
      const bool fits = unit.symbol.empty() || is_length == unit.symbol.ends_with('m');
      if (fits && column_spellings[index].find(word) != std::string_view::npos) {
        return {.role = role, .unit = unit.size};
      }
    }
  }
  return {};
}

}  // namespace

std::optional<TrackColumns> find_track_columns(const std::vector<std::string_view>& names) {
  std::vector<NamedColumn> named(names.size());
  std::ranges::transform(names, named.begin(), recognise_column);
  const auto index_of = [&](ColumnRole role) -> std::size_t {
    return std::ranges::find(named, role, &NamedColumn::role) - named.begin();
  };
  const auto has = [&](ColumnRole role) { return index_of(role) < named.size(); };

  const bool has_seconds = !has(ColumnRole::Frame) && has(ColumnRole::Time);
  const ColumnRole clock = has_seconds ? ColumnRole::Time : ColumnRole::Frame;
  for (const ColumnRole role : {clock, ColumnRole::Id, ColumnRole::X, ColumnRole::Y}) {
    if (has(role)) continue;
    // A column with no name is a data frame's index.
    const std::size_t spare = index_of(ColumnRole::Other);
    if (named.size() != 4 || spare == named.size() || names[spare].empty()) return std::nullopt;
    named[spare].role = role;
  }
  return TrackColumns{.frame = index_of(clock),
                      .id = index_of(ColumnRole::Id),
                      .x = index_of(ColumnRole::X),
                      .y = index_of(ColumnRole::Y),
                      .has_seconds = has_seconds,
                      .unit = named[index_of(ColumnRole::X)].unit};
}

}  // namespace omnipitch
