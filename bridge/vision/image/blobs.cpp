#include "omnipitch/bridge/vision/image/blobs.h"

#include <algorithm>

namespace omnipitch::bridge {
namespace {

constexpr double smallest_blob = 6.0;        // pixels
constexpr double pixel_variance = 1.0 / 12;  // of a point in a square of side 1

}  // namespace

std::span<const Blob> BlobFinder::find(const Picture& picture, ColourClassifier& classifier) {
  runs_.clear();
  std::size_t upper = 0;
  for (int row = 0; row < picture.height; ++row) {
    const std::size_t lower = runs_.size();
    add_runs(picture, classifier, row);
    join_rows(upper, lower);
    upper = lower;
  }
  measure();
  return blobs_;
}

/// Looks at every other pixel until it meets a colour: a run of one pixel matters little.
void BlobFinder::add_runs(const Picture& picture, ColourClassifier& classifier, int row) {
  const std::uint8_t* pixels = &picture.rgb[picture.offset_of(0, row)];
  const auto colour_at = [&](int x) {
    return classifier.colour_of(pixels + std::ptrdiff_t{3} * x);
  };
  const int width = picture.width;
  for (int x = row % 2; x < width;) {
    const ColourId colour = colour_at(x);
    if (colour == no_colour) {
      x += 2;
      continue;
    }
    const int first = x > 0 && colour_at(x - 1) == colour ? x - 1 : x;
    while (x < width && colour_at(x) == colour) ++x;
    runs_.push_back(
        {.row = row, .first = first, .end = x, .colour = colour, .parent = runs_.size()});
  }
}

/// The upper row's runs start at `upper`, and the lower row's at `lower`.
void BlobFinder::join_rows(std::size_t upper, std::size_t lower) {
  const std::size_t upper_end = lower;
  while (upper < upper_end && lower < runs_.size()) {
    const Run& high = runs_[upper];
    const Run& low = runs_[lower];
    if (high.colour == low.colour && high.first < low.end && low.first < high.end) {
      const std::size_t one = root_of(upper);
      const std::size_t other = root_of(lower);
      runs_[std::max(one, other)].parent = std::min(one, other);
    }
    ++(high.end < low.end ? upper : lower);
  }
}

std::size_t BlobFinder::root_of(std::size_t run) {
  while (runs_[run].parent != run) run = runs_[run].parent = runs_[runs_[run].parent].parent;
  return run;
}

void BlobFinder::measure() {
  moments_.assign(runs_.size(), {});
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    const Run& run = runs_[i];
    const double count = run.end - run.first;
    const Vec2 middle{(run.first + run.end - 1) / 2.0, static_cast<double>(run.row)};
    Moments& blob = moments_[root_of(i)];
    blob.count += count;
    blob.sum += middle * count;
    blob.squares +=
        Vec2{square(middle.x) + square(count) * pixel_variance, square(middle.y) + pixel_variance} *
        count;
    blob.product += middle.x * middle.y * count;
  }

  blobs_.clear();
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    const Moments& blob = moments_[i];
    if (blob.count < smallest_blob) continue;
    const Vec2 centre = blob.sum / blob.count;
    const Vec2 variance = blob.squares / blob.count - Vec2{square(centre.x), square(centre.y)};
    const double covariance = blob.product / blob.count - centre.x * centre.y;
    const double mean = (variance.x + variance.y) / 2;
    const double spread = std::hypot((variance.x - variance.y) / 2, covariance);
    blobs_.push_back({.colour = runs_[i].colour,
                      .area = blob.count,
                      .centre = centre,
                      .elongation = std::sqrt((mean + spread) / (mean - spread))});
  }
}

}  // namespace omnipitch::bridge
