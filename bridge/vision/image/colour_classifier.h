#pragma once

#include <span>

#include "omnipitch/bridge/camera/picture.h"
#include "omnipitch/bridge/vision/image/colours.h"

namespace omnipitch::bridge {

/// For a pixel that has none of the markers' colours.
inline constexpr ColourId no_colour = 254;

/// The median of each channel: most of a picture is floor.
[[nodiscard]] Rgb floor_colour_of(const Picture& picture);

/// Names the colour of a pixel by its hue, so that brightness hardly matters. The floor serves as a
/// grey card against a colour cast, and is itself never taken for a marker.
class ColourClassifier {
 public:
  /// Only the `wanted` colours compete.
  ColourClassifier(const ColourConfig& config, std::span<const ColourId> wanted);

  /// Follows the light. Call it with each picture.
  void adapt(const Picture& picture);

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
  struct Wanted {
    ColourId id;
    Hsv hsv;
  };

  [[nodiscard]] ColourId classify(const std::uint8_t* pixel) const;
  [[nodiscard]] bool looks_like_floor(Rgb rgb) const;

  std::vector<Wanted> wanted_;
  std::optional<Rgb> learned_floor_;
  std::optional<Rgb> floor_;  // as it looks now
  Rgb gain_{1.0, 1.0, 1.0};   // undoes the change of light
  std::vector<ColourId> table_;
};

}  // namespace omnipitch::bridge
