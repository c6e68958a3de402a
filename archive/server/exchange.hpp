#pragma once

#include <farsolve/verdict.hpp>
#include <map>
#include <memory>
#include <optional>

namespace farsolve {

struct WebRequest {
  std::string method;                          ///< a HEAD is a GET here
  std::string path;                            ///< decoded, without its first slash
  std::map<std::string, std::string> headers;  ///< by lower-case name
  std::map<std::string, std::string> query;
  std::string body;

  [[nodiscard]] std::string header(const std::string& name) const {
    return headers.contains(name) ? headers.at(name) : "";
  }
  [[nodiscard]] std::string parameter(const std::string& name) const {
    return query.contains(name) ? query.at(name) : "";
  }

  /// The keys in its authorization: a Bearer list, or a Basic password.
  [[nodiscard]] std::vector<std::string> keys() const;
};

struct WebReply {
  unsigned status = 200;
  std::string body;
  std::string type = "text/plain; charset=utf-8";
  std::string file;  ///< if set, it is the body
  std::map<std::string, std::string> headers;
};

/// A file that no browser would show.
WebReply download(std::string file);

/// 409, with the explanation in a form that `readRefusal` takes back.
WebReply refusal(const Problem& problem);
std::optional<Problem> readRefusal(std::string_view body, const std::string& url);

/// 401, which also asks Maven for its password.
WebReply unauthorised();

inline constexpr std::string_view noKeyAllows = "no key allows this";

}  // namespace farsolve
