#include "omnipitch/bridge/bridge.h"

#include "omnipitch/bridge/bridge_field.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr double least_mark_move = 0.03;  // m; a robot that covers its rim shifts a mark by less

}  // namespace

Bridge::Bridge(RobotBindings bindings, HardwareFactory make_hardware, Notifier notify)
    : bindings_(std::move(bindings)),
      make_hardware_(std::move(make_hardware)),
      notify_(std::move(notify)),
      arming_(is_real() ? Arming::Disarmed : Arming::Armed),
      is_armed_(arming_ == Arming::Armed) {
  for (const RobotConfig& robot : bindings_.config.robots) {
    if (!robot.link) notify_(quote(robot.target.name) + " has no link, so it is only watched");
  }
}

std::unique_ptr<Field> Bridge::make_field(const World& world, const Scene& start,
                                          std::uint64_t seed) {
  auto field = std::make_unique<BridgeField>(world, start, bindings_,
                                             make_hardware_(bindings_, world, start, seed), seed,
                                             is_armed_, notify_);
  world_ = &world;
  field_ = field.get();
  goals_ = bindings_.goals;
  return field;
}

void Bridge::set_arming(Arming arming) {
  if (arming == Arming::Armed && field_ != nullptr) field_->release_all();
  if (arming == arming_) return;
  arming_ = arming;
  is_armed_ = arming == Arming::Armed;
  if (!is_armed_) idle();
  notify_(is_armed_                    ? "armed: robots may move"
          : arming == Arming::Disarmed ? "disarmed"
                                       : "emergency stop");
}

void Bridge::idle() {
  if (field_ != nullptr) field_->stop_all();
}

std::vector<NewGoal> Bridge::take_goals() {
  std::vector<NewGoal> moved;
  for (std::size_t mark = 0; mark < goals_.size(); ++mark) {
    const std::optional<Vec2> place = field_->mark(mark);
    if (!place || distance(*place, goals_[mark]) < least_mark_move) continue;
    const NewGoal goal{.robot = bindings_.goal_robots[mark], .goal = *place};
    if (find_fault(*world_, goal)) continue;
    goals_[mark] = *place;
    moved.push_back(goal);
  }
  return moved;
}

}  // namespace omnipitch::bridge
