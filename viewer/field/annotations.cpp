#include <ranges>

#include "omnipitch/viewer/field/field.h"
#include "omnipitch/viewer/gui/formatting.h"

// What lies over the bodies.
namespace omnipitch::viewer {
namespace {

constexpr double velocity_lead = 0.4;   // s; an arrow ends where its body would then be
constexpr double slowest_shown = 0.05;  // m/s
constexpr double flash_time = 0.6;      // s for which a collision shows
constexpr double event_time = 2.5;      // s for which an event marks its place
constexpr std::size_t most_event_marks = 6;
constexpr std::size_t longest_name = 32;  // bytes

void paint_ripple(Pen& pen, const Disc& start, double age_share, Colour colour) {
  const Disc ring{start.centre, start.radius + pen.points(16) * std::sqrt(age_share)};
  pen.disc(ring, faded(colour, 0.2 * (1 - age_share)));
  pen.circle(ring, faded(colour, 1 - age_share), pen.points(2));
}

void paint_event_marks(Pen& pen, const Subject& subject) {
  double lines = 0;  // events at one moment are often at one place
  for (const Event& event :
       subject.past_events() | std::views::reverse | std::views::take(most_event_marks)) {
    const double age_share = std::max(0.0, subject.time() - event.time) / event_time;
    if (!(age_share < 1)) break;
    const Colour colour = is_foul(event.type) ? palette::alarm : palette::white;
    paint_ripple(pen, {event.position, pen.points(6)}, age_share, colour);

    // The words keep to the side of the field, where there is room.
    const double side = event.position.x > 0 ? -1 : 1;
    pen.label(event.position + Vec2{side * pen.points(28), pen.points(12 - 15 * lines++)},
              describe(event.type),
              {.face = Face::Caption,
               .colour = faded(palette::white, 4 * (1 - age_share)),
               .align = side > 0 ? Align::Left : Align::Right});
  }
}

void annotate(Pen& pen, const Subject& subject, const Look& look, BodyId id,
              const BodyState& state) {
  const Body& body = subject.world.bodies[id];
  const Disc disc{state.position, shown_radius(pen, body)};
  if (!pen.sees(disc)) return;
  const Colour colour = subject.colour_of(id);
  const bool is_selected = look.selected == id;
  const bool is_singled_out = is_selected || look.hovered == id || look.driven == id;

  if (subject.history != nullptr && body.team == Team::None && body.kind == BodyKind::Robot) {
    const double age = subject.time() - subject.history->last_collision(id);
    if (age >= 0 && age < flash_time) paint_ripple(pen, disc, age / flash_time, palette::alarm);
  }
  if ((look.velocities || is_selected) && length(state.velocity) > slowest_shown) {
    const Vec2 rim = disc.centre + unit(state.velocity) * disc.radius;
    pen.arrow(rim, rim + state.velocity * velocity_lead, faded(palette::white, 0.75),
              pen.points(1.5));
  }
  if (is_singled_out) {
    const Colour ring = look.driven == id && !is_selected ? colour : palette::white;
    pen.circle({disc.centre, disc.radius + pen.points(4)}, faded(ring, is_selected ? 0.95 : 0.5),
               pen.points(1.5));
  }
  if ((is_singled_out || look.names) && body.kind != BodyKind::Ball) {
    pen.label(disc.centre - Vec2{0.0, disc.radius + pen.points(is_singled_out ? 15 : 11)},
              look.driven == id ? "you" : std::string_view(body.name).substr(0, longest_name),
              {.face = Face::Caption,
               .colour = mixed(colour, palette::white, 0.5),
               .align = Align::Centre});
  }
}

}  // namespace

void paint_annotations(Pen& pen, const Subject& subject, const Look& look) {
  paint_event_marks(pen, subject);
  for (BodyId id = 0; id < subject.world.body_count(); ++id) {
    if (const BodyState* state = subject.state_of(id)) annotate(pen, subject, look, id, *state);
  }
}

}  // namespace omnipitch::viewer
