#pragma once

#include <string_view>

namespace farsolve {

/// A library that is loaded on first use, so that commands without it start no slower. It is never unloaded.
class SharedLibrary {
 public:
  /// Throws an EnvironmentError that names the Debian `package` to install.
  SharedLibrary(const char* soname, std::string_view package);

  /// `library.find<decltype(curl_easy_init)>("curl_easy_init")`. Throws EnvironmentError.
  template <class Function>
  Function* find(const char* name) const {
    return reinterpret_cast<Function*>(symbol(name));
  }

 private:
  [[nodiscard]] void* symbol(const char* name) const;

  void* handle_;
};

}  // namespace farsolve
