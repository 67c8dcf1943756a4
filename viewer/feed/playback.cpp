#include "omnipitch/viewer/feed/playback.h"

#include "omnipitch/core/error.h"
#include "omnipitch/core/overloaded.h"
#include "omnipitch/core/text.h"

namespace omnipitch::viewer {

Playback::Playback(std::unique_ptr<Recording> recording, std::string name, double trail)
    : recording_(std::move(recording)) {
  const LogOpening& opening = recording_->opening();
  shown = {.scenario = opening.scenario,
           .world = opening.world,
           .seats = opening.seats,
           .events = recording_->events(),
           .history = History(opening.world, trail)};
  current = {.origin = std::move(name),
             .is_connected = true,
             .can_control = true,
             .length = opening.world.time_at(opening.first_tick + recording_->tick_count() - 1)};
  if (auto warning = recording_->warning()) notices.push_back(std::move(*warning));
  move_to(0.0);
  has_frame = true;
}

void Playback::advance(double seconds) {
  if (!is_paused_) try_move_to(position_ + seconds * current.status.speed * shown.world.tick_rate);
}

void Playback::go_to(std::optional<double> time) {
  if (time && *time > *current.length + shown.world.dt()) {
    throw InputError("there is nothing at " + to_text(*time) + " s: " + current.origin +
                     " ends at " + to_text(*current.length) + " s");
  }
  move_to(time ? position_at(*time) : last_tick());
}

void Playback::control(const message::Action& action) {
  double position = position_;
  std::visit(Overloaded{
                 [&](message::Pause) {
                   is_paused_ = true;
                   position = std::floor(position);
                 },
                 [&](message::Resume) {
                   is_paused_ = false;
                   if (position >= last_tick()) position = 0.0;
                 },
                 [&](message::Step step) {
                   is_paused_ = true;
                   position = std::floor(position) + step.ticks;
                 },
                 [&](message::SetSpeed set) { current.status.speed = set.speed; },
                 [&](message::Reset) { position = 0.0; },
                 [](const auto&) {},  // a recording cannot be changed
             },
             action);
  try_move_to(position);
}

void Playback::seek(double time) { try_move_to(std::round(position_at(time))); }

void Playback::step_back() {
  is_paused_ = true;
  try_move_to(std::ceil(position_) - 1);
}

/// A damaged stretch stops the playing, and leaves the rest of the file readable.
void Playback::try_move_to(double position) {
  try {
    move_to(position);
    current.error.clear();
  } catch (const InputError& damage) {
    is_paused_ = true;
    current.status.clock = message::Clock::Paused;
    current.error = damage.what();
  }
}

void Playback::move_to(double position) {
  constexpr double rounding = 1e-6;  // ticks; a tick's own time must give that tick
  position = position > 0 ? std::min(position, last_tick()) : 0.0;
  const double tick = std::floor(position + rounding);
  load(static_cast<std::uint64_t>(tick));
  position_ = std::max(position, tick);
  blend_scenes(before_, after_, position_ - tick, shown.frame.snapshot.scene);

  using message::Clock;
  current.status.clock = is_paused_ ? Clock::Paused : Clock::Running;
  if (position_ >= last_tick()) current.status.clock = Clock::Finished;
}

void Playback::load(std::uint64_t tick) {
  if (loaded_ == tick) return;
  History& history = shown.history;
  const double reach = std::min(static_cast<double>(tick), history.span() * shown.world.tick_rate);
  std::uint64_t first = tick - static_cast<std::uint64_t>(reach);
  if (const auto last = std::exchange(loaded_, std::nullopt);
      last && *last >= first && *last < tick) {
    first = *last + 1;
  } else {
    history.clear();
  }

  // Always the same ticks are sampled, so a picture does not depend on how it was reached.
  const std::uint64_t stride = history.stride();
  for (std::uint64_t past = (first + stride - 1) / stride * stride; past <= tick; past += stride) {
    history.record(recording_->read(past));
  }
  shown.frame = recording_->read(tick);
  before_ = shown.frame.snapshot.scene;
  const Frame& next = recording_->read(std::min(tick + 1, recording_->tick_count() - 1));
  after_ = next.snapshot.scene;
  shown.frame.drawings = next.drawings;  // a log stores the drawings of a tick with the next
  loaded_ = tick;
}

}  // namespace omnipitch::viewer
