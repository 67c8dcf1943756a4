#pragma once

#include <string>
#include <vector>

#include "omnipitch/core/files/output_file.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// A CSV file with a row for each body at each tick, but none for an obstacle that does not exist.
class TraceWriter {
 public:
  /// Keeps `world`.
  TraceWriter(std::string path, const World& world);

  void write(const Scene& scene);
  void finish() { file_.flush(); }

 private:
  const World& world_;
  OutputFile file_;
  std::vector<std::string> names_;  // as cells
  std::string rows_;
};

}  // namespace omnipitch
