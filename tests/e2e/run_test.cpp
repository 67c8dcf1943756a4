#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "support/catch.h"
#include "support/process.h"

namespace omnipitch {
namespace {

nlohmann::json result_of_run(Words arguments) {
  arguments.insert(arguments.begin(), {"run", "--json"});
  const Finished run = run_omnipitch(arguments);
  INFO(run.err);
  REQUIRE(run.status == 0);
  return nlohmann::json::parse(run.out);
}

/// Robots of every model, close enough to collide, with a ball and drawn obstacles.
std::string crowded_scenario(int robots) {
  std::string text =
      "format = 1\nduration = 4\nfield = { length = 4, width = 3 }\nball = { velocity = [1, 2] }\n"
      "sensing = { mode = 'camera' }\nobstacle = [{ random = { count = 3 } }]\n";
  const Words models{"ssl", "ohio", "robocar", "ideal"};
  for (int i = 0; i < robots; ++i) {
    const Vec2 start = direction(2 * pi * i / robots) * 1.2;
    text += fmt::format(
        "[[robot]]\nmodel = '{}'\nplanner = '{}'\nposition = [{}, {}]\ngoal = [{}, {}]\n",
        models[i % 4], i % 3 == 0 ? "auto" : "wander", start.x, start.y, -start.x, -start.y);
  }
  return text;
}

}  // namespace

TEST_CASE("One scenario and seed give one result: twice in process, and with 22 clients") {
  TempFolder folder;
  const std::string scenario = folder.write("crowded.toml", crowded_scenario(22));
  const nlohmann::json first = result_of_run({scenario, "--seed", "7"});
  CHECK(first["seed"] == 7);
  CHECK(first["simulated_seconds"] == 4.0);
  CHECK(first["robots"].size() == 22);

  CHECK(result_of_run({scenario, "--seed", "7"}) == first);
  CHECK(result_of_run({scenario, "--seed", "7", "--network"}) == first);
  CHECK(result_of_run({scenario, "--seed", "8"})["hash"] != first["hash"]);
}

TEST_CASE("Two team processes play the match that one process plays, and goals are scored") {
  const Words match{"ssl-b", "--blue", "chaser", "--yellow", "idle", "--duration", "90"};
  const nlohmann::json alone = result_of_run(match);
  CHECK(alone["score"]["blue"] >= 2);  // so play was restarted after the first

  Server server({"ssl-b", "--blue", "remote", "--yellow", "remote", "--duration", "90",
                 "--lockstep", "--deadline", "inf", "--json"});
  Process yellow(omnipitch_command({"agent", "--strategy", "idle"}),
                 {"OMNIPITCH_ADDRESS=" + server.address.text(), "OMNIPITCH_TEAM=yellow"});
  Process blue(omnipitch_command(
      {"agent", "--connect", server.address.text(), "--team", "blue", "--strategy", "chaser"}));
  CHECK(server.wait() == 0);
  CHECK(blue.wait() == 0);
  CHECK(yellow.wait() == 0);
  CHECK(nlohmann::json::parse(server.out()) == alone);
}

TEST_CASE("The example agent reaches its goal round an obstacle") {
  TempFolder folder;
  Server server({folder.write("past.toml", R"(format = 1
    duration = 20
    robot = [{ position = [-2, 0], goal = [2, 0], planner = "remote" }]
    obstacle = [{ position = [0, 0], radius = 0.2 }])"),
                 "--lockstep", "--deadline", "inf"});
  Process agent({program_path("example-agent")}, {"OMNIPITCH_ADDRESS=" + server.address.text()});
  REQUIRE(agent.wait() == 0);
  const nlohmann::json robot = nlohmann::json::parse(agent.out())["robots"][0];
  CHECK(robot["arrived_at"].is_number());
  CHECK(robot["collisions"] == 0);
}

TEST_CASE("A trace has a row for each body at each tick, and names stay text") {
  TempFolder folder;
  const std::string scenario = folder.write("names.toml", R"(format = 1
    tick_rate = 10
    duration = 0.2
    obstacle = [{ name = 'a "b", c', position = [1, 2], velocity = [1, 0] },
                { name = "=1+1", position = [0, -1] }])");
  REQUIRE(run_omnipitch({"run", scenario, "--trace", folder.path("trace.csv")}).status == 0);
  CHECK(read_file(folder.path("trace.csv")) ==
        "t,name,x,y,heading,vx,vy,omega,z,present\n"
        "0,\"a \"\"b\"\", c\",1,2,0,1,0,0,0,1\n"
        "0,'=1+1,0,-1,0,0,0,0,0,1\n"
        "0.1,\"a \"\"b\"\", c\",1.1,2,0,1,0,0,0,1\n"
        "0.1,'=1+1,0,-1,0,0,0,0,0,1\n"
        "0.2,\"a \"\"b\"\", c\",1.2,2,0,1,0,0,0,1\n"
        "0.2,'=1+1,0,-1,0,0,0,0,0,1\n");
}

TEST_CASE("Bad input ends with status 2 and its cause on standard error") {
  TempFolder folder;
  const std::string text =
      "format = 1\nrobot = [{ position = [-4, 0], goal = [4, 0], planner = 'dpl', arrive_in = 0.5 "
      "}]";
  const std::string hasty = folder.write("hasty.toml", text);
  const std::vector<std::pair<Words, std::string>> cases{
      {{"run", "ssl-c"}, "unknown scenario 'ssl-c'"},
      {{"run", folder.path("absent.toml")}, "there is no scenario file"},
      {{"run", hasty, "--planner", "atuo"}, "did you mean 'auto'?"},
      {{"run", hasty, "--seed", "-1"}, "--seed: expected a whole number"},
      {{"run", hasty, "--sed", "1"}, "did you mean '--seed'?"},
      {{"run", hasty, "--planner", "remote"}, "Use 'omnipitch serve'"},
      {{"run", hasty, "--trace", hasty}, "would destroy"},
      {{"run", hasty, "--trace", folder.path("no/such.csv")}, "No such file or directory"},
      {{"run", hasty}, "arrive_in"},
      {{"run", hasty, "--network"}, "arrive_in"},
      {{"replay", hasty}, "is not an omnipitch log"},
      {{"agent", "--team", "red"}, "unknown team 'red'"},
  };
  for (const auto& [arguments, cause] : cases) {
    const Finished run = run_omnipitch(arguments);
    CHECK_THAT(run.err, mentions(cause));
    CHECK(run.status == 2);
    CHECK(run.out.empty());
  }
  CHECK(read_file(hasty) == text);
}

TEST_CASE("A full disk is reported, and the result is not lost") {
  const Finished traced = run_omnipitch({"run", "dpl-moving", "--trace", "/dev/full"});
  CHECK(traced.status == 1);
  CHECK_THAT(traced.err, mentions("cannot write /dev/full: No space left on device"));
  CHECK_THAT(traced.out, mentions("arrived at"));

  const Finished recorded = run_omnipitch({"run", "dpl-moving", "--record", "/dev/full"});
  CHECK(recorded.status == 1);
  CHECK_THAT(recorded.err, mentions("No space left on device"));
}

TEST_CASE("Every subcommand's help has an example") {
  for (const char* command :
       {"run", "serve", "agent", "control", "replay", "compare", "list", "show"}) {
    const Finished help = run_omnipitch({command, "--help"});
    CHECK(help.status == 0);
    CHECK_THAT(help.out, mentions(std::string("Example:\n  omnipitch ") + command));
  }
}

}  // namespace omnipitch
