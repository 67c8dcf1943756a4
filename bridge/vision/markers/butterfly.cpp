#include "omnipitch/bridge/vision/markers/butterfly.h"

#include <algorithm>

namespace omnipitch::bridge {
namespace {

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

}  // namespace

std::array<ColourId, 4> wing_colours(std::uint32_t number) {
  std::array<ColourId, 4> colours{};
  std::ranges::transform(wing_letters[number], colours.begin(),
                         [](char letter) { return letter == 'P' ? colour::Pink : colour::Green; });
  return colours;
}

std::optional<Detection> measure_butterfly(const PlaneView& view, const Butterfly& top,
                                           const Blob& centre, std::span<const Blob> blobs) {
  if (centre.colour != centre_colour(top.team) || !is_disc(view, centre, butterfly_centre_radius)) {
    return std::nullopt;
  }
  auto wings = find_wings(view, centre, blobs);
  if (!wings) return std::nullopt;

  // The discs are unevenly spaced, so only one of the four ways round can fit.
  for (std::size_t turn = 0; turn < wings->size(); ++turn) {
    if (std::ranges::equal(*wings, wing_colours(top.number), {}, &Wing::colour)) {
      if (const auto pose = fit_pattern(view.position_of(centre), *wings, view.height)) return pose;
    }
    std::ranges::rotate(*wings, wings->begin() + 1);
  }
  return std::nullopt;
}

}  // namespace omnipitch::bridge
