#pragma once

#include <array>

#include "resolver/model/package.hpp"

// A jar with stored signatures provides its Java packages, and requires those that it imports.
namespace farsolve {

/// The properties of an advert that link to its `exports.xml` and `imports.xml`.
inline constexpr std::array<std::string_view, 2> signatureLinks{"signatures.exports", "signatures.imports"};

/// Gives a plain jar both, as relations and as properties.
void addSignatureRelations(Description& jar, std::string_view bytes);

/// Only what a bundle provides, since its manifest says what it requires.
void addSignatureCapabilities(Description& bundle, std::string_view bytes);

/// The properties of a plain jar that a root keeps.
TextMap recordedSignatures(const Description& jar);

/// Gives a jar the relations that those properties stand for.
void restoreSignatureRelations(Description& jar);

/// The Java packages that a jar with these properties imports, with dots.
std::vector<std::string_view> importsIn(const TextMap& record);

bool isStampedJar(const Description& package);

}  // namespace farsolve
