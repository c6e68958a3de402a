import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Takes orders with tabs between their words: `compile -d DIR -cp PATH FILE...` or `run LABEL PATH`. */
public class LinkOracle {
  public static void main(String[] arguments) throws Exception {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    StandardJavaFileManager files = compiler.getStandardFileManager(null, null, null);
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      List<String> words = List.of(line.split("\t"));
      if (words.get(0).equals("run")) {
        System.out.println(words.get(1) + "\t" + run(words.get(2)));
        continue;
      }
      List<String> options = new ArrayList<>(words.subList(1, 5));
      options.addAll(List.of("-proc:none", "-nowarn"));
      var sources = files.getJavaFileObjectsFromStrings(words.subList(5, words.size()));
      if (!compiler.getTask(null, files, null, options, null, sources).call()) System.exit(1);
    }
  }

  private static String run(String path) throws Exception {
    List<URL> urls = new ArrayList<>();
    for (String part : path.split(":")) urls.add(Path.of(part).toUri().toURL());
    try (var loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      loader.loadClass("app.Main").getMethod("run").invoke(null);
      return "ok";
    } catch (InvocationTargetException thrown) {
      return thrown.getCause().getClass().getSimpleName();
    } catch (LinkageError error) {
      return error.getClass().getSimpleName();
    }
  }
}
