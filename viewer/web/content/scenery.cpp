#include "omnipitch/viewer/web/content/scenery.h"

#include <algorithm>
#include <functional>
#include <map>
#include <numbers>

#include "omnipitch/viewer/common/appearance.h"

namespace omnipitch::web {
namespace {

// The scales, as the points that the world's longer side takes.
constexpr double smallest_picture = 256;
constexpr double largest_field_picture = 8192;
constexpr double finest_body_scale = 0.001;  // m in a point
constexpr std::size_t most_scales = 40;

constexpr double steps_per_metre = 1e4;
constexpr int ball_heights = 24;
constexpr double greatest_ball_height = 2.0;  // m; it looks no different above that

/// Calls `draw` for each scale from `coarsest` to `finest` m in a point, `step` times apart.
/// A scale at which nothing changes is left out.
Json at_each_scale(double coarsest, double finest, double step,
                   const std::function<Json(double)>& draw) {
  Json levels = Json::array();
  double scale = coarsest;
  for (std::size_t count = 0; count < most_scales; ++count, scale /= step) {
    Json look = draw(scale);
    if (levels.empty() || levels.back()["look"] != look)
      levels.push_back({{"below", scale * std::sqrt(step)}, {"look", std::move(look)}});
    if (scale <= finest) break;
  }
  return levels;
}

Json describe_field(const World& world) {
  const double step = world.map ? 2.0 : std::numbers::sqrt2;  // a map has many more shapes
  return at_each_scale(
      extent_of(world) / smallest_picture, extent_of(world) / largest_field_picture, step,
      [&](double scale) {
        Json shapes = Json::array();
        for (const auto& [shape, style] : draw_field(world, {.metres_per_point = scale}).shapes) {
          add_shape(shapes, shape, style, steps_per_metre);
        }
        return shapes;
      });
}

/// The shapes of the only body in `world`, at the origin and facing +x.
Json body_shapes(const World& world, Colour colour, double height, double scale) {
  const auto draw = [&](double heading, bool has_shadows) {
    DrawOptions options{.metres_per_point = scale, .body_colours = std::span(&colour, 1)};
    options.theme.has_shadows = has_shadows;
    Snapshot snapshot{.scene = {.bodies = {{.heading = heading}}}};
    snapshot.scene.ball_motion.height = height;
    return draw_bodies(world, snapshot, options).shapes;
  };
  const auto ahead = draw(0.0, true);
  const auto turned = draw(pi / 2, true);
  const std::size_t shadows = ahead.size() - draw(0.0, false).size();  // which come first

  Json look{{"shadow", Json::array()}, {"shapes", Json::array()}};
  for (std::size_t i = 0; i < ahead.size(); ++i) {
    Json& list = look[i < shadows ? "shadow" : "shapes"];
    const std::size_t before = list.size();
    add_shape(list, ahead[i].shape, ahead[i].style, steps_per_metre);
    // A number beside a robot, for one, does not turn with it.
    const bool turns = i >= turned.size() || turned[i].shape.points != ahead[i].shape.points;
    if (turns && list.size() > before) list.back()["turns"] = true;
  }
  return look;
}

/// A robot has one look at each scale, and the ball one for each of a series of heights.
Json describe_look(const World& world, const Body& body, Colour colour) {
  const World alone{.models = world.models, .bodies = {body}};
  Json by_height = Json::array();
  for (int step = 0; step <= (body.kind == BodyKind::Ball ? ball_heights : 0); ++step) {
    const double height = greatest_ball_height * square(static_cast<double>(step) / ball_heights);
    const auto draw = [&](double scale) { return body_shapes(alone, colour, height, scale); };
    by_height.push_back({{"height", height},
                         {"levels", at_each_scale(extent_of(world) / smallest_picture,
                                                  finest_body_scale, std::numbers::sqrt2, draw)}});
  }
  return by_height;
}

void add_bodies(Json& scenery, const World& world, std::span<const Seat> seats) {
  Json bodies = Json::array();
  Json looks = Json::array();
  std::map<Json, std::size_t> known;  // bodies that look the same share a look
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const Body& body = world.bodies[id];
    const Colour colour = viewer::seated_colour(world, seats, id);
    const Json key{body.kind, body.radius, body.team, body.number, body.model, css_colour(colour)};
    const auto [entry, is_new] = known.try_emplace(key, looks.size());
    if (is_new) looks.push_back(describe_look(world, body, colour));
    bodies.push_back({{"name", body.name},
                      {"colour", css_colour(colour)},
                      {"radius", body.radius},
                      {"isBall", body.kind == BodyKind::Ball},
                      {"look", entry->second}});
  }
  scenery["bodies"] = std::move(bodies);
  scenery["looks"] = std::move(looks);
}

Json describe_team(Team team, const std::string& name, std::span<const Seat> seats) {
  const auto seat = std::ranges::find(seats, team, &Seat::team);
  return {{"name", name},
          {"agent", seat != seats.end() && !seat->is_remote() ? seat->agent : ""},
          {"colour", css_colour(palette::of(team))}};
}

}  // namespace

double extent_of(const World& world) {
  const Vec2 size = world.bounds().high - world.bounds().low;
  return std::max(size.x, size.y);
}

Json describe_scenery(const std::string& scenario, const World& world, std::span<const Seat> seats,
                      const Labels& labels) {
  const Bounds bounds = world.bounds();
  Json scenery{{"title", labels.title.value_or(scenario)},
               {"bounds", {bounds.low.x, bounds.low.y, bounds.high.x, bounds.high.y}},
               {"teams", Json::array()}};
  if (has_goals(world.pitch)) {
    scenery["teams"].push_back(describe_team(Team::Blue, labels.blue.value_or("Blue"), seats));
    scenery["teams"].push_back(
        describe_team(Team::Yellow, labels.yellow.value_or("Yellow"), seats));
  }
  scenery["field"] = describe_field(world);
  add_bodies(scenery, world, seats);
  return scenery;
}

}  // namespace omnipitch::web
