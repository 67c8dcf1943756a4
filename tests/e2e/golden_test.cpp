#include <fstream>
#include <sstream>

#include <nlohmann/json.hpp>
#include <sys/utsname.h>

#include "support/catch.h"
#include "support/process.h"

namespace omnipitch {
namespace {

/// tests/golden/hashes.txt: the toolchain, and then a hash and the arguments of `run` on each line.
struct GoldenFile {
  struct Run {
    std::string hash;
    std::string arguments;
  };

  std::string toolchain;
  std::vector<Run> runs;
};

std::string golden_path(const std::string& name) { return source_path("tests/golden/" + name); }

/// Another compiler or maths library may round differently, and so give other hashes.
std::string this_toolchain() {
  utsname system{};
  uname(&system);
#if defined(__GLIBC__) && !defined(__clang__)
  return "gcc " + std::to_string(__GNUC__) + ", glibc 2." + std::to_string(__GLIBC_MINOR__) + ", " +
         system.machine;
#else
  return "another toolchain";
#endif
}

GoldenFile read_golden_file() {
  std::ifstream lines(golden_path("hashes.txt"));
  GoldenFile file;
  std::getline(lines, file.toolchain);
  for (GoldenFile::Run run; lines >> run.hash >> std::ws && std::getline(lines, run.arguments);) {
    file.runs.push_back(run);
  }
  return file;
}

bool is_built_for(const GoldenFile::Run& run) {
  return run.arguments.find("--bridge") == std::string::npos ||
         std::filesystem::exists(program_path("omnipitch-bridge"));
}

std::string hash_of(const GoldenFile::Run& run) {
  Words command{"run", "--json"};
  std::istringstream words(run.arguments);
  for (std::string word; words >> word;) {
    command.push_back(word.ends_with(".toml") ? golden_path(word) : word);
  }
  const Finished finished = run_omnipitch(command);
  INFO(finished.err);
  REQUIRE(finished.status == 0);
  return nlohmann::json::parse(finished.out)["hash"];
}

}  // namespace

TEST_CASE("Every planner, team and drive gives its golden hash") {
  const GoldenFile file = read_golden_file();
  REQUIRE(file.runs.size() >= 12);
  if (file.toolchain != this_toolchain()) {
    WARN("Skipped: the hashes are for " << file.toolchain << ", and this is " << this_toolchain());
    return;
  }
  for (const GoldenFile::Run& run : file.runs) {
    INFO("omnipitch run " << run.arguments);
    INFO("If this change of behaviour is meant, run scripts/renew-hashes.");
    if (is_built_for(run)) CHECK(hash_of(run) == run.hash);
  }
}

TEST_CASE("Renew the golden hashes", "[.renew-hashes]") {
  std::string text = this_toolchain() + "\n";
  for (const GoldenFile::Run& run : read_golden_file().runs) {
    text += hash_of(run) + " " + run.arguments + "\n";
  }
  std::ofstream file(golden_path("hashes.txt"));
  CHECK((file << text << std::flush).good());
}

}  // namespace omnipitch
