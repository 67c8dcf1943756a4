#include "omnipitch/core/files/bundled.h"

#include <algorithm>
#include <iterator>

namespace omnipitch {

std::string BundledFile::summary() const {
  std::string comment;
  for (std::string_view rest = text; rest.starts_with("# ");) {
    const std::size_t line_end = std::min(rest.find('\n'), rest.size() - 1);
    comment.append(rest.substr(2, line_end - 2)).push_back(' ');
    rest.remove_prefix(line_end + 1);
  }
  return comment.substr(0, comment.find(". "));
}

std::vector<BundledFile> bundled_files(std::string_view folder) {
  static const std::vector<BundledFile> all{
#include "bundled_files.inc"
  };
  std::vector<BundledFile> files;
  std::ranges::copy_if(all, std::back_inserter(files),
                       [&](const BundledFile& file) { return file.folder == folder; });
  std::ranges::sort(files, {}, &BundledFile::name);
  return files;
}

}  // namespace omnipitch
