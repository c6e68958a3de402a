#pragma once

#include <farsolve/error.hpp>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace farsolve {

struct PackOptions {
  std::vector<std::string> definitions{};      ///< such as `shop.Store`
  bool all = false;                            ///< every definition under the paths
  std::vector<std::filesystem::path> paths{};  ///< the folders and jars that hold definitions and their files, in order
  std::filesystem::path output{};
  std::string version{};  ///< for definitions that state none
  bool embed = false;     ///< also pack, hidden, the definitions that it refers to
  bool stamp = false;     ///< also store the signatures of its classes
};

struct PackedArchive {
  std::string name;
  std::string version;
  std::filesystem::path file;
  std::size_t classes = 0;  ///< those that were taken although no definition lists them
};

struct PackResult {
  std::vector<PackedArchive> written;
  std::vector<InputError> errors;  ///< a bad definition spoils only itself
  std::vector<std::string> warnings;
};

/// Writes one `.far` for each definition. The same input always gives the same bytes.
PackResult pack(const PackOptions& options);

struct SbazPackOptions {
  std::string name{};
  std::filesystem::path folder{};  ///< its files; what its `meta/description` says counts where nothing is given here
  std::filesystem::path output{};
  std::string version{};
  std::string description{};
  std::string project{};
  std::string contact{};
  std::vector<std::string> depends{};  ///< `name` or `name@RANGE`
  std::vector<std::string> conflicts{};
  std::string linkBase{};   ///< if given, an advert is written too, for the archive at this folder's URL
  bool withHidden = false;  ///< also packs hidden files, apart from those of version control and editors
  std::function<void(const std::string&)> warn{};  ///< hears of files that are left out
};

/// Writes one `.sbp`. The same input always gives the same bytes. Throws InputError.
PackedArchive packSbaz(const SbazPackOptions& options);

}  // namespace farsolve
