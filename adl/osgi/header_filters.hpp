#pragma once

#include "adl/osgi/header.hpp"
#include "resolver/model/filter.hpp"

// The filters that manifest headers stand for. Each throws an InputError that has no place yet.
namespace farsolve::osgi {

/// For one name of Import-Package, DynamicImport-Package, Require-Bundle or Fragment-Host, or of another namespace with
/// versions.
Filter wiringFilter(std::string_view space, const std::string& name, const Clause& parameters);

/// For one item of Bundle-RequiredExecutionEnvironment, such as `JavaSE-1.8`.
Filter environmentFilter(std::string_view item);

/// For one clause of Bundle-NativeCode.
Filter nativeFilter(const Clause& parameters);

}  // namespace farsolve::osgi
