#include <nlohmann/json.hpp>

#include "support/catch.h"
#include "support/process.h"

namespace omnipitch {

TEST_CASE("check, run and a log's result give the same warning, on standard error and in JSON") {
  TempFolder folder;
  const std::string path = folder.write(
      "<é>.toml", "format = 1\nduration = 0.1\n[[robot]]\nposition = [0, 0]\nheading = 45\n");
  const Finished checked = run_omnipitch({"check", path, "--json"});
  REQUIRE(checked.status == 0);
  const auto report = nlohmann::json::parse(checked.out);
  CHECK(report["kind"] == "scenario");
  REQUIRE(report["warnings"].size() == 1);
  const std::string warning = report["warnings"][0];
  CHECK(warning.starts_with(path + ":5: robot.heading: "));
  CHECK(checked.err == "omnipitch: warning: " + warning + "\n");

  const Finished ran = run_omnipitch({"run", path, "--json", "--record", folder.path("run.log")});
  CHECK(ran.status == 0);
  CHECK(ran.err == checked.err);
  CHECK(nlohmann::json::parse(ran.out)["warnings"] == report["warnings"]);
  const Finished replayed = run_omnipitch({"replay", folder.path("run.log"), "--json"});
  CHECK(nlohmann::json::parse(replayed.out)["warnings"] == report["warnings"]);
}

TEST_CASE("check ends with status 2 and no result for a file that would be refused") {
  TempFolder folder;
  const std::string path = folder.write("mine.toml", "format = 1\n[wheels]\nlayuot = 'omni'\n");
  const Finished checked = run_omnipitch({"check", path, "--json"});
  CHECK(checked.status == 2);
  CHECK(checked.out.empty());
  CHECK(checked.err.find("mine.toml:3: wheels: unknown key 'layuot'") != std::string::npos);
  CHECK(run_omnipitch({"check", folder.path("missing.toml")}).status == 2);
}

}  // namespace omnipitch
