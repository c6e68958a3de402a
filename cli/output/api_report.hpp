#pragma once

#include <farsolve/linkage.hpp>

#include "cli/output/json.hpp"
#include "cli/output/text.hpp"

namespace farsolve::cli {

struct ShownApi {
  std::string file;
  ApiDescription api;
};

void addApis(Text& text, std::span<const ShownApi> archives);
void addApis(Json& json, std::span<const ShownApi> archives);
void addDiff(Text& text, const ApiDiff& diff);
void addDiff(Json& json, const ApiDiff& diff);
void addLinkReport(Text& text, const LinkReport& report);
void addLinkReport(Json& json, const LinkReport& report);

}  // namespace farsolve::cli
