#include "world_renderer.h"

namespace omnipitch {

WorldRenderer::WorldRenderer(const Worlds& worlds, std::size_t width, std::size_t height,
                             double scale)
    : worlds_(worlds),
      options_{.metres_per_point = 1 / scale},
      field_(width, height,
             {.origin = Vec2{static_cast<double>(width), static_cast<double>(height)} / 2 -
                        PixelTransform{.scale = scale}.to_pixels(
                            worlds.scenario().world.bounds().centre()),
              .scale = scale},
             options_.theme.background) {
  field_.paint(draw_field(worlds.scenario().world, options_));
}

Raster WorldRenderer::render(std::size_t index) const {
  const auto lock = worlds_.lock();
  Raster picture = field_;
  if (!worlds_.has_started(index)) return picture;

  const World& world = worlds_.scenario().world;
  const Simulation& simulation = worlds_.simulation(index);
  picture.paint(draw_scans(world, simulation.snapshot().scene, options_));
  const std::vector<BodyId>& agents = worlds_.agents();
  for (std::size_t agent = 0; agent < agents.size(); ++agent) {
    const double* goal = &worlds_.arrays().destinations[2 * (index * agents.size() + agent)];
    if (std::isnan(goal[0])) continue;
    const BodyId id = agents[agent];
    Task task = simulation.task_tracker().tasks()[id];
    task.goal = Vec2{goal[0], goal[1]};
    picture.paint(draw_goal(world.bodies[id], task, body_colour(world, id), options_));
  }
  picture.paint(draw_bodies(world, simulation.snapshot(), options_));
  return picture;
}

}  // namespace omnipitch
