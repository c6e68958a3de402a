#include "archive/root/state.hpp"

#include <array>
#include <farsolve/error.hpp>

#include "archive/io/files.hpp"
#include "archive/root/layout.hpp"
#include "archive/root/records.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr RecordFormat stateFormat{"farsolve-root", 1};

VersionOrder readOrder(const RecordReader& record) {
  const auto* name = std::ranges::find(orderNames, record.text(4));
  if (name == orderNames.end()) record.fail("\"" + record.text(4) + "\" is not a version order");
  return static_cast<VersionOrder>(name - orderNames.begin());
}

InstalledPackage readPackage(const RecordReader& record) {
  InstalledPackage package{record.text(1),
                           record.text(2),
                           record.text(3),
                           readOrder(record),
                           record.text(5),
                           record.text(6),
                           record.choice(7, "dependency", "asked-for"),
                           record.choice(8, "free", "held")};
  if (contains(package.digest, '/') || contains(package.extension, '/')) record.fail("an archive's name holds a /");
  return package;
}

Setting readDefault(const RecordReader& record) {
  Setting setting{record.text(1), record.text(2)};
  try {
    makeRequest(Command::install, {}, {&setting, 1}, {});
  } catch (const InputError& error) {
    record.fail(error.cause());
  }
  return setting;
}

}  // namespace

std::string InstalledPackage::archive() const { return layout::archives + digest + extension; }

RootState readState(const std::string& file) {
  RootState state;
  const std::optional<std::string> text = readFileIfPresent(file);
  if (!text) return state;
  for (RecordReader record(stateFormat, file, *text); record.next();) {
    if (record.is("file", 2) && !state.packages.empty()) {
      state.packages.back().files.push_back({record.path(2), record.text(1)});
    } else if (record.is("property", 2) && !state.packages.empty()) {
      state.packages.back().properties[record.text(1)] = record.text(2);
    } else if (record.is("package", 8)) {
      state.packages.push_back(readPackage(record));
    } else if (record.is("arrival", 1) && !state.packages.empty()) {
      state.packages.back().arrival = record.number(1);
    } else if (record.is("default", 2)) {
      state.defaults.push_back(readDefault(record));
    } else if (record.is("generation", 1)) {
      state.generation = record.number(1);
    } else {
      record.fail("this line has no meaning here");
    }
  }
  if (!std::ranges::is_sorted(state.packages, {}, &InstalledPackage::name)) {
    std::ranges::stable_sort(state.packages, {}, &InstalledPackage::name);
  }
  return state;
}

std::string formatState(const RootState& state) {
  RecordWriter writer(stateFormat);
  writer.add({"generation", std::to_string(state.generation)});
  for (const auto& [flag, value] : state.defaults) writer.add({"default", flag, value});
  for (const InstalledPackage& package : state.packages) {
    writer.add({"package", package.name, package.version, package.format,
                orderNames[static_cast<std::size_t>(package.order)], package.digest, package.extension,
                package.askedFor ? "asked-for" : "dependency", package.held ? "held" : "free"});
    for (const auto& [key, value] : package.properties) writer.add({"property", key, value});
    if (package.arrival != 0) writer.add({"arrival", std::to_string(package.arrival)});
    for (const auto& [path, digest] : package.files) writer.add({"file", digest, path});
  }
  return std::move(writer).finish();
}

PathSet ownedPaths(const RootState& state) {
  PathSet paths;
  for (const InstalledPackage& package : state.packages) {
    for (const PackagedFile& file : package.files) paths.insert(file.path);
  }
  return paths;
}

}  // namespace farsolve
