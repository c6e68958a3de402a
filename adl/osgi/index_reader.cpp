#include "adl/osgi/index_reader.hpp"

#include <charconv>
#include <farsolve/error.hpp>

#include "adl/text/decode.hpp"

namespace farsolve::osgi {
namespace {

std::string_view localName(const XmlElement& element) {
  return std::string_view(element.name).substr(element.name.find(':') + 1);
}

void readParameter(const XmlElement& element, Clause& clause) {
  const bool isDirective = localName(element) == "directive";
  if (!isDirective && localName(element) != "attribute") return;
  std::string name(element["name"]);
  if (name.empty()) throw InputError("<" + element.name + "> has no name");
  if (isDirective) {
    clause.directives[name] = element["value"];
  } else if (name != "bnd.hashes") {  // bnd's private notes, which can outweigh all the rest
    clause.attributes.push_back(readAttribute(std::move(name), element["type"], element["value"]));
  }
}

Resource readResource(const XmlElement& element, const std::string& file) {
  Resource resource;
  const auto spoil = [&](const XmlElement& at, const std::string& why) {
    if (resource.defect.empty()) resource.defect = InputError({file, at.line}, why).what();
  };
  for (const XmlElement& child : element.children) {
    const bool isCapability = localName(child) == "capability";
    if (!isCapability && localName(child) != "requirement") continue;
    Clause clause{.space = std::string(child["namespace"]), .line = child.line};
    for (const XmlElement& parameter : child.children) {
      try {
        readParameter(parameter, clause);
      } catch (const InputError& error) {
        spoil(parameter, clause.space + ": " + error.cause());
      }
    }
    if (clause.space.empty()) {
      spoil(child, "<" + child.name + "> has no namespace");
    } else {
      (isCapability ? resource.capabilities : resource.requirements).push_back(std::move(clause));
    }
  }
  return resource;
}

Referral readReferral(const XmlElement& element, const std::string& file) {
  Referral referral{.url = std::string(element["url"]), .line = element.line};
  if (referral.url.empty()) throw InputError({file, element.line}, "<referral> has no url");
  const std::string_view depth = element["depth"];
  if (depth.empty()) return referral;
  const auto [end, error] = std::from_chars(depth.begin(), depth.end(), referral.depth);
  if (error != std::errc() || end != depth.end()) {
    throw InputError({file, element.line}, "the depth " + inQuotes(depth) + " is not a number of levels");
  }
  return referral;
}

}  // namespace

std::vector<Referral> readIndex(const XmlElement& root, const std::string& file,
                                const std::function<void(const Resource&, std::uint32_t line)>& take) {
  if (localName(root) != "repository") {
    throw InputError({file, root.line}, "the root element is " + inQuotes(root.name) + ", so this is no OSGi index");
  }
  std::vector<Referral> referrals;
  for (const XmlElement& child : root.children) {
    if (localName(child) == "referral") referrals.push_back(readReferral(child, file));
    if (localName(child) != "resource") continue;
    if (!child["symbolicname"].empty()) {
      throw InputError({file, child.line}, "this is the old OBR format; `bnd index` writes an R5 index");
    }
    take(readResource(child, file), child.line);
  }
  return referrals;
}

}  // namespace farsolve::osgi
