#pragma once

#include <functional>

#include "omnipitch/core/error.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// A `std::function` that can go into an `Archive`. A plain function, or a lambda that captures
/// nothing, has nothing to save. Any other object needs a `persist`, or else saving throws
/// `InputError`.
template <class Signature>
class PersistentFunction : public std::function<Signature> {
  using Function = std::function<Signature>;

 public:
  PersistentFunction() = default;

  template <class Callable>
    requires std::is_constructible_v<Function, Callable> &&
                 (!std::is_same_v<Callable, PersistentFunction>)
  PersistentFunction(Callable callable)
      : Function(std::move(callable)), persist_(persist_as<Callable>) {}

  void persist(Archive& archive) {
    if (*this) persist_(*this, archive);
  }

 private:
  template <class Callable>
  static void persist_as(Function& function, Archive& archive) {
    if constexpr (requires(Callable callable) { callable.persist(archive); }) {
      function.template target<Callable>()->persist(archive);
    } else if constexpr (!std::is_empty_v<Callable> && !std::is_pointer_v<Callable>) {
      throw InputError("it calls an object that has data, but no `persist(Archive&)`");
    }
  }

  void (*persist_)(Function&, Archive&) = nullptr;
};

}  // namespace omnipitch
