#pragma once

#include <stdexcept>

namespace omnipitch::bridge {

/// A camera or a link cannot be used. The message gives the cause and what to do.
class DeviceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace omnipitch::bridge
