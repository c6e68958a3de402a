import java.io.*;
import java.util.*;
import org.apache.felix.resolver.Logger;
import org.apache.felix.resolver.ResolverImpl;
import org.osgi.framework.Version;
import org.osgi.resource.*;
import org.osgi.service.resolver.*;

/**
 * Asks the Felix resolver whether wirings are consistent, by offering each requirement only what it is wired to.
 *
 * <pre>
 * JudgeWirings SYSTEM_INDEX INDEX...
 *
 * bundle NAME VERSION                                                            a member of the plan
 * wire NAME VERSION POSITION PROVIDER PROVIDER_VERSION CAPABILITY ITS_VERSION    one requirement of a member
 * judge                                                                          prints "accepted", or why not
 * </pre>
 *
 * Fields are separated by tabs. Of resources with one name and version, the first counts.
 */
final class JudgeWirings extends ResolveContext {
  private final IndexedBundle platform;
  private final Map<String, IndexedBundle> known;
  private final Set<IndexedBundle> members = new LinkedHashSet<>();
  private final Map<Requirement, List<Capability>> wires = new HashMap<>();
  private final List<String> faults = new ArrayList<>();

  private JudgeWirings(IndexedBundle platform, Map<String, IndexedBundle> known) {
    this.platform = platform;
    this.known = known;
  }

  public static void main(String[] indexes) throws Exception {
    Map<String, IndexedBundle> known = new LinkedHashMap<>();
    for (String index : indexes) {
      for (IndexedBundle bundle : IndexedBundle.readIndex(index)) known.putIfAbsent(bundle.toString(), bundle);
    }
    IndexedBundle platform = known.values().iterator().next();
    JudgeWirings plan = new JudgeWirings(platform, known);
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null;) {
      String[] fields = line.split("\t", -1);
      switch (fields[0]) {
        case "bundle" -> plan.members.add(plan.find(fields[1], fields[2]));
        case "wire" -> plan.addWire(fields);
        case "judge" -> {
          System.out.println(plan.judgement().replaceAll("\\s+", " "));
          plan = new JudgeWirings(platform, known);
        }
        default -> throw new IllegalArgumentException(line);
      }
    }
  }

  private IndexedBundle find(String name, String version) {
    return Objects.requireNonNull(known.get(name + " " + Version.parseVersion(version)), name + " " + version);
  }

  private void addWire(String[] fields) {
    IndexedBundle owner = find(fields[1], fields[2]);
    IndexedBundle.Need need = owner.needs.get(Integer.parseInt(fields[3]));
    IndexedBundle provider = find(fields[4], fields[5]);
    List<Capability> offered = new ArrayList<>();
    for (IndexedBundle.Offer offer : provider.offers) {
      if (need.accepts(offer) && isPackageMeant(offer, fields[6], fields[7])) offered.add(offer);
    }
    if (offered.isEmpty()) faults.add(provider + " does not meet " + need + " of " + owner);
    if (provider != platform && !members.contains(provider)) faults.add(provider + " is not in the plan");
    if (wires.put(need, offered) != null) faults.add(need + " of " + owner + " has two wires");
  }

  // A bundle may export one Java package in several versions, each with its own `uses`.
  private static boolean isPackageMeant(IndexedBundle.Offer offer, String name, String version) {
    if (!offer.namespace.equals("osgi.wiring.package")) return true;
    return name.equals(offer.attributes.get(offer.namespace))
        && Version.parseVersion(version).equals(offer.attributes.getOrDefault("version", Version.emptyVersion));
  }

  private String judgement() {
    Set<String> singletons = new HashSet<>();  // Felix leaves these to its caller
    for (IndexedBundle member : members) {
      if (member.singleton && !singletons.add(member.name)) faults.add("two singletons are named " + member.name);
    }
    if (!faults.isEmpty()) return faults.get(0);
    try {
      new ResolverImpl(new Logger(0), 1).resolve(this);
      return "accepted";
    } catch (ResolutionException refusal) {
      return refusal.getMessage();
    }
  }

  @Override public Collection<Resource> getMandatoryResources() { return new ArrayList<>(members); }
  @Override public Map<Resource, Wiring> getWirings() { return Map.of(); }

  @Override public List<Capability> findProviders(Requirement need) {
    return new ArrayList<>(wires.getOrDefault(need, List.of()));
  }

  @Override public boolean isEffective(Requirement requirement) {
    return !(requirement instanceof IndexedBundle.Need need) || !need.optional || wires.containsKey(need);
  }

  @Override public int insertHostedCapability(List<Capability> candidates, HostedCapability hosted) {
    candidates.add(hosted);
    return candidates.size() - 1;
  }
}
