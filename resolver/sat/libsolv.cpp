#include "resolver/sat/libsolv.hpp"

#include <fmt/format.h>
#include <solv/pool.h>
#include <solv/repo.h>
#include <solv/solver.h>

#include <algorithm>
#include <stdexcept>

#include "resolver/sat/interruptible.hpp"

namespace farsolve::sat {
namespace {

template <auto Free>
struct FreeWith {
  template <class T>
  void operator()(T* handle) const noexcept {
    Free(handle);
  }
};

class JobQueue {
 public:
  JobQueue() { queue_init(&queue_); }
  JobQueue(const JobQueue&) = delete;
  JobQueue& operator=(const JobQueue&) = delete;
  ~JobQueue() { queue_free(&queue_); }

  void push(Id how, Id what) { queue_push2(&queue_, how, what); }
  Queue* raw() { return &queue_; }

 private:
  Queue queue_{};
};

class SolvPool {
 public:
  SolvPool(const Formula& formula, const std::function<SolvableName(Var)>& nameOf) : pool_(pool_create()) {
    pool_setdisttype(raw(), DISTTYPE_RPM);
    repo_ = repo_create(raw(), "slice");
    first_ = repo_add_solvable_block(repo_, static_cast<int>(formula.vars()));
    // Dependencies are gathered first: libsolv copies a solvable's whole list when additions alternate.
    std::vector<std::vector<std::pair<Id, Id>>> dependencies(formula.vars());
    for (Var var = 0; var < formula.vars(); ++var) {
      const SolvableName name = nameOf(var);
      solvable(var).name = pool_str2id(raw(), name.name.c_str(), 1);
      solvable(var).evr = pool_str2id(raw(), name.version.c_str(), 1);
      solvable(var).arch = ARCH_NOARCH;
      dependencies[var].emplace_back(SOLVABLE_PROVIDES, solvable(var).name);
    }
    for (ClauseId clause = 0; clause < formula.clauses(); ++clause) translate(clause, formula[clause], dependencies);
    for (Var var = 0; var < formula.vars(); ++var) {
      std::ranges::sort(dependencies[var]);
      Solvable& target = solvable(var);
      for (const auto& [field, dependency] : dependencies[var]) {
        Offset& list = field == SOLVABLE_PROVIDES   ? target.dep_provides
                       : field == SOLVABLE_REQUIRES ? target.dep_requires
                                                    : target.dep_conflicts;
        list = repo_addid(repo_, list, dependency);
      }
    }
    pool_createwhatprovides(raw());
  }

  [[nodiscard]] Pool* raw() const { return pool_.get(); }
  [[nodiscard]] Id id(Var var) const { return first_ + static_cast<Id>(var); }
  [[nodiscard]] Solvable& solvable(Var var) const { return raw()->solvables[id(var)]; }

  [[nodiscard]] std::string testtags(Var var) const {
    const Solvable& source = solvable(var);
    std::string text = fmt::format("#>=Pkg: {} {} 0 noarch\n", word(source.name), word(source.evr));
    for (const auto& [tag, list] :
         {std::pair{"Prv", source.dep_provides}, {"Req", source.dep_requires}, {"Con", source.dep_conflicts}}) {
      if (list == 0) continue;
      for (const Id* at = repo_->idarraydata + list; *at != 0; ++at)
        text += fmt::format("#>={}: {}\n", tag, words(*at));
    }
    return text;
  }

 private:
  [[nodiscard]] const char* word(Id id) const { return pool_id2str(raw(), id); }

  [[nodiscard]] std::string words(Id dependency) const {
    std::string text;
    for (; ISRELDEP(dependency); dependency = GETRELDEP(raw(), dependency)->evr) {
      text += fmt::format("{} & ", word(GETRELDEP(raw(), dependency)->name));
    }
    return text + word(dependency);
  }

  void translate(ClauseId clause, std::span<const Literal> literals,
                 std::vector<std::vector<std::pair<Id, Id>>>& dependencies) const {
    const Var owner = varOf(literals.front());
    const auto rest = literals.subspan(1);
    if (!rest.empty() && !isYes(rest.front())) {
      if (isYes(rest.back())) throw std::logic_error("a clause with options has several conditions");
      Id others = solvable(varOf(rest.front())).name;
      for (const Literal literal : rest.subspan(1)) {
        if (literal != no(always)) others = pool_rel2id(raw(), solvable(varOf(literal)).name, others, REL_AND, 1);
      }
      dependencies[owner].emplace_back(SOLVABLE_CONFLICTS, others);
    } else if (rest.size() == 1) {
      dependencies[owner].emplace_back(SOLVABLE_REQUIRES, solvable(varOf(rest.front())).name);
    } else {
      const Id token = pool_str2id(raw(), fmt::format("need:{}", clause).c_str(), 1);
      dependencies[owner].emplace_back(SOLVABLE_REQUIRES, token);
      for (const Literal option : rest) dependencies[varOf(option)].emplace_back(SOLVABLE_PROVIDES, token);
    }
  }

  std::unique_ptr<Pool, FreeWith<pool_free>> pool_;
  Repo* repo_ = nullptr;
  Id first_ = 0;
};

class Libsolv final : public Oracle {
 public:
  Libsolv(const Formula& formula, const Deadline& deadline)
      : pool_(formula,
              [](Var var) {
                return SolvableName{std::to_string(var), "1"};
              }),
        solver_(solver_create(pool_.raw())),
        vars_(formula.vars()),
        deadline_(deadline) {
    solver_set_flag(solver_.get(), SOLVER_FLAG_IGNORE_RECOMMENDED, 1);
  }

  std::optional<Model> solve(std::span<const Literal> assumptions) override {
    JobQueue jobs;
    jobs.push(SOLVER_INSTALL | SOLVER_SOLVABLE, pool_.id(always));
    for (const Literal literal : assumptions) {
      jobs.push((isYes(literal) ? SOLVER_INSTALL : SOLVER_ERASE) | SOLVER_SOLVABLE, pool_.id(varOf(literal)));
    }
    Model model(vars_);
    runInterruptibly(deadline_, model, [&](std::span<std::uint8_t> values) {
      if (solver_solve(solver_.get(), jobs.raw()) != 0) return;
      for (Var var = 0; var < vars_; ++var) values[var] = solver_get_decisionlevel(solver_.get(), pool_.id(var)) > 0;
    });
    if (model[always] == 0) return std::nullopt;
    return model;
  }

 private:
  SolvPool pool_;
  std::unique_ptr<Solver, FreeWith<solver_free>> solver_;
  Var vars_;
  Deadline deadline_;
};

}  // namespace

std::unique_ptr<Oracle> makeLibsolv(const Formula& formula, const Deadline& deadline) {
  return std::make_unique<Libsolv>(formula, deadline);
}

std::string libsolvTestcase(const Formula& formula, const std::function<SolvableName(Var)>& nameOf,
                            std::span<const Var> favoured) {
  const SolvPool pool(formula, nameOf);
  std::string text = "repo system 0 empty\nrepo slice 0 testtags <inline>\n";
  for (Var var = 0; var < formula.vars(); ++var) text += pool.testtags(var);
  text += fmt::format("system unset rpm system\njob install provides {}\n", nameOf(always).name);
  for (const Var var : favoured) text += fmt::format("job favor provides {}\n", nameOf(var).name);
  return text;
}

}  // namespace farsolve::sat
