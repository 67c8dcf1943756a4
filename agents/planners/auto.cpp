#include "omnipitch/agents/planners/auto.h"

#include "omnipitch/agents/navigation/navigator.h"

namespace omnipitch {
namespace {

class Auto final : public Agent {
 public:
  explicit Auto(const Briefing& briefing)
      : estimator_(briefing), navigator_(briefing, briefing.own.front().id) {}

  void decide(const Observation& seen, std::span<Command> commands) override {
    const Observation& now = estimator_.update(seen);
    commands.front() = navigator_.steer(estimator_, request_for(now));
    estimator_.remember(commands);
  }

 private:
  MoveRequest request_for(const Observation& now) {
    const OwnBody& own = now.own.front();
    const BodyState& robot = now.body(own.id);
    if (own.task.goal || own.task.target || !robot.present) {
      post_.reset();
    } else if (!post_) {
      post_ = robot.position;
    }
    return {.destination = own.task.goal.value_or(post_.value_or(robot.position)),
            .target = own.task.target};
  }

  Estimator estimator_;
  Navigator navigator_;
  std::optional<Vec2> post_;  // where a robot without a task waits, and returns after dodging
};

}  // namespace

AgentType auto_planner() {
  return {.name = "auto",
          .summary = "routes round what stands still, and dodges what moves; needs no tuning",
          .make = [](const Briefing& briefing) { return std::make_unique<Auto>(briefing); }};
}

}  // namespace omnipitch
