#pragma once

#include <string_view>

namespace farsolve {

inline constexpr std::string_view bundleLauncherFile = "StartBundles.java";

/// A program for `java FILE`, since OSGi has a standard API for starting a framework but no standard command. Its
/// arguments are `NAME=VALUE... --bundles JAR... [--main JAR]`. It ends when the framework stops, or with status 1 if
/// the main bundle does not start; without a main bundle, if any does not.
inline constexpr std::string_view bundleLauncher = R"java(import java.nio.file.*;
import java.util.*;
import org.osgi.framework.*;
import org.osgi.framework.launch.*;
import org.osgi.framework.wiring.*;

public class StartBundles {
  public static void main(String[] arguments) throws Exception {
    List<String> words = new ArrayList<>(Arrays.asList(arguments));
    Path storage = Files.createTempDirectory("farsolve-framework");
    Map<String, String> properties = new HashMap<>();
    properties.put(Constants.FRAMEWORK_STORAGE, storage.toString());
    for (String word = words.remove(0); !word.equals("--bundles"); word = words.remove(0)) {
      properties.put(word.substring(0, word.indexOf('=')), word.substring(word.indexOf('=') + 1));
    }
    String main = words.remove("--main") ? words.get(words.size() - 1) : null;

    Framework framework = frameworkFor(properties);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> cleanUp(framework, storage)));
    framework.start();
    Map<String, Bundle> bundles = new LinkedHashMap<>();
    for (String jar : words) {
      try {
        bundles.put(jar, framework.getBundleContext().installBundle(Paths.get(jar).toUri().toString()));
      } catch (BundleException failure) {
        report(jar, failure, main);
      }
    }
    for (Map.Entry<String, Bundle> each : bundles.entrySet()) {
      if (framework.getState() != Bundle.ACTIVE) break;
      try {
        if (each.getValue().getHeaders("").get(Constants.FRAGMENT_HOST) != null) continue;
        each.getValue().start(each.getKey().equals(main) ? 0 : Bundle.START_ACTIVATION_POLICY);
      } catch (BundleException | IllegalStateException failure) {
        if (framework.getState() == Bundle.ACTIVE) report(each.getKey(), failure, main);
      }
    }
    while (framework.waitForStop(0).getType() == FrameworkEvent.STOPPED_UPDATE) {}
    System.exit(0);
  }

  static Framework frameworkFor(Map<String, String> properties) throws Exception {
    FrameworkFactory factory = ServiceLoader.load(FrameworkFactory.class).iterator().next();
    Framework framework = factory.newFramework(properties);
    framework.init();
    int release = Runtime.version().feature();
    for (BundleCapability each : framework.adapt(BundleRevision.class).getDeclaredCapabilities("osgi.ee")) {
      if (String.valueOf(each.getAttributes().get("version")).contains(release + ".0.0")) return framework;
    }
    // It is older than this Java, so it has to be told what Java provides.
    framework.stop();
    framework.waitForStop(0);
    StringJoiner versions = new StringJoiner(","), capabilities = new StringJoiner(","), packages = new StringJoiner(",");
    for (int at = 0; at <= release; at++) versions.add(at < 9 ? "1." + at : "" + at);
    for (String name : List.of("JavaSE", "JavaSE/compact1", "JavaSE/compact2", "JavaSE/compact3", "OSGi/Minimum", "JRE")) {
      capabilities.add("osgi.ee;osgi.ee=\"" + name + "\";version:List<Version>=\"" + versions + "\"");
    }
    for (Module module : ModuleLayer.boot().modules()) {
      for (String name : module.getPackages()) {
        if (module.isExported(name) && !name.startsWith("java.")) packages.add(name);
      }
    }
    properties.merge(Constants.FRAMEWORK_SYSTEMCAPABILITIES_EXTRA, capabilities.toString(), (a, b) -> a + "," + b);
    properties.merge(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, packages.toString(), (a, b) -> a + "," + b);
    return factory.newFramework(properties);
  }

  static void report(String jar, Exception failure, String main) {
    System.err.println("farsolve: " + Paths.get(jar).getFileName() + " did not start: " + failure.getMessage());
    if (failure.getCause() != null) failure.getCause().printStackTrace();
    if (main == null || jar.equals(main)) System.exit(1);
  }

  static void cleanUp(Framework framework, Path storage) {
    // A bundle that calls System.exit may hold the lock that stopping needs.
    Thread stopping = new Thread(() -> {
      try {
        framework.stop();
        framework.waitForStop(0);
      } catch (BundleException | InterruptedException failure) {
        System.err.println("farsolve: the framework did not stop: " + failure);
      }
    });
    try {
      stopping.start();
      stopping.join(3000);
      Files.walk(storage).sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (Exception failure) {
      System.err.println("farsolve: " + storage + " was not removed: " + failure);
    }
  }
}
)java";

}  // namespace farsolve
