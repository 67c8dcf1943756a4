#pragma once

#include <string>

#include "omnipitch/cli/console.h"
#include "omnipitch/server/simulation/result_format.h"

namespace omnipitch {

inline void print_result(const RunResult& result, bool as_json) {
  print(as_json ? to_json(result) + "\n" : to_summary(result));
}

/// For a result from a server or a log. Its JSON is printed as it came, with any newer keys.
inline void print_received_result(const std::string& json, bool as_json) {
  print(as_json ? json + "\n" : to_summary(parse_result(json)));
}

}  // namespace omnipitch
