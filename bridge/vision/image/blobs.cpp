#include "omnipitch/bridge/vision/image/blobs.h"

#include <algorithm>
#include <bit>
#include <tuple>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr std::size_t smallest_blob = 6;     // pixels
constexpr double pixel_variance = 1.0 / 12;  // of a point in a square of side 1

// A seed is clearly coloured.
constexpr double least_seed_chroma = 26.0;  // of 255
constexpr double least_seed_saturation = 0.14;

// A pixel joins a region that it is this like.
constexpr double least_chroma_share = 0.5;  // which puts a blurred edge where the true one is
constexpr double widest_hue_tangent = 0.3;
constexpr double chroma_noise = 12.0;  // of 255
constexpr double widest_value_ratio = 1.9;

constexpr double least_edge_contrast = 30.0;  // of 255
constexpr double least_edge_share = 0.7;      // of the outline

const std::array<Vec2, Blob::outline_points> outline_directions = [] {
  std::array<Vec2, Blob::outline_points> all{};
  for (std::size_t i = 0; i < all.size(); ++i)
    all[i] = direction(2 * pi * static_cast<double>(i) / Blob::outline_points);
  return all;
}();

/// A colour without its grey: the angle is the hue, and the length the chroma.
Vec2 chroma_of(Rgb rgb) {
  return {rgb.x - (rgb.y + rgb.z) / 2, (rgb.y - rgb.z) * (std::numbers::sqrt3 / 2)};
}

double value_of(Rgb rgb) { return std::max({rgb.x, rgb.y, rgb.z}); }

/// The colours that count as one paint.
class Paint {
 public:
  explicit Paint(Rgb mean)
      : hue_(unit(chroma_of(mean))), chroma_(length(chroma_of(mean))), value_(value_of(mean)) {}

  [[nodiscard]] bool includes(Rgb rgb) const {
    const auto [along, across] = to_frame(chroma_of(rgb), hue_);
    const double value = value_of(rgb);
    return along > least_chroma_share * chroma_ &&
           std::abs(across) < std::max(chroma_noise, widest_hue_tangent * along) &&
           value < widest_value_ratio * value_ && value_ < widest_value_ratio * value;
  }

 private:
  Vec2 hue_;
  double chroma_;
  double value_;
};

/// Paint ends at an edge, where glare and tinted light fade away.
bool has_edge(const Picture& picture, const Blob& blob) {
  const double beyond = 2.0 + 0.1 * blob.width;  // pixels
  int edges = 0;
  for (std::size_t i = 0; i < blob.outline.size(); ++i) {
    const Vec2 outward = outline_directions[i] * beyond;
    const auto colour_at = [&](Vec2 point) {
      return picture.colour_at(
          std::clamp(static_cast<int>(std::lround(point.x)), 0, picture.width - 1),
          std::clamp(static_cast<int>(std::lround(point.y)), 0, picture.height - 1));
    };
    const Vec2 inside = blob.outline[i] + at_most(blob.centre - blob.outline[i], beyond);
    if (length(colour_at(blob.outline[i] + outward) - colour_at(inside)) > least_edge_contrast)
      ++edges;
  }
  return edges >= least_edge_share * Blob::outline_points;
}

}  // namespace

bool Blob::surrounds(Vec2 pixel) const {
  for (std::size_t i = 0; i < outline.size(); ++i) {
    if (dot(pixel - outline[i], outline_directions[i]) > 0.0) return false;
  }
  return true;
}

std::span<const Blob> BlobFinder::find(const Picture& picture, const ColourClassifier& classifier,
                                       double marker_width) {
  floor_.update(picture, marker_width);
  find_seeds(picture, classifier.gain());
  is_taken_.assign(picture.rgb.size() / 3, 0);
  blobs_.clear();
  for (const Seed& seed : seeds_) {
    if (is_taken_[seed.pixel.y * picture.width + seed.pixel.x] != 0) continue;
    const Rgb mean = grow(picture, classifier.gain(), seed.pixel);
    if (region_.size() < smallest_blob) continue;
    Blob blob = measure();
    blob.rgb = mean;
    blob.colour = classifier.nearest(mean, classifier.wanted());
    if (has_edge(picture, blob)) blobs_.push_back(blob);
  }
  return blobs_;
}

/// Coloured pixels that are like their neighbours, the most colourful first: those at an edge are
/// mixtures. Every other pixel of every other row is enough.
void BlobFinder::find_seeds(const Picture& picture, Rgb gain) {
  // Nearly all pixels are grey, which whole numbers tell soonest.
  constexpr double one = 256.0;
  const auto [red_gain, green_gain, blue_gain] =
      std::array{static_cast<int>(one * gain.x), static_cast<int>(one * gain.y),
                 static_cast<int>(one * gain.z)};
  seeds_.clear();
  for (int y = 1; y + 1 < picture.height; y += 2) {
    for (int x = 1; x + 1 < picture.width; x += 2) {
      const std::uint8_t* pixel = &picture.rgb[picture.offset_of(x, y)];
      const int red = pixel[0] * red_gain;
      const int green = pixel[1] * green_gain;
      const int blue = pixel[2] * blue_gain;
      const int spread =
          std::max(red, std::max(green, blue)) - std::min(red, std::min(green, blue));
      if (spread < static_cast<int>(one * least_seed_chroma)) continue;

      const Rgb raw = picture.colour_at(x, y);
      const Rgb rgb = scaled(raw, gain);
      const double chroma = spread / one;
      if (chroma < least_seed_saturation * value_of(rgb)) continue;
      if (looks_like_floor(raw, floor_.at(x, y))) continue;
      const Paint paint(rgb);
      const auto is_alike = [&](int column, int row) {
        return paint.includes(scaled(picture.colour_at(column, row), gain));
      };
      if (is_alike(x - 1, y) && is_alike(x + 1, y) && is_alike(x, y - 1) && is_alike(x, y + 1))
        seeds_.push_back({{x, y}, chroma});
    }
  }
  std::ranges::sort(seeds_, {}, [](const Seed& seed) {
    return std::tuple(-seed.chroma, seed.pixel.y, seed.pixel.x);
  });
}

Rgb BlobFinder::grow(const Picture& picture, Rgb gain, Pixel seed) {
  constexpr std::uint8_t in_this_region = 1;
  constexpr std::uint8_t in_earlier_region = 2;
  const auto state_of = [&](Pixel pixel) -> std::uint8_t& {
    return is_taken_[pixel.y * picture.width + pixel.x];
  };
  region_.assign(1, seed);
  border_.clear();
  state_of(seed) = in_this_region;
  const Rgb floor = floor_.at(seed.x, seed.y);
  Rgb sum = picture.colour_at(seed.x, seed.y);
  Paint paint(scaled(sum, gain));

  const auto joins = [&](Pixel pixel) {
    if (!picture.contains(pixel.x, pixel.y)) return false;
    if (state_of(pixel) != 0) return state_of(pixel) == in_this_region;
    const Rgb raw = picture.colour_at(pixel.x, pixel.y);
    if (!paint.includes(scaled(raw, gain)) || looks_like_floor(raw, floor)) return false;
    state_of(pixel) = in_this_region;
    region_.push_back(pixel);
    sum = sum + raw;
    // The mean is renewed each time that the region has doubled.
    if (std::has_single_bit(region_.size()))
      paint = Paint(scaled(sum, gain) / static_cast<double>(region_.size()));
    return true;
  };
  std::size_t next = 0;
  while (next < region_.size()) {
    const auto [x, y] = region_[next++];
    const std::array joined{joins({x - 1, y}), joins({x + 1, y}), joins({x, y - 1}),
                            joins({x, y + 1})};
    if (std::ranges::count(joined, false) > 0) border_.push_back({x, y});
  }
  for (const Pixel pixel : region_) state_of(pixel) = in_earlier_region;
  return sum / static_cast<double>(region_.size());
}

Blob BlobFinder::measure() const {
  const auto point_of = [](Pixel pixel) {
    return Vec2{static_cast<double>(pixel.x), static_cast<double>(pixel.y)};
  };
  Blob blob{.area = static_cast<double>(region_.size())};
  Vec2 sum;
  Vec2 squares;
  double product = 0.0;
  for (const Pixel pixel : region_) {
    const Vec2 point = point_of(pixel);
    sum += point;
    squares += {square(point.x), square(point.y)};
    product += point.x * point.y;
  }
  blob.centre = sum / blob.area;
  const Vec2 variance = squares / blob.area - Vec2{square(blob.centre.x), square(blob.centre.y)};
  const double covariance = product / blob.area - blob.centre.x * blob.centre.y;
  const double mean = (variance.x + variance.y) / 2 + pixel_variance;
  const double spread = std::hypot((variance.x - variance.y) / 2, covariance);
  blob.elongation = std::sqrt((mean + spread) / (mean - spread));
  blob.width = std::sqrt((mean - spread) / pixel_variance);
  blob.solidity = blob.area / (4 * pi * std::sqrt(square(mean) - square(spread)));

  for (std::size_t i = 0; i < blob.outline.size(); ++i) {
    const Vec2 way = outline_directions[i];
    const auto reach = [&](Pixel pixel) { return dot(point_of(pixel), way); };
    blob.outline[i] = point_of(std::ranges::max(border_, {}, reach)) + way / 2;
  }
  return blob;
}

Rgb learn_colour(const Picture& picture, std::span<const Blob> blobs, Vec2 pixel) {
  constexpr double least_hue_cosine = 0.87;  // 30 degrees
  const bool is_inside = pixel.x >= 0.5 && pixel.y >= 0.5 && pixel.x < picture.width - 1.5 &&
                         pixel.y < picture.height - 1.5;
  if (!is_inside) {
    throw InputError(concat("the pixel ", to_text(pixel.x), ",", to_text(pixel.y),
                            " is not within the picture, which is ", picture.width, " by ",
                            picture.height));
  }
  const auto x = static_cast<int>(std::lround(pixel.x));
  const auto y = static_cast<int>(std::lround(pixel.y));
  Rgb sample;
  for (const int row : {y - 1, y, y + 1}) {
    for (const int column : {x - 1, x, x + 1}) sample = sample + picture.colour_at(column, row) / 9;
  }

  const Blob* largest = nullptr;
  for (const Blob& blob : blobs) {
    const bool has_hue = dot(unit(chroma_of(blob.rgb)), unit(chroma_of(sample))) > least_hue_cosine;
    // The floor around a robot may have the hue of its patch, but is much darker or brighter.
    const bool has_value = std::abs(std::log(value_of(blob.rgb) / value_of(sample))) < 0.45;
    if (!has_hue || !has_value || blob.solidity < 0.5 || !blob.surrounds(pixel)) continue;
    if (largest == nullptr || blob.area > largest->area) largest = &blob;
  }
  return largest != nullptr ? largest->rgb : sample;
}

}  // namespace omnipitch::bridge
