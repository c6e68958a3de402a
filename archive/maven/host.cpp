#include "archive/maven/host.hpp"

#include <sys/utsname.h>

#include <farsolve/error.hpp>

#include "archive/io/files.hpp"
#include "archive/platform/jdk.hpp"

namespace farsolve {

std::string localJavaVersion() {
  try {
    if (const std::optional<Jdk> jdk = findJdk()) return std::to_string(releaseIn(readFile(jdk->release)));
  } catch (const InputError&) {
    // The platform warns of a Java that cannot be read, where that matters.
  }
  return std::to_string(osgi::builtInRuntime().release);
}

std::string localArchitecture() {
  utsname names{};
  uname(&names);
  const std::string machine = names.machine;
  return machine == "x86_64" ? "amd64" : machine;
}

}  // namespace farsolve
