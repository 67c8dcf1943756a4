#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/server/fit/report.h"
#include "omnipitch/server/fit/residual_plot.h"

namespace omnipitch {
namespace {

struct FitFlags {
  std::string log;
  std::string out;
  std::string plot;
  bool json = false;
};

void save(const std::string& path, const std::string& text) {
  OutputFile file(path);
  file.write(text);
  file.flush();
}

void fit_log(const FitFlags& flags) {
  refuse_overwriting(flags.out, flags.log);
  refuse_overwriting(flags.plot, flags.log);
  refuse_overwriting(flags.plot, flags.out);
  const fit::Findings findings = fit::fit_footage(fit::read_footage(flags.log));
  for (const std::string& warning : findings.warnings) tell(warning);
  if (flags.json) print(fit::as_json(findings));
  if (findings.figures.empty())
    throw InputError(flags.log + " has too few kicks and too little driving to fit anything");

  if (!flags.json) print(fit::as_table(findings));
  if (!flags.out.empty()) save(flags.out, fit::as_physics_file(findings, flags.log));
  if (!flags.plot.empty()) save(flags.plot, fit::plot_residuals(findings, flags.log));
}

}  // namespace

void add_fit(CommandLine& program) {
  const auto flags = std::make_shared<FitFlags>();
  Subcommand command = program.add("fit", "Fit the ball and the robots' limits to a log",
                                   "omnipitch fit match.log.gz --out my-carpet.toml");
  command.argument("LOG", flags->log, "A league log, plain or gzipped, or one of ours");
  command.flag("--json", flags->json, "Print the figures as JSON");
  command.option("--out FILE", flags->out, "Write a physics file that a scenario can name");
  command.option("--plot SVG", flags->plot, "Plot the residuals");
  command.on_run([flags] { fit_log(*flags); });
}

}  // namespace omnipitch
