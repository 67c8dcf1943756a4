#include "python_agent.h"

#include "touchline.h"

namespace omnipitch::python {
namespace {

class PythonAgent final : public Agent {
 public:
  explicit PythonAgent(nb::object answer) : answer_(std::move(answer)) {}

  void decide(const Observation& seen, std::span<Command> commands) override {
    const nb::gil_scoped_acquire locked;
    apply_answer(nb::cast<nb::bytes>(answer_(observation_message(seen))), seen, commands);
  }

 private:
  nb::object answer_;  // from an `Observation` message to a `Commands` message
};

}  // namespace

AgentFactory agents_from(const nb::object& entrant, const std::string& scenario) {
  return [entrant, scenario](const Briefing& briefing) -> std::unique_ptr<Agent> {
    const nb::object started = entrant.attr("start")(welcome_message(briefing, scenario));
    if (!nb::cast<bool>(entrant.attr("is_coach"))) return std::make_unique<PythonAgent>(started);

    // A coach reads few things, so it is spared the whole observation.
    const auto coach = [started](const soccer::Game& game, const soccer::Squad& squad) {
      Touchline::hand_to(started, game, squad);
    };
    return soccer::team_coached_by(coach)(briefing);
  };
}

}  // namespace omnipitch::python
