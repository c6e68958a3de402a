#pragma once

#include <farsolve/request.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Requests as words. The command line, what-if lines, saved defaults and suggested fixes all use this one table.
namespace farsolve {

struct Option {
  std::string_view flag;
  std::string_view valueName;  ///< empty for a switch
  std::string_view help;
  void (*apply)(Request&, std::string_view value);
};

struct Setting {
  std::string flag;
  std::string value;

  bool operator==(const Setting&) const = default;
};

/// Not a setting of its own: it decides what the others start from.
inline constexpr std::string_view noDefaultsFlag = "--no-defaults";

std::span<const Option> policyOptions();
std::span<const Option> removalOptions();
std::span<const Option> hypothesisOptions();

/// Applies settings on top of `defaults`. Throws InputError for an unknown flag or a bad value.
Request makeRequest(Command command, std::vector<std::string> specs, std::span<const Setting> settings,
                    const Policy& defaults);

/// Applies a project's settings, except where the policy's `givenFlags` say otherwise. Throws InputError.
void addDefaults(Policy& policy, std::span<const Setting> settings);

/// Reads a whole command, such as `install App --exclude Json`.
Request parseRequest(std::span<const std::string> words, const Policy& defaults);

/// Whether `--check-api warn` or `enforce` is given, as opposed to a command's default.
bool asksForLinkage(const Policy& policy);

/// Every setting of a policy, those that it has by default included.
std::vector<Setting> allSettings(const Policy& policy);

/// The settings that turn `defaults` into `policy`.
std::vector<Setting> settingsOf(const Policy& policy, const Policy& defaults);

std::vector<std::string> wordsOf(std::span<const Setting> settings);

/// The command that parseRequest would read as this request.
std::vector<std::string> wordsOf(const Request& request, const Policy& defaults);

}  // namespace farsolve
