#include "adl/classfile/errors.hpp"

#include <algorithm>
#include <array>

namespace farsolve::jvm {
namespace {

// Each stands behind its subclasses, and the first few are all those of IncompatibleClassChangeError.
constexpr std::array linkageErrors{missingMethod,      missingField,       illegalAccess, abstractMethod,
                                   notInstantiable,    incompatibleChange, missingClass,  unverifiable,
                                   unsupportedVersion, badBootstrap,       circularity,   plainLinkage};

ErrorSet bitOfError(std::string_view error) {
  const auto* found = std::ranges::find(linkageErrors, error);
  return found == linkageErrors.end() ? 0 : 1U << static_cast<unsigned>(found - linkageErrors.begin());
}

}  // namespace

ErrorSet errorsCaughtAs(std::string_view className) {
  constexpr std::string_view language = "java/lang/";
  if (!className.starts_with(language)) return 0;
  const std::string_view name = className.substr(language.size());
  if (name == "Throwable" || name == "Error") return anyThrowable;
  if (name == "ClassFormatError") return bitOfError(unsupportedVersion);
  const ErrorSet own = bitOfError(name);
  return name == incompatibleChange || name == plainLinkage ? own * 2 - 1 : own;
}

bool catches(ErrorSet handled, std::string_view error) { return (handled & (bitOfError(error) | anyThrowable)) != 0; }

}  // namespace farsolve::jvm
