#include "archive/formats/bundle_index.hpp"

#include <fmt/format.h>

#include <charconv>
#include <deque>
#include <filesystem>

#include "adl/osgi/description.hpp"
#include "adl/osgi/index_reader.hpp"
#include "adl/osgi/spaces.hpp"
#include "adl/text/placed.hpp"
#include "archive/formats/compressed.hpp"
#include "archive/io/files.hpp"
#include "archive/net/url.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t digestLength = 64;

/// Of several downloads, a local one is better.
void chooseContent(const osgi::Resource& resource, const std::string& index, Description& bundle) {
  for (const osgi::Clause& content : resource.capabilities) {
    const std::string_view digest = content.value(osgi::contentSpace);
    if (content.space != osgi::contentSpace || content.value("url").empty() || digest.size() != digestLength) continue;
    osgi::setContent(bundle, resolveReference(index, content.value("url")), lowered(digest));
    const std::string_view size = content.value("size");
    bundle.size = 0;
    std::from_chars(size.begin(), size.end(), bundle.size);
    if (!hasScheme(bundle.location)) return;
  }
}

class IndexWalker {
 public:
  IndexWalker(const std::function<void(Description&&)>& take, const Listener& listener)
      : take_(take), listener_(listener) {}

  void walk(const XmlElement& xml, const std::string& file) {
    Visit& top = visits_[identityOf(file)];
    top = {osgi::anyDepth, read(xml, file)};
    enqueue(top, file);
    for (; !pending_.empty(); pending_.pop_front()) {
      const auto& [from, referral] = pending_.front();
      try {
        follow(resolveReference(from, referral.url), referral.depth);
      } catch (const InputError& error) {
        listener_.warn(fmt::format("skipped the referral at {}:{}: {}", from, referral.line, error.what()));
      }
    }
  }

 private:
  struct Visit {
    std::uint32_t depth = 0;
    std::vector<osgi::Referral> referrals;
  };

  static std::string identityOf(const std::string& file) {
    std::error_code error;
    const fs::path real = fs::canonical(file, error);
    return error ? file : real.native();
  }

  std::vector<osgi::Referral> read(const XmlElement& xml, const std::string& file) const {
    return osgi::readIndex(xml, file, [&](const osgi::Resource& resource, std::uint32_t line) {
      Description bundle;
      try {
        bundle = placed(file, line, [&] { return osgi::describe(resource, file); });
        chooseContent(resource, file, bundle);
      } catch (const InputError& error) {
        return listener_.warn(fmt::format("skipped {}", error.what()));
      }
      take_(std::move(bundle));
    });
  }

  /// An index is read once. Reached again with more depth left, it only passes that on.
  void follow(const std::string& file, std::uint32_t depth) {
    limits::entries.check(visits_.size(), {file}, "the number of indexes referred to");
    const auto [known, isNew] = visits_.try_emplace(identityOf(file));
    Visit& visit = known->second;
    if (depth <= visit.depth) return;
    visit.depth = depth;
    if (isNew) {
      const std::string path = listener_.locate(file);
      std::error_code ignored;
      if (!fs::is_regular_file(path, ignored)) throw InputError({file}, "no such file");
      visit.referrals = read(parseXml(decompressed(readFile(path, limits::file), file), file), file);
    }
    enqueue(visit, file);
  }

  void enqueue(const Visit& visit, const std::string& file) {
    for (osgi::Referral referral : visit.referrals) {
      referral.depth = std::min(referral.depth, visit.depth - 1);
      if (referral.depth > 0) pending_.emplace_back(file, std::move(referral));
    }
  }

  const std::function<void(Description&&)>& take_;
  const Listener& listener_;
  std::map<std::string, Visit> visits_;
  std::deque<std::pair<std::string, osgi::Referral>> pending_;
};

}  // namespace

void readBundleIndex(const XmlElement& xml, const std::string& file, const std::function<void(Description&&)>& take,
                     const Listener& listener) {
  IndexWalker(take, listener).walk(xml, file);
}

}  // namespace farsolve
