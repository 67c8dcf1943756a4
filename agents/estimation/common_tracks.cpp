#include "omnipitch/agents/estimation/common_tracks.h"

namespace omnipitch {

Estimator::CommonTracks::CommonTracks(const World& world, const Scene* frames)
    : world_(world), frames_(frames), onlooker_(Briefing{.world = world}) {}

std::shared_ptr<Estimator::CommonTracks> Estimator::CommonTracks::find(const Briefing& briefing) {
  std::any* work = briefing.common_work;
  if (const auto* frames = std::any_cast<const Scene*>(work))
    *work = std::make_shared<CommonTracks>(briefing.world, *frames);
  const auto* tracks = std::any_cast<std::shared_ptr<CommonTracks>>(work);
  return tracks != nullptr && &(*tracks)->world_ == &briefing.world ? *tracks : nullptr;
}

Scene& Estimator::CommonTracks::lend_scene(const Observation& seen, BodyId robot) {
  if (now_ == nullptr || now_->tick != seen.tick || frames_ == nullptr) {
    now_ = &onlooker_.update({.world = seen.world,
                              .tick = seen.tick,
                              .time = seen.time,
                              .scene = seen.scene,
                              .neighbours = seen.neighbours,
                              .match = seen.match});
    lent_ = now_->scene;
  }
  lent_.bodies[borrower_] = now_->body(borrower_);
  if (const auto ball = seen.world.ball) {
    lent_.bodies[*ball] = now_->body(*ball);
    lent_.ball_motion = now_->scene.ball_motion;
  }
  borrower_ = robot;
  return lent_;
}

void Estimator::CommonTracks::persist(Archive& archive) {
  archive(onlooker_);
  if (archive.is_loading()) now_ = nullptr;
}

}  // namespace omnipitch
