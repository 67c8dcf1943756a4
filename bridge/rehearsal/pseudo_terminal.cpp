#include "omnipitch/bridge/rehearsal/pseudo_terminal.h"

#include <array>
#include <cstdlib>

#include <fcntl.h>
#include <termios.h>

#include "omnipitch/bridge/base/device_error.h"

namespace omnipitch::bridge {

PseudoTerminal::PseudoTerminal()
    : master_(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)) {
  std::array<char, 64> path{};
  if (unlockpt(master_.get()) == 0 && ptsname_r(master_.get(), path.data(), path.size()) == 0) {
    path_ = path.data();
    slave_ = FileDescriptor(open(path.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
  }
  termios settings{};
  if (slave_.get() < 0 || tcgetattr(slave_.get(), &settings) != 0) {
    throw DeviceError("cannot make a pseudo-terminal; a rehearsal needs /dev/ptmx and /dev/pts");
  }
  cfmakeraw(&settings);
  tcsetattr(slave_.get(), TCSANOW, &settings);
}

void PseudoTerminal::read(Bytes& into) {
  std::array<std::uint8_t, 512> block{};
  for (ssize_t count = 0; (count = ::read(master_.get(), block.data(), block.size())) > 0;) {
    into.insert(into.end(), block.begin(), block.begin() + count);
  }
}

void PseudoTerminal::write(ByteSpan bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(master_.get(), bytes.data(), bytes.size());
    if (count <= 0) return;
    bytes = bytes.subspan(count);
  }
}

}  // namespace omnipitch::bridge
