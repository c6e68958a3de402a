#include "adl/classfile/pool.hpp"

#include <fmt/format.h>

#include <bit>

namespace farsolve::jvm {
namespace {

std::size_t widthOf(Tag tag, ByteReader& cursor) {
  if (tag == Tag::utf8) return cursor.u2();
  // By tag; 0 where there is none.
  constexpr std::string_view widths = "000448822444400324422";
  const auto number = static_cast<std::size_t>(tag);
  if (number >= widths.size() || widths[number] == '0') {
    throw InputError(fmt::format("the class file is damaged: {} is no tag of a constant", number));
  }
  return widths[number] - '0';
}

}  // namespace

Pool::Pool(ByteReader& cursor) : entries_(cursor.u2()) {
  for (std::size_t index = 1; index < size(); ++index) {
    const auto tag = static_cast<Tag>(cursor.u1());
    entries_[index] = {tag, cursor.take(widthOf(tag, cursor))};
    if (tag == Tag::int64 || tag == Tag::float64) ++index;
  }
}

void Pool::move(std::string_view original, std::string_view copy) {
  for (Entry& entry : entries_) {
    if (entry.tag != Tag::none) entry.bytes = copy.substr(entry.bytes.data() - original.data(), entry.bytes.size());
  }
}

std::string_view Pool::bytes(std::size_t index, Tag expected) const {
  if (tag(index) != expected) {
    throw InputError(fmt::format("the class file is damaged: constant {} is missing or of the wrong kind", index));
  }
  return entries_[index].bytes;
}

std::string_view Pool::pair(std::size_t index) const {
  const Tag actual = tag(index);
  const bool fits =
      actual == Tag::field || actual == Tag::interfaceMethod || actual == Tag::invokeDynamic || actual == Tag::dynamic;
  return bytes(index, fits ? actual : Tag::method);
}

Signature Pool::signatureOf(std::size_t index) const {
  ByteReader both(bytes(ByteReader(pair(index).substr(2)).u2(), Tag::nameAndType));
  return {text(both.u2()), text(both.u2())};
}

std::string Pool::constant(std::size_t index) const {
  const auto value = [&] { return ByteReader(bytes(index, tag(index))); };
  switch (tag(index)) {
    case Tag::int32:
      return std::to_string(static_cast<std::int32_t>(value().u4()));
    case Tag::int64:
      return std::to_string(static_cast<std::int64_t>(value().number(8)));
    case Tag::float32:
      return fmt::format("{}", std::bit_cast<float>(value().u4()));
    case Tag::float64:
      return fmt::format("{}", std::bit_cast<double>(value().number(8)));
    default:
      return fmt::format("\"{}\"", named(index, Tag::string));
  }
}

}  // namespace farsolve::jvm
