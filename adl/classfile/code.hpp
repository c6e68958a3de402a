#pragma once

#include "adl/classfile/instructions.hpp"
#include "adl/classfile/reference_table.hpp"

namespace farsolve::jvm {

/// Finds out how the code of one class uses its constant pool, which the pool alone does not tell.
class CodeScanner {
 public:
  /// `owner` and its members must stay in place until `finish`, which completes its references and sites.
  CodeScanner(const Pool& pool, ClassInfo& owner) : pool_(pool), owner_(owner), references_(pool, owner) {}

  /// Before any code.
  void scanBootstraps(ByteReader attribute) { references_.readBootstraps(attribute); }
  void scanCode(Member& method, ByteReader attribute);
  void finish() { references_.finish(flow_.conversions()); }

 private:
  struct Handler {
    std::size_t start, end;
    ErrorSet handled;
  };

  void scanHandlers(std::string_view code, ByteReader& attribute);
  [[nodiscard]] ErrorSet handledAt(std::size_t position) const;
  void step(const Instruction& instruction);
  void stepField(Use use, std::uint16_t index);
  void stepCall(Use use, std::uint16_t index);
  void stepNewArray(std::uint16_t index);
  void stepBranch(const Instruction& instruction);

  const Pool& pool_;
  const ClassInfo& owner_;
  ReferenceTable references_;
  Flow flow_;
  // Of the current method.
  Frames frames_;
  std::vector<Handler> handlers_;
  Value result_;
};

}  // namespace farsolve::jvm
