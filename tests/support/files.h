#pragma once

#include <filesystem>
#include <string>

namespace omnipitch {

/// A new folder that is removed with all in it.
class TempFolder {
 public:
  TempFolder();
  ~TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }
  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& bytes);

 private:
  std::filesystem::path folder_;
};

[[nodiscard]] std::string read_file(const std::string& path);

/// A file of the source tree, such as "configs/robots/ssl.toml".
[[nodiscard]] std::string source_path(const std::string& name);
/// A program that was built, such as "omnipitch".
[[nodiscard]] std::string program_path(const std::string& name);

}  // namespace omnipitch
