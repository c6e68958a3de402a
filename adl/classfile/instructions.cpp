#include "adl/classfile/instructions.hpp"

#include <array>
#include <string>

namespace farsolve::jvm {
namespace {

constexpr std::array<std::uint8_t, 256> operandWidths = [] {
  std::array<std::uint8_t, 256> widths{};
  for (const int opcode : {16, 18, 21, 22, 23, 24, 25, 54, 55, 56, 57, 58, 169, 188}) widths[opcode] = 1;
  for (const int opcode : {17, 19, 20, 132, 187, 189, 192, 193, 198, 199}) widths[opcode] = 2;
  for (int opcode = 153; opcode <= 168; ++opcode) widths[opcode] = 2;
  for (int opcode = getStatic; opcode <= invokeStatic; ++opcode) widths[opcode] = 2;
  widths[newMultiArray] = 3;
  for (const int opcode : {185, 186, 200, 201}) widths[opcode] = 4;
  return widths;
}();

std::string_view takeOperands(std::uint8_t opcode, std::size_t position, ByteReader& code) {
  if (opcode > lastOpcode) throw InputError("the class file is damaged: " + std::to_string(opcode) + " is no opcode");
  if (opcode == wide) return code.take(ByteReader(code).u1() == iinc ? 5 : 3);
  if (opcode != tableSwitch && opcode != lookupSwitch) return code.take(operandWidths[opcode]);
  code.take(3 - position % 4 + 4);
  const std::uint32_t first = code.u4();
  return code.take(opcode == lookupSwitch ? std::size_t{first} * 8 : (std::size_t{code.u4() - first} + 1) * 4);
}

}  // namespace

Instruction instructionAt(std::string_view code, std::size_t position) {
  ByteReader rest(code);
  rest.take(position);
  const std::uint8_t opcode = rest.u1();
  const std::string_view operands = takeOperands(opcode, position, rest);
  return {position, opcode, operands, code.size() - rest.left()};
}

bool alwaysThrows(std::string_view code, std::size_t position) {
  std::vector<bool> seen(code.size());
  for (std::vector<std::size_t> pending{position}; !pending.empty();) {
    const std::size_t at = pending.back();
    pending.pop_back();
    // A jump back to before the handler is a loop that carries on.
    if (at < position || at >= code.size()) return false;
    if (seen[at]) continue;
    seen[at] = true;
    const Instruction instruction = instructionAt(code, at);
    if (instruction.opcode == athrow) continue;
    if ((instruction.opcode > jump && instruction.opcode <= plainReturn) || instruction.opcode >= jumpWide)
      return false;
    if (instruction.isBranch()) pending.push_back(instruction.target());
    if (instruction.opcode != jump) pending.push_back(instruction.next);
  }
  return true;
}

}  // namespace farsolve::jvm
