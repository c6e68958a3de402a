#pragma once

#include <map>

#include "adl/classfile/flow.hpp"

namespace farsolve::jvm {

/// Collects the references of one class, each once, and the sites of each of its methods.
class ReferenceTable {
 public:
  /// `owner` and its members must stay in place until `finish`.
  ReferenceTable(const Pool& pool, ClassInfo& owner) : pool_(pool), owner_(owner), latest_(pool.size(), none) {}

  void readBootstraps(ByteReader attribute);

  /// What is noted from now on is used by this method.
  void enter(Member& method);
  void setHandled(ErrorSet handled) { handled_ = handled; }

  /// A use of a class or a member in the pool. `receiver` is the object that a member is used on.
  void note(Use use, std::size_t index, Value receiver = {});

  /// A use of a constant or a call site, with all that resolving it takes.
  void noteConstant(std::size_t index);

  /// A method of the interface `target` is called on a `value`.
  void noteDispatch(std::string_view value, std::string_view target);

  void finish(const std::set<Conversion>& conversions);

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// What goes with a reference while the class is read.
  struct Links {
    std::uint32_t sameConstant = none;  ///< an earlier reference to its pool entry
    std::uint32_t site = none;          ///< its latest
    Use use = Use::type;                ///< as it was noted
  };

  std::uint32_t add(const Reference& reference, Links links);
  void addSite(std::uint32_t position);
  void noteUnpooled(const Reference& reference);
  void noteTypesIn(std::string_view descriptor);
  void noteHandle(std::size_t index);
  void noteLambda(std::size_t callSite, std::span<const std::uint16_t> bootstrap);

  const Pool& pool_;
  ClassInfo& owner_;
  std::vector<std::uint32_t> latest_;  // by pool index: the last reference to it
  std::vector<Links> links_;           // by reference
  std::map<std::tuple<std::string_view, std::string_view, std::string_view, Use>, std::uint32_t> unpooled_;
  std::vector<std::vector<std::uint16_t>> bootstraps_;  // each a handle and its arguments
  std::size_t constantsVisited_ = 0;
  Member* method_ = nullptr;
  ErrorSet handled_ = 0;
};

}  // namespace farsolve::jvm
