#pragma once

#include <vector>

#include "adl/jar/byte_reader.hpp"

// The layout of bytecode. Damage is an InputError that has no place yet.
namespace farsolve::jvm {

enum Opcode : std::uint8_t {
  aconstNull = 1,
  ldc = 18,
  ldcWide,
  ldcDouble,
  aload = 25,
  aload0 = 42,
  aload3 = 45,
  astore = 58,
  astore0 = 75,
  astore3 = 78,
  aastore = 83,
  dup = 89,
  iinc = 132,
  firstBranch = 153,
  jump = 167,
  tableSwitch = 170,
  lookupSwitch,
  firstReturn,
  areturn = 176,
  plainReturn,
  getStatic,
  putStatic,
  getField,
  putField,
  invokeVirtual,
  invokeSpecial,
  invokeStatic,
  invokeInterface,
  invokeDynamic,
  newObject,
  newArray = 189,
  athrow = 191,
  checkCast,
  instanceOf,
  wide = 196,
  newMultiArray,
  ifNull,
  ifNotNull,
  jumpWide,
  lastOpcode,
};

struct Instruction {
  std::size_t position = 0;
  std::uint8_t opcode = 0;
  std::string_view operands;  ///< of a switch, only its table
  std::size_t next = 0;       ///< the position behind it

  /// Whether it is a `goto` or an `if` with two bytes of offset.
  [[nodiscard]] bool isBranch() const {
    return (opcode >= firstBranch && opcode <= jump) || opcode == ifNull || opcode == ifNotNull;
  }
  [[nodiscard]] std::size_t target() const { return position + static_cast<std::int16_t>(ByteReader(operands).u2()); }
};

Instruction instructionAt(std::string_view code, std::size_t position);

/// Whether every way on from a position ends in a `throw`, as in a handler that only cleans up.
bool alwaysThrows(std::string_view code, std::size_t position);

}  // namespace farsolve::jvm
