#pragma once

#include "adl/classfile/class_info.hpp"

namespace farsolve::jvm {

inline constexpr unsigned newestRelease = 27;

enum class Reading { everything, declarations };

/// Damage is an InputError that has no place yet. A class for a later Java than `newestRelease` comes back `tooNew`,
/// named only if its layout is still the known one; of such a class the declarations can be had nevertheless.
ClassInfo readClass(std::string_view bytes, Reading reading = Reading::everything);

}  // namespace farsolve::jvm
