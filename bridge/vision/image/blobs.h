#pragma once

#include <array>
#include <span>
#include <vector>

#include "omnipitch/bridge/vision/image/colour_classifier.h"
#include "omnipitch/bridge/vision/image/local_floor.h"

namespace omnipitch::bridge {

/// Connected pixels of one paint.
struct Blob {
  static constexpr std::size_t outline_points = 16;

  ColourId colour = no_colour;  // the likeliest of the wanted ones, if any
  Rgb rgb;                      // its mean, as the camera sees it
  double area = 0.0;            // pixels
  Vec2 centre;                  // pixels
  double elongation = 1.0;  // its longest axis over its shortest: 1 for a disc, 1.9 for half of one
  double width = 0.0;       // pixels along that shortest axis
  double solidity = 1.0;  // 1 for an ellipse, 0.95 for a rectangle, far less for a ring or a cross
  std::array<Vec2, outline_points>
      outline;  // pixels: its farthest point in each direction, in turn

  /// Whether `pixel` is within the outline.
  [[nodiscard]] bool surrounds(Vec2 pixel) const;
};

/// Finds patches of paint by seeded region growing, and only then names their colours. So a patch
/// stays whole although its pixels lie between two known colours, and unknown colours are found
/// too.
class BlobFinder {
 public:
  /// They last until the next call. Specks are left out, and so is what has no edge, such as glare.
  /// `marker_width` is that of the largest marker, in pixels.
  [[nodiscard]] std::span<const Blob> find(const Picture& picture,
                                           const ColourClassifier& classifier, double marker_width);

 private:
  struct Pixel {
    int x;
    int y;
  };

  struct Seed {
    Pixel pixel;
    double chroma;
  };

  void find_seeds(const Picture& picture, Rgb gain);
  /// Fills `region_` and `border_`, and returns their mean colour.
  Rgb grow(const Picture& picture, Rgb gain, Pixel seed);
  [[nodiscard]] Blob measure() const;

  LocalFloor floor_;
  std::vector<Seed> seeds_;
  std::vector<std::uint8_t> is_taken_;  // by pixel
  std::vector<Pixel> region_;
  std::vector<Pixel> border_;  // those of the region that have a neighbour outside it
  std::vector<Blob> blobs_;
};

/// The mean colour of the patch of paint at `pixel`, which a highlight or noise there does not
/// spoil. Without a patch, that of the 3 by 3 pixels. Throws `InputError` outside the picture.
[[nodiscard]] Rgb learn_colour(const Picture& picture, std::span<const Blob> blobs, Vec2 pixel);

}  // namespace omnipitch::bridge
