#include "cli/commands/commands.hpp"
#include "cli/project_choice.hpp"
#include "cli/session.hpp"

// A bill of materials in CycloneDX 1.5. It has no time stamp and no serial number, so equal roots give equal bytes.
namespace farsolve::cli {
namespace {

constexpr std::string_view subjectReference = "subject";

/// Two packages may have one package URL, as the types of a Maven artifact do.
std::string referenceOf(const InventoryItem& item) {
  return titleOf(item.summary.name, item.summary.version) + " " + item.summary.format;
}

void addComponent(Json& json, const InventoryItem& item) {
  json.field("type", "library").field("bom-ref", referenceOf(item));
  const std::string& name = item.summary.name;
  if (const std::size_t colon = name.find(':'); item.url.starts_with("pkg:maven/")) {
    json.field("group", name.substr(0, colon))
        .field("name", name.substr(colon + 1, name.find(':', colon + 1) - colon - 1));
  } else {
    json.field("name", name);
  }
  if (!item.summary.version.empty()) json.field("version", item.summary.version);
  if (item.about.contains("description")) json.field("description", item.about.at("description"));
  if (!item.sha256.empty()) {
    json.key("hashes")
        .beginArray()
        .beginObject()
        .field("alg", "SHA-256")
        .field("content", item.sha256)
        .endObject()
        .endArray();
  }
  if (item.about.contains("license")) {
    json.key("licenses").beginArray().beginObject().key("license").beginObject();
    json.field("name", item.about.at("license")).endObject().endObject().endArray();
  }
  json.field("purl", item.url);
}

void addDocument(Json& json, const std::string& subject, const std::vector<InventoryItem>& items) {
  json.field("bomFormat", "CycloneDX").field("specVersion", "1.5").number("version", 1).key("metadata").beginObject();
  json.key("tools").beginObject().key("components").beginArray().beginObject();
  json.field("type", "application")
      .field("name", "farsolve")
      .field("version", FARSOLVE_VERSION)
      .endObject()
      .endArray()
      .endObject();
  json.key("component").beginObject().field("type", "application").field("bom-ref", subjectReference);
  json.field("name", subject).endObject().endObject();
  json.objects("components", items, addComponent).key("dependencies").beginArray();
  std::vector<std::string> direct;
  for (const InventoryItem& item : items) {
    if (item.summary.askedFor) direct.push_back(referenceOf(item));
    std::vector<std::string> needed(item.dependencies.size());
    std::ranges::transform(item.dependencies, needed.begin(), [&](std::size_t at) { return referenceOf(items[at]); });
    json.beginObject().field("ref", referenceOf(item)).strings("dependsOn", needed).endObject();
  }
  json.beginObject().field("ref", subjectReference).strings("dependsOn", direct).endObject().endArray();
}

Status sbom(Session& session, const Arguments& arguments) {
  const Workspace workspace = session.open();
  std::string project = projectOperand(arguments);
  if (project.empty() && workspace.list(Scope::installed).empty()) project = projectInPlaceOfRoot(session);
  const std::vector<InventoryItem> items =
      workspace.inventory(project, arguments.request(Command::install, workspace.defaults()).policy);
  if (const auto unhashed = std::ranges::count(items, "", &InventoryItem::sha256); unhashed > 0) {
    session.warn("the checksum of " + counted(static_cast<std::size_t>(unhashed), "package") +
                 " is not known yet; `farsolve sync` records it");
  }
  std::filesystem::path folder = std::filesystem::weakly_canonical(
      std::filesystem::absolute(project.empty() ? session.options().root : std::filesystem::path(project)));
  if (!std::filesystem::is_directory(folder)) folder = folder.parent_path();
  const std::string subject = folder.filename();
  const auto addText = [&](Text&) {
    Json json;
    addDocument(json.beginObject(), subject, items);
    session.console().print(json.endObject().endLine().view());
  };
  return session.answer(Status::yes, addText, [&](Json& json) {
    addDocument(json.key("sbom").beginObject(), subject, items);
    json.endObject();
  });
}

}  // namespace

Subcommand sbomCommand() {
  return {.name = "sbom",
          .summary = "Print a CycloneDX bill of materials of the root or of a project",
          .example = "pom.xml > bom.json",
          .operands = {"[PROJECT]", 0, 1},
          .flags = flagsWith({}, {policyOptions()}),
          .run = sbom};
}

}  // namespace farsolve::cli
