#include "omnipitch/bridge/vision/markers/two_colour.h"

#include <algorithm>

#include "omnipitch/bridge/vision/markers/marker_kinds.h"
#include "omnipitch/bridge/vision/markers/marker_search.h"

namespace omnipitch::bridge {
namespace {

constexpr std::size_t spoke_count = 48;
constexpr std::size_t fewest_rim_points = 29;  // 60% of the spokes
constexpr double rim_tolerance = 1.0;          // pixels

// A printed top need not have quite the radius in the file.
constexpr double smallest_radius_share = 0.7;
constexpr double largest_radius_share = 1.3;

constexpr int seam_scans = 25;
constexpr int fewest_seam_scans = 13;
constexpr double seam_reach = 0.9;   // share of the radius, either way
constexpr double least_fill = 0.65;  // share of each half that must show its colour

const std::array<Vec2, spoke_count> spokes = [] {
  std::array<Vec2, spoke_count> all{};
  for (std::size_t i = 0; i < spoke_count; ++i)
    all[i] = direction(2 * pi * static_cast<double>(i) / spoke_count);
  return all;
}();

/// Up to one point on each spoke.
struct Rim {
  std::array<Vec2, spoke_count> all;
  std::size_t count = 0;

  [[nodiscard]] std::span<const Vec2> points() const { return std::span(all).first(count); }
};

/// Follows each spoke outwards to where the top's colours end.
Rim trace_rim(const PlaneView& view, const TwoColourTop& top, Vec2 centre, double pixel) {
  const double step = pixel / 2;
  const double longest_gap = 2.5 * pixel;  // a spoke may cross the seam, or a speck
  Rim rim;
  for (const Vec2 spoke : spokes) {
    double last = 0.4 * top.radius;
    double reach = last;
    while (reach - last < longest_gap && reach < 1.7 * top.radius) {
      reach += step;
      const ColourId colour = view.colour_at(centre + spoke * reach);
      if (colour == top.front || colour == top.back) last = reach;
    }
    if (reach - last >= longest_gap) rim.all[rim.count++] = centre + spoke * (last + step / 2);
  }
  return rim;
}

Disc circle_through(Vec2 a, Vec2 b, Vec2 c) {
  const Vec2 ab = b - a;
  const Vec2 ac = c - a;
  const Vec2 offset = left_of(ab * dot(ac, ac) - ac * dot(ab, ab)) / (2 * cross(ab, ac));
  return {.centre = a + offset, .radius = length(offset)};
}

Rim points_on(const Disc& circle, const Rim& rim, double tolerance) {
  Rim near;
  for (const Vec2 point : rim.points()) {
    if (std::abs(distance(point, circle.centre) - circle.radius) <= tolerance)
      near.all[near.count++] = point;
  }
  return near;
}

/// The least-squares circle, from one that is near it.
Disc refine_circle(Disc circle, const Rim& rim) {
  constexpr int iterations = 12;
  const auto count = static_cast<double>(rim.count);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    Disc sum;
    for (const Vec2 point : rim.points()) {
      sum.centre += point - unit(point - circle.centre) * circle.radius;
      sum.radius += distance(point, circle.centre);
    }
    circle = {.centre = sum.centre / count, .radius = sum.radius / count};
  }
  return circle;
}

/// The circle on which most of the rim lies.
std::optional<Disc> fit_circle(const Rim& rim, double tolerance) {
  if (rim.count < fewest_rim_points) return std::nullopt;
  Disc best;
  std::size_t most = 0;
  const std::size_t apart = rim.count / 4;
  for (std::size_t i = 0; i < rim.count; i += 2) {
    const Disc circle = circle_through(rim.all[i], rim.all[(i + apart) % rim.count],
                                       rim.all[(i + 2 * apart) % rim.count]);
    const std::size_t count = points_on(circle, rim, tolerance).count;
    if (count > most) std::tie(best, most) = std::pair(circle, count);
  }
  for (int iteration = 0; iteration < 2; ++iteration) {
    const Rim near = points_on(best, rim, tolerance);
    if (near.count < fewest_rim_points) return std::nullopt;
    best = refine_circle(best, near);
  }
  return best;
}

/// Calls `visit(spoke, colour)` for points all over the disc.
template <class Visit>
void sample_disc(const PlaneView& view, const Disc& disc, Visit visit) {
  for (const double share : {0.35, 0.6, 0.8}) {
    for (const Vec2 spoke : spokes)
      visit(spoke, view.colour_at(disc.centre + spoke * (share * disc.radius)));
  }
}

/// The unit vector from the back's colour to the front's.
Vec2 rough_forward(const PlaneView& view, const TwoColourTop& top, const Disc& disc) {
  Vec2 sum;
  sample_disc(view, disc, [&](Vec2 spoke, ColourId colour) {
    if (colour == top.front) sum += spoke;
    if (colour == top.back) sum -= spoke;
  });
  return unit(sum);
}

bool halves_are_filled(const PlaneView& view, const TwoColourTop& top, const Disc& disc,
                       Vec2 forward) {
  constexpr double beside_seam = 0.2;
  std::array<int, 2> tried{};
  std::array<int, 2> right{};
  sample_disc(view, disc, [&](Vec2 spoke, ColourId colour) {
    if (std::abs(dot(spoke, forward)) < beside_seam) return;
    const bool is_front = dot(spoke, forward) > 0.0;
    ++tried[is_front ? 0 : 1];
    if (colour == (is_front ? top.front : top.back)) ++right[is_front ? 0 : 1];
  });
  return right[0] >= least_fill * tried[0] && right[1] >= least_fill * tried[1];
}

Rgb blended_colour(const Picture& picture, Vec2 point) {
  const int x = std::clamp(static_cast<int>(point.x), 0, picture.width - 2);
  const int y = std::clamp(static_cast<int>(point.y), 0, picture.height - 2);
  const auto along_row = [&](int row) {
    return picture.colour_at(x, row) * (x + 1 - point.x) +
           picture.colour_at(x + 1, row) * (point.x - x);
  };
  return along_row(y) * (y + 1 - point.y) + along_row(y + 1) * (point.y - y);
}

/// Where the back's colour turns into the front's on a line, as a share of it. The mixed pixels
/// place it to a small part of one.
std::optional<double> cross_seam(const PlaneView& view, const TwoColourTop& top,
                                 const Segment& line) {
  constexpr int samples = 16;
  if (view.colour_at(line.from) != top.back || view.colour_at(line.to) != top.front)
    return std::nullopt;

  const Vec2 from = view.pixel_of(line.from);
  const Vec2 to = view.pixel_of(line.to);
  const auto sample = [&](double share) {
    return blended_colour(view.picture, from + (to - from) * share);
  };
  const Rgb back = sample(0.0);
  const Rgb change = sample(1.0) - back;
  double front_share = 0.0;
  for (int i = 0; i < samples; ++i) front_share += dot(sample((i + 0.5) / samples) - back, change);
  return 1.0 - front_share / (samples * std::max(dot(change, change), 1.0));
}

/// The forward direction that is square to the seam. `reach` is how far to look either side of it.
std::optional<Vec2> fit_seam(const PlaneView& view, const TwoColourTop& top, const Disc& disc,
                             Vec2 forward, double reach) {
  int count = 0;
  Vec2 sum;  // x forward, y left
  double sum_xy = 0.0;
  double sum_yy = 0.0;
  for (int scan = 0; scan < seam_scans; ++scan) {
    const double y = seam_reach * disc.radius * (2.0 * scan / (seam_scans - 1) - 1.0);
    const Vec2 middle = disc.centre + left_of(forward) * y;
    const auto share = cross_seam(view, top, {middle - forward * reach, middle + forward * reach});
    if (!share) continue;
    const double x = reach * (2 * *share - 1.0);
    ++count;
    sum += {x, y};
    sum_xy += x * y;
    sum_yy += y * y;
  }
  if (count < fewest_seam_scans) return std::nullopt;
  const double slope = (sum_xy - sum.x * sum.y / count) / (sum_yy - square(sum.y) / count);
  return from_frame(unit({1.0, -slope}), forward);
}

/// Roughly where the top's centre is, if `blob` is one of its halves.
std::optional<Vec2> guess_centre(const PlaneView& view, const TwoColourTop& top, const Blob& blob) {
  const double share = 2 * view.share_of_disc(blob, top.radius);
  const Disc half{.centre = view.position_of(blob), .radius = top.radius};
  const ColourId other = blob.colour == top.front ? top.back : top.front;
  Vec2 towards_other;
  sample_disc(view, half, [&](Vec2 spoke, ColourId colour) {
    if (colour == other) towards_other += spoke;
  });
  if (towards_other == Vec2{}) return std::nullopt;
  const double centroid_offset = 4 * top.radius * std::sqrt(share) / (3 * pi);
  return half.centre + unit(towards_other) * centroid_offset;
}

/// Measures a top whose centre is within a third of its radius of `guess`: the position from its
/// rim, and the heading from the seam between its colours. Unlike the colours' centroids, these are
/// not shifted by something that covers a part of it, or by a neighbour of the same colour.
std::optional<Detection> measure_top(const PlaneView& view, const TwoColourTop& top, Vec2 guess) {
  const double pixel = view.pixel_size(guess);
  const bool is_resolved = pixel < top.radius / 4 && pixel > top.radius / 1000;  // false for NaN
  if (!is_resolved) return std::nullopt;

  const double tolerance = std::max(rim_tolerance * pixel, 0.03 * top.radius);
  const auto disc = fit_circle(trace_rim(view, top, guess, pixel), tolerance);
  if (!disc || disc->radius < smallest_radius_share * top.radius ||
      disc->radius > largest_radius_share * top.radius) {
    return std::nullopt;
  }

  // The first fit looks wide, as a covered part skews the rough direction. The second is finer.
  std::optional<Vec2> forward = rough_forward(view, top, *disc);
  for (const double reach : {0.35 * disc->radius, std::max(3 * pixel, 0.1 * disc->radius)}) {
    forward = fit_seam(view, top, *disc, *forward, reach);
    if (!forward) return std::nullopt;
  }
  if (!halves_are_filled(view, top, *disc, *forward)) return std::nullopt;
  return Detection{.position = disc->centre, .heading = angle_of(*forward), .height = view.height};
}

void detect_two_colour(const TwoColourTop& top, MarkerSearch& search) {
  for (const Blob& blob : search.blobs()) {
    if (blob.colour != top.front && blob.colour != top.back) continue;
    const auto height = search.height_at(blob.centre);
    if (!height) {
      search.reject(MissReason::NoHeight, blob.centre);
      continue;
    }
    const double share = 2 * search.view_at(*height).share_of_disc(blob, top.radius);
    if (!search.accept_size(blob.centre, share, 0.4, square(largest_radius_share))) continue;
    const auto guess = guess_centre(search.view_at(*height), top, blob);
    if (!guess) search.reject(MissReason::WrongShape, blob.centre);
    if (!guess || search.is_found(*guess)) continue;

    // Depth is more reliable in the middle of the top than in one of its halves.
    const Vec2 pixel = search.view_at(*height).pixel_of(*guess);
    const PlaneView view = search.view_at(search.height_at(pixel).value_or(*height));
    const auto pose = measure_top(view, top, view.camera_model.position_of(pixel, view.height));
    if (!pose) search.reject(MissReason::WrongShape, blob.centre);
    search.add(pose);
  }

  // This finds a top whose blobs have merged with a neighbour's.
  if (const auto& hint = search.hint(); hint && !search.is_found(hint->position)) {
    search.add(measure_top(search.view_at(hint->height), top, hint->position));
  }
}

Marker read_two_colour(const Table& table, const ColourConfig& colours) {
  TwoColourTop top{.front = read_colour(table.get("front", "a colour's name"), colours),
                   .back = read_colour(table.get("back", "a colour's name"), colours)};
  if (top.front == top.back) table.fail("expected two different colours");
  table.read("radius", top.radius, between(0.02, 0.5, Unit::Metres));
  return two_colour_marker(top);
}

}  // namespace

Marker two_colour_marker(const TwoColourTop& top) {
  return {.radius = top.radius,
          .patches = {{.radius = top.radius, .colour = top.back, .half = {-1.0, 0.0}},
                      {.radius = top.radius, .colour = top.front, .half = {1.0, 0.0}}},
          .colours = {top.front, top.back},
          .is_identified_by_colours = true,
          .detect = std::bind_front(detect_two_colour, top)};
}

MarkerKind two_colour_marker_kind() {
  return {.name = "two-colour",
          .selecting_keys = {"front", "back"},
          .other_keys = {"radius"},
          .read = read_two_colour};
}

}  // namespace omnipitch::bridge
