#pragma once

#include <map>
#include <set>
#include <string>

#include "resolver/model/filter.hpp"

// The machine that packages are chosen for, as the filters of Eclipse and Buckminster see it.
namespace farsolve {

/// In Eclipse's words, such as `linux` and `x86_64`.
std::string hostSystem();
std::string hostArchitecture();

void collectKeys(const Filter& filter, std::set<std::string>& keys);

/// The defect of a package whose filter fails, with the properties that it failed on.
std::string onlyFor(const Filter& filter, const std::map<std::string, std::string>& properties);

inline constexpr std::string_view onlyForPrefix = "is only for ";

}  // namespace farsolve
