#include "omnipitch/core/model/mirror.h"

#include <utility>

namespace omnipitch {
namespace {

void mirror_goals(std::span<OwnBody> own) {
  for (OwnBody& body : own) {
    if (body.task.goal) body.task.goal = -*body.task.goal;
  }
}

class MirroredAgent final : public Agent {
 public:
  MirroredAgent(const AgentFactory& make, const Briefing& briefing)
      : world_(mirrored(briefing.world)), neighbours_(world_, scene_), own_(briefing.own) {
    mirror_goals(own_);
    agent_ = make({.world = world_,
                   .team = Team::Blue,
                   .own = own_,
                   .params = briefing.params,
                   .seed = briefing.seed});
  }

  void decide(const Observation& seen, std::span<Command> commands) override {
    scene_ = seen.scene;
    for (BodyState& body : scene_.bodies) body = mirrored(body);
    neighbours_.invalidate();
    own_.assign(seen.own.begin(), seen.own.end());
    mirror_goals(own_);
    const MatchState match = mirrored(seen.match);

    agent_->decide({.world = world_,
                    .tick = seen.tick,
                    .time = seen.time,
                    .scene = scene_,
                    .neighbours = neighbours_,
                    .own = own_,
                    .match = match,
                    .canvas = seen.canvas != nullptr ? &canvas_ : nullptr},
                   commands);

    for (Command& command : commands) command = mirrored(command);
    if (seen.canvas != nullptr) hand_over_drawings(*seen.canvas);
  }

  void persist(Archive& archive) override { agent_->persist(archive); }

 private:
  void hand_over_drawings(Canvas& outer) {
    for (Layer& layer : canvas_.layers) {
      std::vector<Shape>& shapes = outer.layer(layer.name).shapes;
      for (Shape& shape : layer.shapes) {
        for (Vec2& point : shape.points) point = -point;
        shapes.push_back(std::move(shape));
      }
    }
    canvas_.layers.clear();
  }

  World world_;
  Scene scene_;
  Neighbours neighbours_;
  std::vector<OwnBody> own_;
  Canvas canvas_;
  std::unique_ptr<Agent> agent_;
};

}  // namespace

std::unique_ptr<Agent> make_attacking_plus_x(const AgentFactory& make, const Briefing& briefing) {
  if (briefing.team != Team::Yellow) return make(briefing);
  return std::make_unique<MirroredAgent>(make, briefing);
}

World mirrored(World world) {
  for (Wall& wall : world.walls) wall.line = {-wall.line.from, -wall.line.to};
  world.index_walls();
  for (Body& body : world.bodies) body.team = opponent_of(body.team);
  return world;
}

MatchState mirrored(MatchState match) {
  std::swap(match.blue, match.yellow);
  match.team = opponent_of(match.team);
  match.next_team = opponent_of(match.next_team);
  if (match.spot) match.spot = -*match.spot;
  return match;
}

BodyState mirrored(BodyState state) {
  state.position = -state.position;
  state.velocity = -state.velocity;
  state.heading += state.heading > 0.0 ? -pi : pi;
  return state;
}

Command mirrored(Command command) {
  if (command.mode == CommandMode::Global) command.velocity = -command.velocity;
  return command;
}

}  // namespace omnipitch
