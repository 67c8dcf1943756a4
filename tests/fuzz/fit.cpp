#include "fit/practice.h"
#include "harness.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/server/fit/report.h"
#include "omnipitch/server/fit/residual_plot.h"

namespace omnipitch::fuzz {
namespace {

void feed_fit(Bytes input) {
  static const std::string path = file_in_memory();
  OutputFile(path).write(text_of(input));
  allowing<InputError>([&] {
    const fit::Findings findings = fit::fit_footage(fit::read_footage(path));
    (void)fit::as_json(findings);
    (void)fit::as_physics_file(findings, path);
    (void)fit::plot_residuals(findings, path);
  });
}

Seeds fit_seeds() {
  return {league_log_of({.drivers = {.count = 0}, .flat_kicks = 1, .chips = 1}),
          league_log_of({.drivers = {.count = 1}, .flat_kicks = 3, .chips = 0})};
}

}  // namespace

std::vector<Target> fit_targets() { return {{"fit", feed_fit, fit_seeds}}; }

}  // namespace omnipitch::fuzz
