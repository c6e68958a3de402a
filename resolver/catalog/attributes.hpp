#pragma once

#include "resolver/catalog/segment.hpp"

namespace farsolve {

/// A capability's attributes and mandatory names as one text; empty if it has none.
std::string packAttributes(const Capability& capability);

/// Neither keys nor values may hold a zero byte.
std::string packTexts(const TextMap& texts);
TextMap unpackTexts(std::string_view packed);

/// The capability that a record was made from.
Capability capabilityOf(const Segment& segment, const CapabilityRecord& record);

}  // namespace farsolve
