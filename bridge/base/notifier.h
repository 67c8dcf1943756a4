#pragma once

#include <functional>
#include <string>

namespace omnipitch::bridge {

/// Takes a line for the operator. It may be called from any thread.
using Notifier = std::function<void(const std::string&)>;

}  // namespace omnipitch::bridge
