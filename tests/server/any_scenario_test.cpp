// Whatever the reader accepts must run, however odd it is.

#include <fmt/core.h>

#include "omnipitch/agents/builtin.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/bundled.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/simulation/replay.h"
#include "omnipitch/server/simulation/run.h"
#include "support/catch.h"
#include "support/files.h"
#include "support/properties.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// Writes scenarios whose sizes, models, agents and parameters are drawn from a seed.
class Author {
 public:
  explicit Author(std::uint64_t seed) : random_(seed) {}

  std::string match() {
    const Vec2 size{any_scale(1.5, 100), any_scale(0.3, 100)};
    const double area_width = part_of(size.y, 0.05);
    const double room = size.x / 4 - 0.25;
    std::string text = surroundings();
    text += fmt::format("[match]\nteam_size = {}\nhalf_time = 1.5\nbreak_time = 0\n", 1 + index(7));
    text += "tie_break = 'shootout'\ntimes = { stop = 0, ready = 0.3, kickoff = 0.3 }\n";
    text += fmt::format("placement = '{}'\n", random_.chance(0.5) ? "robots" : "referee");
    for (const char* colour : {"blue", "yellow"}) {
      text += fmt::format("{0} = '{1}'\n{0}_model = '{2}'\n", colour,
                          any_of(builtin_agents().strategies).name, any_model());
    }
    text += fmt::format("[match.pitch]\nlength = {}\nwidth = {}\nside_margin = {}\n", size.x,
                        size.y, any_scale(0.05, 2));
    text +=
        fmt::format("defence_width = {}\ngoal_width = {}\n", area_width, part_of(area_width, 0.05));
    text += fmt::format("defence_depth = {}\ncentre_circle_radius = {}\n",
                        part_of(size.x / 4, 0.05), part_of(room, 0.05));
    text +=
        fmt::format("[match.limits]\nball_distance = {0}\ndefence_distance = {0}\n", part_of(room));
    text += fmt::format("penalty_distance = {}\nball_speed = {}\nstop_speed = {}\n", part_of(room),
                        any_scale(0.01, 100), any_scale(0.01, 100));
    text += fmt::format("[match.spots]\nfrom_lines = {}\npenalty_mark = {}\n",
                        part_of(std::min(size.x, size.y) / 2), part_of(size.x / 2, 0.05));
    return text + fmt::format("from_defence_area = {0}\ngoal_kick = {0}\n", part_of(size.x / 4));
  }

  std::string journey() {
    const Vec2 corner{any_scale(0.3, 30), any_scale(0.3, 30)};
    std::string text = surroundings();
    text += fmt::format("[field]\nlength = {}\nwidth = {}\n", 2 * corner.x, 2 * corner.y);
    for (std::size_t walls = index(3); walls > 0; --walls) {
      text += fmt::format("[[wall]]\nfrom = {}\nto = {}\n", any_place(corner), any_place(corner));
    }
    text += fmt::format("[[obstacle]]\nradius = {}\nrandom = {{ count = {}, speed = {} }}\n",
                        any_scale(0.005, 3), 1 + index(8), any_scale(0.01, 20));
    for (std::size_t robots = 1 + index(3); robots > 0; --robots) text += robot(corner);
    return text;
  }

 private:
  std::string surroundings() {
    std::string text = fmt::format("tick_rate = {}\n", std::round(any_scale(10, 200)));
    text += fmt::format("ball = {{ radius = {}, rolling_decel = {}, velocity = {} }}\n",
                        any_scale(0.01, 0.1), any_scale(1e-3, 100), any_place({5, 5}));
    if (random_.chance(0.7)) return text;
    return text + fmt::format("[sensing]\nmode = 'camera'\nposition_noise = {}\ndelay = {}\n",
                              any_scale(1e-4, 1), any_scale(1e-3, 2));
  }

  std::string robot(Vec2 corner) {
    const AgentType& planner = any_of(builtin_agents().planners);
    std::string text = fmt::format("[[robot]]\nmodel = '{}'\nplanner = '{}'\nposition = {}\n",
                                   any_model(), planner.name, any_place(corner));
    text += random_.chance(0.3) ? "target = 'o0'\n" : "goal = " + any_place(corner * 1.5) + "\n";
    if (random_.chance(0.5)) {
      text += fmt::format("max_speed = {}\nmax_acceleration = {}\n", any_scale(1e-3, 100),
                          any_scale(1e-3, 1e4));
    }
    for (const ParamSpec& param : planner.params) {
      if (param.name == "cell") {
        text += fmt::format("params.cell = {}\n", length(corner) / 20);  // a fine grid is slow
      } else if (random_.chance(0.3)) {
        text += fmt::format("params.{} = {}\n", param.name, any_extreme(param));
      }
    }
    return text;
  }

  std::string any_extreme(const ParamSpec& param) {
    if (!param.choices.empty()) return "'" + any_of(param.choices) + "'";
    const Range& range = param.range;
    const double lowest = range.excludes_low ? range.low + 1e-300 : range.low;
    return fmt::format("{}", random_.chance(0.5) ? lowest : range.high);
  }

  std::size_t index(std::size_t count) { return random_.bits() % count; }
  template <class Item>
  const Item& any_of(const std::vector<Item>& items) {
    return items[index(items.size())];
  }
  std::string any_model() { return std::string(any_of(bundled_files("robots")).name); }

  /// Each order of magnitude is as likely as another.
  double any_scale(double low, double high) {
    return low * std::pow(high / low, random_.uniform(0.0, 1.0));
  }
  double part_of(double whole, double least = 0.0) { return random_.uniform(least, whole); }
  std::string any_place(Vec2 corner) {
    const Vec2 place = random_.in_box(corner);
    return fmt::format("[{}, {}]", place.x, place.y);
  }

  Random random_;
};

/// An operator throws bodies about, and takes them off the field.
void meddle(Simulation& simulation, Random& random) {
  const World& world = simulation.world();
  simulation.intervene(Placement{.id = static_cast<BodyId>(random.bits() % world.body_count()),
                                 .state = {.position = random.in_box(world.pitch.corner()),
                                           .velocity = random.in_box({5, 5}),
                                           .present = random.chance(0.8)}});
}

/// Returns its hash. A built-in agent's command that is not finite would throw.
std::uint64_t record(const Scenario& scenario, std::uint64_t seed, const std::string& log) {
  constexpr int ticks = 200;
  Run run(
      {.scenario = scenario, .seed = seed, .make_field = make_simulated_field, .log_path = log});
  Simulation& simulation = run.simulation();
  Random random(seed);
  for (int tick = 0; tick < ticks && !simulation.finished(); ++tick) {
    if (random.chance(0.02)) meddle(simulation, random);
    run.step();
    for (const BodyState& body : simulation.snapshot().scene.bodies) {
      RC_ASSERT(std::isfinite(length(body.position) + length(body.velocity) + body.heading));
    }
  }
  run.finish();
  return simulation.hash();
}

void runs_and_replays(std::string (Author::*write)()) {
  const std::uint64_t seed = any_seed();
  const std::string text = (Author(seed).*write)();
  RC_LOG() << "With the seed " << seed << ":\n" << text;

  const TempFolder folder;
  std::uint64_t hash = 0;
  try {
    hash = record(scenario_from(text), seed, folder.path("run.log"));
  } catch (const InputError& refusal) {
    RC_DISCARD(refusal.what());  // too many of these fail the property
  }

  LogReader log(folder.path("run.log"));
  RC_ASSERT(log.read(log.tick_count() - 1).hash == hash);
  RC_ASSERT(find_first_difference(log, make_simulated_field).value_or("") == "");
}

}  // namespace

TEST_CASE("Any match is played without a fault, and its replay equals the run") {
  CHECK(rc::check([] { runs_and_replays(&Author::match); }));
}

TEST_CASE("Any planner runs without a fault on any parameters, and its replay equals the run") {
  CHECK(rc::check([] { runs_and_replays(&Author::journey); }));
}

}  // namespace omnipitch
