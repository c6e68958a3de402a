#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <unordered_set>

#include "adl/classfile/linker.hpp"

namespace farsolve::jvm {

/// A finding that the JVM can come to, and how.
struct ReachedFinding {
  Loaded from;
  Finding finding;
  std::vector<std::string> path;  ///< the methods that call each other, an entry point first
  std::set<std::size_t> origins;  ///< of all the classes that lead there
};

/// Follows a program from its entry points as the JVM would load, verify and run it, and links only what it comes to.
/// A virtual call leads to the classes that reached code creates (rapid type analysis). Reflection is not followed.
class Reachability {
 public:
  /// The loaders must outlive it.
  void addService(std::string_view service, const Loaded& provider);

  /// Which methods of a class can be called from elsewhere: the public and protected ones, or by reflection all.
  enum class Exposure : std::uint8_t { api, everything };

  /// Code elsewhere may create or extend the class, and call its methods.
  void addEntryPoint(const Loaded& type, Exposure exposure = Exposure::api);

  /// The findings that may break, and that no handler on the way catches. Those with short paths come first.
  std::vector<ReachedFinding> findings() &&;

 private:
  using StepId = std::uint32_t;
  static constexpr StepId none = UINT32_MAX;

  /// The handlers around a step.
  struct Guard {
    ErrorSet expected = 0;
    std::uint8_t catchAllCalls = 0;  ///< one more than the calls for which a handler of Throwable still counts

    [[nodiscard]] bool isWithin(Guard other) const {
      return (expected & ~other.expected) == 0 && catchAllCalls <= other.catchAllCalls;
    }
    [[nodiscard]] Guard with(Guard other) const;
  };

  struct Class;

  /// One way of coming to a piece of work. There is another for the same work only under weaker handlers.
  struct Step {
    enum Kind : std::uint8_t { load, initialise, create, lambda, run, execute, call };

    Kind kind = load;
    Guard guard;
    std::uint32_t index = 0;  ///< of a member for `run`, a reference for `execute` and `lambda`, a Call for `call`
    Class* type = nullptr;
    StepId parent = none;
    StepId creation = none;  ///< of the receiver, if a virtual call leads here
    StepId earlier = none;   ///< for the same work
  };

  struct Call {
    Resolved method;
    std::size_t signature = 0;  ///< a hash of its name and descriptor
    StepId latest = none;
  };

  /// Objects of one class, or lambdas of one interface.
  struct Instance {
    Class* type = nullptr;
    StepId creation = none;
    std::unordered_set<std::size_t> selected;  ///< the signatures for which no later call could reach more
  };

  struct Class {
    Loaded loaded;
    StepId load = none;
    StepId initialise = none;
    StepId create = none;
    std::vector<StepId> runs;        ///< by member
    std::vector<StepId> executions;  ///< by reference
    std::optional<bool> isLoadable;
    std::optional<Linker::Outcome> verified;
    std::unordered_map<const Member*, std::uint32_t> callOf;
    std::vector<StepId> calls;         ///< the virtual calls that name this class
    std::vector<Instance*> instances;  ///< of this class and its subtypes
  };

  Class& classOf(const Loaded& type);
  void add(StepId& latest, Step step);
  void addStep(Step::Kind kind, const Loaded& type, StepId parent, Guard guard);
  void addRun(const Resolved& method, StepId parent, Guard guard, StepId creation = none);
  void addCall(const Loaded& named, const Resolved& method, StepId parent, Guard guard);
  void addProviders(std::multimap<std::string_view, Loaded>& providers, std::string_view key, StepId parent);

  void take(StepId id);
  void takeLoad(StepId id);
  void takeInitialise(StepId id);
  void takeRun(StepId id);
  void takeExecute(StepId id);
  void takeCreation(StepId id, const Loaded& type);
  void takeCall(StepId id);
  void dispatch(StepId call, Instance& instance);
  void runCallbacks(StepId creation, const Loaded& type);

  bool isLoadable(Class& type);
  bool isUsable(Class& type);
  void note(const Loaded& from, const std::vector<Finding>& findings, StepId id, Guard guard, StepId creation = none);

  Linker linker_;
  std::unordered_map<const ClassInfo*, Class> classes_;
  std::deque<Step> steps_;
  std::deque<Call> calls_;
  std::deque<Instance> instances_;
  std::deque<StepId> unguarded_;  // waiting; these go first, so that little work is done twice
  std::deque<StepId> guarded_;
  std::map<std::tuple<const ClassInfo*, std::string_view, std::string_view, std::size_t>, StepId> lambdas_;
  std::multimap<std::string_view, Loaded> providers_;          // by service
  std::multimap<std::string_view, Loaded> platformProviders_;  // by the Java package of a service of the JDK
  std::set<LinkFinding> noted_;
  std::vector<ReachedFinding> findings_;
};

}  // namespace farsolve::jvm
