#include "omnipitch/viewer/app.h"

#include <ranges>

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/viewer/feed/driver.h"
#include "omnipitch/viewer/panels/panels.h"

namespace omnipitch::viewer {
namespace {

constexpr double notice_time = 6.0;  // s
constexpr std::size_t most_notices = 3;
constexpr double celebration_time = 2.5;         // s
constexpr double least_width_for_sidebar = 760;  // points
constexpr BodyId most_named_bodies = 12;

std::optional<BodyId> find_named(const World& world, const std::optional<std::string>& name) {
  if (!name) return std::nullopt;
  const auto id = world.find(*name);
  if (!id) throw InputError(unknown_name("body", *name, world.body_names()));
  return id;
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
        Box::around({field.centre().x, field.low.y + field.height() / 5}, {px(190), px(56)});
    fill(banner, faded(palette::of(event.team), opacity), px(10));
    write(banner, "GOAL",
          {.face = Face::Score, .colour = faded(palette::hull, opacity), .align = Align::Centre});
    return;
  }
}

/// The length of a grid square, or of ten.
void show_scale(const Camera& camera) {
  const double metres = std::pow(10.0, std::ceil(std::log10(px(22) / camera.pixels_per_metre())));
  const Vec2 start{camera.viewport().low.x + px(16), camera.viewport().high.y - px(12)};
  const Vec2 end = start + Vec2{metres * camera.pixels_per_metre(), 0.0};
  fill({start, end + Vec2{0.0, px(2)}}, palette::muted);
  write(end + Vec2{px(8), 0.0}, to_text(metres) + " m",
        {.face = Face::Caption, .colour = palette::muted});
}

}  // namespace

App::App(Feed& feed, ViewOptions options)
    : desk_{.feed = feed, .trail = options.trail > 0 ? options.trail : ViewOptions{}.trail},
      is_bare_(options.is_bare) {
  desk_.look.trail = options.trail;
  if (options.layers) {
    const std::set names(options.layers->begin(), options.layers->end());
    desk_.look.layers.enabled = !names.contains("none");
    if (!names.contains("none") && !names.contains("all")) desk_.look.layers.named = names;
  }
  feed.want_drawings(desk_.look.layers.wants_drawings());
  pending_ = std::move(options);
}

void App::announce(std::string words) {
  std::erase_if(notices_, [&](const Notice& notice) { return notice.words == words; });
  notices_.push_back({.words = std::move(words), .seconds_left = notice_time});
  if (notices_.size() > most_notices) notices_.pop_front();
}

const ImDrawData& App::draw(Gui& gui, Vec2 size, const Input& input, double seconds) {
  const bool has_picture = desk_.feed.showing() != nullptr;
  if (has_picture && pending_) apply_options();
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

void App::apply_options() {
  const ViewOptions options = *std::exchange(pending_, std::nullopt);
  const Subject run = desk_.subject();
  desk_.look.selected = find_named(run.world, options.select);
  desk_.followed = find_named(run.world, options.follow);
  desk_.look.names = run.world.body_count() <= most_named_bodies && run.world.pitch.goal_width <= 0;

  desk_.camera.frame(run.world.pitch, {});
  desk_.camera.zoom_by(options.zoom, {});
  if (const BodyState* state = desk_.followed ? run.state_of(*desk_.followed) : nullptr) {
    desk_.camera.look_at(state->position);
  }
  desk_.camera.glide(unlimited);
}

void App::show_run(Box screen, const Input& input, double seconds) {
  if (is_bare_) {
    show_field(screen, input, seconds);
    return;
  }
  const Box header = screen.cut_top(px(header_height));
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
  if (is_bare_) return;
  if (run.world.pitch.goal_width <= 0) show_scale(desk_.camera);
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
