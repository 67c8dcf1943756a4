#include "harness.h"

namespace omnipitch::fuzz {
namespace {

void feed_tracks(Bytes input) {
  // With `frame_rate` or without, as the input's length has it.
  const std::string keys = input.size() % 2 == 0 ? "frame_rate = 25\n" : "";
  exercise_files("robot = [{ position = [0, 0] }]\n[[tracks]]\nfile = 'fuzz.txt'\n" + keys,
                 {{"fuzz.txt", text_of(input)}});
}

Seeds track_seeds() {
  return {
      "0\t1.0\t0.5\t0\n10\t1.0\t0\t0\n1 2 ? ?\n",
      "# id frame x/cm y/cm\na 0 1 2\na 5 3 4\n",
      "\"y\";x;time;id\n0,5;1;0;7\n0,6;1;2;7\n",
      "1,1,2,0,3,0,0,0\n2,1,2,0,3.1,0,0,0\n",
      "# framerate: 25 fps\nframe time id x y z\n- ms - px cm m\n0 0 0 7 1 1 0\n1 5 200 7 2 1 1\n",
      ",0,1,2,3\n0,2024-05-03 14:30:00.4,a,1,1\n1,2024-05-03T14:30:01Z,a,2,1\n",
      "1 0 1 0\n1 1 1.1 0\n1 2 1.2 0\n2 0 5 0\n2 1 5.1 0\n2 2 5.2 0\n"};
}

}  // namespace

std::vector<Target> track_targets() { return {{"tracks", feed_tracks, track_seeds}}; }

}  // namespace omnipitch::fuzz
