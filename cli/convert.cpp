#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/cli/league_flags.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/net/ssl/conversion.h"
#include "omnipitch/net/ssl/league_file.h"

namespace omnipitch {
namespace {

#if OMNIPITCH_SSL

void convert_log(const std::string& from, const std::string& to) {
  refuse_overwriting(to, from);
  if (ssl::is_league_log(from)) {
    if (const auto warning = ssl::import_log(from, to)) tell(*warning);
    return;
  }
  LogReader log(from);
  if (const auto warning = log.warning()) tell(*warning);
  ssl::export_log(log, to);
}

#else

void convert_log(const std::string&, const std::string&) { refuse_without_league(); }

#endif

}  // namespace

void add_convert(CommandLine& program) {
  const auto paths = std::make_shared<std::pair<std::string, std::string>>();
  Subcommand command =
      program.add("convert", "Turn our log into the league's format, or theirs into ours",
                  "omnipitch convert match.log league.log.gz");
  command.argument("FROM", paths->first, "A log in either format");
  command.argument("TO", paths->second,
                   "The other; a league log is compressed if this ends in .gz");
  command.on_run([paths] { convert_log(paths->first, paths->second); });
}

}  // namespace omnipitch
