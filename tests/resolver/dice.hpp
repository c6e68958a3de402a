#pragma once

#include <cstddef>
#include <random>

namespace farsolve::test {

/// The same numbers for a seed on every platform, which the standard distributions do not promise.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  int below(int bound) { return static_cast<int>(engine_() % static_cast<unsigned>(bound)); }
  bool oneIn(int odds) { return below(odds) == 0; }

  template <class List>
  const auto& among(const List& list) {
    return list[engine_() % list.size()];
  }

 private:
  std::mt19937 engine_;
};

}  // namespace farsolve::test
