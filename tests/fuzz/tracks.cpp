#include "harness.h"

namespace omnipitch::fuzz {
namespace {

void feed_tracks(Bytes input) {
  exercise_files(
      "tracks = [{ file = 'fuzz.txt', frame_rate = 25 }]\nrobot = [{ position = [0, 0] }]",
      {{"fuzz.txt", text_of(input)}});
}

Seeds track_seeds() {
  return {"0\t1.0\t0.5\t0\n10\t1.0\t0\t0\n1 2 ? ?\n", "# id frame x/cm y/cm\na 0 1 2\na 5 3 4\n",
          "\"y\";x;time;id\n0,5;1;0;7\n0,6;1;2;7\n", "1,1,2,0,3,0,0,0\n2,1,2,0,3.1,0,0,0\n"};
}

}  // namespace

std::vector<Target> track_targets() { return {{"tracks", feed_tracks, track_seeds}}; }

}  // namespace omnipitch::fuzz
