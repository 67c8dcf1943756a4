#include <fmt/core.h>

#include "omnipitch/server/scenario/doubts/doubts.h"
#include "omnipitch/server/scenario/doubts/scale.h"

namespace omnipitch {

void doubt_field(const Table& field, const Pitch& pitch, std::span<const Vec2> places) {
  constexpr double widest_usual_margin = 5.0;  // m, unless the field is wider still
  doubt_above(field, "margin", range_of(&Pitch::end_margin),
              std::max({widest_usual_margin, pitch.length, pitch.width}));

  // A large square is how people do without walls.
  constexpr double least_side = 100.0;  // m
  if (std::min(pitch.length, pitch.width) < least_side || pitch.length == pitch.width) return;
  const Bounds in_centimetres{-pitch.corner() / 100, pitch.corner() / 100};
  const auto would_fit = [&](Vec2 place) { return in_centimetres.contains(place); };
  const auto is_off_centre = [](Vec2 place) { return place != Vec2{}; };
  if (!std::ranges::all_of(places, would_fit) || std::ranges::none_of(places, is_off_centre))
    return;
  field.warn_of({"length"},
                fmt::format("a field of {:g} by {:g} m is a hundred times the size of all that is "
                            "on it; it may be in centimetres, which would be {:g} by {:g}",
                            pitch.length, pitch.width, pitch.length / 100, pitch.width / 100));
}

void doubt_wall(const Table& entry, const Wall& wall, const World& world) {
  const Bounds bounds = world.bounds();
  doubt_above(entry, "thickness", range_of(&Wall::thickness), shorter_side(bounds) / 2);
  doubt_above(entry, "height", range_of(&Wall::height), std::max(9.0, shorter_side(bounds)));

  // A wall may well overshoot the boundary, to be sure that it leaves no gap.
  const auto [from, to] = wall.line;
  const Bounds far = bounds.grown(5 * longer_side(bounds));
  const bool reaches_far = !far.contains(from) || !far.contains(to);
  const Vec2 nearest = nearest_point(wall.line, bounds.nearest((from + to) / 2));
  const bool is_outside = !bounds.grown(wall.thickness + 1.0).contains(nearest) &&
                          !bounds.contains(nearest_point(wall.line, bounds.centre()));
  const std::string reason = explain_outside(std::array{from, to}, world);
  if (is_outside || (reaches_far && !reason.empty())) {
    entry.warn_of(
        {bounds.contains(from) ? "to" : "from"},
        fmt::format("the wall from {} to {} {} {}{}", describe_point(from), describe_point(to),
                    is_outside ? "lies" : "reaches far", describe_outside(world), reason));
  }
}

}  // namespace omnipitch
