#include "omnipitch/server/scenario/realism_reader.h"

#include "omnipitch/core/files/table.h"

namespace omnipitch {

Realism read_realism(const Source& source, const Warnings& warnings) {
  constexpr std::uint32_t realism_format = 1;
  const Table file =
      parse_config(source, realism_format, keys_of<Realism>({"occlusion"}), warnings);
  Realism realism;
  file.read_quantities(realism);
  file.read("occlusion", realism.occlusion);
  return realism;
}

Realism load_realism(std::string_view reference, const Warnings& warnings) {
  return read_realism(Sources().open(realism_files, reference), warnings);
}

}  // namespace omnipitch
