#include "support/files.h"

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace omnipitch {

TempFolder::TempFolder() {
  std::string pattern = std::filesystem::temp_directory_path() / "omnipitch-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  folder_ = pattern;
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string TempFolder::write(const std::string& name, const std::string& bytes) {
  std::filesystem::create_directories((folder_ / name).parent_path());
  std::ofstream(folder_ / name, std::ios::binary) << bytes;
  return path(name);
}

std::string read_file(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::string source_path(const std::string& name) { return OMNIPITCH_SOURCE_DIR "/" + name; }
std::string program_path(const std::string& name) { return OMNIPITCH_PROGRAM_DIR "/" + name; }

}  // namespace omnipitch
