#include "omnipitch/bridge/vision/photograph.h"

#include <algorithm>

#include "omnipitch/bridge/vision/markers/butterfly.h"
#include "omnipitch/bridge/vision/markers/spot.h"
#include "omnipitch/bridge/vision/markers/square.h"
#include "omnipitch/bridge/vision/markers/tag.h"
#include "omnipitch/bridge/vision/markers/two_colour.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

// Shares of a top's width.
constexpr double region_overhang = 0.5;  // by which a thing's middle may be outside the region
constexpr double region_blanking = 1.3;  // beyond which the picture is not looked at

// A ball's mismatch: the worst for the best candidate, and for any other or an unsampled colour.
constexpr double worst_ball = 4.0;
constexpr double worst_further_ball = 1.0;
constexpr double worst_unsampled_ball = 2.0;

/// The tops of one kind, in their usual size. That size only sets the ball's beside it.
struct TopSet {
  double width = 0.0;  // m
  std::vector<Target> targets;
  bool is_coloured = true;
};

Target flat_target(const std::string& name, const Marker& marker) {
  return {.name = name, .marker = marker, .height = 0.0};
}

/// Each pair of the sampled colours, with the one that was named first in front.
TopSet two_colour_tops(const ColourConfig& colours, std::vector<ColourId> sampled) {
  std::erase(sampled, colour::Orange);
  if (sampled.size() < 2) sampled = {colour::Green, colour::Red};
  TopSet set{.width = 2 * TwoColourTop{}.radius};
  for (auto front = sampled.begin(); front != sampled.end(); ++front) {
    for (auto back = front + 1; back != sampled.end(); ++back) {
      set.targets.push_back(flat_target(
          concat(colours.named[*front].name, " and ", colours.named[*back].name, " top"),
          two_colour_marker({*front, *back})));
    }
  }
  return set;
}

TopSet tops_named(const std::string& kind, const ColourConfig& colours,
                  const std::vector<ColourId>& sampled) {
  if (kind == "two-colour") return two_colour_tops(colours, sampled);
  if (kind == "vss") {
    const double side = SquareTop{}.side;
    return {.width = side, .targets = {flat_target("top", any_square_marker(side))}};
  }
  if (kind == "butterfly") {
    return {.width = 0.175,  // between the pattern's width and the robot's
            .targets = {flat_target("blue top", any_butterfly_marker(Team::Blue)),
                        flat_target("yellow top", any_butterfly_marker(Team::Yellow))}};
  }
  const std::vector<std::string> families = tag_family_names();
  const auto family = std::ranges::find(families, kind);
  if (family == families.end())
    throw InputError(unknown_name("kind of marker", kind, photo_marker_names()));
  const TagTop top{.family = static_cast<TagFamily>(family - families.begin())};
  return {
      .width = top.size, .targets = {flat_target("tag", tag_marker(top))}, .is_coloured = false};
}

/// In pixels; 0 inside the polygon, and for none.
double distance_outside(std::span<const Vec2> region, Vec2 pixel) {
  bool is_inside = region.empty();
  double nearest = unlimited;
  for (std::size_t i = 0; i < region.size(); ++i) {
    const Vec2 from = region[i];
    const Vec2 to = region[(i + 1) % region.size()];
    nearest = std::min(nearest, distance(Segment{from, to}, pixel));
    const bool spans = (from.y > pixel.y) != (to.y > pixel.y);
    if (spans && pixel.x < from.x + (to.x - from.x) * (pixel.y - from.y) / (to.y - from.y))
      is_inside = !is_inside;
  }
  return is_inside ? 0.0 : nearest;
}

/// With floor in place of all that is well outside the region, so that it has no say in anything.
Picture blank_outside(Picture picture, std::span<const Vec2> region, double margin) {
  if (region.empty()) return picture;
  Picture inside{.width = 1};
  std::vector<std::size_t> outside;
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const double gap = distance_outside(region, {static_cast<double>(x), static_cast<double>(y)});
      const auto pixel = std::span(picture.rgb).subspan(picture.offset_of(x, y), 3);
      if (gap > margin) outside.push_back(picture.offset_of(x, y));
      if (gap > 0.0) continue;
      inside.rgb.insert(inside.rgb.end(), pixel.begin(), pixel.end());
      ++inside.height;
    }
  }
  if (inside.rgb.empty()) throw InputError("the region has none of the picture in it");
  const Rgb floor = floor_colour_of(inside);
  for (std::size_t offset : outside) {
    for (const double level : {floor.x, floor.y, floor.z})
      picture.rgb[offset++] = static_cast<std::uint8_t>(level);
  }
  return picture;
}

/// Puts the samples' colours into `colours`, and returns their ids in the order given.
std::vector<ColourId> add_learnt(std::span<const NamedColour> learnt, ColourConfig& colours) {
  constexpr double least_sample_chroma = 15.0;  // of 255
  std::vector<ColourId> ids;
  for (const auto& [name, rgb] : learnt) {
    if (std::max({rgb.x, rgb.y, rgb.z}) - std::min({rgb.x, rgb.y, rgb.z}) < least_sample_chroma) {
      throw InputError("the pixel for " + quote(name) +
                       " is nearly grey; expected U,V from the top left, in the middle of a patch");
    }
    // The ball has the place of orange, so a patch of that name needs another.
    auto known =
        std::ranges::find(colours.named, name == "ball" ? "orange" : name, &NamedColour::name);
    const bool has_ball = std::ranges::count(learnt, "ball", &NamedColour::name) > 0;
    if (known == colours.named.end() || (name == "orange" && has_ball))
      known = colours.named.insert(colours.named.end(), {name, rgb});
    known->rgb = rgb;
    ids.push_back(static_cast<ColourId>(known - colours.named.begin()));
  }
  return ids;
}

/// One picture at one guess of a top's width.
class PhotoSearch {
 public:
  PhotoSearch(const PhotoQuery& query, double top_pixels)
      : query_(query), findings_{.top_pixels = top_pixels} {}

  PhotoFindings run(const Picture& whole) {
    const double top_pixels = findings_.top_pixels;
    const Picture picture = blank_outside(whole, query_.region, region_blanking * top_pixels);
    VisionConfig config;
    const auto sampled =
        add_learnt(learn_colours(whole, query_.samples, top_pixels), config.colours);
    if (!sampled.empty()) config.colours.floor = floor_colour_of(picture);
    const TopSet tops = tops_named(query_.markers, config.colours, sampled);
    config.camera.lens = {
        .width = picture.width,
        .height = picture.height,
        .focal = Vec2{1.0, 1.0} * (top_pixels / tops.width * config.camera.pose.position.z)};

    // All sampled colours compete, so that none is taken for the nearest one that is looked for.
    std::vector<Target> all = tops.targets;
    const Target ball = flat_target("ball", spot_marker({.is_ball = true}));
    all.insert(all.end(), {ball, Target{.marker = {.colours = sampled}}});
    Detector detector(config, all);
    detector.set_picture(picture);

    for (const Target& target : tops.targets) {
      for (const Detection& seen : find(detector, target)) {
        findings_.robots.push_back(
            {.pixel = pixel_of(detector, seen),
             .team = seen.team,
             .number = seen.number,
             .heading = seen.has_heading ? std::optional(seen.heading) : std::nullopt});
      }
    }
    const bool is_ball_sampled = std::ranges::count(sampled, colour::Orange) > 0;
    if (is_ball_sampled || tops.is_coloured)
      add_balls(detector, ball, is_ball_sampled ? worst_ball : worst_unsampled_ball);
    drop_explained_misses();
    return findings_;
  }

 private:
  static Vec2 pixel_of(const Detector& detector, const Detection& seen) {
    return detector.camera_model().pixel_of(above(seen.position, 0.0));
  }

  [[nodiscard]] bool is_outside(Vec2 pixel) const {
    return distance_outside(query_.region, pixel) > region_overhang * findings_.top_pixels;
  }

  std::vector<Detection> find(Detector& detector, const Target& target) {
    std::vector<Detection> found;
    detector.find(target, std::nullopt, found);
    std::erase_if(found,
                  [&](const Detection& seen) { return is_outside(pixel_of(detector, seen)); });
    if (found.empty()) findings_.not_seen.push_back({target.name, detector.nearest_miss()});
    for (const NearMiss& miss : detector.near_misses()) {
      if (miss.pixel && !is_outside(*miss.pixel)) findings_.rejected.push_back({target.name, miss});
    }
    return found;
  }

  void add_balls(Detector& detector, const Target& ball, double worst) {
    std::vector<Detection> found = find(detector, ball);
    std::ranges::stable_sort(found, {}, &Detection::mismatch);
    for (const Detection& seen : found) {
      const Vec2 pixel = pixel_of(detector, seen);
      const bool is_first = findings_.balls.empty();
      if (seen.mismatch <= (is_first ? worst : worst_further_ball)) {
        findings_.balls.push_back(pixel);
      } else {
        findings_.rejected.push_back(
            {ball.name, {is_first ? MissReason::WrongShape : MissReason::TwoCandidates, pixel}});
      }
    }
    if (!found.empty() && findings_.balls.empty())
      findings_.not_seen.push_back(
          {ball.name, {MissReason::WrongShape, pixel_of(detector, found[0])}});
  }

  /// A part of something that was found is no miss.
  void drop_explained_misses() {
    const auto is_explained = [&](const PhotoMiss& miss) {
      const auto covers = [&](Vec2 pixel) {
        return miss.cause.pixel && distance(pixel, *miss.cause.pixel) < 0.7 * findings_.top_pixels;
      };
      return std::ranges::any_of(findings_.robots, covers, &PhotoRobot::pixel) ||
             std::ranges::any_of(findings_.balls, covers);
    };
    std::erase_if(findings_.rejected, is_explained);
    for (PhotoMiss& missing : findings_.not_seen) {
      if (!is_explained(missing)) continue;
      missing.cause = {};
      for (const auto& [thing, cause] : findings_.rejected) {
        if (thing == missing.thing && cause.reason > missing.cause.reason) missing.cause = cause;
      }
    }
  }

  const PhotoQuery& query_;
  PhotoFindings findings_;
};

}  // namespace

std::string label_of(const PhotoRobot& robot) {
  std::string label = robot.number ? "tag" : "top";
  if (robot.team != Team::None) label = robot.team == Team::Blue ? "blue" : "yellow";
  return robot.number ? concat(label, " ", *robot.number) : label;
}

std::vector<std::string> photo_marker_names() {
  std::vector<std::string> names = tag_family_names();
  names.insert(names.begin(), {"two-colour", "vss", "butterfly"});
  return names;
}

std::vector<NamedColour> learn_colours(const Picture& picture,
                                       std::span<const ColourSample> samples, double marker_width) {
  if (samples.empty()) return {};
  ColourClassifier classifier({}, {});
  classifier.adapt(picture);
  BlobFinder finder;
  const std::span<const Blob> blobs = finder.find(picture, classifier, marker_width);

  std::vector<NamedColour> learnt;
  for (const auto& [name, pixel] : samples) {
    auto known = std::ranges::find(learnt, name, &NamedColour::name);
    if (known == learnt.end()) known = learnt.insert(known, {.name = name});
    const auto count = static_cast<double>(std::ranges::count(samples, name, &ColourSample::name));
    known->rgb = known->rgb + learn_colour(picture, blobs, pixel) / count;
  }
  return learnt;
}

PhotoFindings detect_in_photograph(const Picture& picture, const PhotoQuery& query) {
  if (query.top_pixels) return PhotoSearch(query, *query.top_pixels).run(picture);

  // The widths that find the most lie around the true one.
  constexpr double narrowest = 14.0;  // pixels
  const double step = std::ranges::count(tag_family_names(), query.markers) > 0 ? 2.0 : 1.2;
  const auto score = [](const PhotoFindings& findings) {
    return 2 * findings.robots.size() + std::min<std::size_t>(findings.balls.size(), 1);
  };
  std::vector<PhotoFindings> best{PhotoSearch(query, narrowest).run(picture)};
  for (int i = 1; narrowest * std::pow(step, i) < std::min(picture.width, picture.height) / 2.0;
       ++i) {
    const PhotoFindings findings = PhotoSearch(query, narrowest * std::pow(step, i)).run(picture);
    if (score(findings) > score(best[0])) best.clear();
    if (best.empty() || score(findings) == score(best[0])) best.push_back(findings);
  }
  return best[best.size() / 2];
}

}  // namespace omnipitch::bridge
