#include "adl/classfile/code.hpp"

#include "adl/classfile/names.hpp"

namespace farsolve::jvm {

void CodeScanner::scanCode(Member& method, ByteReader attribute) {
  attribute.take(4);
  const std::string_view code = attribute.take(attribute.u4());
  references_.enter(method);
  scanHandlers(code, attribute);
  std::string_view table;
  for (std::size_t count = attribute.u2(); count > 0; --count) {
    const std::string_view name = pool_.text(attribute.u2());
    const std::string_view body = attribute.take(attribute.u4());
    if (name == "StackMapTable") table = body;
  }
  frames_.read(pool_, owner_.name, method, table);
  result_ = valueOfType(method.descriptor.substr(method.descriptor.rfind(')') + 1));
  flow_.endRun();
  for (std::size_t position = 0, frame = 0; position < code.size();) {
    for (; frame < frames_.size() && frames_[frame].position <= position; ++frame) {
      flow_.jumpTo(frames_[frame]);
      flow_.enter(frames_[frame]);
    }
    if (!handlers_.empty()) references_.setHandled(handledAt(position));
    const Instruction instruction = instructionAt(code, position);
    step(instruction);
    position = instruction.next;
  }
}

void CodeScanner::scanHandlers(std::string_view code, ByteReader& attribute) {
  handlers_.clear();
  for (std::size_t count = attribute.u2(); count > 0; --count) {
    const std::size_t start = attribute.u2();
    const std::size_t end = attribute.u2();
    const std::size_t target = attribute.u2();
    const std::uint16_t caught = attribute.u2();
    if (caught == 0) continue;
    references_.note(Use::caught, caught);
    const ErrorSet handled = errorsCaughtAs(pool_.named(caught));
    // Every try-with-resources catches Throwable, only to throw it again.
    if (handled != 0 && (handled != anyThrowable || !alwaysThrows(code, target)))
      handlers_.push_back({start, end, handled});
  }
}

ErrorSet CodeScanner::handledAt(std::size_t position) const {
  ErrorSet handled = 0;
  for (const Handler& handler : handlers_) {
    if (handler.start <= position && position < handler.end) handled |= handler.handled;
  }
  return handled;
}

void CodeScanner::step(const Instruction& instruction) {
  const std::uint8_t opcode = instruction.opcode;
  ByteReader operands(instruction.operands);
  if (opcode >= ldc && opcode <= ldcDouble) references_.noteConstant(operands.number(operands.left()));
  if (opcode == aload) return flow_.load(operands.u1());
  if (opcode >= aload0 && opcode <= aload3) return flow_.load(opcode - aload0);
  if (opcode >= aconstNull && opcode < aload0) return flow_.push();
  if (opcode == astore) return flow_.store(operands.u1());
  if (opcode >= astore0 && opcode <= astore3) return flow_.store(opcode - astore0);
  if (instruction.isBranch()) return stepBranch(instruction);
  switch (opcode) {
    case dup:
      return flow_.duplicate();
    case aastore:
      for (int operand = 0; operand < 3; ++operand) flow_.pop();
      return;
    case getStatic:
      return stepField(Use::getStatic, operands.u2());
    case putStatic:
      return stepField(Use::putStatic, operands.u2());
    case getField:
      return stepField(Use::getField, operands.u2());
    case putField:
      return stepField(Use::putField, operands.u2());
    case invokeVirtual:
    case invokeInterface:
      return stepCall(Use::callVirtual, operands.u2());
    case invokeSpecial:
      return stepCall(Use::callSpecial, operands.u2());
    case invokeStatic:
    case invokeDynamic:
      return stepCall(Use::callStatic, operands.u2());
    case checkCast:
      flow_.pop();
      [[fallthrough]];
    case newObject:
      flow_.push(valueOfEntry(pool_.named(ByteReader(operands).u2())));
      return references_.note(opcode == newObject ? Use::create : Use::type, operands.u2());
    case newArray:
      return stepNewArray(operands.u2());
    case newMultiArray:
      flow_.forgetStack();
      flow_.push(valueOfEntry(pool_.named(ByteReader(operands).u2())));
      return references_.note(Use::type, operands.u2());
    case instanceOf:
      references_.note(Use::type, operands.u2());
      break;
    case areturn:
      flow_.popAs(result_);
      break;
    case athrow:
      flow_.popAs({throwableClass});
      break;
    default:
      break;
  }
  const bool endsRun =
      (opcode > jump && opcode <= plainReturn) || opcode == athrow || opcode == wide || opcode >= jumpWide;
  endsRun ? flow_.endRun() : flow_.forgetStack();
}

void CodeScanner::stepBranch(const Instruction& instruction) {
  if (instruction.opcode != jump) flow_.forgetStack();
  if (const std::size_t frame = frames_.indexAt(instruction.target()); frame < frames_.size())
    flow_.jumpTo(frames_[frame]);
  if (instruction.opcode == jump) flow_.endRun();
}

void CodeScanner::stepNewArray(std::uint16_t index) {
  const Value element = valueOfEntry(pool_.named(index));
  flow_.pop();
  flow_.push({element.name, element.dimensions + 1});
  references_.note(Use::type, index);
}

void CodeScanner::stepField(Use use, std::uint16_t index) {
  const Value type = valueOfType(pool_.signatureOf(index).descriptor);
  const bool writes = use == Use::putField || use == Use::putStatic;
  if (writes) flow_.popAs(type);
  const bool hasReceiver = use == Use::getField || use == Use::putField;
  references_.note(use, index, hasReceiver ? flow_.popAs({pool_.named(pool_.ownerOf(index))}) : Value());
  if (!writes) flow_.push(type);
}

void CodeScanner::stepCall(Use use, std::uint16_t index) {
  const std::string_view result = flow_.popArguments(pool_.signatureOf(index).descriptor);
  if (pool_.tag(index) == Tag::invokeDynamic) {
    references_.noteConstant(index);
  } else if (use == Use::callVirtual) {
    const Value owner = valueOfEntry(pool_.named(pool_.ownerOf(index)));
    const Value receiver = flow_.popAs(owner);
    references_.note(use, index, receiver);
    if (pool_.tag(index) == Tag::interfaceMethod && isWorthChecking(receiver, owner))
      references_.noteDispatch(receiver.name, owner.name);
  } else {
    references_.note(use, index, use == Use::callSpecial ? flow_.pop() : Value());
  }
  if (result != "V") flow_.push(valueOfType(result));
}

}  // namespace farsolve::jvm
