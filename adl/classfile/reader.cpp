#include "adl/classfile/reader.hpp"

#include "adl/classfile/code.hpp"

namespace farsolve::jvm {
namespace {

constexpr unsigned majorOfRelease0 = 44;

class ClassReader {
 public:
  ClassReader(ByteReader cursor, Reading reading) : cursor_(cursor), pool_(cursor_), reading_(reading) {}

  ClassInfo read() && {
    info_.flags = cursor_.u2();
    info_.name = pool_.named(cursor_.u2());
    if (const std::uint16_t super = cursor_.u2(); super != 0) info_.super = pool_.named(super);
    info_.interfaces = readClasses(cursor_);
    readMembers();
    readMembers();
    readAttributes([&](std::string_view name, ByteReader body) {
      if (name == "BootstrapMethods") scanner_.scanBootstraps(body);
      if (name == "PermittedSubclasses") info_.permitted = readClasses(body);
      if (name == "NestHost") info_.nestHost = pool_.named(body.u2());
    });
    if (cursor_.left() != 0) throw InputError("the class file is damaged: bytes follow its end");
    if (reading_ == Reading::everything) {
      for (const auto& [method, code] : bodies_) scanner_.scanCode(info_.members[method], code);
      info_.references = scanner_.finish();
    }
    return std::move(info_);
  }

 private:
  std::vector<std::string> readClasses(ByteReader& cursor) const {
    std::vector<std::string> names(cursor.u2());
    for (std::string& name : names) name = pool_.named(cursor.u2());
    return names;
  }

  template <class Take>
  void readAttributes(Take take) {
    for (std::size_t count = cursor_.u2(); count > 0; --count) {
      const std::string_view name = pool_.text(cursor_.u2());
      take(name, ByteReader(cursor_.take(cursor_.u4())));
    }
  }

  void readMembers() {
    std::size_t count = cursor_.u2();
    info_.members.reserve(info_.members.size() + count);
    for (; count > 0; --count) {
      Member& member = info_.members.emplace_back();
      member.flags = cursor_.u2();
      member.name = pool_.text(cursor_.u2());
      member.descriptor = pool_.text(cursor_.u2());
      readAttributes([&](std::string_view name, ByteReader body) {
        if (name == "Code") bodies_.emplace_back(info_.members.size() - 1, body);
        if (name == "ConstantValue" && (member.isApi() || member.name == serialField))
          member.constant = pool_.constant(body.u2());
      });
    }
  }

  ByteReader cursor_;
  Pool pool_;
  Reading reading_;
  ClassInfo info_;
  CodeScanner scanner_{pool_, info_};
  std::vector<std::pair<std::size_t, ByteReader>> bodies_;
};

}  // namespace

ClassInfo readClass(std::string_view bytes, Reading reading) {
  if (!bytes.starts_with("\xCA\xFE\xBA\xBE")) throw InputError("it is not a class file");
  ByteReader cursor(bytes);
  cursor.take(6);
  if (cursor.u2() <= majorOfRelease0 + newestRelease) return ClassReader(cursor, reading).read();
  try {
    ClassInfo info = ClassReader(cursor, Reading::declarations).read();
    return reading == Reading::declarations ? info : ClassInfo{.name = info.name, .tooNew = true};
  } catch (const InputError&) {
    return {.tooNew = true};
  }
}

}  // namespace farsolve::jvm
