#pragma once

#include "omnipitch/agents/estimation/common_tracks.h"

namespace omnipitch {

/// Does a `Tracker`'s job for an agent that steers one robot among many. It filters only that
/// robot, and takes all other bodies from the `CommonTracks`.
class Estimator::FleetTracker {
 public:
  FleetTracker(const Briefing& briefing, const CameraSpec& camera);
  ~FleetTracker();
  FleetTracker(const FleetTracker&) = delete;
  FleetTracker& operator=(const FleetTracker&) = delete;

  const Observation& update(const Observation& seen);
  void remember(const Command& command) { commands_.record(tick_, command); }
  [[nodiscard]] Uncertainty uncertainty(BodyId id) const;
  void persist(Archive& archive);

 private:
  [[nodiscard]] CommonTracks& others() const { return private_ ? *private_ : *shared_; }
  [[nodiscard]] BodyState predict(double time) const;

  const World& world_;
  const CameraSpec& camera_;
  BodyId robot_;
  std::shared_ptr<CommonTracks> shared_;   // null outside a server's process
  std::unique_ptr<CommonTracks> private_;  // in its place, where the frames are not the server's
  Track track_;
  CommandHistory commands_;
  double frame_time_ = -unlimited;  // s
  std::uint64_t tick_ = 0;
  std::optional<Observation> observation_;
};

}  // namespace omnipitch
