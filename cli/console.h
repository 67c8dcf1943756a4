#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace omnipitch {

/// Results go to standard output. Throws where they cannot be written.
void print(std::string_view text);

/// Everything else goes to standard error, as a line with the program's name.
void tell(const std::string& text);
void tell_warnings(const std::vector<std::string>& warnings);

/// From now on SIGINT and SIGTERM only make `was_interrupted` true, so that a run can end with its
/// files whole. Another signal, half a second or more later, ends the program at once.
void catch_interrupts();
[[nodiscard]] bool was_interrupted();

}  // namespace omnipitch
