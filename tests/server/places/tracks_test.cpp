#include "omnipitch/server/simulation/trace.h"
#include "site.h"

namespace omnipitch {
namespace {

/// At 10 frames a second, walker 7 is there from 0 to 2 s, and walker 10 from 1 to 3 s.
const std::string two_walkers = "0 7 0.5 1\n10 10 -2 0\n20 7 2.5 1\n30 10 -2 -1.5\n";

Scenario load_tracks(const std::string& file, const std::string& keys = "frame_rate = 10",
                     const Overrides& overrides = {}) {
  Site site;
  site.write("people.txt", file);
  return site.load("[[tracks]]\nfile = 'people.txt'\n" + keys, overrides);
}

std::string walkers_of(const Scenario& scenario) {
  std::string text;
  for (const ScriptedObstacle& walker : scenario.obstacles) {
    text += scenario.world.bodies[walker.id].name + ":";
    for (const auto& [time, place] : std::get<WaypointScript>(walker.script).points) {
      text += concat(" ", to_text(time), ",", to_text(place.x), ",", to_text(place.y));
    }
    text += ";";
  }
  return text;
}

const std::string both_walkers = "walker7: 0,0.5,1 2,2.5,1;walker10: 1,-2,0 3,-2,-1.5;";

}  // namespace

TEST_CASE("A recording is the same with any separator, header and order of rows") {
  const std::string file =
      GENERATE(as<std::string>{}, two_walkers,
               "0.0\t7.0\t0.5\t1\r\n10.0\t10.0\t-2\t0\r\n20\t7\t2.5\t1\r\n30\t1e1\t-2\t-1.5",
               "30, 10, -2, -1.5\n20, 7, 2.5, 1\n\n10, 10, -2, 0\n0, 7, .5, +1\n0, 7, 0.5, 1\n",
               "# by a tracker\n% version 2\n" + two_walkers + "// the end\n",
               "Lobby, 3 May\nframe id x y\n" + two_walkers,
               "sep=;\nY;X;Ped ID;Frame\n1;0,5;7;0\n1;2,5;7;20\n;;;\n0;-2;10;10\n-1,5;-2;10;30\n",
               ",\"track_id\",label,frame,x_est,y_est\n0,7,ped,0,0.5,1\n1,7,ped,20,2.5,1\n"
               "2,10,\"a, b\",10,-2,0\n3,10,ped,30,-2,-1.5\n",
               "# id frame x/cm y/cm z/cm\n7 0 50 100 180\n7 20 250 100 180\n10 10 -200 0 170\n"
               "10 30 -200 -150 170\n",
               // ETH's obsmat: frame, id, x, z, y, and the velocity likewise.
               "  0.0e+00  7.0e+00  5.0e-01  0  1.0e+00  1  0  0\n 20 7 2.5 0 1 1 0 0\n"
               " 10 10 -2 0 0 0 0 -0.75\n 30 10 -2 0 -1.5 0 0 -0.75\n");
  CAPTURE(file);
  const Scenario scenario = load_tracks(file);
  CHECK(walkers_of(scenario) == both_walkers);
  CHECK(scenario.warnings.empty());
}

TEST_CASE("A recording is the same as pandas, R, ROS and laboratories write it") {
  const std::string numbered = "1 0 7 0.5 1\n2 10 10 -2 0\n3 20 7 2.5 1\n4 30 10 -2 -1.5\n";
  const std::string commas = "1,0,7,0.5,1\n2,10,10,-2,0\n3,20,7,2.5,1\n4,30,10,-2,-1.5\n";
  const std::string file = GENERATE_COPY(
      as<std::string>{}, "  frame id x y\n" + numbered, ",0,1,2,3\n" + commas,
      "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n" + commas, "id,frame,track_id,x,y\n" + commas,
      "%twist.linear.x,header.frame,track.id,pose.position.x,pose.position.y\n" + commas,
      "0,1,2,3\n0,7,0.5,1.0\n10,10,-2.0,0.0\n20,7,2.5,1.0\n30,10,-2.0,-1.5\n",
      "id frame x y\n7 0 0.5 1 ped\n7 20 2.5 1 ped\n10 10 -2 0 ped\n10 30 -2 -1.5 ped\n",
      "frame;id;x;y\n-;-;cm;mm\n0;7;50;1000\n20;7;250;1000\n10;10;-200;0\n30;10;-200;-1500\n",
      "```\n" + two_walkers + "```\n");
  CAPTURE(file);
  const Scenario scenario = load_tracks(file);
  CHECK(walkers_of(scenario) == both_walkers);
  CHECK(scenario.warnings.empty());
}

TEST_CASE("A recording that tells its own times needs no frame rate") {
  const std::string file = GENERATE(
      as<std::string>{}, "# framerate: 10 fps\n#ID frame x[in m] y[in m]\n7 0 0.5 1\n7 20 2.5 1\n",
      "time [ms],id,x,y\n0,7,0.5,1\n2000,7,2.5,1\n",
      "track_id,frame_id,timestamp_ms,x,y\n7,1,0,0.5,1\n7,21,2000,2.5,1\n",
      "timestamp,id,x,y\n2024-02-29 23:59:59.5,7,0.5,1\n2024-03-01T00:00:01.5Z,7,2.5,1\n",
      "14:30:59;7;0,5;1\n14:31:01;7;2,5;1\n");
  CAPTURE(file);
  const Scenario scenario = load_tracks(file, "");
  CHECK(walkers_of(scenario) == "walker7: 0,0.5,1 2,2.5,1;");
  CHECK(scenario.warnings.empty());
}

TEST_CASE("A recording in the wrong units runs, with a warning that names the likely cause") {
  const std::string walk = "0 7 0 0\n10 7 0.5 0\n";  // 1.25 m/s at 25 frames a second
  std::string id_first;
  for (int row = 0; row < 30; ++row)
    id_first += concat(row / 10, " ", row % 10, " ", row / 10, ".", row % 10, " 0\n");
  const auto [file, keys, warning] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {"0 7 0 0\n10 7 30 0\n", "frame_rate = 25", "centimetres, which takes scale = 0.01"},
      {"0 7 0 0\n10 7 5 0\n", "frame_rate = 25", "x and y may be in pixels"},
      {"frame,id,x_px,y_px\n0,7,0,0\n10,7,1,0\n", "frame_rate = 25", "x and y are in pixels"},
      {"t,id,lat,lon\n0,7,1,1\n1,7,2,1\n", "", "degrees of latitude"},
      {walk, "frame_rate = 25\nscale = 0.01",
       ":5: tracks.scale: the walkers seldom pass 0.0125 m/s"},
      {walk, "frame_rate = 0.04", "period in seconds, which takes frame_rate = 25"},
      {walk, "frame_rate = 2.5", "rows in place of frames, which takes frame_rate = 25"},
      {"t,id,x,y\n0,7,0,0\n400,7,0.5,0\n", "", "milliseconds, which takes frame_rate = 1000"},
      {"t,id,x,y\n0,7,0,0\n0.5,7,0.1,0\n", "frame_rate = 25", "at 25 times its speed"},
      {"t,id,x,y\n0,7,0,0\n2,7,2,0\n", "frame_rate = 5", "its times may be in seconds"},
      {"#framerate: 25\n" + walk, "frame_rate = 10",
       ":4: tracks.frame_rate: the file has 25 frames"},
      {"frame,t,id,x,y\n0,0,7,0,0\n10,0.4,7,0.5,0\n", "frame_rate = 10", "has 25 frames a second"},
      {id_first, "frame_rate = 5", "frame and id may be swapped"},
      {"frame,id,x,y,z\n0,7,0,0,1\n10,7,1,0,2\n", "frame_rate = 10", "y may be the height"},
      {walk, "frame_rate = 25\noffset = [20, 0]",
       "tracks.offset: no walker ever comes onto the field"},
      {walk, "frame_rate = 25\nradius = 25", "tracks.radius: 25 m is unusually large"},
      {walk, "frame_rate = 25\nheight = 90", "centimetres, which would be 0.9"},
  }));
  CAPTURE(file, keys);
  const Scenario scenario = load_tracks(file, keys);
  REQUIRE(scenario.warnings.size() == 1);
  CHECK_THAT(scenario.warnings[0], mentions(warning));
}

TEST_CASE("Walkers who never meet the robots get a warning, and those who might get none") {
  Site site;
  const auto warnings_for = [&](const std::string& place, const std::string& file) {
    site.write("people.txt", file);
    return site.load(place + "tracks = [{ file = 'people.txt', frame_rate = 1 }]").warnings;
  };
  const std::string map = site.grid({".@@@"});
  CHECK_THAT(warnings_for(map, "0 1 2 0.5\n1 1 3 0.5").at(0), mentions("the map's free space"));
  CHECK(warnings_for(map, "0 1 -1 0.5\n3 1 3 0.5").empty());
  CHECK_THAT(warnings_for("duration = 20\n", "30 1 0 0\n31 1 1 0").at(0),
             mentions("nobody appears for 30 s"));
  CHECK(
      warnings_for("", "0 1 0 0\n10 1 1 0\n0 2 1 1\n10 2 1 1").empty());  // one ambles, one stands
  CHECK(warnings_for("", "0 1 -4 0\n1 1 4 0\n0 2 -4 1\n1 2 4 1").empty());  // two sprint abreast
}

TEST_CASE("Keys say what a recording does not") {
  CHECK(walkers_of(load_tracks("7 0 5 10 1\n7 20 25 10 1\n",
                               "frame_rate = 10\ncolumns = ['id', 'frame', 'x', 'y']\nscale = 0.1\n"
                               "offset = [1, -1]\nname = 'p'")) == "p7: 0,1.5,0 2,3.5,0;");
  CHECK(walkers_of(load_tracks("time,id,x,y\n1700000001,ann,0,0\n1700000003,ann,1,0\n",
                               "start = 1700000000")) == "walkerann: 1,0,0 3,1,0;");
}

TEST_CASE("A recording that looks misread gives a warning, and a bad one an error") {
  const auto warning_for = [](const std::string& file) { return load_tracks(file).warnings.at(0); };
  CHECK_THAT(warning_for(two_walkers + "40 10 ? ?\n"), mentions("1 rows have no position"));
  CHECK_THAT(warning_for("0 1 0 0\n10 1 30 40\n"), mentions("median walker moves at 50 m/s"));
  CHECK_THAT(warning_for("0 1 0 0 9\n10 1 1 0 9\n"), mentions("5 columns have no header"));
  CHECK_THAT(warning_for("9000 1 0 0\n9010 1 1 0\n"), mentions("runs from 900 s to 901 s"));

  for (const auto& [file, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "holds no row"},
           {"0 7 left top\n" + two_walkers, "people.txt:1: x: expected a number"},
           {two_walkers + "#REF! 7 1 1\n", "people.txt:5: frame: expected a number"},
           {two_walkers + "40 7 1\n", "people.txt:5: expected frame, id, x and y"},
           {two_walkers + "40 7 1 north\n", "people.txt:5: y: expected a number, found 'north'"},
           {two_walkers + "20 7.0 0 0\n",
            "people.txt:5: the id '7' is in another place at frame 20"},
           {two_walkers + "1,040 7 0 0\n", "expected '.' as the decimal mark"},
           {"0 1 0 0\n1 1 300 400\n", "moves at 5e+03 m/s"},
           {"0 1 0 0\n10 1 1300 0\n", "millimetres, which takes scale = 0.001"},
           {std::string("PK\3\4\24\0", 6), "a zip archive or a workbook; expected plain text"},
           {"0 1 20000 0\n10 1 20001 0\n", "check 'scale' and 'offset'"},
           {"frame,u,v,w,h\n0,1,2,3,4\n", "the header 'frame,u,v,w,h' lacks"},
           {"1,2,3,4,5,6,7,8,9\n1,1,1,1,1,1,1,1,1\n", "9 columns and no header"},
           {"{\"track\": {\"f\": 0}}", "TrajNet++"},
           {"148 - the number of splines\n", "UCY's splines"}}) {
    CHECK_THROWS_WITH(load_tracks(file), mentions(cause));
  }
  CHECK_THROWS_WITH(load_tracks(two_walkers, ""), mentions("missing key 'frame_rate'"));
  CHECK_THROWS_WITH(load_tracks(two_walkers, "frame_rate = 10\nstart = 4"),
                    mentions("from 0 s to 3 s; 'start' may be a frame, which would be 0.4"));
}

TEST_CASE("Start and end choose the walkers, and the duration does not") {
  const auto names = [](const std::string& keys, const Overrides& overrides = {}) {
    return list_of(
        load_tracks(two_walkers, "frame_rate = 10\n" + keys, overrides).world.body_names());
  };
  CHECK(names("", {.duration = 0.1}) == "walker7 or walker10");
  CHECK(names("start = 2.5") == "walker10");
  CHECK(names("end = 0.5") == "walker7");
}

TEST_CASE("A walker exists from its first row to its last, or to the end") {
  Trial trial(load_tracks(two_walkers, "frame_rate = 10\nstart = 0.5\nend = 2.5"));
  CHECK(trial.body("walker7").position == Vec2{1, 1});
  for (int tick = 0; tick < 180; ++tick, trial->step()) {
    CAPTURE(tick);
    const BodyState& late = trial.body("walker10");
    CHECK(trial.body("walker7").present == (tick <= 90));
    REQUIRE(late.present == (tick >= 30 && tick <= 120));
    if (late.present) CHECK_THAT(late.position.y, WithinAbs(-0.75 * (tick - 30) / 60, 1e-9));
  }
}

TEST_CASE("An obstacle is solid, and in the trace, only while it exists") {
  const auto collisions = [](const std::string& life) {
    Trial trial(
        scenario_from("robot = [{ model = 'ideal', planner = 'remote', position = [-2, 0] }]\n"
                      "[[obstacle]]\nposition = [0, 0]\n" +
                      life));
    trial->commands(0)[0].velocity = {1, 0};
    return trial.run(3.0).progress("r0").collisions;
  };
  CHECK(collisions("vanishes = 1.5") == 0);
  CHECK(collisions("appears = 2.5") == 0);
  CHECK(collisions("appears = 1.5\nvanishes = 2.5") == 1);
  CHECK(collisions("appears = 2.001\nvanishes = 2.002") == 0);
  CHECK_THROWS_WITH(collisions("appears = 2\nvanishes = 1"),
                    mentions("obstacle.vanishes: expected"));

  TempFolder folder;
  Trial trial(scenario_from(
      "tick_rate = 10\nobstacle = [{ position = [1, 2], appears = 0.2, vanishes = 0.3 }]"));
  TraceWriter trace(folder.path("trace.csv"), trial->world());
  for (int tick = 0; tick < 6; ++tick, trial->step()) trace.write(trial->snapshot().scene);
  trace.finish();
  CHECK(
      read_file(folder.path("trace.csv")) ==
      "t,name,x,y,heading,vx,vy,omega,z,present\n0.2,o0,1,2,0,0,0,0,0,1\n0.3,o0,1,2,0,0,0,0,0,1\n");
}

}  // namespace omnipitch
