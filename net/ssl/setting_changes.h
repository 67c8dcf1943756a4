#pragma once

#include <simulation.pb.h>

#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/text.h"
#include "omnipitch/net/ssl/protobuf.h"
#include "omnipitch/net/ssl/requests.h"

namespace omnipitch::ssl {

/// Copies the values that are given, and notes whether they are all in range and any is new.
class SettingChanges {
 public:
  SettingChanges(const char* code, Problems& problems) : code_(code), problems_(problems) {}

  void take(const char* name, bool is_given, double value, const Range& range, double& into) {
    if (!is_given) return;
    value = decimal(value);
    if (!range.contains(value)) {
      return refuse(std::string(name) + " is " + to_text(value) + " in SI units; expected " +
                    range.describe());
    }
    is_new_ = is_new_ || value != into;
    into = value;
  }

  /// The same for a quantity, within the range that it has everywhere.
  template <class Owner>
  void take(const char* name, bool is_given, double value, Owner& owner, double Owner::* member) {
    take(name, is_given, value, range_of(member), owner.*member);
  }

  void refuse(const std::string& reason) {
    problems_.push_back({code_, reason});
    is_valid_ = false;
  }

  [[nodiscard]] bool is_valid() const { return is_valid_; }
  [[nodiscard]] bool is_new() const { return is_new_; }

 private:
  const char* code_;
  Problems& problems_;
  bool is_valid_ = true;
  bool is_new_ = false;
};

/// Reads the payload if its type is `name`, in any package.
template <class Message>
bool open_payload(const pb::Payload& payload, const std::string& name, Message& into,
                  Problems& problems) {
  const std::string& url = payload.type_url();
  if (url.substr(url.find_last_of("/.") + 1) != name) {
    problems.push_back({"UNSUPPORTED_PAYLOAD", quote(url) + " is ignored; expected " + name});
    return false;
  }
  if (parse(bytes_of(payload.value()), into)) return true;
  problems.push_back({"UNREADABLE", "the payload is no valid " + name});
  return false;
}

}  // namespace omnipitch::ssl
