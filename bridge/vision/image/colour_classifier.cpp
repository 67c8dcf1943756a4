#include "omnipitch/bridge/vision/image/colour_classifier.h"

#include <algorithm>

namespace omnipitch::bridge {
namespace {

constexpr double widest_hue_error = 32.0 * pi / 180;
constexpr double least_saturation_share = 0.45;  // of the wanted colour's
constexpr double least_value_share = 0.33;
constexpr double least_chroma = 24.0;  // of 255; less is noise, whatever its hue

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

}  // namespace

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
    : learned_floor_(config.floor), table_(1U << (3 * kept_bits), unclassified) {
  for (const ColourId id : wanted) {
    if (std::ranges::find(wanted_, id, &Wanted::id) != wanted_.end()) continue;
    wanted_.push_back({id, Hsv(config.named[id].rgb)});
  }
}

void ColourClassifier::adapt(const Picture& picture) {
  const Rgb floor = floor_colour_of(picture);
  if (floor_ && length(floor - *floor_) < noticeable_change) return;

  floor_ = floor;
  const double grey = (floor.x + floor.y + floor.z) / 3;
  const Rgb guess = Hsv(floor).saturation < max_grey_saturation ? Rgb{grey, grey, grey} : floor;
  gain_ = gain_between(floor, learned_floor_.value_or(guess));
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
  if (seen.saturation * seen.value < least_chroma || looks_like_floor(rgb)) return no_colour;

  const auto hue_error = [&](const Wanted& wanted) {
    return std::abs(wrap_angle(seen.hue - wanted.hsv.hue));
  };
  const auto best = std::ranges::min_element(wanted_, {}, hue_error);
  const bool fits = best != wanted_.end() && hue_error(*best) <= widest_hue_error &&
                    seen.saturation >= least_saturation_share * best->hsv.saturation &&
                    seen.value >= least_value_share * best->hsv.value;
  return fits ? best->id : no_colour;
}

bool ColourClassifier::looks_like_floor(Rgb rgb) const {
  const Rgb floor = floor_.value_or(Rgb{});
  const double shade = std::clamp(dot(rgb, floor) / std::max(dot(floor, floor), 1.0),
                                  deepest_shadow, brightest_patch);
  return length(rgb - floor * shade) < floor_tolerance * length(floor);
}

}  // namespace omnipitch::bridge
