#include "omnipitch/viewer/app.h"

#include <ranges>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/viewer/feed/driver.h"
#include "omnipitch/viewer/panels/panels.h"

namespace omnipitch::viewer {
namespace {

constexpr double notice_time = 6.0;  // s
constexpr std::size_t most_notices = 3;
constexpr double celebration_time = 2.5;  // s

constexpr BodyId most_named_bodies = 12;
constexpr std::size_t most_drawing_seats = 32;

std::optional<BodyId> find_named(const World& world, const std::optional<std::string>& name) {
  if (!name) return std::nullopt;
  const auto id = world.find(*name);
  if (!id) throw InputError(unknown_name("body", *name, world.body_names()));
  return id;
}

/// A crowd's drawings would slow its server, and the built-in teams' would hide the match.
bool invites_drawings(const Subject& run) {
  const auto is_worth_seeing = [](const Seat& seat) {
    return seat.team == Team::None || seat.is_remote();
  };
  return run.seats.size() <= most_drawing_seats && std::ranges::any_of(run.seats, is_worth_seeing);
}

void show_waiting(const FeedState& state, const Box& screen) {
  const Panel panel("waiting", screen, palette::backdrop);
  const auto line = [&](double offset, std::string_view words, Face face, Colour colour) {
    write(screen.centre() + Vec2{0.0, px(offset)}, words,
          {.face = face, .colour = colour, .align = Align::Centre}, screen.width() - px(32));
  };
  line(-60, "omnipitch", Face::Score, palette::accent);
  line(-10, "Waiting for a server at " + state.origin, Face::Title, palette::text);
  line(22, state.trouble, Face::Body, palette::muted);
}

void show_goal_banner(const Subject& run, const Box& field) {
  for (const Event& event : run.past_events() | std::views::reverse) {
    const double left = celebration_time - (run.time() - event.time);
    if (!(left > 0)) return;
    if (event.type != EventType::Goal) continue;
    const double opacity = std::min(1.0, 3 * left);
    const Box banner =
        Box::around({field.centre().x, field.low.y + field.height() / 5}, {px(150), px(48)});
    fill(banner, faded(palette::of(event.team), opacity), px(10));
    write(banner, "GOAL",
          {.face = Face::Score, .colour = faded(palette::hull, opacity), .align = Align::Centre});
    return;
  }
}

}  // namespace

App::App(Feed& feed, const ViewOptions& options)
    : desk_{.feed = feed, .trail = options.trail > 0 ? options.trail : ViewOptions{}.trail},
      options_(options) {
  desk_.look.trail = options.trail;
  if (options.layers) {
    const std::set names(options.layers->begin(), options.layers->end());
    desk_.look.layers.enabled = !names.contains("none");
    if (!names.contains("none") && !names.contains("all")) desk_.look.layers.named = names;
  }
  feed.want_drawings(desk_.look.layers.wants_drawings());
}

void App::announce(std::string words) {
  std::erase_if(notices_, [&](const Notice& notice) { return notice.words == words; });
  notices_.push_back({.words = std::move(words), .seconds_left = notice_time});
  if (notices_.size() > most_notices) notices_.pop_front();
}

const ImDrawData& App::draw(Gui& gui, Vec2 size, const Input& input, double seconds) {
  const bool has_picture = desk_.feed.showing() != nullptr;
  if (has_picture && scenario_ != desk_.feed.showing()->scenario) greet_scenario();
  for (std::string& words : desk_.feed.take_news()) announce(std::move(words));

  // A server that comes back may have another world.
  const BodyId bodies = has_picture ? desk_.subject().world.body_count() : 0;
  for (std::optional<BodyId>* id : {&desk_.look.selected, &desk_.followed}) {
    if (*id >= bodies) id->reset();
  }
  for (const Action action : input.actions) desk_.perform(action, input.shift);

  gui.begin_frame(size, input.mouse, seconds);
  const Box screen{.high = size};
  if (has_picture) {
    show_run(screen, input, seconds);
  } else {
    show_waiting(desk_.feed.state(), screen);
  }
  if (desk_.shows_help) show_help(desk_, screen);
  return gui.end_frame();
}

void App::greet_scenario() {
  const Subject run = desk_.subject();
  desk_.look.names = run.world.body_count() <= most_named_bodies && !has_goals(run.world.pitch);
  desk_.look.layers.known.clear();
  if (!options_.layers) desk_.look.layers.enabled = desk_.is_recording() || invites_drawings(run);
  desk_.select(std::nullopt);
  desk_.perform(Action::ShowAll);
  if (!scenario_) apply_options();
  scenario_ = desk_.feed.showing()->scenario;
}

void App::apply_options() {
  const Subject run = desk_.subject();
  desk_.look.selected = find_named(run.world, options_.select);
  desk_.followed = find_named(run.world, options_.follow);

  desk_.camera.frame(run.world.pitch, {});
  desk_.camera.zoom_by(options_.zoom, {});
  if (const BodyState* state = desk_.followed ? run.state_of(*desk_.followed) : nullptr) {
    desk_.camera.look_at(state->position);
  }
  desk_.camera.glide(unlimited);
}

void App::show_run(Box screen, const Input& input, double seconds) {
  if (options_.is_bare) {
    show_field(screen, input, seconds);
    return;
  }
  const Box header = screen.cut_top(px(header_height));
  if (desk_.feed.state().status.arming != Arming::None)
    show_arming(desk_, screen.cut_top(px(arming_height)));
  show_transport(desk_, screen.cut_bottom(px(transport_height)));
  if (desk_.shows_sidebar && screen.width() >= px(least_width_for_sidebar)) {
    show_sidebar(desk_, screen.cut_right(px(sidebar_width)));
  }
  show_field(screen, input, seconds);
  show_header(desk_, header);
}

void App::show_field(const Box& box, const Input& input, double seconds) {
  const Panel panel("field", box, palette::backdrop);
  const Subject run = desk_.subject();
  Driver* driver = desk_.feed.driver();
  desk_.look.driven = driver != nullptr ? driver->body() : std::nullopt;
  desk_.look.layers.learn(run.frame, run.seats);
  desk_.feed.want_drawings(desk_.look.layers.wants_drawings());

  desk_.camera.frame(run.world.pitch, box);
  Intent intent = input.intent;
  intent.lure = pointer_.use(desk_, input);
  if (driver != nullptr) driver->set(intent, desk_.look.selected);
  if (const BodyState* state = desk_.followed ? run.state_of(*desk_.followed) : nullptr) {
    desk_.camera.look_at(state->position);
  }
  desk_.camera.glide(seconds);

  desk_.has_all_drawings = paint_field(desk_.camera, run, desk_.look);
  pointer_.paint(desk_);
  if (options_.is_bare) return;

  show_goal_banner(run, box);
  show_notices(box, seconds);
}

void App::show_notices(const Box& box, double seconds) {
  Vec2 place{box.centre().x, box.low.y + px(14)};
  const auto show = [&](std::string_view words, Colour colour) {
    place.y = badge(place, words, colour, box.width() - px(24)).high.y + px(6);
  };
  if (const std::string& trouble = desk_.feed.state().trouble; !trouble.empty())
    show(trouble, palette::alarm);
  for (Notice& notice : notices_) {
    show(notice.words, palette::text);
    notice.seconds_left -= seconds;
  }
  std::erase_if(notices_, [](const Notice& notice) { return notice.seconds_left <= 0; });
}

}  // namespace omnipitch::viewer
