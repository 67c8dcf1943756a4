#include "omnipitch/bridge/config/file_edit.h"

#include <sstream>
#include <utility>

#include "omnipitch/core/text.h"

namespace omnipitch::bridge {

std::string with_table(const std::string& text, const std::string& name, const std::string& body) {
  const std::string header = "[" + name + "]";
  const std::string table = header + "\n" + body + "\n";
  std::string result;
  std::string comments;  // at the end of the old table; they introduce the next one
  bool is_replacing = false;
  bool is_done = false;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::string bare = lower_case(line);
    std::erase_if(bare,
                  [](char letter) { return letter == ' ' || letter == '\t' || letter == '\r'; });
    if (bare.starts_with('[')) {
      result += std::exchange(comments, {});
      is_replacing = bare.starts_with(header);
      if (is_replacing) result += table;
      is_done = is_done || is_replacing;
    }
    if (!is_replacing) {
      result += line + "\n";
    } else if (bare.starts_with('#') || (bare.empty() && !comments.empty())) {
      comments += line + "\n";
    } else {
      comments.clear();
    }
  }
  return result + comments + (is_done ? "" : "\n" + table);
}

}  // namespace omnipitch::bridge
