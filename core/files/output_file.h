#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace omnipitch {

/// A file being written. Every failure, a full disk too, throws and names the file and the cause.
class OutputFile {
 public:
  /// Replaces what is there. Throws `InputError` where it cannot be made.
  explicit OutputFile(std::string path);

  void write(std::string_view bytes);
  /// Hands all that was written to the system. Call it at the end: a destructor cannot report.
  void flush();

 private:
  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  [[nodiscard]] std::string describe_failure() const;

  std::string path_;
  std::unique_ptr<std::FILE, Closer> file_;
};

/// Throws `InputError` where writing to `output` would destroy the file `other`. An empty path is
/// no file.
void refuse_overwriting(const std::string& output, const std::string& other);

}  // namespace omnipitch
