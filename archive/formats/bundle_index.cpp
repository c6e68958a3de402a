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
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t digestLength = 64;

std::string unescaped(std::string_view url) {
  std::string text;
  for (std::size_t at = 0; at < url.size(); ++at) {
    const std::string_view digits = url.substr(at + 1, 2);
    unsigned char byte = 0;
    const bool isEscape = url[at] == '%' && digits.size() == 2 &&
                          std::from_chars(digits.begin(), digits.end(), byte, 16).ptr == digits.end() && byte != 0;
    text += isEscape ? static_cast<char>(byte) : url[at];
    if (isEscape) at += 2;
  }
  return text;
}

/// The path that a URL in an index stands for, or the URL itself if it is remote.
std::string locate(std::string_view url, const std::string& index) {
  for (const std::string_view prefix : {"file://localhost/", "file:///", "file:/"}) {
    if (lowered(url).starts_with(prefix) && !url.substr(prefix.size()).starts_with('/')) {
      return unescaped(url.substr(prefix.size() - 1));
    }
  }
  if (lowered(url).starts_with("file:") && !url.substr(5).starts_with('/')) url.remove_prefix(5);
  if (isRemote(url)) return std::string(url);
  const std::string path = fs::path(index).parent_path() / unescaped(url);
  return isRemote(path) ? "./" + path : path;
}

/// Of several downloads, a local one is better.
void chooseContent(const osgi::Resource& resource, const std::string& index, Description& bundle) {
  for (const osgi::Clause& content : resource.capabilities) {
    const std::string_view digest = content.value(osgi::contentSpace);
    if (content.space != osgi::contentSpace || content.value("url").empty() || digest.size() != digestLength) continue;
    osgi::setContent(bundle, locate(content.value("url"), index), lowered(digest));
    const std::string_view size = content.value("size");
    bundle.size = 0;
    std::from_chars(size.begin(), size.end(), bundle.size);
    if (!isRemote(bundle.location)) return;
  }
}

class IndexWalker {
 public:
  IndexWalker(const std::function<void(Description&&)>& take, const Listener& listener)
      : take_(take), listener_(listener) {}

  void walk(std::string xml, const std::string& file) {
    Visit& top = visits_[identityOf(file)];
    top = {osgi::anyDepth, read(std::move(xml), file)};
    enqueue(top, file);
    for (; !pending_.empty(); pending_.pop_front()) {
      const auto& [from, referral] = pending_.front();
      try {
        follow(locate(referral.url, from), referral.depth);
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

  std::vector<osgi::Referral> read(std::string xml, const std::string& file) const {
    return osgi::readIndex(parseXml(std::move(xml), file), file,
                           [&](const osgi::Resource& resource, std::uint32_t line) {
                             Description bundle;
                             try {
                               bundle = placed(file, line, [&] { return osgi::describe(resource, file); });
                             } catch (const InputError& error) {
                               return listener_.warn(fmt::format("skipped {}", error.what()));
                             }
                             chooseContent(resource, file, bundle);
                             take_(std::move(bundle));
                           });
  }

  /// An index is read once. Reached again with more depth left, it only passes that on.
  void follow(const std::string& file, std::uint32_t depth) {
    if (isRemote(file)) throw InputError(file + " is not a local file");
    const auto [known, isNew] = visits_.try_emplace(identityOf(file));
    Visit& visit = known->second;
    if (depth <= visit.depth) return;
    visit.depth = depth;
    if (isNew) {
      listener_.willRead(file);
      std::error_code ignored;
      if (!fs::is_regular_file(file, ignored)) throw InputError({file}, "no such file");
      visit.referrals = read(readMaybeCompressed(file), file);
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

void readBundleIndex(std::string xml, const std::string& file, const std::function<void(Description&&)>& take,
                     const Listener& listener) {
  IndexWalker(take, listener).walk(std::move(xml), file);
}

bool isRemote(std::string_view location) {
  const std::size_t colon = location.find(':');
  return colon != std::string_view::npos && colon > 0 && std::ranges::all_of(location.substr(0, colon), isLetter);
}

}  // namespace farsolve
