#pragma once

#include "adl/classfile/flow.hpp"
#include "adl/classfile/pool.hpp"

namespace farsolve::jvm {

/// Finds out how the code of one class uses its constant pool, which the pool alone does not tell.
class CodeScanner {
 public:
  /// `owner` and the methods must stay in place until `finish`.
  CodeScanner(const Pool& pool, const ClassInfo& owner) : pool_(pool), owner_(owner), uses_(pool.size()) {}

  void scanCode(const Member& method, ByteReader attribute);
  void scanBootstraps(ByteReader attribute);

  /// Each use of another class, once.
  [[nodiscard]] std::vector<Reference> finish();

 private:
  struct Uses {
    std::uint16_t any = 0;  ///< a bit for each Use
    std::uint16_t unguarded = 0;
  };

  void scanHandlers(ByteReader& attribute);
  void step(std::uint8_t opcode, ByteReader operands);
  void stepField(Use use, std::uint16_t index);
  void stepCall(Use use, std::uint16_t index);
  void stepConstant(std::uint16_t index);
  void note(Use use, std::size_t index);
  void noteHandles();
  void addReference(std::vector<Reference>& references, std::size_t index, Use use) const;
  void addLambda(std::vector<Reference>& references, std::size_t site) const;

  const Pool& pool_;
  const ClassInfo& owner_;
  Flow flow_;
  std::vector<Uses> uses_;                                          // by pool index
  std::vector<std::pair<std::size_t, std::size_t>> guardedRanges_;  // of the current method
  std::vector<std::vector<std::uint16_t>> bootstraps_;              // each a handle and its arguments
  bool guarded_ = false;
};

}  // namespace farsolve::jvm
