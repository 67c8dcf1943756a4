#include "omnipitch/viewer/feed/live.h"

#include "omnipitch/core/error.h"
#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/overloaded.h"
#include "omnipitch/core/text.h"

namespace omnipitch::viewer {
namespace {

constexpr int most_messages_at_once = 500;  // so that a flood cannot hold up a frame
constexpr std::uint64_t ticks_to_first_drawing = 20;
constexpr std::size_t most_events = 100'000;
constexpr double poll_timeout = 0.1;  // s

LiveOptions with_some_token(LiveOptions options) {
  if (options.tokens.empty()) options.tokens.emplace_back();
  return options;
}

std::vector<message::Hello> hellos_for(const LiveOptions& options) {
  std::vector<message::Hello> hellos;
  for (const std::string& token : options.tokens) {
    if (!options.only_watches) hellos.push_back({.role = message::Role::Operator, .token = token});
  }
  hellos.push_back({.role = message::Role::Spectator, .token = options.tokens.front()});
  return hellos;
}

double seconds_since(BackgroundConnection::Clock::time_point time) {
  return std::chrono::duration<double>(BackgroundConnection::Clock::now() - time).count();
}

}  // namespace

LiveFeed::LiveFeed(LiveOptions options)
    : options_(with_some_token(std::move(options))),
      connection_(options_.server, hellos_for(options_)),
      driver_(options_.server, options_.tokens) {
  current.origin = options_.server.text();
}

void LiveFeed::advance(double /*seconds*/) {
  for (int count = 0; count < most_messages_at_once; ++count) {
    auto incoming = connection_.next();
    if (!incoming) break;
    handle(*incoming);
  }
  driver_.poll(notices);

  const double gap = (latest_.time - before_.time) / current.status.speed;  // s of real time
  if (!(gap > 0)) return;
  const bool is_running = current.status.clock == message::Clock::Running;
  const double share = is_running ? std::min(1.0, seconds_since(arrival_) / gap) : 1.0;
  blend_scenes(before_, latest_, share, shown.frame.snapshot.scene);
}

void LiveFeed::go_to(std::optional<double> time) {
  const auto start = BackgroundConnection::Clock::now();
  // Agents draw only once somebody watches, so the first picture of a running server has nothing.
  std::optional<std::uint64_t> first_tick;
  const auto is_there = [&] {
    if (!has_frame) return false;
    const std::uint64_t tick = shown.frame.snapshot.tick;
    if (!first_tick) first_tick = tick;
    const bool may_draw_soon = wants_drawings_ && current.is_connected &&
                               shown.frame.drawings.empty() &&
                               current.status.clock == message::Clock::Running &&
                               tick < *first_tick + ticks_to_first_drawing;
    return !may_draw_soon && latest_.time >= time.value_or(0.0) - shown.world.dt() / 2;
  };

  while (!is_there()) {
    if (has_frame && (disconnection_ || current.status.clock == message::Clock::Finished)) {
      throw std::runtime_error("the run at " + current.origin + " ended at " +
                               to_text(latest_.time) + " s, before " + to_text(time.value_or(0.0)) +
                               " s");
    }
    if (!has_frame && disconnection_ &&
        (disconnection_->is_refusal || seconds_since(start) > options_.timeout)) {
      throw std::runtime_error(printable(disconnection_->cause));
    }
    if (auto incoming = connection_.next(poll_timeout)) handle(*incoming);
  }
}

void LiveFeed::control(const message::Action& action) {
  if (current.can_control) {
    connection_.send(message::Control{.action = action});
  } else {
    notices.emplace_back(current.is_connected ? "Only the operator can do that"
                                              : "The server is not there");
  }
}

void LiveFeed::want_drawings(bool wanted) {
  if (std::exchange(wants_drawings_, wanted) != wanted)
    connection_.send(message::Subscribe{.drawings = wanted});
}

void LiveFeed::handle(BackgroundConnection::Incoming& incoming) {
  const auto read = Overloaded{
      [&](message::Welcome& welcome) {
        next_run_ = {.scenario = std::move(welcome.scenario),
                     .world = welcome.world,
                     .seats = std::move(welcome.seats),
                     .history = History(welcome.world, options_.trail)};
      },
      [&](message::Update& update) { show(update, incoming.time); },
      [&](message::Events& more) {
        std::vector<Event>& events = (next_run_ ? *next_run_ : shown).events;
        if (events.size() < most_events)
          events.insert(events.end(), more.events.begin(), more.events.end());
      },
      [&](message::Error& error) { notices.push_back("The server refused: " + error.message); },
      [](auto&) {},
  };
  std::visit(
      Overloaded{
          [&](BackgroundConnection::Connected& connected) { on_connected(connected.hello); },
          [&](BackgroundConnection::Disconnected& disconnected) { on_disconnected(disconnected); },
          [&](message::FromServer& message) { std::visit(read, message); },
      },
      incoming.content);
}

void LiveFeed::on_connected(const message::Hello& hello) {
  disconnection_.reset();
  current.is_connected = true;
  current.can_control = hello.role == message::Role::Operator;
  current.error.clear();
  wants_seat_ = !options_.only_watches;
  connection_.send(message::Subscribe{.drawings = wants_drawings_});
}

void LiveFeed::on_disconnected(const BackgroundConnection::Disconnected& disconnected) {
  disconnection_ = disconnected;
  current.is_connected = current.can_control = false;
  driver_.release();
  const bool is_over = has_frame && current.status.clock == message::Clock::Finished;
  current.error = is_over && !disconnected.is_refusal ? "" : disconnected.cause;
}

void LiveFeed::show(message::Update& update, BackgroundConnection::Clock::time_point arrival) {
  if (next_run_) {
    shown = *std::exchange(next_run_, std::nullopt);
    latest_ = {};
  }
  shown.frame = std::move(update.frame);
  shown.history.record(shown.frame);
  current.status = std::move(update.status);
  has_frame = true;
  before_ = std::exchange(latest_, shown.frame.snapshot.scene);
  arrival_ = arrival;
  if (std::exchange(wants_seat_, false)) take_seat();
}

void LiveFeed::take_seat() {
  std::vector<Seat> wanted;
  for (std::size_t index = 0; index < shown.seats.size(); ++index) {
    const Seat& seat = shown.seats[index];
    const bool is_taken = index < current.status.taken.size() && current.status.taken[index];
    if (options_.seat ? seat.name == *options_.seat : seat.is_human() && !is_taken)
      wanted.push_back(seat);
  }
  if (options_.seat && wanted.empty()) {
    notices.push_back("You cannot drive: " +
                      unknown_name("seat", *options_.seat, names_of(shown.seats)));
  }
  driver_.take(wanted);
}

}  // namespace omnipitch::viewer
