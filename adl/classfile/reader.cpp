#include "adl/classfile/reader.hpp"

#include <forward_list>

#include "adl/classfile/code.hpp"

namespace farsolve::jvm {
namespace {

constexpr unsigned majorOfRelease0 = 44;
constexpr unsigned firstWithPreviews = 12;
constexpr std::uint16_t previewMinor = 0xFFFF;

/// What the views of a class point into.
struct ClassStorage {
  std::string pool;
  std::forward_list<std::string> constants;
};

/// Reads the pool in place, to find its end, and keeps a copy.
Pool keptPool(ByteReader& cursor, ClassStorage& storage) {
  ByteReader start = cursor;
  Pool pool(cursor);
  const std::string_view bytes = start.take(start.left() - cursor.left());
  storage.pool = bytes;
  pool.move(bytes, storage.pool);
  return pool;
}

class ClassReader {
 public:
  ClassReader(ByteReader cursor, Reading reading)
      : cursor_(cursor), pool_(keptPool(cursor_, *storage_)), reading_(reading) {}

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
      if (name == "InnerClasses") readOuter(body);
      if (name == "EnclosingMethod") info_.isLocal = true;
      if (name == "NestHost") info_.nestHost = pool_.named(body.u2());
    });
    if (cursor_.left() != 0) throw InputError("the class file is damaged: bytes follow its end");
    if (reading_ == Reading::everything) {
      for (const auto& [method, code] : bodies_) scanner_.scanCode(info_.members[method], code);
      scanner_.finish();
    }
    info_.storage = storage_;
    return std::move(info_);
  }

 private:
  void readOuter(ByteReader attribute) {
    for (std::size_t count = attribute.u2(); count > 0; --count) {
      const std::uint16_t inner = attribute.u2();
      const std::uint16_t outer = attribute.u2();
      attribute.take(4);
      if (outer != 0 && pool_.named(inner) == info_.name) info_.outer = pool_.named(outer);
    }
  }

  std::vector<std::string_view> readClasses(ByteReader& cursor) const {
    std::vector<std::string_view> names(cursor.u2());
    for (std::string_view& name : names) name = pool_.named(cursor.u2());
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
          member.constant = storage_->constants.emplace_front(pool_.constant(body.u2()));
        if (name == "AnnotationDefault") member.hasDefault = true;
      });
    }
  }

  ByteReader cursor_;
  std::shared_ptr<ClassStorage> storage_ = std::make_shared<ClassStorage>();
  Pool pool_;
  Reading reading_;
  ClassInfo info_;
  CodeScanner scanner_{pool_, info_};
  std::vector<std::pair<std::size_t, ByteReader>> bodies_;
};

ClassInfo readLaterClass(ByteReader cursor, Reading reading) try {
  ClassInfo info = ClassReader(cursor, Reading::declarations).read();
  if (reading == Reading::declarations) return info;
  return {.name = info.name, .tooNew = true, .storage = info.storage};
} catch (const InputError&) {
  return {.tooNew = true};
}

}  // namespace

ClassInfo readClass(std::string_view bytes, Reading reading) {
  if (!bytes.starts_with("\xCA\xFE\xBA\xBE")) throw InputError("it is not a class file");
  ByteReader cursor(bytes);
  cursor.take(4);
  const std::uint16_t minor = cursor.u2();
  const unsigned release = std::max<unsigned>(cursor.u2(), majorOfRelease0) - majorOfRelease0;
  ClassInfo info = release <= newestRelease ? ClassReader(cursor, reading).read() : readLaterClass(cursor, reading);
  info.release = release;
  info.isPreview = minor == previewMinor && release >= firstWithPreviews;
  return info;
}

}  // namespace farsolve::jvm
