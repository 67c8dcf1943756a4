#include "omnipitch/core/files/table.h"
#include "omnipitch/server/league/league_options.h"

namespace omnipitch {

ssl::Realism load_realism(std::string_view reference) {
  constexpr std::uint32_t realism_format = 1;
  const Table file = parse_config(Sources().open(realism_files, reference), realism_format,
                                  keys_of<ssl::Realism>({"occlusion"}));
  ssl::Realism realism;
  file.read_quantities(realism);
  file.read("occlusion", realism.occlusion);
  return realism;
}

}  // namespace omnipitch
