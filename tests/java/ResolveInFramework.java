import java.nio.file.Path;
import java.util.*;
import java.util.stream.Collectors;
import org.apache.felix.framework.FrameworkFactory;
import org.osgi.framework.*;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.wiring.FrameworkWiring;

/**
 * {@code ResolveInFramework STORAGE JAR...} installs jars into the Felix framework, and prints each bundle's name
 * with "resolved" or "unresolved". No bundle is started, so none of their code runs.
 */
final class ResolveInFramework {
  public static void main(String[] arguments) throws Exception {
    Framework framework = new FrameworkFactory().newFramework(settings(arguments[0]));
    framework.init();
    try {
      List<Bundle> bundles = new ArrayList<>();
      for (String jar : List.of(arguments).subList(1, arguments.length)) {
        bundles.add(framework.getBundleContext().installBundle(Path.of(jar).toUri().toString()));
      }
      framework.adapt(FrameworkWiring.class).resolveBundles(bundles);
      for (Bundle bundle : bundles) {
        System.out.println(bundle.getSymbolicName() + (bundle.getState() == Bundle.RESOLVED ? " resolved" : " unresolved"));
      }
    } finally {
      framework.stop();
      framework.waitForStop(0);
    }
  }

  // Debian's Felix is older than Java's modules, and has to be told what the JDK provides.
  private static Map<String, String> settings(String storage) {
    String jdkPackages = ModuleLayer.boot().modules().stream()
        .flatMap(module -> module.getPackages().stream().filter(module::isExported))
        .filter(name -> !name.startsWith("java.")).collect(Collectors.joining(","));
    return Map.of(
        Constants.FRAMEWORK_STORAGE, storage,
        Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, jdkPackages,
        Constants.FRAMEWORK_SYSTEMCAPABILITIES, "osgi.ee;osgi.ee=JavaSE;version:List<Version>=\"1.5,1.6,1.7,1.8,9,11,17\"",
        "felix.service.urlhandlers", "false");
  }
}
