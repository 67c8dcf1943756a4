#include "omnipitch/core/files/output_file.h"

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "omnipitch/core/error.h"

namespace omnipitch {

OutputFile::OutputFile(std::string path)
    : path_(std::move(path)), file_(std::fopen(path_.c_str(), "wbe")) {  // e: not inherited
  if (!file_) throw InputError(describe_failure());
}

void OutputFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) {
    throw std::runtime_error(describe_failure());
  }
}

void OutputFile::flush() {
  if (std::fflush(file_.get()) != 0) throw std::runtime_error(describe_failure());
}

std::string OutputFile::describe_failure() const {
  const int cause = errno;
  return "cannot write " + path_ + ": " + std::strerror(cause);
}

void refuse_overwriting(const std::string& output, const std::string& other) {
  namespace fs = std::filesystem;
  if (output.empty() || other.empty()) return;
  std::error_code error;
  const bool is_same =
      fs::exists(output, error)
          ? fs::is_regular_file(output, error) && fs::equivalent(output, other, error)
          : fs::absolute(output).lexically_normal() == fs::absolute(other).lexically_normal();
  if (is_same)
    throw InputError("writing " + output + " would destroy " + other + "; choose another name");
}

}  // namespace omnipitch
