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
constexpr double goal_banner_time = 2.5;  // s

constexpr BodyId most_named_bodies = 12;
constexpr std::size_t most_drawing_seats = 32;

std::optional<BodyId> find_named(const World& world, const std::optional<std::string>& name) {
  if (!name) return std::nullopt;
  const auto id = world.find(*name);
  if (!id) throw InputError(unknown_name("body", *name, world.body_names()));
  return id;
}

/// A crowd's drawings would slow its server, and the built-in teams' would hide the match.
bool shows_drawings_by_default(const RunView& run) {
  const auto is_worth_seeing = [](const Seat& seat) {
    return seat.team == Team::None || seat.is_remote();
  };
  return run.seats.size() <= most_drawing_seats && std::ranges::any_of(run.seats, is_worth_seeing);
}

void show_waiting(const FeedState& state, const Box& screen) {
  const Panel panel("waiting", screen, palette::backdrop);
  const auto line = [&](double offset, std::string_view words, Font font, Colour colour) {
    write(screen.centre() + Vec2{0.0, px(offset)}, words,
          {.font = font, .colour = colour, .align = Align::Centre}, screen.width() - px(32));
  };
  line(-60, "omnipitch", Font::Score, palette::accent);
  line(-10, "Waiting for a server at " + state.origin, Font::Title, palette::text);
  line(22, state.error, Font::Body, palette::muted);
}

void show_goal_banner(const RunView& run, const Box& field) {
  for (const Event& event : run.past_events() | std::views::reverse) {
    const double left = goal_banner_time - (run.time() - event.time);
    if (!(left > 0)) return;
    if (event.type != EventType::Goal) continue;
    const double opacity = std::min(1.0, 3 * left);
    const Box banner =
        Box::around({field.centre().x, field.low.y + field.height() / 5}, {px(150), px(48)});
    fill(banner, faded(palette::of(event.team), opacity), px(10));
    write(banner, "GOAL",
          {.font = Font::Score, .colour = faded(palette::hull, opacity), .align = Align::Centre});
    return;
  }
}

}  // namespace

App::App(Feed& feed, const ViewOptions& options)
    : state_{.feed = feed, .trail = options.trail > 0 ? options.trail : ViewOptions{}.trail},
      options_(options) {
  state_.display.trail = options.trail;
  if (options.layers) {
    const std::set names(options.layers->begin(), options.layers->end());
    state_.display.layers.enabled = !names.contains("none");
    state_.display.scans = names.contains("all") || names.contains(scan_layer);
    if (!names.contains("none") && !names.contains("all")) state_.display.layers.named = names;
  }
  feed.want_drawings(state_.display.layers.wants_drawings());
}

void App::announce(std::string words) {
  std::erase_if(notices_, [&](const Notice& notice) { return notice.words == words; });
  notices_.push_back({.words = std::move(words), .seconds_left = notice_time});
  if (notices_.size() > most_notices) notices_.pop_front();
}

const ImDrawData& App::draw(Gui& gui, Vec2 size, const Input& input, double seconds) {
  const bool has_frame = state_.feed.current_run() != nullptr;
  if (has_frame && scenario_ != state_.feed.current_run()->scenario) set_up_scenario();
  for (std::string& words : state_.feed.take_notices()) announce(std::move(words));

  // A server that comes back may have another world.
  const BodyId bodies = has_frame ? state_.run_view().world.body_count() : 0;
  for (std::optional<BodyId>* id : {&state_.display.selected, &state_.followed}) {
    if (*id >= bodies) id->reset();
  }
  for (const Action action : input.actions) state_.perform(action, input.shift);

  gui.begin_frame(size, input.mouse, seconds);
  const Box screen{.high = size};
  if (has_frame) {
    show_run(screen, input, seconds);
  } else {
    show_waiting(state_.feed.state(), screen);
  }
  if (state_.shows_help) show_help(state_, screen);
  return gui.end_frame();
}

void App::set_up_scenario() {
  const RunView run = state_.run_view();
  state_.display.names = run.world.body_count() <= most_named_bodies && !has_goals(run.world.pitch);
  state_.display.layers.known.clear();
  if (!options_.layers)
    state_.display.layers.enabled = state_.is_recording() || shows_drawings_by_default(run);
  state_.select(std::nullopt);
  state_.perform(Action::ShowAll);
  if (!scenario_) apply_options();
  scenario_ = state_.feed.current_run()->scenario;
}

void App::apply_options() {
  const RunView run = state_.run_view();
  state_.display.selected = find_named(run.world, options_.select);
  state_.followed = find_named(run.world, options_.follow);

  state_.camera.frame(run.world.bounds(), {});
  state_.camera.zoom_by(options_.zoom, {});
  if (const BodyState* state = state_.followed ? run.state_of(*state_.followed) : nullptr) {
    state_.camera.look_at(state->position);
  }
  state_.camera.animate(unlimited);
}

void App::show_run(Box screen, const Input& input, double seconds) {
  if (options_.is_bare) {
    show_field(screen, input, seconds);
    return;
  }
  const Box header = screen.cut_top(px(header_height));
  if (state_.feed.state().status.arming != Arming::None)
    show_arming_bar(state_, screen.cut_top(px(arming_bar_height)));
  show_playback_bar(state_, screen.cut_bottom(px(playback_bar_height)));
  if (state_.shows_sidebar && screen.width() >= px(least_width_for_sidebar)) {
    show_sidebar(state_, screen.cut_right(px(sidebar_width)));
  }
  show_field(screen, input, seconds);
  show_header(state_, header);
}

void App::show_field(const Box& box, const Input& input, double seconds) {
  const Panel panel("field", box, palette::backdrop);
  const RunView run = state_.run_view();
  Driver* driver = state_.feed.driver();
  state_.display.driven = driver != nullptr ? driver->body() : std::nullopt;
  state_.display.layers.add_new_layers(run.frame, run.seats);
  state_.feed.want_drawings(state_.display.layers.wants_drawings());

  state_.camera.frame(run.world.bounds(), box);
  DriveInput drive = input.drive;
  drive.target = pointer_.use(state_, input);
  if (driver != nullptr) driver->set(drive, state_.display.selected);
  if (const BodyState* state = state_.followed ? run.state_of(*state_.followed) : nullptr) {
    state_.camera.look_at(state->position);
  }
  state_.camera.animate(seconds);

  state_.has_all_drawings = paint_field(state_.camera, run, state_.display);
  pointer_.paint(state_);
  if (options_.is_bare) return;

  show_goal_banner(run, box);
  show_notices(box, seconds);
}

void App::show_notices(const Box& box, double seconds) {
  Vec2 place{box.centre().x, box.low.y + px(14)};
  const auto show = [&](std::string_view words, Colour colour) {
    place.y = badge(place, words, colour, box.width() - px(24)).high.y + px(6);
  };
  if (const std::string& error = state_.feed.state().error; !error.empty())
    show(error, palette::alarm);
  for (Notice& notice : notices_) {
    show(notice.words, palette::text);
    notice.seconds_left -= seconds;
  }
  std::erase_if(notices_, [](const Notice& notice) { return notice.seconds_left <= 0; });
}

}  // namespace omnipitch::viewer
