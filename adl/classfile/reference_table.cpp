#include "adl/classfile/reference_table.hpp"

#include <array>

#include "adl/classfile/names.hpp"

namespace farsolve::jvm {
namespace {

/// Call sites share constants, so a small damaged class could otherwise take hours.
constexpr std::size_t mostConstantsVisited = std::size_t{1} << 22U;

[[noreturn]] void failDamaged(const std::string& why) { throw InputError("the class file is damaged: " + why); }

}  // namespace

void ReferenceTable::readBootstraps(ByteReader attribute) {
  for (std::size_t count = attribute.u2(); count > 0; --count) {
    std::vector<std::uint16_t>& bootstrap = bootstraps_.emplace_back(1, attribute.u2());
    for (std::size_t arguments = attribute.u2(); arguments > 0; --arguments) bootstrap.push_back(attribute.u2());
  }
}

void ReferenceTable::enter(Member& method) {
  if (method_ == nullptr) owner_.references.reserve(pool_.size() / 4);
  method_ = &method;
  method.firstSite = static_cast<std::uint32_t>(owner_.sites.size());
  method.siteCount = 0;
  handled_ = 0;
}

std::uint32_t ReferenceTable::add(const Reference& reference, Links links) {
  owner_.references.push_back(reference);
  links_.push_back(links);
  return static_cast<std::uint32_t>(links_.size() - 1);
}

void ReferenceTable::addSite(std::uint32_t position) {
  // Two handlers for different errors leave both uncaught somewhere, but one for Throwable leaves the other's alone.
  const auto common = [&](ErrorSet before) -> ErrorSet {
    return (before & handled_) | ((before & anyThrowable) != 0 ? handled_ : 0) |
           ((handled_ & anyThrowable) != 0 ? before : 0);
  };
  Reference& reference = owner_.references[position];
  std::uint32_t& site = links_[position].site;
  reference.handled = site == none ? handled_ : common(reference.handled);
  if (site != none && site >= method_->firstSite) {
    owner_.sites[site].handled = common(owner_.sites[site].handled);
    return;
  }
  if (method_->siteCount == UINT16_MAX) failDamaged("a method is too long");
  site = static_cast<std::uint32_t>(owner_.sites.size());
  owner_.sites.push_back({position, handled_});
  ++method_->siteCount;
}

void ReferenceTable::note(Use use, std::size_t index, Value receiver) {
  if (index >= latest_.size()) failDamaged("its code names a constant that it lacks");
  std::uint32_t position = latest_[index];
  while (position != none && links_[position].use != use) position = links_[position].sameConstant;
  if (position == none) {
    const bool ofMember = use < Use::create;
    const std::string_view named = pool_.named(ofMember ? pool_.ownerOf(index) : index);
    const std::string_view owner = elementClass(named);
    if (owner.empty()) return;
    const auto [name, descriptor] = ofMember && owner == named ? pool_.signatureOf(index) : Signature();
    // Through its own name, a class also reaches what it inherits.
    const bool isOwn = owner == owner_.name && (name.empty() || owner_.find(name, descriptor) != nullptr);
    position = latest_[index] = add({owner, name, descriptor, owner == named || use == Use::mention ? use : Use::type,
                                     pool_.tag(index) == Tag::interfaceMethod, 0, isOwn},
                                    {latest_[index], none, use});
  }
  Reference& reference = owner_.references[position];
  reference.onPlainObject |= owner_.super != objectClass && !reference.isOwn && receiver == Value{reference.owner};
  if (use != Use::mention && use != Use::caught) addSite(position);
}

void ReferenceTable::noteUnpooled(const Reference& reference) {
  const auto [entry, isNew] =
      unpooled_.try_emplace({reference.owner, reference.name, reference.descriptor, reference.use});
  if (isNew) entry->second = add(reference, {});
  addSite(entry->second);
}

void ReferenceTable::noteDispatch(std::string_view value, std::string_view target) {
  noteUnpooled({value, "", target, Use::dispatch});
}

/// Resolving a method type loads every class in it.
void ReferenceTable::noteTypesIn(std::string_view descriptor) {
  for (const std::string_view name : classesIn(descriptor)) {
    if (!name.starts_with("java/") && name != owner_.name) noteUnpooled({name, "", "", Use::type});
  }
}

void ReferenceTable::noteHandle(std::size_t index) {
  constexpr std::array byKind{Use::getField,   Use::getStatic,   Use::putField,    Use::putStatic,  Use::callVirtual,
                              Use::callStatic, Use::callSpecial, Use::callSpecial, Use::callVirtual};
  constexpr std::size_t constructorKind = 8;
  ByteReader handle(pool_.bytes(index, Tag::methodHandle));
  const std::size_t kind = handle.u1();
  const std::uint16_t member = handle.u2();
  if (kind == 0 || kind > byKind.size()) failDamaged("a method handle has no kind");
  note(byKind[kind - 1], member);
  if (kind == constructorKind) note(Use::create, pool_.ownerOf(member));
  if (!pool_.named(pool_.ownerOf(member)).starts_with("java/")) noteTypesIn(pool_.signatureOf(member).descriptor);
}

void ReferenceTable::noteLambda(std::size_t callSite, std::span<const std::uint16_t> bootstrap) {
  const std::uint16_t factory = ByteReader(pool_.bytes(bootstrap.front(), Tag::methodHandle).substr(1)).u2();
  if (pool_.named(pool_.ownerOf(factory)) != "java/lang/invoke/LambdaMetafactory" || bootstrap.size() < 2) return;
  // Behind the first three arguments of `altMetafactory`, a method type can only be that of a bridge.
  constexpr std::size_t fixedArguments = 4;
  const bool hasBridges = std::ranges::any_of(bootstrap.subspan(std::min(fixedArguments, bootstrap.size())),
                                              [&](std::size_t index) { return pool_.tag(index) == Tag::methodType; });
  const auto [name, descriptor] = pool_.signatureOf(callSite);
  noteUnpooled({classOfType(descriptor.substr(descriptor.rfind(')') + 1)), name,
                hasBridges ? "" : pool_.named(bootstrap[1], Tag::methodType), Use::lambda});
}

void ReferenceTable::noteConstant(std::size_t index) {
  if (pool_.tag(index) == Tag::type) return note(Use::type, index);
  if (pool_.tag(index) < Tag::methodHandle) return;
  for (std::vector<std::size_t> pending{index}; !pending.empty();) {
    const std::size_t constant = pending.back();
    pending.pop_back();
    const Tag tag = pool_.tag(constant);
    if (tag == Tag::type) note(Use::type, constant);
    if (tag == Tag::methodType) noteTypesIn(pool_.named(constant, tag));
    if (tag == Tag::methodHandle) noteHandle(constant);
    if (tag != Tag::dynamic && tag != Tag::invokeDynamic) continue;
    if (pool_.ownerOf(constant) >= bootstraps_.size()) failDamaged("a bootstrap method is missing");
    const std::vector<std::uint16_t>& bootstrap = bootstraps_[pool_.ownerOf(constant)];
    if ((constantsVisited_ += bootstrap.size()) > mostConstantsVisited) failDamaged("its constants nest without end");
    if (tag == Tag::invokeDynamic) noteLambda(constant, bootstrap);
    noteTypesIn(pool_.signatureOf(constant).descriptor);
    pending.insert(pending.end(), bootstrap.begin(), bootstrap.end());
  }
}

void ReferenceTable::finish(const std::set<Conversion>& conversions) {
  for (std::size_t index = 1; index < pool_.size(); ++index) {
    if (pool_.tag(index) == Tag::type && latest_[index] == none && !pool_.named(index).starts_with("java/"))
      note(Use::mention, index);
  }
  for (const auto& [from, to] : conversions) owner_.references.push_back({from, "", to, Use::assign});
}

}  // namespace farsolve::jvm
