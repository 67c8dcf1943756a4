#pragma once

#include <stdexcept>

namespace omnipitch {

/// The user's file, flag or name is wrong. The message says where and what was expected.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace omnipitch
