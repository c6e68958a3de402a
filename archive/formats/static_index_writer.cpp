#include "archive/formats/kept_file.hpp"
#include "archive/formats/sbp.hpp"
#include "archive/formats/static_index.hpp"
#include "archive/formats/static_index_words.hpp"

namespace farsolve {
namespace {

template <class Words, class Value>
std::string_view wordFor(const Words& words, Value value) {
  return words[static_cast<std::size_t>(value)];
}

void addCapability(RecordWriter& writer, const Capability& capability) {
  writer.add({"capability", capability.space, capability.name, capability.version,
              wordFor(indexWords::offerings, capability.offering), capability.uses});
  for (const Attribute& attribute : capability.attributes) {
    writer.add({"attribute", attribute.name, wordFor(indexWords::types, attribute.type), attribute.list ? "list" : ""});
    for (const std::string& value : attribute.values) writer.add({"value", value});
  }
  for (const std::string& name : capability.mandatory) writer.add({"mandatory", name});
}

void addRequirement(RecordWriter& writer, const Requirement& requirement) {
  writer.add({"requirement", wordFor(indexWords::kinds, requirement.kind), std::to_string(requirement.line),
              requirement.file, requirement.optional ? "optional" : "",
              wordFor(indexWords::visibilities, requirement.visibility), requirement.shapesOwner ? "shaping" : ""});
  for (const Atom& atom : requirement.alternatives) writer.add({"on", atom.space, atom.name, atom.range, atom.filter});
}

void addAdvert(RecordWriter& writer, const Description& package) {
  writer.add({"package", package.name, package.version, package.format, wordFor(orderNames, package.order),
              package.exclusive ? "exclusive" : "", package.singleton ? "singleton" : "",
              package.wired ? "wired" : ""});
  writer.add({"archive", package.location, package.digest, std::to_string(package.size),
              std::to_string(package.unpackedSize), package.descriptor});
  for (const auto& [key, value] : package.about) writer.add({"about", key, value});
  for (const auto& [key, value] : package.properties) writer.add({"property", key, value});
  if (!package.formatData.empty()) writer.add({"blueprint", package.formatData});
  if (!package.defect.empty()) writer.add({"defect", package.defect});
  for (const Capability& capability : package.relations.capabilities) addCapability(writer, capability);
  for (const Requirement& requirement : package.relations.requirements) addRequirement(writer, requirement);
  for (const auto& [path, digest] : package.files) writer.add({"file", digest, path});
}

std::uint32_t clamped(std::uint64_t size) {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(size, UINT32_MAX));
}

}  // namespace

Description advertOf(const std::string& bytes, const std::string& link) {
  Description package = readOnePackage(bytes, link);
  if (package.location != link || (package.digest.empty() && !isLinked(package))) {
    throw InputError({link}, "it describes a package, but is none");
  }
  configure(package, {}, Defaults::none);  // so that the index does not depend on the machine that wrote it
  if (isLinked(package)) return package;
  std::uint64_t unpacked = 0;
  unpackInBlocks(package, {bytes, package.digest}, [&](const std::string&, const Content& content) {
    content.forEachBlock([&](std::string_view block) { unpacked += block.size(); });
  });
  package.size = clamped(bytes.size());
  package.unpackedSize = clamped(unpacked);
  return package;
}

std::string writeStaticIndex(std::span<const Description> adverts, std::uint64_t expiry) {
  RecordWriter writer(expiry == 0 ? indexWords::lastingFormat : indexWords::format);
  if (expiry != 0) writer.add({"expires", std::to_string(expiry)});
  for (const Description& advert : adverts) addAdvert(writer, advert);
  return std::move(writer).finish();
}

}  // namespace farsolve
