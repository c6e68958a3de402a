#pragma once

#include <farsolve/verdict.hpp>

#include "archive/maven/layers.hpp"
#include "archive/maven/wants.hpp"

namespace farsolve {

/// Shows the solver as much of the Maven sources as one request needs: first the versions that mediation gives, and
/// only if those fail, all that a wish or a range leads to.
class MavenSearch {
 public:
  MavenSearch(const MavenLayers& layers, const Request& request, std::vector<Want> wants);

  [[nodiscard]] Verdict resolve(const std::function<Verdict(const Situation&)>& answer) const;

  /// Stops at the first situation that `suffices`.
  void widen(const std::function<bool(const Situation&)>& suffices) const;

 private:
  [[nodiscard]] bool isGuessable() const;
  [[nodiscard]] Situation likeliest() const;
  [[nodiscard]] std::vector<Description> everyOption() const;
  [[nodiscard]] Verdict refined(Verdict verdict, const std::vector<Description>& options,
                                const std::function<Verdict(const Situation&)>& answer) const;

  const MavenLayers& layers_;
  const Request& request_;
  std::vector<Want> wants_;
  maven::Versions roots_;
  maven::Versions kept_;   ///< held or overriding
  maven::Versions fixed_;  ///< those, and the best version of each want
  maven::Tree likeliest_;
};

}  // namespace farsolve
