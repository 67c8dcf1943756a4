#pragma once

#include <memory>
#include <set>

#include "omnipitch/agents/estimation/tracker.h"

namespace omnipitch {

/// Every body as an onlooker would estimate it. That depends on the frames alone, so all agents
/// that get the same frames can use one of these, and each tick's work is done by the first.
class Estimator::CommonTracks {
 public:
  /// `frames` is where its users get their frames, or null if it has only one user.
  CommonTracks(const World& world, const Scene* frames);

  /// The one in `briefing.common_work`, which the first to ask puts there. Null without that.
  [[nodiscard]] static std::shared_ptr<CommonTracks> find(const Briefing& briefing);

  [[nodiscard]] bool follows(const Scene& frames) const { return &frames == frames_; }

  /// The present scene. The caller may write to the states of `robot` and the ball, which are put
  /// back at the next call.
  [[nodiscard]] Scene& lend_scene(const Observation& seen, BodyId robot);
  /// Of the scene as it was before any such writing.
  [[nodiscard]] const Neighbours& neighbours() const { return now_->neighbours; }
  [[nodiscard]] Uncertainty uncertainty(BodyId id) const { return onlooker_.uncertainty(id); }

  // A saved state holds these tracks once, with the first of their users.
  void add_user(BodyId robot) { users_.insert(robot); }
  void remove_user(BodyId robot) { users_.erase(users_.find(robot)); }
  [[nodiscard]] bool is_first_user(BodyId robot) const { return *users_.begin() == robot; }
  void persist(Archive& archive);

 private:
  const World& world_;
  const Scene* frames_;
  Tracker onlooker_;
  const Observation* now_ = nullptr;  // null until the next update
  Scene lent_;
  BodyId borrower_ = 0;
  std::multiset<BodyId> users_;
};

}  // namespace omnipitch
