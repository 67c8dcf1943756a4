#pragma once

#include <string>
#include <string_view>

namespace omnipitch {

/// A text file's bytes as UTF-8 with "\n" line ends, however an editor saved them: UTF-8 or
/// UTF-16, with or without a byte-order mark, or else Windows-1252.
/// Throws `InputError` for bytes that are not text.
[[nodiscard]] std::string decode_text(std::string_view bytes);

}  // namespace omnipitch
