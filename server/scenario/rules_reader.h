#pragma once

#include "omnipitch/core/files/table.h"
#include "omnipitch/server/referee/model/rule_set.h"

namespace omnipitch {

/// Reads a rules file, and through `sources` the one that it names as its `base`.
/// Throws `InputError`.
[[nodiscard]] RuleSet read_rules(const Source& source, Sources& sources);

/// The rules of a scenario's [match]: the set that `rules` names, by default ssl-b, changed by any
/// key of a rules file that the table has.
[[nodiscard]] RuleSet read_match_rules(const Table& match, Sources& sources);

/// The keys at the top of a rules file.
[[nodiscard]] std::vector<std::string> rules_file_keys();
/// The keys of [match] that `read_match_rules` reads.
[[nodiscard]] std::vector<std::string> match_rule_keys();

}  // namespace omnipitch
