#include "adl/classfile/frames.hpp"

#include "adl/classfile/names.hpp"

namespace farsolve::jvm {
namespace {

// Section 4.7.4 of the JVM specification. A kind of frame runs from its number up to the next.
enum FrameKind : std::uint8_t {
  oneOnStack = 64,
  reservedFrame = 128,
  farOneOnStack = 247,
  farSame = 251,
  fullFrame = 255
};
enum TypeTag : std::uint8_t { doubleType = 3, longType, uninitialisedThis = 6, objectType, uninitialisedType };

/// Compilers stay far below it, and without one a small damaged class could fill the memory.
constexpr std::size_t mostValues = std::size_t{1} << 20U;

}  // namespace

Value valueOfType(std::string_view type) {
  const std::size_t dimensions = std::min(type.find_first_not_of('['), type.size());
  return {classOfType(type.substr(dimensions)), dimensions};
}

void Frames::read(const Pool& pool, std::string_view owner, const Member& method, std::string_view table) {
  locals_.clear();
  stack_.clear();
  values_.clear();
  extents_.clear();
  if (!method.has(isStatic)) locals_.push_back({{owner}});
  forEachParameter(method.descriptor, [&](std::string_view type) {
    locals_.push_back({valueOfType(type), type == "J" || type == "D"});
  });
  keep(0);
  ByteReader reader(table);
  const auto next = [&]() -> Local {
    const std::uint8_t tag = reader.u1();
    if (tag == objectType) return {valueOfEntry(pool.named(reader.u2()))};
    if (tag == uninitialisedType) reader.u2();
    return {{tag == uninitialisedThis ? owner : ""}, tag == doubleType || tag == longType};
  };
  std::size_t position = SIZE_MAX;  // so that the first offset counts from 0
  for (std::size_t count = table.empty() ? 0 : reader.u2(); count > 0; --count) {
    const std::uint8_t kind = reader.u1();
    if (kind >= reservedFrame && kind < farOneOnStack) return;  // of a preview, with a layout that is not known
    position += 1 + (kind < reservedFrame ? kind % oneOnStack : reader.u2());
    stack_.clear();
    if (kind == fullFrame) {
      locals_.resize(reader.u2());
      std::ranges::generate(locals_, next);
      for (std::size_t items = reader.u2(); items > 0; --items) stack_.push_back(next().value);
    } else if (kind >= farSame) {
      std::generate_n(std::back_inserter(locals_), kind - farSame, next);
    } else if (kind > farOneOnStack) {
      locals_.resize(locals_.size() - std::min<std::size_t>(farSame - kind, locals_.size()));
    } else if (kind >= oneOnStack) {
      stack_.push_back(next().value);
    }
    keep(position);
  }
}

void Frames::keep(std::size_t position) {
  Extent extent{position, values_.size(), values_.size(), values_.size()};
  if (values_.size() < mostValues) {
    for (const Local& local : locals_) {
      values_.push_back(local.value);
      if (local.isWide) values_.emplace_back();
    }
    extent.stack = values_.size();
    values_.insert(values_.end(), stack_.begin(), stack_.end());
    extent.end = values_.size();
  }
  extents_.push_back(extent);
}

Frames::Frame Frames::operator[](std::size_t index) const {
  const auto [position, locals, stack, end] = extents_[index];
  return {position, std::span(values_).subspan(locals, stack - locals), std::span(values_).subspan(stack, end - stack)};
}

std::size_t Frames::indexAt(std::size_t position) const {
  const auto found = std::ranges::lower_bound(extents_, position, {}, &Extent::position);
  return found != extents_.end() && found->position == position ? found - extents_.begin() : size();
}

}  // namespace farsolve::jvm
