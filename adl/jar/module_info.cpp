#include "adl/jar/module_info.hpp"

#include <algorithm>
#include <array>

#include "adl/jar/byte_reader.hpp"

namespace farsolve {
namespace {

constexpr std::uint64_t classMagic = 0xCAFEBABE;
constexpr std::uint64_t textTag = 1;
constexpr std::size_t wideSize = 8;  // a long or a double, which takes two places in the pool

/// The bytes of each constant, without its tag.
class ConstantPool {
 public:
  explicit ConstantPool(ByteReader& reader) : constants_(reader.number(2)) {
    constexpr std::array<std::size_t, 21> sizeByTag{0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2};
    for (std::size_t at = 1; at < constants_.size(); ++at) {
      const std::uint64_t tag = reader.number(1);
      if (tag != textTag && (tag >= sizeByTag.size() || sizeByTag[tag] == 0)) throw InputError("a constant is unknown");
      constants_[at] = reader.take(tag == textTag ? reader.number(2) : sizeByTag[tag]);
      if (sizeByTag[tag] == wideSize) ++at;
    }
  }

  std::string_view operator[](std::uint64_t index) const {
    if (index >= constants_.size()) throw InputError("a constant is missing");
    return constants_[index];
  }

 private:
  std::vector<std::string_view> constants_;
};

std::vector<std::string> readExports(ByteReader module, const ConstantPool& pool) {
  module.take(6);                     // name, flags and version
  module.take(module.number(2) * 6);  // what it requires
  std::vector<std::string> packages;
  for (std::uint64_t count = module.number(2); count > 0; --count) {
    std::string package(pool[ByteReader(pool[module.number(2)]).number(2)]);
    module.take(2);  // flags
    const std::string_view friends = module.take(module.number(2) * 2);
    std::ranges::replace(package, '/', '.');
    if (friends.empty()) packages.push_back(std::move(package));
  }
  return packages;
}

}  // namespace

std::vector<std::string> exportedPackages(std::string_view moduleInfo) {
  ByteReader reader(moduleInfo);
  if (reader.number(4) != classMagic) throw InputError("a module-info is no class file");
  reader.take(4);  // version
  const ConstantPool pool(reader);
  reader.take(12);  // flags, name, and the parent, interfaces, fields and methods that a module does not have
  for (std::uint64_t count = reader.number(2); count > 0; --count) {
    const std::string_view name = pool[reader.number(2)];
    const ByteReader attribute(reader.take(reader.number(4)));
    if (name == "Module") return readExports(attribute, pool);
  }
  throw InputError("a module-info describes no module");
}

}  // namespace farsolve
