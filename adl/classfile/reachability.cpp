#include "adl/classfile/reachability.hpp"

#include <fmt/format.h>

#include "adl/classfile/names.hpp"

namespace farsolve::jvm {
namespace {

/// A handler of Throwable is often a probe for a library, but in `main` it only reports that the program has failed. So
/// it counts for this many calls below it.
constexpr std::uint8_t catchAllDepth = 2;

bool isOfPlatform(const Loaded& type) { return type.origin == Loaded::platform; }

bool anyMayBreak(const std::vector<Finding>& findings) { return std::ranges::any_of(findings, &Finding::mayBreak); }

/// Whether a class may lack a method of a supertype by design. Some compilers allow that, so a class that lacks one
/// from its own archive has always done so. Clojure marks what its `reify` and `deftype` make.
bool mayBeIncomplete(const Loaded& type, const Loaded& supertype) {
  return type->has(isAbstract | isInterface) || type.origin == supertype.origin ||
         std::ranges::any_of(type->interfaces, [](std::string_view name) {
           return name == "clojure/lang/IObj" || name == "clojure/lang/IType";
         });
}

/// Without a JDK, its classes are absent but not missing.
void excusePlatform(const Loaded& from, std::vector<Finding>& findings) {
  if (!from.loader->hasPackage("java/lang"))
    std::erase_if(findings, [](const Finding& each) { return each.absent.starts_with("java"); });
}

}  // namespace

Reachability::Guard Reachability::Guard::with(Guard other) const {
  return {static_cast<ErrorSet>(expected | other.expected), std::max(catchAllCalls, other.catchAllCalls)};
}

Reachability::Class& Reachability::classOf(const Loaded& type) {
  Class& known = classes_[type.info];
  known.loaded = type;
  return known;
}

void Reachability::addService(std::string_view service, const Loaded& provider) {
  const bool isOfJdk = provider.loader->isPlatformPackage(packageOf(service));
  isOfJdk ? platformProviders_.emplace(packageOf(service), provider) : providers_.emplace(service, provider);
}

void Reachability::addEntryPoint(const Loaded& type, Exposure exposure) {
  addStep(Step::create, type, none, {});
  if (!isUsable(classOf(type))) return;
  Hierarchy& hierarchy = linker_.hierarchy();
  for (const Loaded& each : hierarchy.lineageOf(type).classes) {
    if (isOfPlatform(each) || (each.info != type.info && each.origin == type.origin && each->has(isPublic))) break;
    for (const Member& method : each->members) {
      if (!method.isMethod() || !(method.isApi() || (exposure == Exposure::everything && each.info == type.info)))
        continue;
      if (each.info == type.info) {
        addRun({type, &method}, none, {});
        if (method.isVirtual()) addCall(type, {type, &method}, none, {});
      } else if (method.isVirtual() && hierarchy.resolve(type, method.name, method.descriptor).member == &method) {
        addRun({each, &method}, classOf(type).create, {});
      }
    }
  }
}

void Reachability::add(StepId& latest, Step step) {
  for (StepId id = latest; id != none; id = steps_[id].earlier) {
    if (steps_[id].guard.isWithin(step.guard)) return;
  }
  step.earlier = std::exchange(latest, static_cast<StepId>(steps_.size()));
  steps_.push_back(step);
  (step.guard.isWithin({}) ? unguarded_ : guarded_).push_back(latest);
}

void Reachability::addStep(Step::Kind kind, const Loaded& type, StepId parent, Guard guard) {
  if (isOfPlatform(type)) return;
  Class& known = classOf(type);
  add(kind == Step::load     ? known.load
      : kind == Step::create ? known.create
                             : known.initialise,
      {kind, guard, 0, &known, parent});
}

void Reachability::addRun(const Resolved& method, StepId parent, Guard guard, StepId creation) {
  if (method.member == nullptr || method.member->siteCount == 0 || isOfPlatform(method.owner)) return;
  Class& known = classOf(method.owner);
  known.runs.resize(method.owner->members.size(), none);
  const auto index = static_cast<std::uint32_t>(method.member - method.owner->members.data());
  if (guard.catchAllCalls > 0) --guard.catchAllCalls;
  add(known.runs[index], {Step::run, guard, index, &known, parent, creation});
}

void Reachability::addCall(const Loaded& named, const Resolved& method, StepId parent, Guard guard) {
  // What overrides a method of the JDK is run anyway, so such a call matters only if nothing may implement it.
  if (isOfPlatform(method.owner) && !method.owner->has(isInterface) && !method.member->has(isAbstract)) return;
  Class& known = classOf(named);
  const auto [entry, isNew] = known.callOf.try_emplace(method.member, calls_.size());
  const std::hash<std::string_view> hash;
  if (isNew) calls_.push_back({method, hash(method.member->name) * 31 + hash(method.member->descriptor)});
  add(calls_[entry->second].latest, {Step::call, guard, entry->second, &known, parent});
}

void Reachability::addProviders(std::multimap<std::string_view, Loaded>& providers, std::string_view key,
                                StepId parent) {
  const Guard guard = steps_[parent].guard;
  const auto [first, last] = providers.equal_range(key);
  for (auto entry = first; entry != last; ++entry) {
    const Loaded& provider = entry->second;
    addStep(Step::create, provider, parent, guard);
    addRun({provider, provider->find(constructorName, "()V")}, parent, guard);
  }
  if (guard.isWithin({})) providers.erase(first, last);
}

std::vector<ReachedFinding> Reachability::findings() && {
  while (!unguarded_.empty() || !guarded_.empty()) {
    std::deque<StepId>& queue = unguarded_.empty() ? guarded_ : unguarded_;
    const StepId id = queue.front();
    queue.pop_front();
    take(id);
  }
  return std::move(findings_);
}

void Reachability::take(StepId id) {
  const Step& step = steps_[id];
  const Loaded& type = step.type->loaded;
  switch (step.kind) {
    case Step::load:
      return takeLoad(id);
    case Step::initialise:
      return takeInitialise(id);
    case Step::create:
      addStep(Step::initialise, type, id, step.guard);
      if (isUsable(*step.type)) takeCreation(id, type);
      return;
    case Step::lambda:
      return takeCreation(id, type.loader->find(type->references[step.index].owner));
    case Step::run:
      return takeRun(id);
    case Step::execute:
      return takeExecute(id);
    case Step::call:
      return takeCall(id);
  }
}

bool Reachability::isLoadable(Class& type) {
  if (!type.isLoadable) {
    Linker::Outcome outcome = linker_.load(type.loaded);
    excusePlatform(type.loaded, outcome.findings);
    const std::string_view gap = linker_.hierarchy().lineageOf(type.loaded).gap;
    type.isLoadable = !anyMayBreak(outcome.findings) &&
                      (gap.empty() || (gap.starts_with("java") && !type.loaded.loader->hasPackage("java/lang")));
  }
  return *type.isLoadable;
}

/// The code of a class that cannot be loaded or verified never runs.
bool Reachability::isUsable(Class& type) {
  if (!isLoadable(type)) return false;
  if (!type.verified) excusePlatform(type.loaded, type.verified.emplace(linker_.verify(type.loaded)).findings);
  return !anyMayBreak(type.verified.value().findings);
}

void Reachability::takeLoad(StepId id) {
  const Step& step = steps_[id];
  const Linker::Outcome outcome = linker_.load(step.type->loaded);
  note(step.type->loaded, outcome.findings, id, step.guard);
  for (const Loaded& super : outcome.loaded) addStep(Step::load, super, id, step.guard);
}

void Reachability::takeInitialise(StepId id) {
  const Step& step = steps_[id];
  const Loaded& type = step.type->loaded;
  addStep(Step::load, type, id, step.guard);
  if (!isLoadable(*step.type)) return;
  for (const Loaded& super : linker_.hierarchy().lineageOf(type).all) {
    const bool hasCode = std::ranges::any_of(
        super->members, [](const Member& each) { return each.isVirtual() && !each.has(isAbstract); });
    addStep(super->has(isInterface) && !hasCode ? Step::load : Step::initialise, super, id, step.guard);
  }
  if (isUsable(*step.type)) addRun({type, type->find("<clinit>", "()V")}, id, step.guard);
  const Linker::Outcome& verified = step.type->verified.value();
  note(type, verified.findings, id, step.guard);
  for (const Loaded& other : verified.loaded) addStep(Step::load, other, id, step.guard);
}

void Reachability::takeRun(StepId id) {
  const Step& step = steps_[id];
  Class& type = *step.type;
  addStep(Step::initialise, type.loaded, step.parent, step.guard);
  if (!isUsable(type)) return;
  type.executions.resize(type.loaded->references.size(), none);
  for (const Site& site : type.loaded->sitesOf(type.loaded->members[step.index])) {
    const Guard own{static_cast<ErrorSet>(site.handled & ~anyThrowable),
                    static_cast<std::uint8_t>((site.handled & anyThrowable) != 0 ? catchAllDepth + 1 : 0)};
    add(type.executions[site.reference], {Step::execute, step.guard.with(own), site.reference, &type, id});
  }
}

void Reachability::takeExecute(StepId id) {
  const Step& step = steps_[id];
  const Loaded& from = step.type->loaded;
  const Reference& reference = from->references[step.index];
  const Linker::Outcome outcome = linker_.execute(from, reference);
  note(from, outcome.findings, id, step.guard);
  const Loaded& named = outcome.named;
  if (!named) return;
  if (isOfPlatform(named) && !platformProviders_.empty()) addProviders(platformProviders_, packageOf(named->name), id);
  if (reference.use == Use::type) addProviders(providers_, named->name, id);
  if (!reference.isOwn || reference.use == Use::create)
    addStep(reference.use == Use::create ? Step::create : Step::load, named, id, step.guard);
  if (reference.use == Use::lambda) {
    add(lambdas_.try_emplace({named.info, reference.name, reference.descriptor, from.origin}, none).first->second,
        {Step::lambda, step.guard, step.index, step.type, id});
  }
  const Resolved& target = outcome.target;
  if (target.member == nullptr) return;
  if (target.member->has(isStatic)) addStep(Step::initialise, target.owner, id, step.guard);
  // Also for a virtual call, since the receiver may have been made by reflection or by the caller of an entry point.
  addRun(target, id, step.guard);
  if (reference.use == Use::callVirtual && target.member->isVirtual()) addCall(named, target, id, step.guard);
}

void Reachability::takeCreation(StepId id, const Loaded& type) {
  Instance& instance = instances_.emplace_back(Instance{&classOf(type), id});
  for (const Loaded& super : linker_.hierarchy().lineageOf(type).all) {
    Class& known = classOf(super);
    known.instances.push_back(&instance);
    for (const StepId call : known.calls) dispatch(call, instance);
  }
  runCallbacks(id, type);
}

/// The JDK's code is not read, so it is taken to call whatever overrides one of its methods.
void Reachability::runCallbacks(StepId creation, const Loaded& type) {
  const Lineage& lineage = linker_.hierarchy().lineageOf(type);
  for (const Loaded& super : lineage.all) {
    if (!isOfPlatform(super)) continue;
    for (const Member& method : super->members) {
      if (method.isVirtual() && method.isApi() && !method.has(isFinal))
        addRun(linker_.hierarchy().resolve(type, method.name, method.descriptor), creation, steps_[creation].guard);
    }
  }
}

void Reachability::takeCall(StepId id) {
  Class& named = *steps_[id].type;
  named.calls.push_back(id);
  for (Instance* instance : named.instances) dispatch(id, *instance);
}

void Reachability::dispatch(StepId call, Instance& instance) {
  const Call& called = calls_[steps_[call].index];
  const Step& creation = steps_[instance.creation];
  // Code that creates an object inside a handler is trying whether its class works.
  const Guard guard = steps_[call].guard.with(creation.guard);
  if (instance.selected.contains(called.signature)) return;
  if (steps_[call].guard.isWithin(creation.guard)) instance.selected.insert(called.signature);
  const Loaded& from = creation.type->loaded;
  const bool isLambda = creation.kind == Step::lambda;
  if (isLambda && isBodyOf(from->references[creation.index], *called.method.member)) return;
  const Linker::Outcome outcome = linker_.select(from, instance.type->loaded, called.method);
  if (isLambda || !mayBeIncomplete(from, called.method.owner))
    note(from, outcome.findings, call, guard, instance.creation);
  addRun(outcome.target, call, guard, instance.creation);
}

void Reachability::note(const Loaded& from, const std::vector<Finding>& findings, StepId id, Guard guard,
                        StepId creation) {
  for (const Finding& finding : findings) {
    if (!finding.mayBreak() || guard.catchAllCalls > 0 ||
        catches(guard.expected, finding.absent.empty() ? finding.words.error : missingClass) ||
        !noted_.insert(finding.words).second) {
      continue;
    }
    ReachedFinding& reached = findings_.emplace_back(ReachedFinding{from, finding});
    for (StepId at = id; at != none; at = steps_[at].parent) {
      const Step& step = steps_[at];
      const Loaded& type = step.type->loaded;
      if (step.kind == Step::run) {
        reached.path.push_back(javaName(type->name) + '.' + javaName(type->members[step.index].name));
      } else if (step.parent == none && (type.info != from.info || !reached.path.empty())) {
        const std::string name = javaName(type->name);
        const std::string method = step.kind == Step::call ? javaName(calls_[step.index].method.member->name) : "";
        if (reached.path.empty() || !reached.path.back().starts_with(name + '.'))
          reached.path.push_back(method.empty() ? name : fmt::format("{}.{}", name, method));
      }
    }
    reached.path.erase(std::unique(reached.path.begin(), reached.path.end()), reached.path.end());  // overloads
    std::ranges::reverse(reached.path);
    std::set<StepId> seen;
    for (std::vector<StepId> pending{id, creation}; !pending.empty();) {
      const StepId at = pending.back();
      pending.pop_back();
      if (at == none || !seen.insert(at).second) continue;
      if (!isOfPlatform(steps_[at].type->loaded)) reached.origins.insert(steps_[at].type->loaded.origin);
      pending.insert(pending.end(), {steps_[at].parent, steps_[at].creation});
    }
  }
}

}  // namespace farsolve::jvm
