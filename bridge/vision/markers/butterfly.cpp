#include "omnipitch/bridge/vision/markers/butterfly.h"

#include <algorithm>
#include <array>

#include "omnipitch/bridge/vision/markers/marker_kinds.h"
#include "omnipitch/bridge/vision/markers/marker_search.h"

namespace omnipitch::bridge {
namespace {

constexpr double butterfly_radius = 0.085;         // m
constexpr double butterfly_centre_radius = 0.025;  // m
constexpr double butterfly_wing_radius = 0.02;     // m

/// In m, with x forward and y left: front left, rear left, rear right, front right.
constexpr std::array<Vec2, 4> butterfly_wings{
    {{0.035, 0.054772}, {-0.054772, 0.035}, {-0.054772, -0.035}, {0.035, -0.054772}}};

constexpr ColourId centre_colour(Team team) {
  return team == Team::Blue ? colour::Blue : colour::Yellow;
}

/// By number: front left, rear left, rear right, front right. P is pink and G is green.
constexpr std::array<std::string_view, butterfly_count> wing_letters{
    "PGPP", "GGPP", "GGPG", "PGPG", "PPGP", "GPGP", "GPGG", "PPGG",
    "GGGG", "PPPP", "PGGP", "GPPG", "GGGP", "GPPP", "PGGG", "PPPG"};

constexpr double wing_distance = 0.065;           // m from the centre
constexpr double wing_distance_tolerance = 0.02;  // m, on that distance
constexpr double wing_fit_tolerance = 0.006;      // m; a disc that is half covered is off by more

bool is_disc(const PlaneView& view, const Blob& blob, double radius) {
  const double share = view.share_of_disc(blob, radius);
  return share > 0.4 && share < 1.9 && blob.elongation < 1.7;
}

struct Wing {
  Vec2 place;
  ColourId colour = no_colour;
};

/// The four discs around `middle`, counter-clockwise from any of them.
std::optional<std::array<Wing, 4>> find_wings(const PlaneView& view, const Blob& centre,
                                              std::span<const Blob> blobs) {
  const Vec2 middle = view.position_of(centre);
  const double pixel_reach = 2 * wing_distance / view.pixel_size(middle);
  std::array<Wing, 4> wings;
  std::size_t count = 0;
  for (const Blob& blob : blobs) {
    if (blob.colour != colour::Pink && blob.colour != colour::Green) continue;
    if (distance(blob.centre, centre.centre) > pixel_reach) continue;
    const Vec2 place = view.position_of(blob);
    if (std::abs(distance(place, middle) - wing_distance) > wing_distance_tolerance) continue;
    if (!is_disc(view, blob, butterfly_wing_radius)) continue;
    if (count == wings.size()) return std::nullopt;
    wings[count++] = {place, blob.colour};
  }
  if (count < wings.size()) return std::nullopt;
  std::ranges::sort(wings, {}, [&](const Wing& wing) { return angle_of(wing.place - middle); });
  return wings;
}

/// The pose that brings the pattern nearest to the five discs, if it brings it near enough.
std::optional<Detection> fit_pattern(Vec2 middle, const std::array<Wing, 4>& wings, double height) {
  Vec2 seen_mean = middle / 5;
  Vec2 pattern_mean;
  for (std::size_t i = 0; i < wings.size(); ++i) {
    seen_mean += wings[i].place / 5;
    pattern_mean += butterfly_wings[i] / 5;
  }
  Vec2 turn = to_frame(middle - seen_mean, -pattern_mean);
  for (std::size_t i = 0; i < wings.size(); ++i) {
    turn += to_frame(wings[i].place - seen_mean, butterfly_wings[i] - pattern_mean);
  }
  const Vec2 forward = unit(turn);
  const Vec2 position = seen_mean - from_frame(pattern_mean, forward);
  for (std::size_t i = 0; i < wings.size(); ++i) {
    const Vec2 expected = position + from_frame(butterfly_wings[i], forward);
    if (distance(expected, wings[i].place) > wing_fit_tolerance) return std::nullopt;
  }
  return Detection{.position = position, .heading = angle_of(forward), .height = height};
}

/// In the order of `butterfly_wings`.
std::array<ColourId, 4> wing_colours(std::uint32_t number) {
  std::array<ColourId, 4> colours{};
  std::ranges::transform(wing_letters[number], colours.begin(),
                         [](char letter) { return letter == 'P' ? colour::Pink : colour::Green; });
  return colours;
}

/// The pose of the pattern `number`, if `centre` is its middle disc.
std::optional<Detection> measure_butterfly(const PlaneView& view, std::uint32_t number,
                                           const Blob& centre, std::span<const Blob> blobs) {
  if (!is_disc(view, centre, butterfly_centre_radius)) return std::nullopt;
  auto wings = find_wings(view, centre, blobs);
  if (!wings) return std::nullopt;

  // The discs are unevenly spaced, so only one of the four ways round can fit.
  for (std::size_t turn = 0; turn < wings->size(); ++turn) {
    if (std::ranges::equal(*wings, wing_colours(number), {}, &Wing::colour)) {
      if (const auto pose = fit_pattern(view.position_of(centre), *wings, view.height)) return pose;
    }
    std::ranges::rotate(*wings, wings->begin() + 1);
  }
  return std::nullopt;
}

void detect_butterfly(LeagueId id, MarkerSearch& search) {
  for (const Blob& blob : search.blobs()) {
    if (blob.colour != centre_colour(id.team)) continue;
    if (const auto height = search.height_at(blob.centre)) {
      search.add(measure_butterfly(search.view_at(*height), id.number, blob, search.blobs()));
    }
  }
}

Marker read_butterfly(const Table& table, const ColourConfig& /*colours*/) {
  const bool is_blue = table.get("team", "blue or yellow").choice("team", {"blue", "yellow"}) == 0;
  return butterfly_marker(
      {.team = is_blue ? Team::Blue : Team::Yellow,
       .number = table.get("number", "the pattern's number").whole_number(0, butterfly_count - 1)});
}

}  // namespace

Marker butterfly_marker(LeagueId id) {
  Marker marker{.radius = butterfly_radius,
                .patches = {{.radius = butterfly_centre_radius, .colour = centre_colour(id.team)}},
                .colours = {centre_colour(id.team), colour::Pink, colour::Green},
                // A ball in a dribbler shows within the outline, but clear of the middle disc.
                .mask_radius = butterfly_centre_radius * 1.5,
                .league_id = id,
                .detect = std::bind_front(detect_butterfly, id)};
  const std::array<ColourId, 4> colours = wing_colours(id.number);
  for (std::size_t i = 0; i < colours.size(); ++i) {
    marker.patches.push_back(
        {.centre = butterfly_wings[i], .radius = butterfly_wing_radius, .colour = colours[i]});
  }
  return marker;
}

MarkerKind butterfly_marker_kind() {
  return {.name = "butterfly", .selecting_keys = {"team", "number"}, .read = read_butterfly};
}

}  // namespace omnipitch::bridge
