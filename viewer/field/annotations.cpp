#include <ranges>

#include <fmt/core.h>

#include "omnipitch/viewer/common/formatting.h"
#include "omnipitch/viewer/field/field.h"

// What lies over the bodies.
namespace omnipitch::viewer {
namespace {

constexpr double velocity_lead = 0.4;   // s; an arrow ends where its body would then be
constexpr double slowest_shown = 0.05;  // m/s
constexpr double flash_time = 0.6;      // s for which a collision shows
constexpr double event_time = 2.5;      // s for which an event marks its place
constexpr std::size_t most_event_marks = 6;
constexpr std::size_t longest_name = 32;  // bytes

void paint_ripple(Painter& painter, const Disc& start, double age_share, Colour colour) {
  const Disc ring{start.centre, start.radius + painter.points(16) * std::sqrt(age_share)};
  painter.disc(ring, faded(colour, 0.2 * (1 - age_share)));
  painter.circle(ring, faded(colour, 1 - age_share), painter.points(2));
}

void paint_event_marks(Painter& painter, const RunView& run) {
  double lines = 0;  // events at one moment are often at one place
  for (const Event& event :
       run.past_events() | std::views::reverse | std::views::take(most_event_marks)) {
    const double age_share = std::max(0.0, run.time() - event.time) / event_time;
    if (!(age_share < 1)) break;
    const Colour colour = is_foul(event.type) ? palette::alarm : palette::white;
    paint_ripple(painter, {event.position, painter.points(6)}, age_share, colour);

    // The label goes towards the middle of the field, where there is room.
    const double side = event.position.x > 0 ? -1 : 1;
    painter.label(
        event.position + Vec2{side * painter.points(28), painter.points(12 - 15 * lines++)},
        describe(event.type),
        {.font = Font::Caption,
         .colour = faded(palette::white, 4 * (1 - age_share)),
         .align = side > 0 ? Align::Left : Align::Right});
  }
}

void paint_ball_height(Painter& painter, const Disc& ball, double height) {
  constexpr double least_height = 0.02;  // m
  if (!(height >= least_height)) return;
  const double radius = ball.radius * ball_magnification(height);
  painter.label(ball.centre + Vec2{radius + painter.points(6), painter.points(8)},
                fmt::format("{:.2f} m", height),
                {.font = Font::Caption, .colour = mixed(palette::ball, palette::white, 0.6)});
}

void annotate(Painter& painter, const RunView& run, const DisplayOptions& display, BodyId id,
              const BodyState& state) {
  const Body& body = run.world.bodies[id];
  const Disc disc{state.position, drawn_radius(body, painter.points(1))};
  if (!painter.sees(disc)) return;
  const Colour colour = run.colour_of(id);
  const bool is_selected = display.selected == id;
  const bool is_highlighted = is_selected || display.hovered == id || display.driven == id;

  if (body.kind == BodyKind::Ball)
    paint_ball_height(painter, disc, run.frame.snapshot.scene.ball_motion.height);
  if (run.history != nullptr && body.team == Team::None && body.kind == BodyKind::Robot) {
    const double age = run.time() - run.history->last_collision(id);
    if (age >= 0 && age < flash_time) paint_ripple(painter, disc, age / flash_time, palette::alarm);
  }
  if ((display.velocities || is_selected) && length(state.velocity) > slowest_shown) {
    const Vec2 rim = disc.centre + unit(state.velocity) * disc.radius;
    painter.arrow(rim, rim + state.velocity * velocity_lead, faded(palette::white, 0.75),
                  painter.points(1.5));
  }
  if (is_highlighted) {
    const Colour ring = display.driven == id && !is_selected ? colour : palette::white;
    painter.circle({disc.centre, disc.radius + painter.points(4)},
                   faded(ring, is_selected ? 0.95 : 0.5), painter.points(1.5));
  }
  if ((is_highlighted || display.names) && body.kind != BodyKind::Ball) {
    painter.label(
        disc.centre - Vec2{0.0, disc.radius + painter.points(is_highlighted ? 15 : 11)},
        display.driven == id ? "you" : std::string_view(body.name).substr(0, longest_name),
        {.font = Font::Caption,
         .colour = mixed(colour, palette::white, 0.5),
         .align = Align::Centre});
  }
}

}  // namespace

void paint_annotations(Painter& painter, const RunView& run, const DisplayOptions& display) {
  paint_event_marks(painter, run);
  for (BodyId id = 0; id < run.world.body_count(); ++id) {
    if (const BodyState* state = run.state_of(id)) annotate(painter, run, display, id, *state);
  }
}

}  // namespace omnipitch::viewer
