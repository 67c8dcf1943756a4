#include "omnipitch/bridge/config/file_edit.h"

#include <sstream>
#include <utility>

#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

std::string bare_line(const std::string& line) {
  std::string bare = lower_case(line);
  std::erase_if(bare, [](char letter) {
    return std::string_view(" \t\r\"'").find(letter) != std::string_view::npos;
  });
  return bare;
}

}  // namespace

std::string with_table(const std::string& text, const std::string& name, const std::string& body) {
  const std::string header = "[" + name + "]";
  const std::string table = header + "\n" + body + "\n";
  std::string result;
  std::string comments;  // at the end of the old table; they introduce the next one
  bool is_replacing = false;
  bool is_done = false;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    const std::string bare = bare_line(line);
    if (bare.starts_with('[')) {
      result += std::exchange(comments, {});
      is_replacing = bare.starts_with(bare_line(header));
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
