#pragma once

#include <string>

// This machine in Java's words, for the profiles of POMs.
namespace farsolve {

/// That of the local Java, such as `17`; the same is assumed if there is none.
std::string localJavaVersion();

std::string localArchitecture();

}  // namespace farsolve
