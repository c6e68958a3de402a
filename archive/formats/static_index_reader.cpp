#include <fmt/format.h>

#include "adl/fractal/definition_set.hpp"
#include "adl/fractal/relations.hpp"
#include "adl/maven/coordinates.hpp"
#include "adl/text/decode.hpp"
#include "adl/text/path.hpp"
#include "adl/text/placed.hpp"
#include "archive/formats/package_format.hpp"
#include "archive/formats/stamped_jar.hpp"
#include "archive/formats/static_index.hpp"
#include "archive/formats/static_index_words.hpp"
#include "archive/io/digest.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/range.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

template <class T>
T& lastOf(std::vector<T>& list, const RecordReader& record) {
  if (list.empty()) record.fail("this line has no meaning here");
  return list.back();
}

std::string plainText(const RecordReader& record, std::size_t field) {
  std::string text = record.text(field);
  if (contains(text, '\0')) record.fail("a field holds a zero byte");
  return text;
}

Description readHead(const RecordReader& record) {
  Description package{record.text(1),
                      record.text(2),
                      record.text(3),
                      static_cast<VersionOrder>(record.oneOf(4, orderNames)),
                      record.choice(5, "", "exclusive"),
                      record.choice(6, "", "singleton"),
                      record.choice(7, "", "wired")};
  if (package.name.empty() || hasControls(package.name + package.version) || package.format == maven::formatName) {
    record.fail("no package can have this name, version and format");
  }
  return package;
}

Atom readAtom(const RecordReader& record) {
  Atom atom{record.text(1), record.text(2), record.text(3), record.text(4)};
  Range::parse(atom.range);
  if (!atom.filter.empty()) Filter::parse(atom.filter);
  return atom;
}

bool readRelation(const RecordReader& record, Relations& relations) {
  if (record.is("capability", 5)) {
    relations.capabilities.push_back({record.text(1), record.text(2), record.text(3),
                                      static_cast<Offering>(record.oneOf(4, indexWords::offerings)), record.text(5)});
  } else if (record.is("attribute", 3)) {
    lastOf(relations.capabilities, record)
        .attributes.push_back({record.text(1),
                               {},
                               static_cast<ValueType>(record.oneOf(2, indexWords::types)),
                               record.choice(3, "", "list")});
  } else if (record.is("value", 1)) {
    lastOf(lastOf(relations.capabilities, record).attributes, record).values.push_back(record.text(1));
  } else if (record.is("mandatory", 1)) {
    lastOf(relations.capabilities, record).mandatory.push_back(record.text(1));
  } else if (record.is("requirement", 6)) {
    relations.requirements.push_back({{},
                                      static_cast<Kind>(record.oneOf(1, indexWords::kinds)),
                                      record.choice(4, "", "optional"),
                                      record.choice(6, "", "shaping"),
                                      record.text(3),
                                      static_cast<std::uint32_t>(record.number(2)),
                                      static_cast<Visibility>(record.oneOf(5, indexWords::visibilities))});
  } else if (record.is("on", 4)) {
    lastOf(relations.requirements, record).alternatives.push_back(readAtom(record));
  } else {
    return false;
  }
  return true;
}

void readDetail(const RecordReader& record, Description& package) {
  if (record.is("file", 2)) {
    package.files.push_back({containedPath(record.path(2)), record.text(1)});
    if (!isDigest(package.files.back().digest)) record.fail("a file has no SHA-256");
  } else if (record.is("archive", 5)) {
    package.location = plainText(record, 1);
    package.digest = record.text(2);
    package.size = static_cast<std::uint32_t>(record.number(3));
    package.unpackedSize = static_cast<std::uint32_t>(record.number(4));
    package.descriptor = record.text(5);
  } else if (record.is("about", 2) || record.is("property", 2)) {
    (record.keyword() == "about" ? package.about : package.properties)[plainText(record, 1)] = plainText(record, 2);
  } else if (record.is("blueprint", 1)) {
    package.formatData = record.text(1);
  } else if (record.is("defect", 1)) {
    package.defect = record.text(1);
  } else if (!readRelation(record, package.relations)) {
    record.fail("this line has no meaning here");
  }
}

/// Holds an advert to what a reader would have made sure of.
void check(Description& package) {
  if (package.location.empty()) throw InputError("the advert has no link");
  if (!package.digest.empty() && !isDigest(package.digest)) throw InputError("the archive has no SHA-256");
  std::ranges::sort(package.files, {}, &PackagedFile::path);
  refuseFileAsFolder(package.files);
  for (const Capability& capability : package.relations.capabilities) {
    for (const Attribute& attribute : capability.attributes) {
      if (!attribute.list && attribute.values.size() != 1) throw InputError("an attribute needs one value");
    }
  }
  if (package.format == fractalFormat) {
    const Description derived = describe(DefinitionSet::parse(package.formatData));
    if (derived.name != package.name || derived.version != package.version)
      throw InputError("the blueprint is that of another package");
  }
}

void settle(Description& package, const std::string& file) {
  const std::string link = std::exchange(package.location, resolveReference(file, package.location));
  if (package.descriptor.starts_with(link)) package.descriptor.replace(0, link.size(), package.location);
  for (auto& [key, value] : package.properties) {
    if (contains(signatureLinks, key)) value = resolveReference(file, value);
  }
  configure(package, {});
}

}  // namespace

bool looksLikeStaticIndex(std::string_view text) { return trimmed(text).starts_with(indexWords::format.name); }

void refuseNewerIndex(std::string_view text, const std::string& file) {
  if (looksLikeStaticIndex(text)) static_cast<void>(RecordReader(indexWords::format, file, text).keyword());
}

std::uint64_t expiryOf(std::string_view text, const std::string& file) {
  RecordReader record(indexWords::format, file, text);
  return record.next() && record.is("expires", 1) ? record.number(1) : 0;
}

void readStaticIndex(std::string_view text, const std::string& file, const PackageTaker& take, const Listener& listener,
                     IndexLinks links) {
  RecordReader record(indexWords::format, file, text);
  bool goesOn = record.next();
  if (goesOn && record.is("expires", 1)) goesOn = record.next();
  while (goesOn) {
    const Where start = record.where();
    std::optional<Description> package;
    bool isSpoilt = false;
    const auto attempt = [&](const Where& where, const auto& work) {
      try {
        if (!isSpoilt) placed(where.file, where.line, work);
      } catch (const InputError& error) {
        isSpoilt = true;
        listener.warn(fmt::format("skipped {}", error.what()));
      }
    };
    attempt(start, [&] {
      record.is("package", 7) ? void(package = readHead(record)) : record.fail("an advert starts with package");
    });
    while ((goesOn = record.next()) && record.keyword() != "package")
      attempt(record.where(), [&] { readDetail(record, *package); });
    attempt(start, [&] {
      check(*package);
      if (links == IndexLinks::resolved) settle(*package, file);
    });
    if (!isSpoilt) take(std::move(*package));
  }
}

}  // namespace farsolve
