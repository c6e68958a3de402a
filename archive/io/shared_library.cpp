#include "archive/io/shared_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <farsolve/error.hpp>

namespace farsolve {

SharedLibrary::SharedLibrary(const char* soname, std::string_view package) : handle_(dlopen(soname, RTLD_LAZY)) {
  if (handle_ == nullptr) throw EnvironmentError(fmt::format("{}; install {}", dlerror(), package));
}

void* SharedLibrary::symbol(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr) throw EnvironmentError(dlerror());
  return address;
}

}  // namespace farsolve
