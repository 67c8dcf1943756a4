#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "omnipitch/bridge/base/vec3.h"
#include "omnipitch/core/files/table.h"

// Helpers for reading a bridge file's tables.
namespace omnipitch::bridge {

/// A list of three numbers. `shape` shows what is expected, such as "[x, y, z]".
[[nodiscard]] inline Vec3 read_triple(const Value& value, std::string_view shape,
                                      const Range& range = {}) {
  const std::vector<double> parts = value.numbers(shape, 3, range);
  return {parts[0], parts[1], parts[2]};
}

/// A number of either sign whose magnitude is from `least` to `most`.
inline void read_signed(const Table& table, std::string_view key, double& into, double least,
                        double most, Unit unit) {
  table.read(key, into, between(-most, most, unit));
  if (std::abs(into) < least) table.get(key, {}).reject("a number farther from 0");
}

// A `Kind` below is a row of the table of cameras or of protocols: it has a `name` and `keys`.

/// The keys `common`, and then those of each kind.
template <class Kind>
[[nodiscard]] std::vector<std::string> with_keys_of(std::vector<std::string> common,
                                                    std::span<const Kind> kinds) {
  for (const Kind& kind : kinds) {
    for (const std::string& key : kind.keys) {
      if (std::ranges::find(common, key) == common.end()) common.push_back(key);
    }
  }
  return common;
}

/// Fails where `table` has a key that only other kinds than `chosen` read. `explain` makes the
/// message from the names of those kinds.
template <class Kind, class Explain>
void refuse_keys_of_others(const Table& table, std::span<const Kind> kinds, const Kind& chosen,
                           Explain explain) {
  for (const std::string& key : with_keys_of({}, kinds)) {
    const auto reads_key = [&](const Kind& kind) { return std::ranges::count(kind.keys, key) > 0; };
    const auto value = table.find(key);
    if (!value || reads_key(chosen)) continue;

    std::vector<std::string> owners;
    for (const Kind& kind : kinds) {
      if (reads_key(kind)) owners.push_back(kind.name);
    }
    value->fail(explain(owners));
  }
}

}  // namespace omnipitch::bridge
