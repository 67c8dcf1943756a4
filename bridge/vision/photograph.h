#pragma once

#include <string>
#include <vector>

#include "omnipitch/bridge/vision/detector.h"

// Detection in one picture from an unknown camera.
namespace omnipitch::bridge {

/// A pixel that shows a colour.
struct ColourSample {
  std::string name;  // in lower case
  Vec2 pixel;
};

/// What a user can tell about a picture without calibrating anything.
struct PhotoQuery {
  std::string markers;               // one of `photo_marker_names`
  std::optional<double> top_pixels;  // a top's rough width; without it, many are tried
  std::vector<ColourSample> samples;
  std::vector<Vec2> region;  // the field's corners in pixels; empty for all of the picture
};

struct PhotoRobot {
  Vec2 pixel;
  Team team = Team::None;
  std::optional<std::uint32_t> number;
  std::optional<double> heading;  // rad, counter-clockwise from image right
};

/// Such as "blue 3", or "top" where it has neither team nor number.
[[nodiscard]] std::string label_of(const PhotoRobot& robot);

struct PhotoMiss {
  std::string thing;
  NearMiss cause;
};

struct PhotoFindings {
  double top_pixels = 0.0;
  std::vector<PhotoRobot> robots;
  std::vector<Vec2> balls;          // pixels
  std::vector<PhotoMiss> not_seen;  // each kind of thing of which none was found
  std::vector<PhotoMiss> rejected;  // each place that came close
};

[[nodiscard]] std::vector<std::string> photo_marker_names();

/// The mean colour of the patch at each sample, by name. `marker_width` is in pixels. Throws
/// `InputError` for a sample outside the picture.
[[nodiscard]] std::vector<NamedColour> learn_colours(const Picture& picture,
                                                     std::span<const ColourSample> samples,
                                                     double marker_width);

/// Runs the tracker's detectors, as if a camera looked straight down. Throws `InputError`.
[[nodiscard]] PhotoFindings detect_in_photograph(const Picture& picture, const PhotoQuery& query);

}  // namespace omnipitch::bridge
