#include "omnipitch/bridge/tools/nudge.h"

#include <algorithm>
#include <thread>

#include <poll.h>
#include <unistd.h>

#include "omnipitch/agents/builtin.h"
#include "omnipitch/bridge/config/file_edit.h"
#include "omnipitch/bridge/rehearsal/emulated_hardware.h"
#include "omnipitch/cli/bridge/commands.h"
#include "omnipitch/cli/bridge/wiring.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/core/files/sources.h"
#include "omnipitch/core/text.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/scenario/scenario_reader.h"

namespace omnipitch::bridge {
namespace {

struct NudgeFlags {
  std::string file;
  std::vector<std::string> robots;
  bool is_confirmed = false;
  std::string out;
};

/// The file's robots in rows on an emulated floor, each as its own `model`.
class NudgeRehearsal {
 public:
  explicit NudgeRehearsal(const BridgeConfig& config)
      : scenario_(lay_out(config)),
        bindings_(bind_robots(config, scenario_)),
        hardware_(bindings_, scenario_.world, scenario_.start, 0, make_simulated_field, tell) {}

  [[nodiscard]] Hardware& hardware() { return hardware_; }

 private:
  static Scenario lay_out(const BridgeConfig& config) {
    constexpr double spacing = 0.45;  // m
    const CameraModel camera = config.true_camera();
    const Vec2 middle = camera.position_of(camera.lens().centre, 0.0);
    const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(config.robots.size())));
    std::string text = "format = 1\nfield = { length = 100, width = 100 }\n";
    for (std::size_t i = 0; i < config.robots.size(); ++i) {
      const std::size_t row = i / columns;
      const double centre = static_cast<double>(columns - 1) / 2;
      const Vec2 place = middle + Vec2{static_cast<double>(i % columns) - centre,
                                       static_cast<double>(row) - centre} *
                                      spacing;
      text += concat("[[obstacle]]\nradius = ", to_text(config.robots[i].model.radius),
                     "\nposition = [", to_text(place.x), ", ", to_text(place.y), "]\n");
    }
    Scenario scenario = read_scenario({.name = config.name, .text = text}, builtin_agents());
    for (std::size_t i = 0; i < config.robots.size(); ++i)
      scenario.world.bodies[i].name = config.robots[i].target.name;
    return scenario;
  }

  Scenario scenario_;
  RobotBindings bindings_;
  EmulatedHardware hardware_;
};

std::vector<std::size_t> robots_to_nudge(const BridgeConfig& config,
                                         const std::vector<std::string>& wanted) {
  std::vector<std::string> names;
  std::vector<std::size_t> chosen;
  for (std::size_t robot = 0; robot < config.robots.size(); ++robot) {
    if (!config.robots[robot].link) continue;
    names.push_back(config.robots[robot].target.name);
    if (wanted.empty() || std::ranges::count(wanted, names.back()) > 0) chosen.push_back(robot);
  }
  if (names.empty()) throw InputError(config.name + ": no [[robot]] has a link");
  for (const std::string& name : wanted) {
    if (std::ranges::count(names, name) == 0)
      throw InputError("--robot: " + unknown_name("robot with a link", name, names));
  }
  return chosen;
}

/// It reads single bytes and never blocks, so that Ctrl-C ends the wait.
bool user_agrees(const std::string& robot) {
  tell(quote(robot) +
       " is about to move slowly, within 20 cm. Is the floor around it clear? [y/N]");
  std::string answer;
  while (!answer.ends_with('\n')) {
    if (was_interrupted()) throw std::runtime_error("interrupted");
    pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
    if (poll(&input, 1, 100) <= 0) continue;
    char letter = 0;
    if (read(STDIN_FILENO, &letter, 1) != 1) {
      if (!answer.empty()) break;
      throw InputError("nothing moves without an answer on standard input, or --yes");
    }
    answer += letter;
  }
  std::erase_if(answer, [](char letter) { return letter <= ' '; });
  return lower_case(answer) == "y" || lower_case(answer) == "yes";
}

void nudge_command(const NudgeFlags& flags) {
  Source source = Sources().open(bridge_files, flags.file);
  const BridgeConfig config = read_bridge(source);
  tell_warnings(config.warnings);
  const std::vector<std::size_t> robots = robots_to_nudge(config, flags.robots);
  refuse_overwriting(flags.out, config.vision.camera.path);

  catch_interrupts();
  std::optional<NudgeRehearsal> rehearsal;
  if (config.vision.camera.is_emulated) rehearsal.emplace(config);
  const std::unique_ptr<Hardware> floor = rehearsal ? nullptr : open_floor(config);
  Nudger nudger(config, floor ? *floor : rehearsal->hardware(), [&] {
    if (was_interrupted()) throw std::runtime_error("interrupted");
    if (floor) std::this_thread::sleep_for(std::chrono::milliseconds(10));
  });

  std::string tables;
  int failures = 0;
  for (const std::size_t robot : robots) {
    const std::string& name = config.robots[robot].target.name;
    if (!flags.is_confirmed && !user_agrees(name)) continue;
    const auto [findings, wiring] = nudger.check(robot);
    print(findings);
    if (!wiring) {
      ++failures;
      continue;
    }
    tables += concat("\n[", wiring_table_name(name), "]\n", wiring_table(*wiring));
    source.text = with_table(source.text, wiring_table_name(name), wiring_table(*wiring));
  }
  print(tables);
  if (!tables.empty()) write_bridge(source, flags.out);
  if (failures > 0)
    throw std::runtime_error(
        concat(failures, failures == 1 ? " robot" : " robots", " failed the check"));
}

}  // namespace

void add_nudge(CommandLine& program) {
  const auto flags = std::make_shared<NudgeFlags>();
  Subcommand command = program.add("nudge", "Move each real robot a little, to check its wiring",
                                   "omnipitch nudge my-lab.toml --out my-lab.toml");
  command.argument("BRIDGE_FILE", flags->file, "A file whose camera is calibrated");
  command.option("--robot NAME", flags->robots, "Only this one; may be repeated");
  command.flag("--yes", flags->is_confirmed, "Do not ask before each robot moves");
  command.option("--out FILE", flags->out,
                 "Write the file with the measured wiring, which may be the same one");
  command.on_run([flags] { nudge_command(*flags); });
}

}  // namespace omnipitch::bridge
