#pragma once

#include <cstdint>
#include <string_view>

// The subclasses of `LinkageError`, and which handlers catch them.
namespace farsolve::jvm {

inline constexpr std::string_view missingClass = "NoClassDefFoundError";
inline constexpr std::string_view missingMethod = "NoSuchMethodError";
inline constexpr std::string_view missingField = "NoSuchFieldError";
inline constexpr std::string_view illegalAccess = "IllegalAccessError";
inline constexpr std::string_view abstractMethod = "AbstractMethodError";
inline constexpr std::string_view notInstantiable = "InstantiationError";
inline constexpr std::string_view incompatibleChange = "IncompatibleClassChangeError";
inline constexpr std::string_view unverifiable = "VerifyError";
inline constexpr std::string_view unsupportedVersion = "UnsupportedClassVersionError";
inline constexpr std::string_view badBootstrap = "BootstrapMethodError";
inline constexpr std::string_view circularity = "ClassCircularityError";
inline constexpr std::string_view plainLinkage = "LinkageError";

/// A bit for each of these errors.
using ErrorSet = std::uint16_t;

/// Stands for a handler of `Throwable` or `Error`, which catches them all without expecting any.
inline constexpr ErrorSet anyThrowable = 0x8000;

/// What a handler for this class catches.
ErrorSet errorsCaughtAs(std::string_view className);

bool catches(ErrorSet handled, std::string_view error);

}  // namespace farsolve::jvm
