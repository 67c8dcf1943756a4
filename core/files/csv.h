#pragma once

#include <string>
#include <string_view>

namespace omnipitch {

/// Users' text as one cell of a CSV file: quoted where it must be, and with an apostrophe in
/// front where a spreadsheet would take it for a formula.
[[nodiscard]] std::string csv_cell(std::string_view text);

}  // namespace omnipitch
