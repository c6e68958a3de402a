#include "adl/classfile/signatures.hpp"

#include <fmt/format.h>

#include <charconv>
#include <farsolve/error.hpp>
#include <set>

#include "adl/classfile/surface.hpp"
#include "adl/text/xml.hpp"
#include "resolver/model/percent.hpp"

namespace farsolve::jvm {
namespace {

constexpr std::string_view formatVersion = "1";

// In the order of Use. A caught class is written as a type.
constexpr std::array<std::string_view, 13> useNames{"get-field",   "get-static",   "put-field", "put-static", "call",
                                                    "call-static", "call-special", "create",    "type",       "lambda",
                                                    "assign",      "dispatch",     "mention"};

using Attributes = std::initializer_list<std::pair<std::string_view, std::string_view>>;

/// A name in a class file may hold any byte, which XML may not; those are written `%XX`.
class XmlWriter {
 public:
  XmlWriter(std::string_view root, std::string_view classes) {
    open(root, {{"format", formatVersion}, {"classes", classes}});
  }

  void open(std::string_view name, Attributes attributes) {
    tag(name, attributes, ">\n");
    open_.push_back(name);
  }
  void leaf(std::string_view name, Attributes attributes) { tag(name, attributes, "/>\n"); }
  void close() {
    text_ += fmt::format("{:{}}</{}>\n", "", open_.size() - 1, open_.back());
    open_.pop_back();
  }
  std::string finish() && {
    close();
    return std::move(text_);
  }

 private:
  void tag(std::string_view name, Attributes attributes, std::string_view end) {
    text_.append(open_.size(), ' ').append("<").append(name);
    for (const auto& [key, value] : attributes) {
      if (value.empty()) continue;
      text_.append(" ").append(key).append("=\"");
      for (const char c : value) {
        const auto byte = static_cast<unsigned char>(c);
        if (c == '<') {
          text_ += "&lt;";
        } else if (byte <= ' ' || byte > '~' || c == '%' || c == '"' || c == '&') {
          appendPercentEncoded(text_, c);
        } else {
          text_ += c;
        }
      }
      text_ += '"';
    }
    text_ += end;
  }

  std::string text_ = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  std::vector<std::string_view> open_;
};

std::string hex(std::uint64_t number) { return fmt::format("{:x}", number); }
std::string_view mark(bool isSet) { return isSet ? "true" : ""; }

std::uint64_t fromHex(std::string_view text) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number, 16);
  if (error != std::errc() || end != text.end()) throw InputError("a number is malformed");
  return number;
}

std::string unescaped(std::string_view text) {
  std::string bytes;
  for (std::size_t at = 0; at < text.size(); ++at) {
    bytes += text[at] == '%' ? static_cast<char>(fromHex(text.substr(at + 1, 2))) : text[at];
    if (text[at] == '%') at += 2;
  }
  return bytes;
}

void writeDeclarations(XmlWriter& xml, const ClassInfo& type) {
  xml.open("class", {{"name", type.name},
                     {"flags", hex(type.flags)},
                     {"super", type.super},
                     {"nest", type.nestHost},
                     {"digest", hex(type.digest)},
                     {"unknown", mark(type.tooNew)}});
  for (const std::string_view name : type.interfaces) xml.leaf("implements", {{"name", name}});
  for (const std::string_view name : type.permitted) xml.leaf("permits", {{"name", name}});
  for (const Member& member : type.members) {
    xml.leaf(member.isMethod() ? "method" : "field", {{"name", member.name},
                                                      {"descriptor", member.descriptor},
                                                      {"flags", hex(member.flags)},
                                                      {"value", member.constant}});
  }
  xml.close();
}

void writeReferences(XmlWriter& xml, const ClassInfo& type) {
  xml.open("class", {{"name", type.name}});
  for (const Reference& each : type.references) {
    if (each.isOwn) continue;
    xml.leaf(useNames[static_cast<std::size_t>(each.use == Use::caught ? Use::type : each.use)],
             {{"class", each.owner},
              {"name", each.name},
              {"descriptor", each.descriptor},
              {"interface", mark(each.onInterface)},
              {"guarded", mark(each.handled != 0)}});
  }
  xml.close();
}

ClassInfo readStoredClass(const XmlElement& declared, const XmlElement& used) {
  if (declared["name"] != used["name"]) throw InputError("the files disagree");
  const auto storage = std::make_shared<std::set<std::string>>();
  const auto kept = [&](std::string_view text) -> std::string_view { return *storage->insert(unescaped(text)).first; };
  ClassInfo type{.name = kept(declared["name"]),
                 .super = kept(declared["super"]),
                 .nestHost = kept(declared["nest"]),
                 .flags = static_cast<std::uint16_t>(fromHex(declared["flags"])),
                 .tooNew = !declared["unknown"].empty(),
                 .digest = fromHex(declared["digest"]),
                 .storage = storage};
  for (const XmlElement& child : declared.children) {
    if (child.name == "implements" || child.name == "permits") {
      (child.name == "permits" ? type.permitted : type.interfaces).push_back(kept(child["name"]));
    } else {
      type.members.push_back({.name = kept(child["name"]),
                              .descriptor = kept(child["descriptor"]),
                              .flags = static_cast<std::uint16_t>(fromHex(child["flags"])),
                              .constant = kept(child["value"])});
    }
  }
  for (const XmlElement& child : used.children) {
    const auto* use = std::ranges::find(useNames, child.name);
    if (use == useNames.end()) throw InputError("a use is unknown");
    type.references.push_back({kept(child["class"]), kept(child["name"]), kept(child["descriptor"]),
                               static_cast<Use>(use - useNames.begin()), !child["interface"].empty(),
                               child["guarded"].empty() ? ErrorSet() : anyThrowable});
  }
  return type;
}

}  // namespace

Signatures writeSignatures(const ClassIndex& classIndex, std::string_view classes) {
  XmlWriter exports("exports", classes);
  XmlWriter imports("imports", classes);
  XmlWriter clients("client-requirements", classes);
  for (const ClassInfo& type : classIndex.classes) {
    writeDeclarations(exports, type);
    writeReferences(imports, type);
  }
  for (const JavaPackageApi& package : surfaceOf(classIndex)) {
    clients.open("package", {{"name", package.name}});
    for (const std::string& name : package.exposes) clients.leaf("exposes", {{"name", name}});
    clients.close();
  }
  return {std::move(exports).finish(), std::move(imports).finish(), std::move(clients).finish()};
}

std::optional<ClassIndex> readSignatures(Signatures files, std::string_view classes) try {
  const XmlElement exports = parseXml(std::move(files[0]), "");
  const XmlElement imports = parseXml(std::move(files[1]), "");
  const auto isCurrent = [&](const XmlElement& root) {
    return root["format"] == formatVersion && (classes.empty() || root["classes"] == classes);
  };
  if (!isCurrent(exports) || !isCurrent(imports) || exports.children.size() != imports.children.size()) return {};
  ClassIndex classIndex{.stored = true};
  for (std::size_t at = 0; at < exports.children.size(); ++at) {
    classIndex.classes.push_back(readStoredClass(exports.children[at], imports.children[at]));
  }
  std::ranges::sort(classIndex.classes, {}, &ClassInfo::name);
  return classIndex;
} catch (const InputError&) {
  return std::nullopt;
}

}  // namespace farsolve::jvm
