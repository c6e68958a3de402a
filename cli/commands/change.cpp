#include <optional>

#include "cli/commands/commands.hpp"
#include "cli/output/verdict.hpp"
#include "cli/project_choice.hpp"
#include "cli/questions.hpp"
#include "cli/session.hpp"

namespace farsolve::cli {
namespace {

// Each failed attempt means that another writer succeeded.
constexpr int mostAttempts = 10;

/// One of `install`, `remove`, `upgrade` and `autoremove`, from its request to its report.
class Change {
 public:
  Change(Session& session, const Arguments& arguments, Command command)
      : session_(session), console_(session.console()), arguments_(arguments), command_(command) {
    if (!arguments.request(command, {}).hypothesis.empty() && !arguments.has("--dry-run")) {
      throw InputError("--with and --without only imagine a change, so they need --dry-run");
    }
    if (command == Command::install && arguments.operands.empty() && !arguments.has("--override")) {
      const std::string project = projectHere();
      throw InputError("install needs SPEC...; " + (project.empty()
                                                        ? "see farsolve install --help"
                                                        : "farsolve sync installs what " + project + " needs"));
    }
    if (arguments.has("--interactive")) chooseProvider_ = providerMenu(console_);
  }

  Status run() {
    for (int attempts = 1;; ++attempts) {
      try {
        return attempt();
      } catch (const StalePlanError&) {
        if (attempts == mostAttempts) throw;
        console_.inform("another command has changed the root; resolving again");
      }
    }
  }

 private:
  Status attempt() {
    Workspace workspace = session_.open();
    Verdict verdict = resolve(workspace);
    const auto* plan = std::get_if<Plan>(&verdict);
    if (plan == nullptr || arguments_.has("--dry-run")) return session_.answer(verdict);

    // What is inside the packages may change the plan, or rule it out.
    for (show(*plan); plan->downloads.packages > 0; show(*plan)) {
      workspace.fetch(*plan);
      console_.trace("fetched");
      verdict = resolve(workspace);
      plan = std::get_if<Plan>(&verdict);
      if (plan == nullptr) return session_.answer(verdict);
    }
    workspace.apply(*plan);  // a plan without steps may still mark packages as asked for
    console_.trace("applied");
    const std::vector<PackageSummary> again =
        arguments_.has("--reinstall") ? workspace.reinstall(arguments_.operands) : std::vector<PackageSummary>();
    const auto sayDone = [&](Text& text) {
      for (const PackageSummary& package : again)
        text.line("Reinstalled " + titleOf(package.name, package.version) + ".");
      if (!plan->steps.empty()) text.line("Done.");
    };
    return session_.answer(
        Status::yes, sayDone, [&](Json& json) { addVerdict(json, verdict); }, plan->warnings);
  }

  Verdict resolve(const Workspace& workspace) {
    Request request = arguments_.request(command_, workspace.defaults());
    if (arguments_.has("--dump-problem")) workspace.dumpProblem(request, arguments_.value("--dump-problem"));
    request.policy.chooseProvider = chooseProvider_;
    Verdict verdict = workspace.resolve(request);
    console_.trace("resolved");
    return verdict;
  }

  /// Shows what the user has not seen yet, and asks if the steps are new.
  void show(Plan plan) {
    const bool isNew = accepted_ != plan.steps;
    std::erase_if(plan.warnings, [&](const std::string& warning) { return !shown_.insert(warning).second && !isNew; });
    if (isNew) {
      present(session_, plan, !arguments_.has("--yes"));
    } else if (!session_.json()) {
      Text text = console_.text();
      addWarnings(text, plan.warnings);
      console_.print(text.view());
    }
    accepted_ = std::move(plan.steps);
  }

  Session& session_;
  Console& console_;
  const Arguments& arguments_;
  Command command_;
  decltype(Policy::chooseProvider) chooseProvider_;
  std::optional<std::vector<Step>> accepted_;
  std::set<std::string> shown_;
};

template <Command Which>
Status change(Session& session, const Arguments& arguments) {
  return Change(session, arguments, Which).run();
}

std::vector<Flag> changeFlags(std::span<const Option> own = {}) {
  return flagsWith({{"--dry-run", "", "Show the plan and change nothing"},
                    {"--interactive", "", "Ask which provider to take; needs a terminal"},
                    {"--dump-problem", "DIR", "Also write DIR/testcase.t, which libsolv's testsolv replays"}},
                   {own, policyOptions(), hypothesisOptions()});
}

}  // namespace

Subcommand installCommand() {
  std::vector<Flag> flags = changeFlags();
  flags.insert(flags.begin() + 1, {"--reinstall", "", "Also put back their files that are missing or changed"});
  return {.name = "install",
          .summary = "Install packages and what they need",
          .example = "shop.Store 'log.Plain@[1,2)' --repo packages",
          .operands = {"SPEC...", 0, unlimited},
          .flags = std::move(flags),
          .run = change<Command::install>};
}

Subcommand removeCommand() {
  return {.name = "remove",
          .summary = "Remove packages and what cannot work without them",
          .example = "log.Plain --cascade replace",
          .operands = {"SPEC...", 1, unlimited},
          .flags = changeFlags(removalOptions()),
          .run = change<Command::remove>};
}

Subcommand upgradeCommand() {
  return {.name = "upgrade",
          .summary = "Move packages, or all of them, to the newest possible versions",
          .example = "--repo packages --dry-run",
          .operands = {"[SPEC...]", 0, unlimited},
          .flags = changeFlags(),
          .run = change<Command::upgrade>};
}

Subcommand autoremoveCommand() {
  return {.name = "autoremove",
          .summary = "Remove what no asked-for package reaches",
          .example = "--dry-run",
          .flags = changeFlags(),
          .run = change<Command::autoremove>};
}

}  // namespace farsolve::cli
