#pragma once

#include "omnipitch/viewer/common/recording.h"
#include "omnipitch/viewer/feed/feed.h"

namespace omnipitch::viewer {

/// Plays a recording from its start, at any speed and from any moment.
class Playback final : public Feed {
 public:
  /// Trails reach back `trail` seconds.
  Playback(std::unique_ptr<Recording> recording, std::string name, double trail);

  void advance(double seconds) override;
  void go_to(std::optional<double> time) override;
  void control(const message::Action& action) override;
  void seek(double time) override;
  void step_back() override;

 private:
  // Ticks and positions count from the recording's first, which need not be the run's.
  [[nodiscard]] double last_tick() const {
    return static_cast<double>(recording_->tick_count() - 1);
  }
  [[nodiscard]] double position_at(double time) const {
    return time * shown.world.tick_rate - static_cast<double>(recording_->opening().first_tick);
  }
  void move_to(double position);
  void try_move_to(double position);
  void load(std::uint64_t tick);

  std::unique_ptr<Recording> recording_;
  bool is_paused_ = false;
  double position_ = 0.0;  // in ticks, with a fraction
  std::optional<std::uint64_t> loaded_;
  Scene before_;  // at the loaded tick
  Scene after_;   // and at the next
};

}  // namespace omnipitch::viewer
