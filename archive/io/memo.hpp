#pragma once

#include <map>

#include "archive/io/lazy.hpp"

namespace farsolve {

/// A value for each key, made once. Values of different keys can be made at the same time.
template <class Key, class T>
class Memo {
 public:
  template <class Make>
  const T& get(const Key& key, Make make) const {
    std::unique_lock lock(mutex_);
    const Lazy<T>& slot = values_[key];
    lock.unlock();
    return slot.get(make);
  }

  /// Calls `use` with each value that has been made so far.
  template <class Use>
  void forEach(Use use) const {
    const std::scoped_lock lock(mutex_);
    for (const auto& [key, slot] : values_) {
      if (const T* value = slot.peek()) use(*value);
    }
  }

 private:
  mutable std::mutex mutex_;
  mutable std::map<Key, Lazy<T>> values_;
};

}  // namespace farsolve
