#include <mutex>

#include "cli/batch/answers.hpp"
#include "cli/batch/division.hpp"
#include "cli/batch/pipeline.hpp"
#include "cli/batch/words.hpp"
#include "cli/commands/commands.hpp"
#include "cli/session.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

constexpr std::size_t echoOfLongLine = 60;

/// Answers lines against one workspace, on any number of threads.
class Oracle {
 public:
  Oracle(Session& session, const Arguments& arguments, std::string file)
      : session_(session),
        file_(std::move(file)),
        workspace_(session.open()),
        warnings_(session.warnings()),
        common_(arguments.request(Command::install, workspace_.defaults())),
        explain_(arguments.has("--explain")),
        shard_(shardOf(arguments)) {}

  std::string answerAll(std::span<const Line> lines) {
    Json json;
    Text text = session_.console().text();
    Tally tally;
    for (const Line& line : lines) {
      const Answer answer = answerTo(line);
      session_.json() ? addAnswer(json, answer, warnings_, shard_) : addAnswer(text, answer, explain_);
      tally.count(answer.status());
    }
    const std::scoped_lock lock(tallyMutex_);
    tally_ += tally;
    return session_.json() ? std::move(json).release() : std::string(text.view());
  }

  [[nodiscard]] const Tally& tally() const { return tally_; }

 private:
  [[nodiscard]] Answer answerTo(const Line& line) const {
    Answer answer{.line = line.number};
    try {
      answer.verdict = workspace_.resolve(requestOf(line, answer.query));
    } catch (const InputError& error) {
      answer.error = error.where().file.empty() ? InputError({file_, line.number}, error.cause()) : error;
    } catch (const RefusalError& refusal) {
      answer.verdict = Problem{.summary = refusal.what()};
    } catch (const std::bad_alloc&) {
      answer.verdict = Unknown{"there is not enough memory"};
    } catch (const std::exception& failure) {
      answer.verdict = Unknown{failure.what()};
    }
    return answer;
  }

  /// Sets `query` even if the line is bad.
  [[nodiscard]] Request requestOf(const Line& line, std::string& query) const {
    query = trimmed(std::string_view(line.text).substr(0, line.cutShort ? echoOfLongLine : line.text.size()));
    if (line.cutShort) limits::query.refuse({}, "the line");
    const Words words = splitWords(line.text);
    query = words.written;
    Request request = parseRequest(words.words, common_.policy);
    request.explain = explain_;
    request.warnOfBreaks = false;
    for (const std::string& source : common_.hypothesis.with) appendOnce(request.hypothesis.with, source);
    for (const std::string& spec : common_.hypothesis.without) appendOnce(request.hypothesis.without, spec);
    return request;
  }

  Session& session_;
  std::string file_;
  Workspace workspace_;
  std::vector<std::string> warnings_;  // as of the start: later ones would depend on the order of the threads
  Request common_;
  bool explain_;
  Shard shard_;

  std::mutex tallyMutex_;
  Tally tally_;
};

Status whatif(Session& session, const Arguments& arguments) {
  const Shard shard = shardOf(arguments);
  const std::size_t threads = threadsOf(arguments);
  LineReader reader(arguments.operands.empty() ? "-" : arguments.operands.front(), limits::query.value());
  Oracle oracle(session, arguments, reader.name());
  Console& console = session.console();

  Text text = console.text();
  addHeading(text);
  if (!session.json()) console.print(text.view());
  const Stages stages{.answer = [&](std::span<const Line> lines) { return oracle.answerAll(lines); },
                      .emit = [&](std::string_view output) { return console.print(output); }};
  if (!runPipeline(reader, shard, threads, stages)) return Status::failed;
  console.trace("answered");

  text.clear();
  addTotals(text, oracle.tally());
  if (!session.json()) console.print(text.view());
  return oracle.tally().status();
}

}  // namespace

Subcommand whatifCommand() {
  return {.name = "whatif",
          .summary = "Answer many requests, one a line, each from the root as it is",
          .example = "requests.txt --repo packages --timeout 5 --json",
          .operands = {"[FILE | -]", 0, 1},
          .flags = flagsWith({{"--explain", "", "Give each \"no\" its facts and fixes"}, jobsFlag, shardFlag},
                             {policyOptions(), hypothesisOptions()}),
          .run = whatif};
}

}  // namespace farsolve::cli
