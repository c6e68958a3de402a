#include "archive/maven/fingerprint.hpp"

#include "archive/io/digest.hpp"
#include "archive/sources/listing.hpp"
#include "resolver/model/parallel.hpp"

namespace farsolve {
namespace {

/// A listing of a whole repository would make every later run check all of it.
constexpr std::size_t mostPaths = 20'000;

/// A digest, since the value of a variable may be a secret.
std::string answerOf(const std::optional<std::string>& property) { return property ? digestOf(*property) : ""; }
std::string answerOf(bool hasFile) { return hasFile ? "1" : "0"; }

void forEachPath(std::size_t count, const std::function<void(std::size_t)>& work) {
  constexpr std::size_t worthAThread = 200;
  forEachInParallel(count, count < worthAThread ? 1 : 0, work);
}

}  // namespace

maven::Host Fingerprint::host() {
  return {[this](const std::string& name) {
            std::optional<std::string> value = host_.property(name);
            note("=" + name, answerOf(value));
            return value;
          },
          [this](const std::string& path) {
            const bool isThere = host_.hasFile(path);
            note("?" + path, answerOf(isThere));
            return isThere;
          }};
}

std::string Fingerprint::answerTo(const std::string& question) const {
  return question.starts_with('?') ? answerOf(host_.hasFile(question.substr(1)))
                                   : answerOf(host_.property(question.substr(1)));
}

void Fingerprint::note(const std::string& question, const std::string& answer) {
  const std::scoped_lock lock(mutex_);
  if (facts_.try_emplace(question, answer).first->second != answer) giveUp();
}

void Fingerprint::observe(const std::string& path, bool wasFound) {
  if (!isUsable_) return;
  const std::scoped_lock lock(mutex_);
  paths_[path] |= wasFound;
}

void Fingerprint::expireAt(Clock::time_point time) {
  const std::scoped_lock lock(mutex_);
  expiry_ = std::min(expiry_, time);
}

void Fingerprint::add(const Fingerprint& other) {
  const std::scoped_lock theirs(other.mutex_);
  for (const auto& [question, answer] : other.facts_) note(question, answer);
  const std::scoped_lock lock(mutex_);
  if (!other.isUsable_) giveUp();
  start_ = std::min(start_, other.start_);
  expiry_ = std::min(expiry_, other.expiry_);
  for (const auto& [path, wasFound] : other.paths_) paths_[path] |= wasFound;
  recalled_.insert(recalled_.end(), other.recalled_.begin(), other.recalled_.end());
}

void Fingerprint::collapse(const std::string& folder) {
  const std::scoped_lock lock(mutex_);
  const auto isInside = [prefix = folder + '/'](const auto& each) { return each.first.starts_with(prefix); };
  if (std::erase_if(paths_, isInside) + std::erase_if(recalled_, isInside) > 0) paths_[folder] = true;
}

bool Fingerprint::write(RecordWriter& writer) const {
  const std::scoped_lock lock(mutex_);
  if (!isUsable_ || paths_.size() + recalled_.size() > mostPaths || expiry_ <= Clock::now()) return false;
  std::vector<SourceFile> files;
  files.reserve(paths_.size());
  for (const auto& [path, wasFound] : paths_) files.push_back({path});
  forEachPath(files.size(), [&](std::size_t at) { files[at] = stampFile(files[at].path, start_); });
  for (const auto& [question, answer] : facts_) writer.add({"fact", question, answer});
  for (const auto& [path, stamp] : recalled_) {
    if (!paths_.contains(path)) writer.add({"stamp", path, std::to_string(stamp)});
  }
  for (const SourceFile& file : files) {
    if (!file.settled || (!file.exists && paths_.at(file.path))) return false;
    writer.add({"stamp", file.path, std::to_string(file.stamp)});
  }
  writer.add({"expiry", std::to_string(expiry_.time_since_epoch().count())});
  return true;
}

bool Fingerprint::readIfItHolds(RecordReader& record) {
  Stamps stamps;
  TextMap facts;
  while (record.next() && !record.is("expiry", 1)) {
    if (record.is("stamp", 2)) {
      stamps.emplace_back(record.text(1), record.number(2));
    } else if (!record.is("fact", 2) || (facts[record.text(1)] = record.text(2)) != answerTo(record.text(1))) {
      return false;
    }
  }
  const Clock::time_point expiry{Clock::duration(record.number(1))};
  std::atomic<bool> holds = expiry > start_;
  forEachPath(stamps.size(), [&](std::size_t at) {
    if (holds && stampFile(stamps[at].first, start_).stamp != stamps[at].second) holds = false;
  });
  if (!holds) return false;
  const std::scoped_lock lock(mutex_);
  expiry_ = std::min(expiry_, expiry);
  facts_.merge(facts);
  recalled_ = std::move(stamps);
  return true;
}

}  // namespace farsolve
