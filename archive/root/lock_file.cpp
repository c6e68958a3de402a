#include "archive/root/lock_file.hpp"

#include <set>

#include "adl/text/decode.hpp"
#include "archive/formats/kept_file.hpp"
#include "archive/io/digest.hpp"

namespace farsolve {
namespace {

constexpr RecordFormat lockFormat{"farsolve-lock", 2, true};

}  // namespace

LockFile lockOf(RootState state) {
  for (InstalledPackage& package : state.packages) {
    if (!formatNamed(package.format).describedByRecord) package.files.clear();
  }
  return {std::move(state)};
}

std::string formatLockFile(const LockFile& lock) {
  RecordWriter writer(lockFormat);
  for (const std::string& location : lock.given) writer.add({"from", location});
  addRecords(writer, lockOf(lock.state).state);
  return std::move(writer).finish();
}

LockFile readLockFile(std::string bytes, const std::string& file) {
  const std::string text = decodeText(std::move(bytes));
  LockFile lock;
  std::set<std::string> labels;
  for (RecordReader record(lockFormat, file, text); record.next();) {
    if (record.is("from", 1)) {
      lock.given.push_back(record.text(1));
    } else if (!readRecord(record, lock.state)) {
      record.fail("this line has no meaning here");
    } else if (record.keyword() == "package") {
      const InstalledPackage& package = lock.state.packages.back();
      if (!isDigest(package.digest)) record.fail("the checksum is no SHA-256");
      if (package.name.empty() || hasControls(package.label()))
        record.fail("no package can have this name and version");
      if (!labels.insert(package.label()).second) record.fail(package.label() + " is listed twice");
    }
  }
  sortInListingOrder(lock.state.packages);
  return lock;
}

}  // namespace farsolve
