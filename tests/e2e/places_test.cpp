#include <filesystem>

#include <nlohmann/json.hpp>

#include "support/catch.h"
#include "support/process.h"

namespace omnipitch {

TEST_CASE("Drawn and listed tasks on a map hold over the network, and in a log that stands alone") {
  TempFolder folder;
  folder.write("site/hall.pgm", "P5 8 4 255\n" + std::string(28, '\xfe') + std::string(4, '\xcd'));
  folder.write("site/hall.yaml",
               "image: hall.pgm\nresolution: 1\norigin: [20, -3, 0.3]\noccupied_thresh: 0.65\n"
               "free_thresh: 0.25\n");
  folder.write("site/hall.scen", "version 1\n0 hall 8 4 0 0 7 0 7\n0 hall 8 4 0 3 7 3 7\n");
  folder.write("site/people.txt", "10 1 23 0\n40 1 24 0\n");
  const std::string scenario = folder.write("site/hall.toml", R"(
    format = 1
    duration = 2
    map = { file = "hall.yaml" }
    tracks = [{ file = "people.txt", frame_rate = 25 }]
    robot = [{ tasks = "hall.scen" },
             { count = 2, position = "random", goal = "random" },
             { model = "jackal", sees = "lidar", position = "random", goal = "random" }])");

  const std::string log = folder.path("run.log");
  const Finished run = run_omnipitch({"run", scenario, "--seed", "3", "--json", "--record", log});
  CHECK_THAT(run.err, mentions("hall.yaml:5: free_thresh: 12% of the picture"));
  CHECK(nlohmann::json::parse(run.out).at("warnings").size() == 1);
  CHECK(run_omnipitch({"run", scenario, "--seed", "3", "--json", "--network"}).out == run.out);
  CHECK(run_omnipitch({"run", scenario, "--trace", folder.path("site/hall.pgm")}).status == 2);

  std::filesystem::remove_all(folder.path("site"));
  const Finished replay = run_omnipitch({"replay", log, "--verify", "--json"});
  CHECK_THAT(replay.err, mentions("all 120 ticks come out the same"));
  CHECK(replay.out == run.out);
}

}  // namespace omnipitch
