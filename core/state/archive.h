#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "omnipitch/core/state/members.h"

namespace omnipitch {

/// Saves objects as bytes, or loads them again. A class lists what changes in it once, for both:
///
///     void persist(Archive& archive) { archive(estimator_, navigator_, post_); }
///
/// Leave out what the constructor fixes, and what each tick works out afresh. The object that loads
/// was built from the same arguments as the one that saved, but may have run for any time since.
///
/// It takes numbers, enums, classes with a `persist`, plain structs, and the standard containers,
/// `optional`, `unique_ptr`, `pair` and `variant` of those. Equal values give equal bytes. The
/// bytes name no members, so only the build that wrote them can read them.
class Archive {
 public:
  /// One that saves.
  Archive() = default;
  /// One that loads. Keeps `bytes`. It throws `InputError` where they do not fit what is asked for.
  explicit Archive(std::string_view bytes)
      : source_(bytes.data()), end_(bytes.size()), is_loading_(true) {}

  [[nodiscard]] bool is_loading() const { return is_loading_; }

  template <class... Values>
  void operator()(Values&... values) {
    (transfer(values), ...);
  }

  /// For an `optional` or a `unique_ptr` whose value is constructed from `arguments`.
  template <class Holder, class... Arguments>
  void optional(Holder& holder, const Arguments&... arguments) {
    if (!flag(static_cast<bool>(holder))) return holder.reset();
    if (!holder) construct(holder, arguments...);
    transfer(*holder);
  }

  /// For a pointer to one of `items`, or null.
  template <class Item, class Items>
  void pointer(Item*& item, Items& items) {
    std::size_t number = item == nullptr ? 0 : item - items.data() + 1;
    transfer(number);
    expect(number <= items.size());
    item = number == 0 ? nullptr : &items[number - 1];
  }

  /// For a list of such pointers.
  template <class List, class Items>
  void pointers(List& list, Items& items) {
    list.resize(count(list.size()));
    for (auto& item : list) pointer(item, items);
  }

  /// Saves `value` and returns it; or returns what was saved.
  [[nodiscard]] bool flag(bool value) {
    std::uint8_t byte = value ? 1 : 0;
    transfer(byte);
    return byte != 0;
  }

  /// The same for the number of items that follow, of at least one byte each.
  [[nodiscard]] std::size_t count(std::size_t items) {
    transfer(items);
    expect(!is_loading_ || items <= end_ - at_);
    return items;
  }

  /// Refuses what was loaded unless `holds`.
  static void expect(bool holds) {
    if (!holds) refuse();
  }

  /// Whether all of the bytes have been loaded.
  [[nodiscard]] bool is_at_end() const { return at_ == end_; }
  /// Ends saving, and gives the bytes.
  [[nodiscard]] std::string take();

 private:
  template <class Value>
  static constexpr bool is_number =
      (std::is_arithmetic_v<Value> && !std::is_same_v<Value, bool>) || std::is_enum_v<Value>;
  template <class Value>
  static constexpr bool needs_no_arguments = requires { Value(); };

  template <class Value>
  void transfer(Value& value) {
    if constexpr (is_number<Value>) {
      copy(&value, sizeof value);
    } else if constexpr (requires { value.persist(*this); }) {
      value.persist(*this);
    } else if constexpr (requires { typename Value::key_type; }) {
      transfer_sorted(value);
    } else if constexpr (requires { value.push_back(value.front()); }) {
      transfer_list(value);
    } else {
      static_assert(std::is_aggregate_v<Value>, "this type needs a public `persist(Archive&)`");
      members::apply(value, [this](auto&... parts) { (*this)(parts...); });
    }
  }

  void transfer(bool& value) { value = flag(!is_loading_ && value); }

  template <class First, class Second>
  void transfer(std::pair<First, Second>& pair) {
    (*this)(pair.first, pair.second);
  }

  template <class Item, std::size_t Size>
  void transfer(std::array<Item, Size>& items) {
    transfer_items(items);
  }

  template <class Value>
  void transfer(std::optional<Value>& holder) {
    transfer_held<Value>(holder);
  }

  template <class Value>
  void transfer(std::unique_ptr<Value>& holder) {
    transfer_held<Value>(holder);
  }

  /// What is shared and constant, such as a world's map, is no part of a state.
  template <class Value>
  void transfer(std::shared_ptr<const Value>& /*constant*/) {}

  template <class... Kinds>
  void transfer(std::variant<Kinds...>& value) {
    std::size_t kind = value.index();
    transfer(kind);
    expect(kind < sizeof...(Kinds));
    if (kind != value.index()) value = std::array{std::variant<Kinds...>(Kinds{})...}[kind];
    std::visit([this](auto& held) { this->transfer(held); }, value);
  }

  /// A value that cannot be made from nothing must be there already.
  template <class Value, class Holder>
  void transfer_held(Holder& holder) {
    if constexpr (needs_no_arguments<Value>) {
      optional(holder);
    } else {
      expect(flag(static_cast<bool>(holder)) == static_cast<bool>(holder));
      if (holder) transfer(*holder);
    }
  }

  /// Likewise for the items of a list.
  template <class List>
  void transfer_list(List& list) {
    const std::size_t size = count(list.size());
    if constexpr (needs_no_arguments<typename List::value_type>) list.resize(size);
    expect(list.size() == size);
    transfer_items(list);
  }

  template <class Items>
  void transfer_items(Items& items) {
    using Item = typename Items::value_type;
    if constexpr (is_number<Item> && requires { items.data(); }) {
      if (!items.empty()) copy(items.data(), items.size() * sizeof(Item));
    } else if constexpr (std::is_same_v<Item, bool>) {
      for (auto&& item : items) item = flag(item);  // `vector<bool>` has no references
    } else {
      for (Item& item : items) transfer(item);
    }
  }

  /// A map or a set.
  template <class Sorted>
  void transfer_sorted(Sorted& sorted) {
    using Key = typename Sorted::key_type;
    auto entry = [] {
      if constexpr (requires { typename Sorted::mapped_type; }) {
        return std::pair<Key, typename Sorted::mapped_type>{};
      } else {
        return Key{};
      }
    }();
    const std::size_t size = count(sorted.size());
    if (!is_loading_) {
      for (const auto& saved : sorted) transfer(entry = saved);
      return;
    }
    sorted.clear();
    for (std::size_t i = 0; i < size; ++i) {
      transfer(entry);
      sorted.insert(sorted.end(), entry);
    }
  }

  template <class Value, class... Arguments>
  static void construct(std::optional<Value>& holder, const Arguments&... arguments) {
    if constexpr (sizeof...(Arguments) == 0) {
      holder.emplace(Value());  // compilers can take a nested struct for not constructible
    } else {
      holder.emplace(arguments...);
    }
  }

  template <class Value, class... Arguments>
  static void construct(std::unique_ptr<Value>& holder, const Arguments&... arguments) {
    holder = std::make_unique<Value>(arguments...);
  }

  void copy(void* data, std::size_t size) {
    if (size > end_ - at_) make_room(size);
    const std::size_t at = std::exchange(at_, at_ + size);
    if (is_loading_) {
      std::memcpy(data, source_ + at, size);
    } else {
      std::memcpy(saved_.data() + at, data, size);
    }
  }

  void make_room(std::size_t size);
  [[noreturn]] static void refuse();

  const char* source_ = nullptr;
  std::string saved_;
  std::size_t at_ = 0;
  std::size_t end_ = 0;  // of the source, or of the room in `saved_`
  bool is_loading_ = false;
};

/// In bytes. Saving more than this throws `InputError`.
inline constexpr std::size_t max_state_size = std::size_t{1} << 30U;

}  // namespace omnipitch
