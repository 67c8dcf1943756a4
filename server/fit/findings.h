#pragma once

#include <string>
#include <string_view>

#include "omnipitch/server/fit/footage.h"
#include "omnipitch/server/fit/rolling.h"

namespace omnipitch::fit {

/// A key of a physics file, and how to speak of it.
struct FigureName {
  std::string_view table;
  std::string_view key;
  std::string_view unit;
  std::string_view events;  // what is counted, such as "kicks"
};

struct Figure {
  FigureName name;
  Estimate estimate;            // its value is one that a physics file accepts
  std::vector<double> singles;  // what each event gave, outliers too; empty for a limit
};

/// One kick's sightings less the model, in m along and across its path, by s since the kick.
using Residuals = std::vector<Sighting>;

/// All that a fit found.
struct Findings {
  std::vector<Figure> figures;        // only those that the log supports, table by table
  std::vector<std::string> warnings;  // such as what was left out, and why

  double duration = 0.0;  // s
  std::size_t cameras = 0;
  double noise = 0.0;  // m, the standard deviation of the ball's position in the noisiest camera
  std::size_t flat_kicks = 0;
  std::size_t chips = 0;

  std::vector<Roll> rolls;
  std::vector<Residuals> kick_residuals;  // against the simulator's ball with these figures
  std::vector<Residuals> chip_residuals;  // against each chip's own hops

  /// Null if that key of `[ball]` was left out.
  [[nodiscard]] const Figure* ball_figure(std::string_view key) const;
};

[[nodiscard]] Findings fit_footage(Footage footage);

}  // namespace omnipitch::fit
