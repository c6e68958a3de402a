#include <farsolve/pack.hpp>
#include <set>

#include "adl/fractal/expander.hpp"
#include "adl/fractal/relations.hpp"
#include "adl/link.hpp"
#include "adl/text/decode.hpp"
#include "archive/formats/class_index.hpp"
#include "archive/formats/far.hpp"
#include "archive/io/draft.hpp"
#include "archive/linkage/jdk_classes.hpp"
#include "archive/publish/class_gatherer.hpp"
#include "archive/publish/definition_paths.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr std::size_t longestFileName = 255;

using Parts = std::vector<const DefinitionFile*>;

DefinitionSet definitionSetOf(const Parts& parts) {
  std::vector<Definition> definitions;
  for (const DefinitionFile* part : parts) definitions.push_back(part->definition);
  return DefinitionSet(std::move(definitions));
}

std::string idOf(const DefinitionFile& file) { return joinVersion(file.definition.name, file.definition.version); }

class Packer {
 public:
  explicit Packer(const PackOptions& options)
      : options_(options), paths_(options.paths, options.version), classes_(paths_) {}

  PackResult run() && {
    for (const std::string& text : options_.definitions) reporting([&] { select(named(text)); });
    if (options_.all) {
      for (const auto& location : paths_.all()) reporting([&] { select(paths_.read(location)); });
    }
    if (selected_.empty() && result_.errors.empty()) throw InputError("there is no definition to pack");
    linkNeighbours();
    for (std::size_t at = 0; at < selected_.size(); ++at) reporting([&] { write(*selected_[at], linked_[at]); });
    result_.warnings = classes_.warnings();
    return std::move(result_);
  }

 private:
  template <class Work>
  void reporting(Work work) {
    try {
      work();
    } catch (const InputError& error) {
      const auto isSame = [&](const InputError& other) { return std::string_view(other.what()) == error.what(); };
      if (std::ranges::none_of(result_.errors, isSame)) result_.errors.push_back(error);
    }
  }

  const DefinitionFile& named(const std::string& text) {
    const auto isKnown = [&](std::string_view name) { return paths_.has(name); };
    if (text.ends_with(definitionExtension) && !isKnown(text)) {
      throw InputError(inQuotes(text) +
                       " is a file; name the definition, such as shop.Store, and give its folder as --path");
    }
    const auto [name, range] = splitTarget(trimmed(text), isKnown);
    if (const DefinitionFile* file = paths_.find(name, range)) return *file;
    if (isKnown(name)) throw InputError("no --path has " + name + " in version " + range);
    throw InputError("there is no definition " + name + ": no --path has " + definitionPath(name));
  }

  /// Of two definitions with one name and version, the one on the earlier path is packed.
  void select(const DefinitionFile& file) {
    if (admit(file)) selected_.push_back(&file);
  }

  bool admit(const DefinitionFile& file) {
    if (!admitted_.insert(idOf(file)).second) return false;
    linked_.push_back(describe(DefinitionSet({file.definition})));
    return true;
  }

  void admitReferences(const Relations& relations) {
    for (const Requirement& requirement : relations.requirements) {
      const Atom& atom = requirement.alternatives.front();
      if (!isStrong(requirement.kind) || !followed_.emplace(atom.name, atom.range).second) continue;
      try {
        if (const DefinitionFile* file = paths_.referredTo(atom.name, atom.range)) admit(*file);
      } catch (const InputError&) {
        continue;  // a bad neighbour is reported when it is packed itself
      }
    }
  }

  /// Links the selected definitions with all that they lead to on the paths, which shows the cycles among them.
  void linkNeighbours() {
    for (std::size_t linkedCount = 0;; link(linked_)) {
      for (std::size_t at = 0; at < linked_.size(); ++at) admitReferences(Relations(linked_[at].relations));
      if (std::exchange(linkedCount, linked_.size()) == linked_.size()) return;
    }
  }

  /// Adds the definitions that the parts refer to; false if there are no more. What a template refers to depends on
  /// its arguments, so each round expands the whole archive anew.
  bool embedReferences(Parts& parts) {
    const std::size_t before = parts.size();
    const DefinitionSet definitionSet = definitionSetOf(parts);
    DefinitionLookup nothing;
    const Outcomes outcomes = Expander(nothing).expand(definitionSet, definitionSet.top());
    for (const Declaration& declaration : outcomes.list.front().declarations) {
      const Element& element = declaration.element;
      if (!isStrong(element.kind)) continue;
      if (const DefinitionFile* file = paths_.referredTo(element.target, element.version)) appendOnce(parts, file);
    }
    return parts.size() > before;
  }

  /// Of two embedded versions that a reference admits, it leads to the newer, which can leave the other unused.
  static void dropUnused(Parts& parts) {
    const DefinitionSet definitionSet = definitionSetOf(parts);
    DefinitionLookup nothing;
    Expander expander(nothing);
    expander.expand(definitionSet, definitionSet.top());
    for (const Definition& definition : definitionSet.definitions()) {
      if (expander.hasReached(definition)) continue;
      std::erase_if(parts, [&](const DefinitionFile* part) { return part->definition.file == definition.file; });
    }
  }

  /// `gathered` counts the classes that no definition lists.
  std::vector<ZipEntry> entriesOf(const Parts& parts, std::size_t& gathered) {
    std::map<std::string, std::string> contents;
    for (const DefinitionFile* part : parts) contents.emplace(part->definition.entry(), part->bytes);
    const std::map<std::string, std::string> definitions = contents;
    for (const DefinitionFile* part : parts) {
      for (const ListedFile& listed : part->definition.files) {
        const std::string entry = part->definition.entryOf(listed.path);
        if (definitions.contains(entry)) continue;
        const Where where{part->definition.file, listed.line};
        if (installedPath(entry).empty()) throw InputError(where, inQuotes(entry) + " would never be installed");
        const std::string bytes = paths_.readListed(*part, listed);
        if (contents.emplace(entry, bytes).first->second != bytes) {
          throw InputError(where, "two different files would be packed as " + inQuotes(entry));
        }
      }
    }
    for (const DefinitionFile* part : parts) {
      for (const auto& [path, location] : classes_.classesOf(*part))
        gathered += contents.emplace(part->definition.entryOf(path), location.read()).second ? 1 : 0;
    }
    std::vector<ZipEntry> entries;
    entries.reserve(contents.size());
    for (auto& [name, bytes] : contents) entries.push_back({name, std::move(bytes)});
    return entries;
  }

  static void rejectDefect(const Definition& top, const Description& package) {
    if (package.defect.empty()) return;
    const auto& requirements = package.relations.requirements;
    const auto blamed = std::ranges::find_if(requirements, [&](const Requirement& requirement) {
      return package.defect.ends_with(" " + requirement.alternatives.front().name);
    });
    throw InputError({top.file, blamed == requirements.end() ? top.line : blamed->line},
                     top.name + " " + package.defect);
  }

  void write(const DefinitionFile& file, const Description& linked) {
    const Definition& top = file.definition;
    rejectDefect(top, linked);
    Parts parts{&file};
    for (bool isGrowing = options_.embed; isGrowing;) isGrowing = embedReferences(parts);
    if (options_.embed) dropUnused(parts);
    const std::string name = idOf(file).append(farExtension);
    if (name.size() > longestFileName) throw InputError({top.file, top.line}, "its name is too long to name a file");
    const std::filesystem::path target = options_.output / name;
    std::size_t gathered = 0;
    std::string bytes = writeFar(top, entriesOf(parts, gathered));
    if (options_.stamp) bytes = stampArchive(bytes, target, JdkClasses().release());
    readFar(bytes, target);  // never publish what would be refused
    writeFileDurably(target, bytes);
    result_.written.push_back({top.name, top.version, target, gathered});
  }

  const PackOptions& options_;
  DefinitionPaths paths_;
  ClassGatherer classes_;
  Parts selected_;
  std::vector<Description> linked_;  // the selected definitions, each on its own, and then their neighbours
  std::set<std::string> admitted_;
  std::set<std::pair<std::string, std::string>> followed_;
  PackResult result_;
};

}  // namespace

PackResult pack(const PackOptions& options) {
  if (!options.version.empty() && !isVersion(options.version)) {
    throw InputError(inQuotes(options.version) + " is not a version");
  }
  return Packer(options).run();
}

}  // namespace farsolve
