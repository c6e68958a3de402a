#pragma once

#include <algorithm>
#include <span>
#include <vector>

// The standard versions of these return a subrange, which clang-tidy 14 cannot compile against libstdc++ 12.
namespace farsolve {

/// The items of a list, sorted by `keyOf`, that have this key.
template <class List, class Key, class KeyOf>
auto withKey(List& sorted, const Key& key, KeyOf keyOf) {
  return std::span(std::ranges::lower_bound(sorted, key, std::less<>(), keyOf),
                   std::ranges::upper_bound(sorted, key, std::less<>(), keyOf));
}

/// Keeps the order within both parts.
template <class T, class Test>
void moveToFront(std::vector<T>& list, Test test) {
  std::stable_partition(list.begin(), list.end(), test);
}

}  // namespace farsolve
