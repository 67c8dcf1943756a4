#include "omnipitch/server/scenario/formats/track_columns.h"

#include <algorithm>
#include <array>
#include <cctype>

#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

enum class ColumnRole : std::uint8_t { Frame, Time, Id, X, Y, Z, Other };

/// By role, in lower case and without punctuation.
constexpr auto column_spellings = std::to_array<std::string_view>({
    " frame frames frameid framenumber framenum frameno framenr frameidx frameindex fr step "
    "timestep sample ",
    " t time timestamp seconds stamp datetime simtime ",
    " id ped pedid pedestrian pedestrianid person personid persid agent agentid track trackid "
    "walker walkerid objectid uid subject subjectid participant ",
    " x px posx xpos positionx xposition xest xcenter xcentre xcoord worldx ",
    " y py posy ypos positiony yposition yest ycenter ycentre ycoord worldy ",
    " z pz posz zpos positionz zposition ",
});

struct ColumnUnit {
  std::string_view spellings;
  bool is_length = false;
  double size = 1.0;  // m or s
  std::string_view unknown;
};
constexpr auto column_units = std::to_array<ColumnUnit>({
    {" m meter meters metre metres ", true},
    {" cm centimeters centimetres ", true, 0.01},
    {" mm millimeters millimetres ", true, 0.001},
    {" ft feet ", true, 0.3048},
    {" px pix pixel pixels ", true, 1.0, "pixels"},
    {" s sec secs seconds "},
    {" ms msec millis milliseconds ", false, 1e-3},
    {" us usec micros microseconds ", false, 1e-6},
    {" ns nsec nanos nanoseconds ", false, 1e-9},
});

/// Of several columns for one role, the first with the surest name has it.
enum class NameCertainty : std::uint8_t {
  Specific,  // "track_id", beside which "id" is the row's own
  Usual,
  Vague,  // it has other meanings too
  PathEnd,
  None,
};
constexpr std::string_view vague_spellings =
    " sample stamp datetime uid subject participant px py ";

struct NamedColumn {
  ColumnRole role = ColumnRole::Other;
  const ColumnUnit* unit = nullptr;
  NameCertainty certainty = NameCertainty::None;
};

std::string letters_of(std::string_view name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](unsigned char letter) { return std::isalnum(letter) == 0; });
  return letters;
}

bool is_spelling(std::string_view spellings, std::string_view word) {
  return spellings.find(concat(" ", word, " ")) != std::string_view::npos;
}

/// "cm", or "incm" from "[in cm]".
const ColumnUnit* find_column_unit(std::string_view letters) {
  if (letters.starts_with("in")) letters.remove_prefix(2);
  const auto* const unit = std::ranges::find_if(
      column_units, [&](const ColumnUnit& one) { return is_spelling(one.spellings, letters); });
  return unit == column_units.end() ? nullptr : unit;
}

NameCertainty certainty_of(std::string_view word) {
  if (is_spelling(vague_spellings, word)) return NameCertainty::Vague;
  return word.ends_with("id") && word != "id" ? NameCertainty::Specific : NameCertainty::Usual;
}

/// A word for the role, and perhaps one for a unit that suits it.
NamedColumn recognise_letters(std::string_view letters) {
  for (std::size_t end = letters.size(); end > 0; --end) {
    const ColumnUnit* unit = find_column_unit(letters.substr(end));
    if (unit == nullptr && end < letters.size()) continue;
    for (std::size_t index = 0; index < column_spellings.size(); ++index) {
      const auto role = static_cast<ColumnRole>(index);
      const bool fits = unit == nullptr || unit->is_length == (role >= ColumnRole::X);
      if (fits && is_spelling(column_spellings[index], letters.substr(0, end)))
        return {.role = role, .unit = unit, .certainty = certainty_of(letters.substr(0, end))};
    }
  }
  return {};
}

/// Of a path such as ROS's "field.pose.position.x", the last parts will do.
NamedColumn recognise_column(std::string_view name) {
  constexpr std::size_t longest_column_name = 100;
  if (name.size() > longest_column_name) return {};
  NamedColumn column = recognise_letters(letters_of(name));
  while (column.role == ColumnRole::Other && name.find('.') != std::string_view::npos) {
    name.remove_prefix(name.find('.') + 1);
    column = recognise_letters(letters_of(name));
    const bool is_last = name.find('.') == std::string_view::npos;
    column.certainty = is_last ? NameCertainty::PathEnd : NameCertainty::Vague;
  }
  return column;
}

std::optional<std::size_t> index_of_role(const std::vector<NamedColumn>& named, ColumnRole role) {
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < named.size(); ++i) {
    if (named[i].role == role && (!best || named[i].certainty < named[*best].certainty)) best = i;
  }
  return best;
}

/// A column with no name is a data frame's index, and does not count.
void keep_usual_order(const std::vector<std::string_view>& names, std::vector<NamedColumn>& named) {
  if (std::ssize(names) - std::ranges::count(names, std::string_view()) != 4) return;
  const bool has_times = index_of_role(named, ColumnRole::Time).has_value();
  for (const ColumnRole role : {ColumnRole::Frame, ColumnRole::Id, ColumnRole::X, ColumnRole::Y}) {
    if (role == ColumnRole::Frame && has_times) continue;
    for (std::size_t i = 0; i < named.size() && !index_of_role(named, role); ++i) {
      const bool is_spare = named[i].role == ColumnRole::Other || named[i].role == ColumnRole::Z;
      if (is_spare && !names[i].empty()) named[i].role = role;
    }
  }
}

}  // namespace

std::optional<TrackColumns> find_track_columns(const std::vector<std::string_view>& names,
                                               UnknownNames unknown) {
  std::vector<NamedColumn> named(names.size());
  std::ranges::transform(names, named.begin(), recognise_column);
  if (unknown == UnknownNames::KeepUsualOrder) keep_usual_order(names, named);

  const auto time = index_of_role(named, ColumnRole::Time);
  const auto frame = index_of_role(named, ColumnRole::Frame);
  const auto id = index_of_role(named, ColumnRole::Id);
  const auto x = index_of_role(named, ColumnRole::X);
  const auto y = index_of_role(named, ColumnRole::Y);
  if (!(frame || time) || !id || !x || !y) return std::nullopt;

  TrackColumns columns{.frame = frame ? *frame : *time,
                       .id = *id,
                       .x = *x,
                       .y = *y,
                       .z = index_of_role(named, ColumnRole::Z),
                       .time = time};
  if (time && named[*time].unit != nullptr) columns.time_unit = named[*time].unit->size;
  if (const ColumnUnit* unit = named[*x].unit) {
    columns.x_unit = unit->size;
    columns.y_unit = (named[*y].unit == nullptr ? unit : named[*y].unit)->size;
    columns.unknown_unit = unit->unknown;
  }
  if (is_spelling(" lat latitude lon lng longitude ", letters_of(names[*x])))
    columns.unknown_unit = "degrees of latitude and longitude";
  return columns;
}

bool is_unit_name(std::string_view word) { return find_column_unit(letters_of(word)) != nullptr; }

}  // namespace omnipitch
