#include "site.h"
#include "support/picture_headers.h"
#include "support/png_writer.h"

namespace omnipitch {
namespace {

using Samples = std::vector<std::uint8_t>;

const std::string ros_section = "[map]\nfile = 'floor.yaml'\n";
const std::string usual_yaml =
    "image: floor.pgm\nresolution: 0.5\norigin: [-1.0, 2.0, 0.0]\nnegate: 0\n"
    "occupied_thresh: 0.65\nfree_thresh: 0.196\n";

/// Three columns and two rows, in map_saver's greys.
const Samples saved_greys{0, 254, 205, 254, 254, 0};
const std::string saved_pgm =
    "P5\n# CREATOR: a mapper\n3 2\n255\n" + std::string(saved_greys.begin(), saved_greys.end());
const std::string saved_cells = "#.?/..#/";

/// From the top, with a slash after each row.
std::string cells_of(const Scenario& scenario) {
  const OccupancyMap& map = *scenario.world.map;
  std::string text;
  for (std::size_t row = map.rows; row-- > 0; text += '/') {
    for (std::size_t column = 0; column < map.columns; ++column) {
      text += ".#?"[static_cast<int>(map.at(column, row))];
    }
  }
  return text;
}

std::string with(std::string text, const std::string& old, const std::string& replacement) {
  return text.replace(text.find(old), old.size(), replacement);
}

Scenario load_ros(const std::string& picture, const std::string& yaml = usual_yaml,
                  const std::string& more = "") {
  Site site;
  site.write("floor.pgm", picture);
  site.write("floor.yaml", yaml);
  return site.load(ros_section + more);
}

/// Each grey `times` over, then `alpha`.
Samples spread(const Samples& greys, std::size_t times, const Samples& alpha = {}) {
  Samples samples;
  for (const std::uint8_t grey : greys) {
    samples.insert(samples.end(), times, grey);
    samples.insert(samples.end(), alpha.begin(), alpha.end());
  }
  return samples;
}

}  // namespace

TEST_CASE("A ROS map has its first row on top, and its origin at the lower left corner") {
  const Scenario scenario = load_ros(saved_pgm);
  const OccupancyMap& map = *scenario.world.map;
  CHECK(cells_of(scenario) == saved_cells);
  CHECK(scenario.warnings.empty());
  CHECK(map.bounds().low == Vec2{-1, 2});
  CHECK(map.bounds().high == Vec2{0.5, 3});
  CHECK(map.is_blocked({-0.75, 2.75}));
  CHECK_FALSE(map.is_blocked({-0.75, 2.25}));
  CHECK(map.is_blocked({0.25, 2.75}));
  CHECK_FALSE(
      load_ros(saved_pgm, usual_yaml, "unknown = 'free'").world.map->is_blocked({0.25, 2.75}));

  // A quarter turn about the origin takes the cell at (1.25, 0.25) from it to (-0.25, 1.25).
  const Scenario turned = load_ros(saved_pgm, with(usual_yaml, "0.0]", "1.5707963]"));
  CHECK(turned.world.map->cell_at({-1.25, 3.25}) == OccupancyMap::Cell::Occupied);
  CHECK(turned.world.map->cell_at({-1.25, 2.25}) == OccupancyMap::Cell::Free);
}

TEST_CASE("A map is the same in every form in which a paint program saves it") {
  const std::string pixels(saved_greys.begin(), saved_greys.end());
  const auto as_text = [](const Samples& samples) {
    return std::string(samples.begin(), samples.end());
  };
  const auto bmp_row = [&](const Samples& greys) { return as_text(spread(greys, 3)) + "pad"; };
  const auto png = [](PngLayout layout, const Samples& samples) {
    layout.width = 3;
    layout.height = 2;
    return png_of(layout, samples);
  };
  const std::vector<std::string> pictures{
      "P5 3 2 255\r\n" + pixels,
      "P5\n3 # wide\n2\n255\n# last\n" + pixels,
      "P5 3 2 65535\n" + as_text(spread(saved_greys, 2)),
      "P6 3 2 255\n" + as_text(spread(saved_greys, 3)),
      "P2\r\n# text\r\n3 2\r\n255\r\n0 254 205\r\n# between rows\r\n254 254 0",
      "P2 3 2 10  0 10 8  9 9 3",
      bmp_header(3, -2) + bmp_row({0, 254, 205}) + bmp_row({254, 254, 0}),
      bmp_header(3, 2) + bmp_row({254, 254, 0}) + bmp_row({0, 254, 205}),
      png({}, saved_greys),
      png({.is_interlaced = true}, saved_greys),
      png({.gamma = 1.0}, saved_greys),
      png({.depth = 2}, {0, 3, 2, 3, 3, 1}),
      png({.depth = 16}, spread(saved_greys, 2)),
      png({.colours = 2}, spread(saved_greys, 1, {255})),
      png({.colours = 3}, spread(saved_greys, 3)),
      png({.colours = 4}, spread(saved_greys, 3, {255})),
      png({.depth = 16, .colours = 4, .is_interlaced = true}, spread(saved_greys, 6, {255, 255})),
      png({.depth = 4, .palette = {254, 205, 0}}, {2, 0, 1, 0, 0, 2}),
      png({.palette = {255, 255, 0}, .opacity = {0}}, {2, 1, 0, 1, 1, 2}),
  };
  for (std::size_t i = 0; i < pictures.size(); ++i) {
    CAPTURE(i);
    CHECK(cells_of(load_ros(pictures[i])) == saved_cells);
  }
  // The first pixel may look like white space or a comment.
  CHECK(cells_of(load_ros("P5 3 1 255\n\n#\xfe")) == "##./");
  CHECK(cells_of(load_ros("P5 3 1 255\n#\n\xfe")) == "##./");
}

TEST_CASE("Pixels are classified by map_server's thresholds and modes") {
  // Their occupancies, (255 - v) / 255, are 0.651, 0.647, 0.19608 and 0.192.
  const std::string near_thresholds = "P2 4 1 255  89 90 205 206";
  CHECK(cells_of(load_ros(near_thresholds)) == "#??./");
  CHECK(cells_of(load_ros(near_thresholds, usual_yaml + "mode: scale")) == "#??./");
  CHECK(cells_of(load_ros("P2 5 1 255  0 19 50 100 101", usual_yaml + "mode: raw")) == "..?#?/");
  CHECK(cells_of(load_ros("P3 2 1 255  255 0 0  255 255 110")) == "#./");
  for (const std::string yes : {"1", "true", "True"}) {
    const std::string yaml = with(usual_yaml, "negate: 0", "negate: " + yes);
    CHECK(cells_of(load_ros(saved_pgm, yaml)) == ".##/##./");
  }
  CHECK(cells_of(load_ros(saved_pgm, with(usual_yaml, "negate: 0", "negate: false"))) ==
        saved_cells);
}

TEST_CASE("What savers and people get wrong in a ROS map is read with a warning") {
  const auto warning_for = [](const std::string& old, const std::string& replacement,
                              const std::string& picture = saved_pgm) {
    const Scenario scenario = load_ros(picture, with(usual_yaml, old, replacement));
    REQUIRE(scenario.warnings.size() == 1);
    return cells_of(scenario) + scenario.warnings[0];
  };
  CHECK_THAT(warning_for("0.196", "0.25"),
             mentions("#../..#/") && mentions("floor.yaml:6: free_thresh: 16% of the picture"));
  CHECK_THAT(warning_for("0.0]", "-nan]"), mentions(saved_cells) && mentions("taken as 0"));
  for (const std::string folder : {"/home/nobody/maps/", "maps/", "~/", "C:\\maps\\"}) {
    CHECK_THAT(warning_for("floor", folder + "floor"),
               mentions(saved_cells) && mentions("floor.yaml:1: image: ") && mentions("is used"));
  }
  CHECK_THAT(warning_for("0.5", "5"), mentions("floor.yaml:2: resolution: 5 m") &&
                                          mentions("centimetres, which would be 0.05"));
  CHECK_THAT(warning_for("0.5", "20"), mentions("pixels a metre, which would be 0.05"));
  CHECK_THAT(warning_for("0.0]", "90]"),
             mentions(":3: origin: ") && mentions("degrees, which would be 1.57"));
  CHECK_THAT(warning_for("0.5\norigin: [-1.0, 2.0", "0.05\norigin: [-2, -1"),
             mentions(":3: origin: ") && mentions("pixels, which would be [-0.1, -0.05]"));
  CHECK_THAT(warning_for("0.65", "0.1"), mentions(":5: occupied_thresh: ") && mentions("swapped"));
  CHECK_THAT(warning_for("negate: 0", "negate: 1"), mentions(":4: negate: it blocks the grey 254"));
  CHECK_THAT(warning_for("negate: 0", "mode: raw"), mentions(":4: mode: it blocks the grey 254"));
  CHECK_THAT(warning_for("negate: 0", "negated: 1"), mentions("no effect; did you mean 'negate'"));
}

TEST_CASE("A start that a doubtful map refuses comes with that doubt") {
  CHECK_THROWS_WITH(
      load_ros(saved_pgm, with(usual_yaml, "0.0]", "90]"), "[[robot]]\nposition = [0.25, 2.25]"),
      mentions("off the map") && mentions("floor.yaml:3: origin: the yaw of 90 rad"));
}

TEST_CASE("An unusual but sound ROS map gets no warning") {
  const auto warnings_for = [](const std::string& old, const std::string& replacement,
                               const std::string& picture = saved_pgm) {
    return load_ros(picture, with(usual_yaml, old, replacement)).warnings.size();
  };
  CHECK(warnings_for("0.5", "1") == 0);
  CHECK(warnings_for("-1.0, 2.0, 0.0", "350, -80, -3.1416") == 0);
  CHECK(warnings_for("negate: 0", "negate: 1\nname: lab\nframe_id: map", "P2 3 1 255  1 50 255") ==
        0);
  CHECK(warnings_for("0.196", "0.25", "P5 20 1 255\n\xcd" + std::string(19, '\xfe')) == 0);
}

TEST_CASE("A picture may lie elsewhere, and a restored scenario needs only the map itself") {
  Site site;
  const std::string picture = site.write("pictures/floor.pgm", saved_pgm);
  site.write("floor.yaml", with(usual_yaml, "floor.pgm", picture));
  const Scenario scenario = site.load(ros_section + "[[wall]]\nfrom = [-1, 2]\nto = [0, 2.5]");
  CHECK(scenario.warnings.empty());
  CHECK(scenario.world.walls.front().kind == WallKind::Inner);
  CHECK(scenario.sources.back().name == picture);
  CHECK(scenario.sources.back().text.empty());

  std::filesystem::remove(picture);
  const Scenario restored = restore_scenario(scenario.sources, {}, scenario.world.map);
  CHECK(cells_of(restored) == saved_cells);
  CHECK(restored.world.walls.size() == scenario.world.walls.size());
}

TEST_CASE("A bad ROS map is refused with its cause") {
  const auto refuses_yaml = [](const std::string& old, const std::string& replacement,
                               const std::string& cause) {
    CHECK_THROWS_WITH(load_ros(saved_pgm, with(usual_yaml, old, replacement)), mentions(cause));
  };
  refuses_yaml("0.5", "0", "floor.yaml:2: resolution: expected a number from 0.001 to 100");
  refuses_yaml("resolution", "size", "missing key 'resolution'");
  refuses_yaml("-1.0", ".nan", "floor.yaml:3: origin: expected a number");
  refuses_yaml(", 0.0]", "]", "expected [x, y, yaw], found a list of 2");
  refuses_yaml("-1.0", "9999.5", "the map reaches 10001 m from the origin");
  refuses_yaml("0.0]", "0.0", "not valid YAML");
  refuses_yaml("0.65", "65", "occupied_thresh: expected a number from 0 to 1");
  refuses_yaml("0.65", "65", "per cent, which would be 0.65, or a grey level");
  refuses_yaml("0.196", "205", "a grey level, which would be 0.196");
  refuses_yaml("-1.0, 2.0, 0.0", "-1,0, 2,0, 0,0", "a decimal point in place of a comma");
  refuses_yaml("resolution: ", "resolution:", "put a space after the colon in 'resolution:0.5'");
  refuses_yaml("floor.pgm", R"("C:\Users\floor.pgm")", "write / for each");
  refuses_yaml("0.196", "0", "the map has no free cell");
  refuses_yaml("negate: 0", "mode: binary", "expected trinary, scale or raw");
  refuses_yaml("negate: 0", "resolution: 1", "'resolution' is given twice");
  refuses_yaml("floor.pgm", "gone.pgm", "image: there is no file");

  const std::string png = png_of({.width = 3, .height = 2}, saved_greys);
  CHECK_THROWS_WITH(load_ros(png.substr(0, 45)), mentions("floor.pgm: it is a damaged PNG file"));
  CHECK_THROWS_WITH(load_ros("P5 3 2 255\nabcde"), mentions("take 6 bytes, but it has 5"));
  CHECK_THROWS_WITH(load_ros("P2 1 1 9 10"), mentions("a pixel is 10; expected at most 9"));
  CHECK_THROWS_WITH(load_ros("P5 20000 20000 255\n"), mentions("20000 x 20000 pixels; expected"));
  CHECK_THROWS_WITH(load_ros("\xFF\xD8\xFF"), mentions("it is a damaged JPEG file"));
  CHECK_THROWS_WITH(load_ros(bmp_header(3, 2) + "a row of twelve"), mentions("it is cut short"));
  CHECK_THROWS_WITH(load_ros("II*"), mentions("it is a TIFF picture; expected a PNG, JPEG, BMP"));
  CHECK_THROWS_WITH(load_ros(saved_pgm, usual_yaml, "resolution = 1"),
                    mentions("0.5 as in the YAML"));
  CHECK_THROWS_WITH(load_ros(saved_pgm, usual_yaml, "[field]"), mentions("cannot go with 'map'"));
  CHECK_THROWS_WITH(load_ros(saved_pgm, usual_yaml, "[match]"), mentions("cannot go with 'map'"));
  CHECK_THROWS_WITH(scenario_from("map.file = 'a.pgm'"), mentions("the YAML file that names"));
}

TEST_CASE("A map may have two million edges, and no more") {
  // Each free square of a chessboard has four edges of its own.
  const auto chessboard = [](int width) {
    std::string picture = concat("P5 ", width, " 1000 255\n");
    for (int i = 0; i < width * 1000; ++i)
      picture += (i / width + i % width) % 2 == 0 ? '\xfe' : '\0';
    return picture;
  };
  CHECK_THROWS_WITH(load_ros(chessboard(1001)), mentions("more than 2000000 edges"));
  CHECK(load_ros(chessboard(1000)).world.walls.size() == 2'000'000);
}

TEST_CASE("A MovingAI map has its top row first, and takes its resolution from the scenario") {
  Site site;
  const std::string section = "map = { file = 'a.map', resolution = 0.5 }";
  const std::string header = "type octile\r\nheight 2\r\nwidth 4\r\nmap\r\n";
  site.write("a.map", header + ".GS@\r\nOTW.");
  CHECK(cells_of(site.load(section)) == "...#/###./");
  CHECK(site.load(section).world.bounds().high == Vec2{2, 1});
  CHECK_THAT(site.load(with(section, "}", ", unknown = 'free' }")).warnings.at(0),
             mentions("map.unknown: it has no effect"));
  CHECK_THROWS_WITH(site.load("map.file = 'a.map'"), mentions("missing key 'resolution'"));

  for (const auto& [rows, cause] : std::vector<std::pair<std::string, std::string>>{
           {"....\n..x.", "a.map:6: column 3: expected . G or S"},
           {"....\n...", "a.map:6: the row has 3 cells; expected 4"},
           {"....\n", "it ends after 1 rows; expected 2"},
           {"....\n....\n....", "a.map:7: expected no more than 2 rows"}}) {
    site.write("a.map", header + rows);
    CHECK_THROWS_WITH(site.load(section), mentions(cause));
  }
  CHECK(scenario_from("map.file = 'office'").world.bounds().high == Vec2{20, 12});
  CHECK_THROWS_WITH(scenario_from("map.file = 'ofice'"), mentions("did you mean 'office'?"));
}

TEST_CASE("Starts and goals must be where the robot can stand") {
  Site site;
  const std::string map = site.grid({"...@", "...@"});
  const auto load = [&](const std::string& keys) { return site.load(map + "[[robot]]\n" + keys); };
  CHECK_THROWS_WITH(load("position = [-1, 1]"), mentions("robot.position: [-1, 1] is off the map"));
  CHECK_THROWS_WITH(load("position = [3.5, 1]"), mentions("in an occupied cell"));
  CHECK_THROWS_WITH(load("position = [2.95, 1]"), mentions("the map's blocked space at [3, 1]"));
  CHECK_THROWS_WITH(load_ros(saved_pgm, usual_yaml, "[[robot]]\nposition = [0.25, 2.75]"),
                    mentions("in an unknown cell"));

  const std::string placed = "position = [1, 1]\n";
  CHECK_THROWS_WITH(load(placed + "goal = [3.5, 1]"),
                    mentions("robot.goal: [3.5, 1] is in an occ"));
  CHECK_THROWS_WITH(load(placed + "patrol = [[1, 1], [9, 9]]"), mentions("off the map"));
  // Its centre can come to x = 2.91.
  CHECK_NOTHROW(load(placed + "goal = [2.95, 1]"));
  CHECK_THROWS_WITH(load(placed + "goal = [2.97, 1]"), mentions("robot.goal: it overlaps"));

  // A jackal reaches 0.21 m ahead and 0.165 m to the side.
  const std::string jackal = "model = 'jackal'\nposition = [2.82, 1]\n";
  CHECK_THROWS_WITH(load(jackal), mentions("overlaps the map's blocked space at [3, 1] by 0.03 m"));
  CHECK_NOTHROW(load(jackal + "heading = 1.5708"));
  const std::string pair = "model = 'jackal'\n" + placed + "[[robot]]\nmodel = 'jackal'\n";
  CHECK_NOTHROW(load(pair + "position = [1, 1.34]"));
  CHECK_THROWS_WITH(load(pair + "position = [1.4, 1]"), mentions("overlaps 'r0' by 0.02 m"));
}

TEST_CASE("Random and steered obstacles stay in a map's free space") {
  const Scenario scenario = scenario_from(R"(
    map = { file = "office" }
    obstacle = [{ radius = 0.25, random = { count = 6, speed = 1.5 } },
                { position = [1, 7], driver = "remote" }])");
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Trial trial(scenario, seed);
    trial->commands(0)[0].velocity = {1.0, -0.5};
    double least_gap = unlimited;
    double way = 0.0;
    for (int tick = 0; tick < 1800; ++tick) {
      trial->step();
      const Scene& scene = trial->snapshot().scene;
      for (BodyId id = 0; id < 7; ++id) {
        const bool is_blocked = scenario.world.map->is_blocked(scene.bodies[id].position);
        const double gap = scenario.world.gap_to_walls(scene.hull(scenario.world, id));
        least_gap = std::min(least_gap, is_blocked ? -1.0 : gap);
        if (id < 6) way += length(scene.bodies[id].velocity) / 60;
      }
    }
    CHECK(least_gap > -0.005);
    CHECK(way > 6 * 30 * 0.3 * 1.5);  // no leg is slower than 0.3 of the speed
  }
}

TEST_CASE("Sliding along a ragged wall is one collision") {
  Site site;
  std::vector<std::string> rows(12, std::string(80, '.'));
  for (std::size_t column = 0; column < 80; column += 2) rows.back()[column] = '@';
  site.grid(rows);
  Trial trial(site.load(R"(
    map = { file = "grid.map", resolution = 0.05 }
    robot = [{ model = "ideal", planner = "remote", radius = 0.2, position = [0.3, 0.3] }])"));
  trial->commands(0)[0].velocity = {1.0, -0.3};
  trial.run(3.0);
  CHECK(trial.body("r0").position.x > 2.0);
  CHECK(trial.progress("r0").collisions == 1);
}

}  // namespace omnipitch
