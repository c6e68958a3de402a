#pragma once

#include <string>
#include <vector>

namespace farsolve {

struct HttpRequest {
  std::string method;
  std::string url;
  std::vector<std::string> headers;  ///< `Name: value`; never logged, and never sent on to another host
  std::string body;
};

struct HttpReply {
  long status = 0;
  std::string body;
};

/// One exchange, which nothing caches. Any status is a reply; a failure to get one is an EnvironmentError.
HttpReply sendRequest(const HttpRequest& request);

}  // namespace farsolve
