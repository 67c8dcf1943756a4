#include "omnipitch/server/scenario/realism_reader.h"

#include "omnipitch/core/files/table.h"

namespace omnipitch {

Realism read_realism(const Source& source) {
  constexpr std::uint32_t realism_format = 1;
  const Table file = parse_config(source, realism_format, keys_of<Realism>({"occlusion"}));
  Realism realism;
  file.read_quantities(realism);
  file.read("occlusion", realism.occlusion);
  return realism;
}

Realism load_realism(std::string_view reference) {
  return read_realism(Sources().open(realism_files, reference));
}

}  // namespace omnipitch
