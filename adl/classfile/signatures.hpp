#pragma once

#include <array>
#include <optional>

#include "adl/classfile/class_info.hpp"

// A class index as the three XML files of stored signatures. `classes` is a fingerprint of the class files behind it.
namespace farsolve::jvm {

inline constexpr std::array<std::string_view, 3> signatureNames{"exports.xml", "imports.xml",
                                                                "client_requirements.xml"};

/// In the order of `signatureNames`.
using Signatures = std::array<std::string, signatureNames.size()>;

Signatures writeSignatures(const ClassIndex& classIndex, std::string_view classes);

/// Nothing if they are of other classes, in another version of the format, or damaged. Empty `classes` stand for any.
std::optional<ClassIndex> readSignatures(Signatures files, std::string_view classes);

}  // namespace farsolve::jvm
