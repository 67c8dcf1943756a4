#include "harness.h"
#include "omnipitch/server/scenario/formats/ros_map.h"
#include "support/png_writer.h"

namespace omnipitch::fuzz {
namespace {

const Source& small_grid() {
  static const Source grid{"grid.map", "type octile\nheight 2\nwidth 4\nmap\n..@.\n....\n"};
  return grid;
}

void feed_map_yaml(Bytes input) {
  allowing<InputError>([&] {
    std::vector<std::string> warnings;
    const RosMapHeader header = read_ros_header({"fuzz.yaml", text_of(input)}, warnings);
    (void)to_occupancy_map(header, decode_picture("P2 3 1 255 0 205 254", {}), warnings).outline();
  });
}

Seeds map_yaml_seeds() {
  return {
      "image: a.pgm\nmode: scale\nresolution: 0.05\norigin: [-1.5, 2, -nan]\nnegate: true\n"
      "occupied_thresh: 0.65\nfree_thresh: 0.196\n",
      "image: a.pgm\nmod: raw\nresolution: 5\norigin: [-200, -100, 90]\nnegate: 0\n"
      "occupied_thresh: 0.2\nfree_thresh: 0.65\n"};
}

void feed_map_picture(Bytes input) {
  allowing<InputError>([&] {
    std::vector<std::string> warnings;
    static const RosMapHeader header =
        read_ros_header({"a.yaml", map_yaml_seeds().front()}, warnings);
    (void)to_occupancy_map(header, decode_picture(text_of(input), {.most_pixels = 1'000'000}),
                           warnings);
  });
}

Seeds map_picture_seeds() {
  const std::vector<std::uint8_t> samples(32, 0x7f);
  return {
      "P2\n# a comment\n2 2\n1000\n0 1 999 1000\n", "P5 2 1 255\nab", "P6 1 1 65535\nabcdef",
      png_of({.width = 4, .height = 8}, samples),
      png_of({.width = 2, .height = 2, .depth = 16, .colours = 4, .is_interlaced = true}, samples)};
}

void feed_map_grid(Bytes input) {
  exercise_files(
      "map = { file = 'fuzz.map', resolution = 0.5 }\n"
      "robot = [{ position = 'random', goal = 'random' }]\n"
      "obstacle = [{ random = { count = 2 } }]",
      {{"fuzz.map", text_of(input)}});
}

Seeds map_grid_seeds() { return {small_grid().text}; }

void feed_tasks(Bytes input) {
  exercise_files(
      "map = { file = 'grid.map', resolution = 0.5 }\n"
      "robot = [{ count = 2, tasks = 'fuzz.scen' }]",
      {small_grid(), {"fuzz.scen", text_of(input)}});
}

Seeds task_seeds() {
  return {"version 1\n0\tgrid.map\t4\t2\t0\t0\t3\t0\t5\n0 grid.map 4 2 1 1 3 1 2\n"};
}

}  // namespace

std::vector<Target> map_targets() {
  return {{"map-yaml", feed_map_yaml, map_yaml_seeds},
          {"map-picture", feed_map_picture, map_picture_seeds},
          {"map-grid", feed_map_grid, map_grid_seeds},
          {"tasks", feed_tasks, task_seeds}};
}

}  // namespace omnipitch::fuzz
