#include "resolver/explain/spelling.hpp"

#include <numeric>

#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

class Speller {
 public:
  // Dotted names share long prefixes, so only the last part earns tolerance.
  explicit Speller(std::string_view unknown)
      : unknown_(unknown), word_(lowered(unknown)), tolerance_(toleranceFor(unknown.substr(unknown.rfind('.') + 1))) {}

  void consider(std::string_view name) {
    if (name == unknown_) return;
    const std::size_t cost = qualifies(name) ? 1 : distance(name);
    if (cost > std::max<std::size_t>(tolerance_, qualifies(name) ? 1 : 0)) return;
    if (best_.empty() || std::pair(cost, name) < std::pair(bestCost_, best_)) {
      best_ = name;
      bestCost_ = cost;
    }
  }

  [[nodiscard]] std::string best() const { return std::string(best_); }

 private:
  static std::size_t toleranceFor(std::string_view part) {
    const std::size_t length = std::min(part.size(), part.find('%'));
    return length < 3 ? 0 : length < 8 ? 1 : 2;
  }

  [[nodiscard]] bool qualifies(std::string_view name) const {
    if (name.size() <= word_.size()) return false;
    const std::size_t rest = name.size() - word_.size();
    return ((name[rest - 1] == '.' || name[rest - 1] == ':') && lowered(name.substr(rest)) == word_) ||
           (name[word_.size()] == '%' && name.starts_with(unknown_));
  }

  /// Insertions, deletions, changes and swaps of neighbours; anything past the tolerance is just too many.
  std::size_t distance(std::string_view name) {
    if (std::max(name.size(), word_.size()) - std::min(name.size(), word_.size()) > tolerance_) return SIZE_MAX;
    current_.resize(word_.size() + 1);
    std::iota(current_.begin(), current_.end(), 0);
    for (std::size_t row = 1; row <= name.size(); ++row) {
      std::swap(older_, previous_);
      std::swap(previous_, current_);
      current_.assign(word_.size() + 1, row);
      const char letter = toLower(name[row - 1]);
      for (std::size_t at = 1; at <= word_.size(); ++at) {
        current_[at] =
            std::min({previous_[at] + 1, current_[at - 1] + 1, previous_[at - 1] + (letter != word_[at - 1])});
        if (row > 1 && at > 1 && letter == word_[at - 2] && toLower(name[row - 2]) == word_[at - 1]) {
          current_[at] = std::min(current_[at], older_[at - 2] + 1);
        }
      }
      if (std::ranges::min(current_) > tolerance_) return SIZE_MAX;
    }
    return current_.back();
  }

  std::string_view unknown_;
  std::string word_;
  std::size_t tolerance_;
  std::string_view best_;
  std::size_t bestCost_ = 0;
  std::vector<std::size_t> older_;
  std::vector<std::size_t> previous_;
  std::vector<std::size_t> current_;
};

}  // namespace

std::string likelySpelling(const Catalog& catalog, const Atom& unknown) {
  if (unknown.name.empty()) return "";
  if (unknown.space.empty()) return likelySpelling(catalog, unknown.name, catalog.all());
  Speller speller(unknown.name);
  for (const Segment& segment : catalog.segments()) {
    for (std::size_t key = 0; key < segment.keys.size(); ++key) {
      if (segment.capabilitiesOfKey[key].empty() || segment.text(segment.keys[key].space) != unknown.space) continue;
      speller.consider(segment.text(segment.keys[key].name));
    }
  }
  return speller.best();
}

std::string likelySpelling(const Catalog& catalog, std::string_view unknown, std::span<const PackageId> packages) {
  Speller speller(unknown);
  for (const PackageId id : packages) speller.consider(catalog[id].name());
  return speller.best();
}

std::string likelySpelling(std::string_view unknown, std::span<const std::string_view> words) {
  Speller speller(unknown);
  for (const std::string_view word : words) speller.consider(word);
  return speller.best();
}

}  // namespace farsolve
