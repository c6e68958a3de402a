#include "cli/questions.hpp"

#include <fmt/format.h>

#include <map>

#include "cli/output/verdict.hpp"
#include "resolver/model/text.hpp"

namespace farsolve::cli {
namespace {

[[noreturn]] void cancel() { throw RefusalError("Cancelled: nothing was changed."); }

std::string replyTo(Console& console, const Text& question) {
  const std::optional<std::string> reply = console.ask(question);
  if (!reply) cancel();
  return std::string(trimmed(*reply));
}

std::size_t pick(Console& console, const std::string& question, const std::vector<std::string>& names) {
  std::vector<Row> rows;
  rows.reserve(names.size());
  for (const std::string& name : names) rows.push_back({{std::to_string(rows.size() + 1)}, {name}});
  for (Text text = Text().line(question).table(rows);; text.clear()) {
    const std::string reply = replyTo(console, text.add(fmt::format("Choose 1 to {} [1]: ", names.size())));
    for (std::size_t at = 0; at < names.size(); ++at) {
      if (reply.empty() || reply == std::to_string(at + 1) || reply == names[at]) return at;
    }
  }
}

}  // namespace

void dropUnchecked(Plan& plan) {
  std::erase_if(plan.warnings, [&](const std::string& warning) { return contains(plan.downloads.unchecked, warning); });
}

void present(Session& session, Plan plan, bool mayAsk) {
  dropUnchecked(plan);
  Console& console = session.console();
  if (!session.json()) {
    Text text = console.text();
    addPlan(text, plan);
    console.print(text.view());
  }
  if (plan.steps.empty() || !mayAsk || !Console::canAsk()) return;
  Text question;
  if (session.json() || !Console::printsToTerminal()) addPlan(question, plan);
  const std::string reply = lowered(replyTo(console, question.add("Go ahead? [y/N] ")));
  if (reply != "y" && reply != "yes") cancel();
}

decltype(Policy::chooseProvider) providerMenu(Console& console) {
  if (!Console::canAsk()) throw InputError("--interactive needs a terminal; use --prefer or --provider instead");
  // By the set of names, since two packages that compete for one interface or Java package often compete for many.
  using Choices = std::map<std::set<std::string>, std::string>;
  return [&console, choices = std::make_shared<Choices>()](const std::string& question,
                                                           const std::vector<std::string>& names) {
    const auto [choice, isNew] = choices->try_emplace({names.begin(), names.end()});
    if (isNew) choice->second = names[pick(console, question, names)];
    return static_cast<std::size_t>(std::ranges::find(names, choice->second) - names.begin());
  };
}

}  // namespace farsolve::cli
