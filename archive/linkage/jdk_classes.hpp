#pragma once

#include <mutex>

#include "adl/classfile/hierarchy.hpp"
#include "archive/formats/class_index.hpp"
#include "archive/io/lazy.hpp"
#include "archive/platform/jdk.hpp"

namespace farsolve {

/// The classes of the local JDK, each read from `lib/modules` when first asked for. Without a JDK it has only
/// `java.lang.Object`, which the language fixes. Safe to use from several threads.
class JdkClasses : public jvm::Loader {
 public:
  JdkClasses();

  /// Decides which entries of a multi-release jar count.
  [[nodiscard]] unsigned release() const { return release_ != 0 ? release_ : usualJavaRelease; }

  /// The file with its classes; empty if there is no JDK.
  [[nodiscard]] std::string file() const { return jdk_ ? jdk_->image.native() : ""; }

  /// Why its classes cannot be had, as a clause; empty if they can.
  [[nodiscard]] const std::string& defect() const { return contents().defect; }

  [[nodiscard]] jvm::Loaded find(std::string_view name) const override;
  [[nodiscard]] bool hasPackage(std::string_view package) const override;
  [[nodiscard]] bool isPlatformPackage(std::string_view package) const override { return hasPackage(package); }
  [[nodiscard]] unsigned javaRelease() const override { return release_; }

 private:
  struct Contents {
    std::optional<ModuleImage> image;
    std::unordered_map<std::string_view, std::string_view> modules;  ///< by Java package
    std::string defect;
  };
  struct Class {
    jvm::ClassInfo info;
    bool internal = false;
  };

  [[nodiscard]] const Contents& contents() const;

  std::optional<Jdk> jdk_;
  unsigned release_;
  jvm::ClassInfo object_;
  Lazy<Contents> contents_;
  mutable std::mutex mutex_;
  mutable std::unordered_map<std::string_view, Class> read_;
  mutable std::map<std::string_view, std::vector<std::string>> exports_;  // by module
};

}  // namespace farsolve
