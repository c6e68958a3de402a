#include "adl/classfile/code.hpp"

#include <array>

#include "adl/classfile/names.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::jvm {
namespace {

enum Opcode : std::uint8_t {
  aconstNull = 1,
  ldc = 18,
  ldcWide,
  aload = 25,
  aload0 = 42,
  aload3 = 45,
  astore = 58,
  astore0 = 75,
  astore3 = 78,
  dup = 89,
  iinc = 132,
  jump = 167,
  tableSwitch = 170,
  lookupSwitch,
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
  newObject = 187,
  newArray = 189,
  athrow = 191,
  checkCast,
  instanceOf,
  wide = 196,
  newMultiArray,
  jumpWide = 200,
  lastOpcode,
};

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

bool catchesLinkage(std::string_view name) {
  constexpr std::array<std::string_view, 6> errors{
      "java/lang/LinkageError",     "java/lang/NoClassDefFoundError", "java/lang/NoSuchMethodError",
      "java/lang/NoSuchFieldError", "java/lang/IllegalAccessError",   "java/lang/IncompatibleClassChangeError"};
  return contains(errors, name);
}

constexpr unsigned bitOf(Use use) { return 1U << static_cast<unsigned>(use); }

}  // namespace

void CodeScanner::scanCode(const Member& method, ByteReader attribute) {
  attribute.take(4);
  ByteReader code(attribute.take(attribute.u4()));
  scanHandlers(attribute);
  flow_.enter(owner_.name, method);
  for (const std::size_t length = code.left(); code.left() != 0;) {
    const std::size_t position = length - code.left();
    guarded_ = std::ranges::any_of(guardedRanges_,
                                   [&](auto range) { return range.first <= position && position < range.second; });
    const std::uint8_t opcode = code.u1();
    step(opcode, ByteReader(takeOperands(opcode, position, code)));
  }
  guarded_ = false;
}

void CodeScanner::scanHandlers(ByteReader& attribute) {
  guardedRanges_.clear();
  for (std::size_t count = attribute.u2(); count > 0; --count) {
    const std::size_t start = attribute.u2();
    const std::size_t end = attribute.u2();
    attribute.take(2);
    const std::uint16_t caught = attribute.u2();
    if (caught == 0) continue;
    if (catchesLinkage(pool_.named(caught))) guardedRanges_.emplace_back(start, end);
    note(Use::type, caught);
  }
}

void CodeScanner::step(std::uint8_t opcode, ByteReader operands) {
  if (opcode == ldc || opcode == ldcWide) return stepConstant(operands.number(operands.left()));
  if (opcode == aload) return flow_.load(operands.u1());
  if (opcode >= aload0 && opcode <= aload3) return flow_.load(opcode - aload0);
  if (opcode >= aconstNull && opcode < aload0) return flow_.push();
  if (opcode == astore) return flow_.store(operands.u1());
  if (opcode >= astore0 && opcode <= astore3) return flow_.store(opcode - astore0);
  switch (opcode) {
    case dup:
      return flow_.duplicate();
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
      return stepCall(Use::callStatic, operands.u2());
    case checkCast:
      flow_.pop();
      [[fallthrough]];
    case newObject:
      flow_.push(pool_.named(ByteReader(operands).u2()));
      return note(opcode == newObject ? Use::create : Use::type, operands.u2());
    case newArray:
    case instanceOf:
    case newMultiArray:
      note(Use::type, operands.u2());
      break;
    case areturn:
      flow_.returnValue();
      break;
    case athrow:
      flow_.popAs("java/lang/Throwable");
      break;
    default:
      break;
  }
  const bool endsRun =
      (opcode >= jump && opcode <= plainReturn) || opcode == athrow || opcode == wide || opcode >= jumpWide;
  endsRun ? flow_.endRun() : flow_.forgetStack();
}

void CodeScanner::stepField(Use use, std::uint16_t index) {
  const std::string_view type = classOfType(pool_.signatureOf(index).descriptor);
  const bool writes = use == Use::putField || use == Use::putStatic;
  if (writes) flow_.popAs(type);
  if (use == Use::getField || use == Use::putField) flow_.popAs(pool_.named(pool_.ownerOf(index)));
  if (!writes) flow_.push(type);
  note(use, index);
}

void CodeScanner::stepCall(Use use, std::uint16_t index) {
  const std::string_view result = flow_.popArguments(pool_.signatureOf(index).descriptor);
  if (use == Use::callVirtual) flow_.popAs(pool_.named(pool_.ownerOf(index)), pool_.tag(index) == Tag::interfaceMethod);
  if (use == Use::callSpecial) flow_.pop();
  if (result != "V") flow_.push(classOfType(result));
  note(use, index);
}

void CodeScanner::stepConstant(std::uint16_t index) {
  if (pool_.tag(index) == Tag::type) note(Use::type, index);
  flow_.push();
}

void CodeScanner::note(Use use, std::size_t index) {
  if (index >= uses_.size()) throw InputError("the class file is damaged: its code names a constant that it lacks");
  uses_[index].any |= bitOf(use);
  if (!guarded_) uses_[index].unguarded |= bitOf(use);
}

void CodeScanner::scanBootstraps(ByteReader attribute) {
  for (std::size_t count = attribute.u2(); count > 0; --count) {
    std::vector<std::uint16_t>& bootstrap = bootstraps_.emplace_back(1, attribute.u2());
    for (std::size_t arguments = attribute.u2(); arguments > 0; --arguments) bootstrap.push_back(attribute.u2());
  }
}

void CodeScanner::noteHandles() {
  constexpr std::array byKind{Use::getField,   Use::getStatic,   Use::putField,    Use::putStatic,  Use::callVirtual,
                              Use::callStatic, Use::callSpecial, Use::callSpecial, Use::callVirtual};
  constexpr std::size_t constructorKind = 8;
  for (std::size_t index = 1; index < pool_.size(); ++index) {
    if (pool_.tag(index) != Tag::methodHandle) continue;
    ByteReader handle(pool_.bytes(index, Tag::methodHandle));
    const std::size_t kind = handle.u1();
    const std::uint16_t member = handle.u2();
    if (kind == 0 || kind > byKind.size()) throw InputError("the class file is damaged: a method handle has no kind");
    note(byKind[kind - 1], member);
    if (kind == constructorKind) note(Use::create, pool_.ownerOf(member));
  }
}

void CodeScanner::addReference(std::vector<Reference>& references, std::size_t index, Use use) const {
  const bool ofMember = use < Use::create;
  const std::string_view named = pool_.named(ofMember ? pool_.ownerOf(index) : index);
  const std::string_view owner = elementClass(named);
  // Through its own name, a class also reaches what it inherits.
  const auto [name, descriptor] = ofMember && owner == named ? pool_.signatureOf(index) : Signature();
  if (owner.empty() || (owner == owner_.name && (name.empty() || owner_.find(name, descriptor) != nullptr))) return;
  references.push_back({std::string(owner), std::string(name), std::string(descriptor),
                        owner == named || use == Use::mention ? use : Use::type,
                        pool_.tag(index) == Tag::interfaceMethod,
                        (uses_[index].any & ~uses_[index].unguarded & bitOf(use)) != 0});
}

void CodeScanner::addLambda(std::vector<Reference>& references, std::size_t site) const {
  if (pool_.ownerOf(site) >= bootstraps_.size())
    throw InputError("the class file is damaged: a bootstrap method is missing");
  const std::vector<std::uint16_t>& bootstrap = bootstraps_[pool_.ownerOf(site)];
  const std::uint16_t factory = ByteReader(pool_.bytes(bootstrap.front(), Tag::methodHandle).substr(1)).u2();
  if (pool_.named(pool_.ownerOf(factory)) != "java/lang/invoke/LambdaMetafactory" || bootstrap.size() < 2) return;
  const auto [name, descriptor] = pool_.signatureOf(site);
  const bool plain = pool_.signatureOf(factory).name == "metafactory";
  references.push_back({std::string(classOfType(descriptor.substr(descriptor.rfind(')') + 1))), std::string(name),
                        std::string(plain ? pool_.named(bootstrap[1], Tag::methodType) : ""), Use::lambda});
}

std::vector<Reference> CodeScanner::finish() {
  noteHandles();
  std::vector<Reference> references;
  references.reserve(pool_.size() / 4);
  for (std::size_t index = 1; index < pool_.size(); ++index) {
    if (pool_.tag(index) == Tag::invokeDynamic) addLambda(references, index);
    if (pool_.tag(index) == Tag::type && uses_[index].any == 0 && !pool_.named(index).starts_with("java/")) {
      addReference(references, index, Use::mention);
    }
    for (unsigned use = 0; uses_[index].any >> use != 0; ++use) {
      if ((uses_[index].any >> use & 1U) != 0) addReference(references, index, static_cast<Use>(use));
    }
  }
  for (const auto& [from, to, dispatches] : flow_.conversions()) {
    references.push_back({std::string(from), "", std::string(to), dispatches ? Use::dispatch : Use::assign});
  }
  return references;
}

}  // namespace farsolve::jvm
