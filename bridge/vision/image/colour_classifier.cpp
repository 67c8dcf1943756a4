#include "omnipitch/bridge/vision/image/colour_classifier.h"

#include <algorithm>
#include <tuple>

namespace omnipitch::bridge {
namespace {

constexpr double widest_hue_error = 32.0 * pi / 180;
constexpr double least_saturation_share = 0.45;  // of the wanted colour's
constexpr double least_value_share = 0.33;
constexpr double least_chroma = 24.0;  // of 255; less is noise, whatever its hue

// How far one paint's mean colour usually strays across a floor, with glare and dim corners.
constexpr double hue_spread = 12.0 * pi / 180;
constexpr double saturation_spread = 0.22;
constexpr double log_value_spread = 0.5;

constexpr double max_grey_saturation = 0.45;  // a floor with more is taken to be coloured
constexpr double strongest_gain = 2.5;
constexpr double noticeable_change = 4.0;  // of the floor's colour, of 255

// How far the floor's own colour strays with shadows and lamps.
constexpr double deepest_shadow = 0.5;
constexpr double brightest_patch = 1.2;
constexpr double floor_tolerance = 0.16;  // share of its length as a vector

/// What each channel of `seen` must be multiplied by to give `wanted`.
Rgb gain_between(Rgb seen, Rgb wanted) {
  constexpr double pedestal = 4.0;  // keeps a channel that is nearly black from deciding much
  const auto ratio = [](double from, double to) {
    return std::clamp((to + pedestal) / (from + pedestal), 1.0 / strongest_gain, strongest_gain);
  };
  return {ratio(seen.x, wanted.x), ratio(seen.y, wanted.y), ratio(seen.z, wanted.z)};
}

/// The grey that a floor is taken to be; a coloured floor stays as it is.
Rgb neutral_of(Rgb floor) {
  const auto [least, most] = std::minmax({floor.x, floor.y, floor.z});
  const double grey = (floor.x + floor.y + floor.z) / 3;
  return most - least < max_grey_saturation * std::max(most, 1.0) ? Rgb{grey, grey, grey} : floor;
}

}  // namespace

bool looks_like_floor(Rgb rgb, Rgb floor) {
  const double brightness = dot(floor, floor);
  const double shade =
      std::clamp(dot(rgb, floor) / std::max(brightness, 1.0), deepest_shadow, brightest_patch);
  const Rgb rest = rgb - floor * shade;
  return dot(rest, rest) < std::max(square(floor_tolerance) * brightness, square(least_chroma));
}

Rgb floor_colour_of(const Picture& picture) {
  constexpr int stride = 11;  // pixels
  std::array<std::array<int, 256>, 3> counts{};
  int total = 0;
  for (int y = 0; y < picture.height; y += stride) {
    for (int x = 0; x < picture.width; x += stride, ++total) {
      const std::uint8_t* pixel = &picture.rgb[picture.offset_of(x, y)];
      for (std::size_t channel = 0; channel < 3; ++channel) ++counts[channel][pixel[channel]];
    }
  }
  const auto median = [&](const std::array<int, 256>& count) {
    int level = 0;
    for (int below = count[0]; 2 * below < total;) below += count[++level];
    return static_cast<double>(level);
  };
  return {median(counts[0]), median(counts[1]), median(counts[2])};
}

ColourClassifier::Hsv::Hsv(Rgb rgb)
    : hue(std::atan2(std::sqrt(3.0) * (rgb.y - rgb.z), 2 * rgb.x - rgb.y - rgb.z)),
      saturation(1.0 - std::min({rgb.x, rgb.y, rgb.z}) / std::max({rgb.x, rgb.y, rgb.z, 1.0})),
      value(std::max({rgb.x, rgb.y, rgb.z})) {}

ColourClassifier::ColourClassifier(const ColourConfig& config, std::span<const ColourId> wanted)
    : balance_(config.floor ? gain_between(*config.floor, neutral_of(*config.floor))
                            : Rgb{1.0, 1.0, 1.0}),
      learned_floor_(config.floor),
      table_(1U << (3 * kept_bits), unclassified) {
  for (const NamedColour& named : config.named) named_.emplace_back(scaled(named.rgb, balance_));
  for (const ColourId id : wanted) {
    if (std::ranges::find(wanted_, id) == wanted_.end()) wanted_.push_back(id);
  }
}

void ColourClassifier::adapt(const Picture& picture) {
  const Rgb floor = floor_colour_of(picture);
  if (floor_ && length(floor - *floor_) < noticeable_change) return;

  floor_ = floor;
  gain_ = scaled(gain_between(floor, learned_floor_.value_or(neutral_of(floor))), balance_);
  std::ranges::fill(table_, unclassified);
}

ColourId ColourClassifier::colour_at(const Picture& picture, Vec2 point) {
  const bool is_inside = point.x > -0.5 && point.y > -0.5 && point.x < picture.width - 0.5 &&
                         point.y < picture.height - 0.5;
  if (!is_inside) return no_colour;
  const Vec2 corner = point + Vec2{0.5, 0.5};
  return colour_of(
      &picture.rgb[picture.offset_of(static_cast<int>(corner.x), static_cast<int>(corner.y))]);
}

ColourId ColourClassifier::classify(const std::uint8_t* pixel) const {
  const auto cell_middle = [](unsigned level) {
    return (level >> dropped_bits << dropped_bits) + ((1U << dropped_bits) - 1) / 2.0;
  };
  const Rgb rgb{cell_middle(pixel[0]), cell_middle(pixel[1]), cell_middle(pixel[2])};
  const Hsv seen(scaled(rgb, gain_));
  if (seen.saturation * seen.value < least_chroma || looks_like_floor(rgb, floor_.value_or(Rgb{})))
    return no_colour;

  // A single pixel may be mixed with its background, which leaves only its hue as it is.
  const auto hue_error = [&](ColourId id) {
    return std::abs(wrap_angle(seen.hue - named_[id].hue));
  };
  const auto best = std::ranges::min_element(wanted_, {}, hue_error);
  return best != wanted_.end() && may_be(seen, named_[*best]) ? *best : no_colour;
}

bool ColourClassifier::may_be(const Hsv& seen, const Hsv& wanted) {
  return std::abs(wrap_angle(seen.hue - wanted.hue)) <= widest_hue_error &&
         seen.saturation >= least_saturation_share * wanted.saturation &&
         seen.value >= least_value_share * wanted.value;
}

double ColourClassifier::mismatch(Rgb seen, ColourId id) const {
  const Hsv have(scaled(seen, gain_));
  const Hsv& want = named_[id];
  if (!may_be(have, want)) return unlimited;
  return length(Vec3{wrap_angle(have.hue - want.hue) / hue_spread,
                     (have.saturation - want.saturation) / saturation_spread,
                     std::log(have.value / want.value) / log_value_spread});
}

ColourId ColourClassifier::nearest(Rgb seen, std::span<const ColourId> choices) const {
  ColourId best = no_colour;
  double least = unlimited;
  for (const ColourId id : choices) {
    if (const double cost = mismatch(seen, id); cost < least)
      std::tie(best, least) = std::pair(id, cost);
  }
  return best;
}

}  // namespace omnipitch::bridge
