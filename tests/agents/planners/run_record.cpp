#include "run_record.h"

#include "omnipitch/physics/simulated_field.h"
#include "support/scenarios.h"

namespace omnipitch {

const Scene& RunRecord::at(double time) const {
  return scenes.at(std::lround(time / scenes.at(1).time));
}

double RunRecord::max_of(const std::function<double(const Scene&)>& measure, double from) const {
  double greatest = measure(at(from));
  for (const Scene& scene : scenes) {
    if (scene.time > from) greatest = std::max(greatest, measure(scene));
  }
  return greatest;
}

Scenario example(const std::string& name, const Params& params) {
  Scenario scenario = bundled_scenario(name);
  for (const auto& [key, value] : params) scenario.seats.front().params[key] = value;
  return scenario;
}

Scenario robot_scenario(const std::string& text) {
  return scenario_from("duration = 30\n[[robot]]\n" + text);
}

Scenario under_camera(Scenario scenario) {
  scenario.world.camera = {
      .position_noise = 0.003, .heading_noise = 0.02, .delay = 0.05, .frame_loss = 0.05};
  return scenario;
}

RunRecord record_run(const Scenario& scenario,
                     const std::function<void(Simulation&)>& before_tick) {
  Simulation simulation(scenario, 0, make_simulated_field);
  simulation.set_drawing(true);
  RunRecord record{.scenes = {simulation.snapshot().scene}};
  while (!simulation.finished()) {
    if (before_tick) before_tick(simulation);
    simulation.step();
    record.scenes.push_back(simulation.snapshot().scene);
    for (const Layer& layer : simulation.canvas(0).layers) {
      if (!layer.shapes.empty()) record.drawn.insert(layer.name);
      for (const Shape& shape : layer.shapes) record.drawn.insert(shape.text);
    }
  }
  record.progress = simulation.task_tracker().progress().front();
  return record;
}

}  // namespace omnipitch
