#include "omnipitch/bridge/vision/markers/butterfly.h"

#include <algorithm>
#include <array>

#include "omnipitch/bridge/vision/markers/marker_kinds.h"
#include "omnipitch/bridge/vision/markers/marker_search.h"
#include "omnipitch/bridge/vision/markers/pattern_fit.h"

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

constexpr std::array<ColourId, 2> centre_colours{colour::Blue, colour::Yellow};
constexpr std::array<ColourId, 2> wing_choices{colour::Pink, colour::Green};

constexpr double wing_distance = 0.065;           // m from the centre
constexpr double wing_distance_tolerance = 0.02;  // m, on that distance
constexpr double wing_fit_tolerance = 0.006;      // m; a disc that is half covered is off by more
constexpr double loose_fit_tolerance = 0.02;      // m, where the camera is not calibrated
constexpr double least_disc_share = 0.4;          // of its area
constexpr double most_disc_share = 1.9;
constexpr double most_disc_elongation = 2.0;

struct Wing {
  Vec2 place;
  ColourId colour = no_colour;
  const Blob* blob = nullptr;
};

/// The four discs around `centre`, counter-clockwise from any of them.
std::optional<std::array<Wing, 4>> find_wings(const PlaneView& view, const Blob& centre,
                                              std::span<const Blob> blobs) {
  const Vec2 middle = view.position_of(centre);
  const double pixel_reach = 2 * wing_distance / view.pixel_size(middle);
  std::array<Wing, 4> wings;
  std::size_t count = 0;
  for (const Blob& blob : blobs) {
    if (distance(blob.centre, centre.centre) > pixel_reach) continue;
    const Vec2 place = view.position_of(blob);
    if (std::abs(distance(place, middle) - wing_distance) > wing_distance_tolerance) continue;
    const double share = view.share_of_disc(blob, butterfly_wing_radius);
    if (share < least_disc_share || share > most_disc_share ||
        blob.elongation > most_disc_elongation)
      continue;
    const ColourId colour = view.classifier.nearest(blob.rgb, wing_choices);
    if (colour == no_colour) continue;
    if (count < wings.size()) {
      wings[count++] = {place, colour, &blob};
      continue;
    }
    // A fifth is a ball in the dribbler, or a neighbour's. The least like a wing gives way.
    const auto oddness = [&](const Wing& wing) {
      return view.classifier.mismatch(wing.blob->rgb, wing.colour) +
             std::abs(distance(wing.place, middle) - wing_distance) / wing_fit_tolerance;
    };
    Wing& oddest = *std::ranges::max_element(wings, {}, oddness);
    oddest = std::ranges::min({oddest, Wing{place, colour, &blob}}, {}, oddness);
  }
  if (count < wings.size()) return std::nullopt;
  std::ranges::sort(wings, {}, [&](const Wing& wing) { return angle_of(wing.place - middle); });
  return wings;
}

/// In the order of `butterfly_wings`.
std::array<ColourId, 4> wing_colours(std::uint32_t number) {
  std::array<ColourId, 4> colours{};
  std::ranges::transform(wing_letters[number], colours.begin(),
                         [](char letter) { return letter == 'P' ? colour::Pink : colour::Green; });
  return colours;
}

struct ButterflyFit {
  PatternFit fit{.worst_error = unlimited};
  std::uint32_t number = 0;
};

/// The discs are unevenly spaced, so one of the four ways round fits best.
ButterflyFit fit_butterfly(Vec2 middle, std::array<Wing, 4> wings) {
  ButterflyFit best;
  for (std::size_t turn = 0; turn < wings.size(); ++turn) {
    std::array<PointPair, 5> pairs;
    pairs.back().seen = middle;
    for (std::size_t i = 0; i < wings.size(); ++i) pairs[i] = {butterfly_wings[i], wings[i].place};
    if (const PatternFit fit = fit_pattern(pairs); fit.worst_error < best.fit.worst_error) {
      best = {.fit = fit};
      while (!std::ranges::equal(wings, wing_colours(best.number), {}, &Wing::colour))
        ++best.number;
    }
    std::ranges::rotate(wings, wings.begin() + 1);
  }
  return best;
}

/// Without a `number` it takes any.
void detect_butterfly(Team team, std::optional<std::uint32_t> number, MarkerSearch& search) {
  for (const Blob& blob : search.blobs()) {
    if (search.classifier().nearest(blob.rgb, centre_colours) != centre_colour(team)) continue;
    const auto height = search.height_at(blob.centre);
    if (!height) {
      search.reject(MissReason::NoHeight, blob.centre);
      continue;
    }
    const PlaneView view = search.view_at(*height);
    const double share = view.share_of_disc(blob, butterfly_centre_radius);
    if (!search.accept_size(blob.centre, share, least_disc_share, most_disc_share)) continue;

    const auto wings = find_wings(view, blob, search.blobs());
    const auto [fit, found] =
        wings ? fit_butterfly(view.position_of(blob), *wings) : ButterflyFit{};
    if (blob.elongation > most_disc_elongation ||
        fit.worst_error > (number ? wing_fit_tolerance : loose_fit_tolerance)) {
      search.reject(MissReason::WrongShape, blob.centre);
      continue;
    }
    for (const Wing& wing : *wings) search.mask(*wing.blob);
    if (number && found != *number) {
      search.reject(MissReason::OtherNumber, blob.centre);
      continue;
    }
    const bool is_sure = fit.worst_error <= wing_fit_tolerance;
    search.add(Detection{.position = is_sure ? fit.position : view.position_of(blob),
                         .heading = angle_of(fit.forward),
                         .height = *height,
                         .has_heading = is_sure,
                         .team = team,
                         .number = is_sure ? std::optional(found) : std::nullopt});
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
                .detect = std::bind_front(detect_butterfly, id.team, id.number)};
  const std::array<ColourId, 4> colours = wing_colours(id.number);
  for (std::size_t i = 0; i < colours.size(); ++i) {
    marker.patches.push_back(
        {.centre = butterfly_wings[i], .radius = butterfly_wing_radius, .colour = colours[i]});
  }
  return marker;
}

Marker any_butterfly_marker(Team team) {
  Marker marker = butterfly_marker({.team = team});
  marker.detect = std::bind_front(detect_butterfly, team, std::nullopt);
  return marker;
}

MarkerKind butterfly_marker_kind() {
  return {.name = "butterfly", .selecting_keys = {"team", "number"}, .read = read_butterfly};
}

}  // namespace omnipitch::bridge
