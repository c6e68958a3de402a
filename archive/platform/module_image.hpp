#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace farsolve {

/// The file `lib/modules`, which holds a runtime's classes in the "jimage" format: a header, a perfect hash table,
/// locations, strings, then contents. Damage is an InputError that has no place yet.
class ModuleImage {
 public:
  explicit ModuleImage(const std::filesystem::path& path);

  /// The module of each Java package that has classes, by the package's name with slashes.
  [[nodiscard]] std::map<std::string_view, std::string_view> modulesByPackage() const;

  /// The class file of a name such as `java/lang/Object` or `module-info`.
  [[nodiscard]] std::optional<std::string> classFile(std::string_view module, std::string_view name) const;

 private:
  enum Field : std::uint8_t { end, moduleName, parent, base, extension, position, compressedSize, size };
  using Location = std::array<std::uint64_t, 8>;

  [[nodiscard]] Location locationAt(std::size_t slot) const;
  [[nodiscard]] std::string_view text(std::uint64_t offset) const;
  [[nodiscard]] std::string decompressed(std::string_view bytes) const;

  std::shared_ptr<const void> mapping_;
  std::string_view redirects_;
  std::string_view offsets_;
  std::string_view locations_;
  std::string_view strings_;
  std::string_view contents_;
};

}  // namespace farsolve
