#include "support/catch.h"
#include "support/process.h"

namespace omnipitch {

// Under a sanitizer the other project would need the same flags.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST_CASE(
    "Another project builds a team against the installed package, and plays the installed server") {
  const TempFolder folder;
  const std::string prefix = folder.path("prefix");
  const std::string build = folder.path("build");
  const std::vector<Words> steps{
      {"cmake", "--install", program_path(".."), "--prefix", prefix, "--component", "Unspecified"},
      {"cmake", "-G", "Ninja", "-S", source_path("tests/install"), "-B", build,
       "-DCMAKE_PREFIX_PATH=" + prefix,
       "-DSOURCE=" + prefix + "/share/omnipitch/examples/team.cpp"},
      {"cmake", "--build", build}};
  for (const Words& step : steps) {
    Process process(step);
    const int status = process.wait(4 * test_patience);
    INFO(process.out() + process.err());
    REQUIRE(status == 0);
  }

  Process server({prefix + "/bin/omnipitch", "serve", "ssl-b", "--blue", "remote", "--port", "0",
                  "--lockstep", "--duration", "10"});
  Process team({build + "/my-team"}, {"OMNIPITCH_ADDRESS=" + server.await_line("listening on ")});
  CHECK(team.wait() == 0);
  CHECK(server.wait() == 0);
  CHECK_THAT(server.out(), mentions("finished after 10.00 s"));
}
#endif

}  // namespace omnipitch
