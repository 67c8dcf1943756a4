#pragma once

#include <string>

#include "omnipitch/bridge/base/file_descriptor.h"
#include "omnipitch/bridge/links/bytes.h"

namespace omnipitch::bridge {

/// The robot's end of a serial line. Nothing here waits, yet a read gets all that was written
/// before it: Linux delivers pending bytes before it reports an empty buffer.
class PseudoTerminal {
 public:
  /// Throws `DeviceError`.
  PseudoTerminal();

  /// The device that a link opens.
  [[nodiscard]] const std::string& path() const { return path_; }

  /// Appends what has come.
  void read(Bytes& into);
  /// What does not fit is lost, as on a real line.
  void write(ByteSpan bytes);

 private:
  FileDescriptor master_;
  FileDescriptor slave_;  // held open, so that the line stays raw and up while a link reconnects
  std::string path_;
};

}  // namespace omnipitch::bridge
