#pragma once

#include <span>

#include "omnipitch/bridge/camera/picture.h"
#include "omnipitch/bridge/vision/image/colours.h"

namespace omnipitch::bridge {

/// For a pixel that has none of the markers' colours.
inline constexpr ColourId no_colour = 254;

/// The median of each channel: most of a picture is floor.
[[nodiscard]] Rgb floor_colour_of(const Picture& picture);

/// Whether `rgb` may be the floor, in a shadow or under a lamp.
[[nodiscard]] bool looks_like_floor(Rgb rgb, Rgb floor);

/// Names the colour of a pixel by its hue, so that brightness hardly matters. The floor serves as a
/// grey card against a colour cast, and is itself never taken for a marker.
class ColourClassifier {
 public:
  /// Only the `wanted` colours compete.
  ColourClassifier(const ColourConfig& config, std::span<const ColourId> wanted);

  /// Follows the light. Call it with each picture.
  void adapt(const Picture& picture);

  /// What each channel is multiplied by to undo the light's colour and strength.
  [[nodiscard]] Rgb gain() const { return gain_; }

  /// How unlike the colour `id` a patch's mean colour `seen` is, in hue, saturation and brightness.
  /// About 1 is usual across a floor. Unlimited where it cannot be that colour.
  [[nodiscard]] double mismatch(Rgb seen, ColourId id) const;

  /// The likeliest of `choices` for a patch's mean colour, or `no_colour`.
  [[nodiscard]] ColourId nearest(Rgb seen, std::span<const ColourId> choices) const;

  [[nodiscard]] std::span<const ColourId> wanted() const { return wanted_; }

  /// `pixel` points to its three bytes.
  [[nodiscard]] ColourId colour_of(const std::uint8_t* pixel) {
    const std::size_t cell = (std::size_t{pixel[0]} >> dropped_bits << (2 * kept_bits)) |
                             (std::size_t{pixel[1]} >> dropped_bits << kept_bits) |
                             (std::size_t{pixel[2]} >> dropped_bits);
    if (table_[cell] == unclassified) table_[cell] = classify(pixel);
    return table_[cell];
  }

  /// The same for the pixel nearest to `point`, which may be outside the picture.
  [[nodiscard]] ColourId colour_at(const Picture& picture, Vec2 point);

 private:
  static constexpr unsigned kept_bits = 5;  // of each channel, to look a pixel up
  static constexpr unsigned dropped_bits = 8 - kept_bits;
  static constexpr ColourId unclassified = 255;

  /// Hue in rad, saturation from 0 to 1, value from 0 to 255.
  struct Hsv {
    explicit Hsv(Rgb rgb);
    double hue;
    double saturation;
    double value;
  };
  [[nodiscard]] ColourId classify(const std::uint8_t* pixel) const;
  [[nodiscard]] static bool may_be(const Hsv& seen, const Hsv& wanted);

  std::vector<ColourId> wanted_;
  Rgb balance_;             // makes the learned floor grey, if it is nearly so
  std::vector<Hsv> named_;  // by id, balanced
  std::optional<Rgb> learned_floor_;
  std::optional<Rgb> floor_;  // as it looks now
  Rgb gain_{1.0, 1.0, 1.0};   // undoes the change of light
  std::vector<ColourId> table_;
};

}  // namespace omnipitch::bridge
