#include "omnipitch/server/scenario/realism_reader.h"

#include "omnipitch/core/files/table.h"

namespace omnipitch {

std::vector<std::string> realism_file_keys() { return keys_of<Realism>({"occlusion"}); }

Realism read_realism(const Source& source, const Warnings& warnings) {
  constexpr std::uint32_t realism_format = 1;
  const Table file = parse_config(source, realism_format, realism_file_keys(), warnings);
  Realism realism;
  file.read_quantities(realism);
  file.read("occlusion", realism.occlusion);
  if (!realism.occlusion && realism.least_ball_visibility != Realism{}.least_ball_visibility) {
    file.warn_of({"least_ball_visibility"}, "it does nothing unless occlusion = true");
  }
  if (realism.false_balls == 0.0 && realism.false_ball_distance > 0.0) {
    file.warn_of({"false_ball_distance"}, "it does nothing while false_balls is 0");
  }
  return realism;
}

Realism load_realism(std::string_view reference, const Warnings& warnings) {
  return read_realism(Sources().open(realism_files, reference), warnings);
}

}  // namespace omnipitch
