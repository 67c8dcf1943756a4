#pragma once

#include <vector>

#include "omnipitch/agents/estimation/chip_estimator.h"
#include "omnipitch/agents/estimation/command_history.h"
#include "omnipitch/agents/estimation/estimator.h"
#include "omnipitch/agents/estimation/track.h"
#include "omnipitch/core/sensors/hidden_ball.h"

namespace omnipitch {

/// The estimator's work under a camera: a track for each body, and a motion model for each kind.
class Estimator::Tracker {
 public:
  explicit Tracker(const Briefing& briefing);

  const Observation& update(const Observation& seen);
  void remember(std::span<const Command> commands);
  [[nodiscard]] Uncertainty uncertainty(BodyId id) const;

  void persist(Archive& archive) {
    archive(own_, tracks_, rival_ball_, rival_frames_, hidden_ball_, chip_, ball_seen_at_,
            frame_time_, tick_, present_);
  }

 private:
  struct Own {
    BodyId id;
    CommandHistory commands;
  };

  void take_in(const Scene& frame, std::span<const OwnBody> own);
  void take_in_ball(const Scene& frame, std::span<const OwnBody> own);
  void carry_ball_on(const Scene& frame, std::span<const OwnBody> own);
  [[nodiscard]] const Own* find_own(BodyId id) const;
  [[nodiscard]] bool is_resting(BodyId id) const;
  [[nodiscard]] Agility agility_of(BodyId id) const;
  [[nodiscard]] BodyState predict(BodyId id, double time) const;
  [[nodiscard]] Ball predict_ball(double time) const;

  const World& world_;
  CameraSpec camera_;
  std::vector<OverheadCamera> cameras_;
  std::vector<Own> own_;
  std::vector<Track> tracks_;              // by body
  Track rival_ball_;                       // what was last seen too far from the ball to be it
  int rival_frames_ = 0;                   // in a row that showed that
  std::optional<HiddenBall> hidden_ball_;  // while the frames do not show it
  ChipEstimator chip_;
  double ball_seen_at_ = 0.0;  // s
  double frame_time_ = -unlimited;
  std::uint64_t tick_ = 0;
  Scene present_;
  Neighbours neighbours_;
  std::optional<Observation> observation_;
};

}  // namespace omnipitch
