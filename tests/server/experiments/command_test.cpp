#include <algorithm>

#include "support/catch.h"
#include "support/process.h"

namespace omnipitch {

SCENARIO("omnipitch compare prints a table, and writes CSV files and plots") {
  const TempFolder folder;
  const Finished done =
      run_omnipitch({"compare", "pursuit-line", "crossing", "--planners", "dpl,pursuit:c=0",
                     "--seeds", "4", "--plots", "2", "--out", folder.path("new/results")});
  REQUIRE(done.status == 0);

  THEN("results go to standard output, and progress to standard error") {
    CHECK_THAT(done.out, mentions("| pursuit-line | pursuit:c=0 |  100.0% |"));
    CHECK_THAT(done.err, mentions("16 of 16 runs"));
  }
  THEN("a refusal is reported, and the comparison goes on") {
    CHECK_THAT(done.out, mentions("| pursuit-line | dpl         | refused |"));
    CHECK_THAT(done.out, mentions("dpl needs a goal"));
  }
  THEN("there is a row for each run, and a plot for each of the first seeds") {
    CHECK(std::ranges::count(read_file(folder.path("new/results/runs.csv")), '\n') == 1 + 16);
    CHECK(std::ranges::count(read_file(folder.path("new/results/summary.csv")), '\n') == 1 + 4);
    CHECK_THAT(read_file(folder.path("new/results/crossing-1.svg")), mentions("<polyline"));
    CHECK_THAT(read_file(folder.path("new/results/pursuit-line-0-apart.svg")),
               mentions(">refused<"));
    CHECK_FALSE(std::filesystem::exists(folder.path("new/results/crossing-2.svg")));
  }
}

SCENARIO("A scenario's name stays text in what compare writes") {
  TempFolder folder;
  const std::string file =
      folder.write("=a,<b>&.toml", "format = 1\n[[robot]]\nposition = [0, 0]\ngoal = [1, 0]");
  REQUIRE(run_omnipitch({"compare", file, file, "--planners", "dpl", "--seeds", "1", "--out",
                         folder.path("out")})
              .status == 0);
  CHECK_THAT(read_file(folder.path("out/runs.csv")), mentions("\n\"'=a,<b>&\",dpl,0,r0,1,"));
  CHECK_THAT(read_file(folder.path("out/=a,<b>&-2-0.svg")),
             mentions(">=a,&lt;b&gt;&amp;-2, seed 0<"));
}

SCENARIO("omnipitch compare names what is wrong with its input") {
  const auto [arguments, message] = GENERATE(table<Words, std::string>({
      {{"crossing"}, "--planners is missing"},
      {{"crossing", "--planners", "dlp"}, "did you mean 'dpl'"},
      {{"crossing", "--planners", "dpl,dpl"}, "named twice"},
      {{"crossing", "--planners", "pursuit:sped=1"}, "did you mean 'speed'"},
      {{"crossing", "--planners", "pursuit:c=9"}, "a number from -2 to 2"},
      {{"crossing", "--planners", "dpl", "--seeds", "0"}, "--seeds"},
      {{"crosing", "--planners", "dpl"}, "did you mean 'crossing'"},
      {{"lab", "--planners", "dpl"}, "nothing to compare"},
      {{"crossing", "--planners", "dpl", "--out", source_path("LICENSE/results")},
       "cannot make the folder"},
  }));
  Words words = arguments;
  words.insert(words.begin(), "compare");
  const Finished done = run_omnipitch(words);
  CHECK(done.status == 2);
  CHECK(done.out.empty());
  CHECK_THAT(done.err, mentions(message));
}

SCENARIO("omnipitch compare runs a benchmark on a map, with a task for each seed") {
  TempFolder folder;
  folder.write("hall.map", "type octile\nheight 3\nwidth 5\nmap\n.....\n.....\n@@@@@\n");
  folder.write("hall.scen",
               "version 1\n0\thall.map\t5\t3\t0\t0\t4\t0\t4\n0\thall.map\t5\t3\t1\t1\t3\t1\t2\n");
  const std::string file = folder.write(
      "hall.toml",
      "format = 1\nmap = { file = 'hall.map', resolution = 1 }\nrobot = [{ tasks = 'hall.scen' }]");
  const Finished done = run_omnipitch({"compare", file, file, "--planners", "dpl", "--seeds", "2",
                                       "--totals", "--out", folder.path("out")});
  REQUIRE(done.status == 0);
  CHECK_THAT(done.out, mentions("| Time / best | Path / best |") &&
                           mentions("| (all)    | dpl     |  100.0% |"));
  const std::string runs = read_file(folder.path("out/runs.csv"));
  CHECK_THAT(runs, mentions(",refusal,best_time,shortest_path,time_ratio,path_ratio,"));
  CHECK_THAT(runs, mentions(",3.95,") && mentions(",1.95,"));
  CHECK_THAT(read_file(folder.path("out/hall-1.svg")), mentions(R"(fill="#424a53")"));
}

SCENARIO("omnipitch compare counts a patrol's whole lap, and says why it fails") {
  TempFolder folder;
  const std::string patrol =
      "format = 1\nduration = 10\nrobot = [{ position = [-2, 1], patrol = [[-1, 1], [-1, -1], [2, "
      "-1]] }]\n";
  const Finished done = run_omnipitch(
      {"compare", folder.write("open.toml", patrol),
       folder.write("shut.toml", patrol + "wall = [{ from = [0, -4], to = [0, 4] }]"), "--planners",
       "auto", "--seeds", "2", "--plots", "0", "--out", folder.path("out")});

  REQUIRE(done.status == 0);
  CHECK_THAT(done.out, mentions("| open     | auto    |  100.0% |") &&
                           mentions("| shut     | auto    |    0.0% |"));
  const std::string note =
      "shut, auto: 2 of 2 did not arrive, as with seed 0: no route to (2.00, -1.00), after 2 of 3 "
      "points";
  CHECK_THAT(done.out, mentions(note));
  CHECK_THAT(read_file(folder.path("out/index.html")), mentions(note));
  // The best lap is 1 + 2 + 3 m, less the tolerance at five ends of its legs.
  CHECK_THAT(read_file(folder.path("out/runs.csv")), mentions(",5.75,") && mentions(",no_route,"));
}

SCENARIO("omnipitch compare gives each warning once, and as text") {
  TempFolder folder;
  const std::string file = folder.write(
      "<b>.toml",
      "format = 1\nduration = 0.1\nrobot = [{ position = [-4, 0], goal = [4, 0] }]\n"
      "obstacle = [{ random = { count = 3, speed = 0, area = [[0, 0], [0.01, 0.01]] } }]");
  const Words words{"compare", file, file,      "--planners", "auto,orca",
                    "--seeds", "3",  "--plots", "0"};
  const auto times_in = [](const std::string& text, const std::string& name) {
    const std::string warning = name + ".toml:4: obstacle.random: ";
    const std::size_t first = text.find(warning);
    if (first == std::string::npos) return 0;
    return first == text.rfind(warning) ? 1 : 2;
  };
  const auto run_with = [&](const Words& more) {
    Words all = words;
    all.insert(all.end(), more.begin(), more.end());
    return run_omnipitch(all);
  };

  const Finished table = run_with({"--out", folder.path("out")});
  CHECK(times_in(table.err, "<b>") == 1);
  CHECK(times_in(table.out, "\n    " + folder.path("<b>")) == 1);
  CHECK(times_in(read_file(folder.path("out/index.html")), "&lt;b&gt;") == 1);
  const Finished json = run_with({"--json"});
  CHECK(times_in(json.out, "<b>") == 1);
  CHECK_THAT(json.out, mentions(R"("warnings":[")" + file));
}

}  // namespace omnipitch
