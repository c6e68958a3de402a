import java.io.InputStream;
import java.nio.file.*;
import java.util.*;
import java.util.zip.GZIPInputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.osgi.framework.*;
import org.osgi.resource.*;
import org.w3c.dom.*;

/** One resource of an R5 index, in the form that the Felix resolver takes. */
final class IndexedBundle implements Resource {
  abstract class Entry {
    final String namespace;
    final Map<String, Object> attributes = new HashMap<>();
    final Map<String, String> directives = new HashMap<>();

    Entry(Element element) {
      namespace = element.getAttribute("namespace");
      for (Element each : below(element, "attribute")) {
        attributes.put(each.getAttribute("name"), valueOf(each.getAttribute("type"), each.getAttribute("value")));
      }
      for (Element each : below(element, "directive")) directives.put(each.getAttribute("name"), each.getAttribute("value"));
    }

    public String getNamespace() { return namespace; }
    public Map<String, Object> getAttributes() { return attributes; }
    public Map<String, String> getDirectives() { return directives; }
    public Resource getResource() { return IndexedBundle.this; }

    boolean counts() {
      return directives.getOrDefault("effective", "resolve").equals("resolve") && !"dynamic".equals(directives.get("resolution"));
    }
  }

  final class Offer extends Entry implements Capability {
    Offer(Element element) { super(element); }

    @Override public String toString() { return namespace + " " + attributes.get(namespace); }
  }

  final class Need extends Entry implements Requirement {
    final boolean optional;
    private final String filterText;
    private final Filter filter;

    Need(Element element) throws InvalidSyntaxException {
      super(element);
      // Felix must not know, or it could mend a wiring by dropping an optional wire.
      optional = directives.remove("resolution", "optional");
      filterText = directives.getOrDefault("filter", "");
      filter = filterText.isEmpty() ? null : FrameworkUtil.createFilter(filterText);
    }

    boolean accepts(Offer offer) {
      if (!offer.namespace.equals(namespace) || filter != null && !filter.matches(offer.attributes)) return false;
      String mandatory = namespace.startsWith("osgi.wiring.") ? offer.directives.get("mandatory") : null;
      return mandatory == null || Arrays.stream(mandatory.split(",")).allMatch(this::mentions);
    }

    private boolean mentions(String key) { return filterText.matches("(?s).*\\(\\s*\\Q" + key.strip() + "\\E\\s*[<>~]?=.*"); }

    @Override public String toString() { return namespace + " " + filterText; }
  }

  final List<Offer> offers = new ArrayList<>();
  final List<Need> needs = new ArrayList<>();
  final String name;
  final Version version;
  final boolean singleton;

  private IndexedBundle(Element resource) throws InvalidSyntaxException {
    for (Element each : below(resource, "capability")) offers.add(new Offer(each));
    for (Element each : below(resource, "requirement")) needs.add(new Need(each));
    offers.removeIf(offer -> !offer.counts());
    needs.removeIf(need -> !need.counts());
    Capability identity = getCapabilities("osgi.identity").get(0);
    name = (String) identity.getAttributes().get("osgi.identity");
    version = Version.parseVersion(identity.getAttributes().getOrDefault("version", "0").toString());
    identity.getAttributes().put("version", version);
    singleton = Boolean.parseBoolean(identity.getDirectives().get("singleton"));
  }

  static List<IndexedBundle> readIndex(String file) throws Exception {
    try (InputStream bytes = Files.newInputStream(Path.of(file))) {
      Document index = DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder()
          .parse(file.endsWith(".gz") ? new GZIPInputStream(bytes) : bytes);
      List<IndexedBundle> bundles = new ArrayList<>();
      for (Element resource : below(index.getDocumentElement(), "resource")) bundles.add(new IndexedBundle(resource));
      return bundles;
    }
  }

  private static List<Element> below(Element parent, String tag) {
    List<Element> found = new ArrayList<>();
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element element && tag.equals(element.getLocalName())) found.add(element);
    }
    return found;
  }

  private static Object valueOf(String type, String text) {
    if (type.equals("Version")) return Version.parseVersion(text);
    if (type.equals("Long")) return Long.parseLong(text.strip());
    if (type.equals("Double")) return Double.parseDouble(text);
    if (!type.startsWith("List")) return text;
    String itemType = type.replaceAll("List|[<>]", "");
    return Arrays.stream(text.split(",")).map(item -> valueOf(itemType, item.strip())).toList();
  }

  @Override public List<Capability> getCapabilities(String namespace) { return List.copyOf(within(namespace, offers)); }
  @Override public List<Requirement> getRequirements(String namespace) { return List.copyOf(within(namespace, needs)); }
  @Override public String toString() { return name + " " + version; }

  private static <T extends Entry> List<T> within(String namespace, List<T> entries) {
    return entries.stream().filter(entry -> namespace == null || namespace.equals(entry.namespace)).toList();
  }
}
