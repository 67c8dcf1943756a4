#include "omnipitch/agents/navigation/navigator.h"

#include "omnipitch/agents/navigation/guidance/map_guidance.h"
#include "omnipitch/agents/navigation/guidance/open_guidance.h"
#include "omnipitch/agents/navigation/local/trajectory_sampler.h"

namespace omnipitch {
namespace navigation {
namespace {

constexpr double farthest = 1e6;  // m; a request with more is a mistake
constexpr Colour route_colour{.red = 90, .green = 200, .blue = 255, .alpha = 150};

/// False for a number that is not finite, too.
bool is_moderate(Vec2 v) { return dot(v, v) < square(farthest); }

bool is_valid(const MoveRequest& request, const World& world) {
  const auto is_valid_zone = [](const Zone& zone) {
    return is_moderate(zone.centre) && is_moderate(zone.half_size) && zone.radius >= 0.0 &&
           zone.radius < farthest;
  };
  return is_moderate(request.destination) && is_moderate(request.destination_velocity) &&
         is_moderate(request.arrival_velocity) && std::isfinite(request.boldness) &&
         std::isfinite(request.facing.value_or(0.0)) &&
         (!request.target || *request.target < world.body_count()) &&
         std::ranges::all_of(request.keep_out, is_valid_zone);
}

bool starts_on_map(const World& world, BodyId robot) {
  return world.has_wall_index() || world.bodies[robot].sees == Sight::Lidar ||
         !world.spec_of(robot).footprint.empty();
}

}  // namespace

/// A navigator's parts, and the order in which they work.
class Pipeline {
 public:
  Pipeline(const Briefing& briefing, BodyId robot, const NavigatorConfig& config)
      : world_(briefing.world),
        config_(config),
        robot_(robot),
        seed_(scramble(briefing.seed + robot)),
        sampler_(seed_) {
    if (starts_on_map(briefing.world, robot)) {
      on_map_ = std::make_unique<MapGuidance>(briefing.world, robot, config_, seed_);
    } else {
      in_open_.emplace(briefing.world, robot, config_);
    }
  }

  Command steer(const Estimator& estimator, const MoveRequest& request) {
    const Observation& now = estimator.now();
    const BodyState& robot = now.body(robot_);
    if (!robot.present || !is_valid(request, now.world)) return {};

    if (in_open_ && in_open_->needs_map(estimator, request)) {
      on_map_ = std::make_unique<MapGuidance>(now.world, robot_, config_, seed_);
      in_open_.reset();
    }
    Guidance& guidance = in_open_ ? static_cast<Guidance&>(*in_open_) : *on_map_;

    const PlanningContext context = guidance.plan(estimator, request);
    const Rollout rollout(context.mobility, robot, context.path, config_.costs.urgency);
    const Manoeuvre manoeuvre = sampler_.choose(context, rollout);
    if (now.canvas != nullptr) draw(guidance.route(), context, rollout, *now.canvas);

    const Command command = guidance.command(context, rollout, manoeuvre);
    const bool is_finite = std::isfinite(command.velocity.x + command.velocity.y + command.omega);
    return is_finite ? command : Command{};
  }

  void persist(Archive& archive) {
    archive.optional(in_open_, world_, robot_, config_);
    archive.optional(on_map_, world_, robot_, config_, seed_);
    archive(sampler_);
  }

 private:
  void draw(std::vector<Vec2> route, const PlanningContext& context, const Rollout& rollout,
            Canvas& canvas) const {
    route.insert(route.begin(), context.estimator.now().body(robot_).position);
    canvas.layer("route").path(std::move(route), route_colour);
    sampler_.draw(context, rollout, canvas.layer("rollouts"));
  }

  const World& world_;
  NavigatorConfig config_;
  BodyId robot_;
  std::uint64_t seed_;
  std::optional<OpenGuidance> in_open_;  // it has one of these two
  std::unique_ptr<MapGuidance> on_map_;
  TrajectorySampler sampler_;
};

}  // namespace navigation

Navigator::Navigator(const Briefing& briefing, BodyId robot, const NavigatorConfig& config)
    : pipeline_(std::make_unique<navigation::Pipeline>(briefing, robot, config)) {}
Navigator::~Navigator() = default;
Navigator::Navigator(Navigator&&) noexcept = default;
Navigator& Navigator::operator=(Navigator&&) noexcept = default;

Command Navigator::steer(const Estimator& estimator, const MoveRequest& request) {
  // In a crowd the pipeline has left the cache since the last tick. Asking for all of it at once is
  // quicker than waiting for each part in turn.
  constexpr std::size_t cache_line = 64;  // bytes
  for (std::size_t offset = 0; offset < sizeof *pipeline_; offset += cache_line) {
    __builtin_prefetch(reinterpret_cast<const char*>(pipeline_.get()) + offset);
  }
  return pipeline_->steer(estimator, request);
}

void Navigator::persist(Archive& archive) { archive(*pipeline_); }

}  // namespace omnipitch
