#include "archive/server/exchange.hpp"

#include <sodium.h>

#include "archive/io/records.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr RecordFormat refusalFormat{"farsolve-refusal", 1};

std::string fromBase64(std::string_view text) {
  std::string bytes(text.size(), '\0');
  std::size_t size = 0;
  const bool isSound = sodium_base642bin(reinterpret_cast<unsigned char*>(bytes.data()), bytes.size(), text.data(),
                                         text.size(), nullptr, &size, nullptr, sodium_base64_VARIANT_ORIGINAL) == 0;
  bytes.resize(isSound ? size : 0);
  return bytes;
}

}  // namespace

std::vector<std::string> WebRequest::keys() const {
  const std::string authorization = header("authorization");
  std::string_view rest = authorization;
  const std::string scheme = lowered(takeUntil(rest, ' '));
  std::vector<std::string> found;
  if (scheme == "basic") {
    const std::string pair = fromBase64(trimmed(rest));
    found.push_back(pair.substr(pair.find(':') + 1));
  }
  while (scheme == "bearer" && !rest.empty()) found.emplace_back(trimmed(takeUntil(rest, ',')));
  return found;
}

WebReply download(std::string file) {
  return {
      .type = "application/octet-stream", .file = std::move(file), .headers = {{"Content-Disposition", "attachment"}}};
}

WebReply unauthorised() {
  return {.status = 401,
          .body = std::string(noKeyAllows) + "\n",
          .headers = {{"WWW-Authenticate", "Basic realm=\"farsolve\""}}};
}

WebReply refusal(const Problem& problem) {
  RecordWriter writer(refusalFormat);
  writer.add({"summary", problem.summary});
  for (const Reason& reason : problem.reasons) {
    writer.add({"reason", reason.summary});
    for (const Fact& fact : reason.facts) writer.add({"fact", fact.kind, fact.text});
    for (const TreeLine& line : reason.tree) writer.add({"line", std::to_string(line.depth), line.text});
  }
  for (const Fix& fix : problem.fixes) writer.add({"advice", fix.text});
  return {409, std::move(writer).finish()};
}

std::optional<Problem> readRefusal(std::string_view body, const std::string& url) {
  if (!body.starts_with(refusalFormat.name)) return std::nullopt;
  Problem problem;
  for (RecordReader record(refusalFormat, url, body); record.next();) {
    if (record.is("summary", 1)) problem.summary = record.text(1);
    if (record.is("advice", 1)) problem.fixes.push_back({record.text(1)});
    if (record.is("reason", 1)) problem.reasons.push_back({record.text(1)});
    if (problem.reasons.empty()) continue;
    std::vector<TreeLine>& tree = problem.reasons.back().tree;
    if (record.is("fact", 2)) problem.reasons.back().facts.push_back({record.text(1), record.text(2)});
    if (record.is("line", 2))
      tree.push_back({std::min(record.number(1), tree.empty() ? 0 : tree.back().depth + 1), record.text(2)});
  }
  return problem;
}

}  // namespace farsolve
