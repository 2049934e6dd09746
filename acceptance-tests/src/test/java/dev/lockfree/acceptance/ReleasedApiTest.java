package dev.lockfree.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.exception.JApiCmpException;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.OutputFilter;
import japicmp.output.incompatible.IncompatibleErrorOutput;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Code that linked and compiled against a release still does, by japicmp. A release's API is the
 * packages that its modules export, without their subpackages.
 */
class ReleasedApiTest {
  private static final String EXPORTS = "exports shop;";
  private static final String TILL = "public class Till { public void open() {} void count() {} }";
  private static final String DRAWER = "public class Drawer { public void open() {} }";

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("dev.lockfree.acceptance.Build#releases")
  void nothingIsBrokenSince(Build release) {
    release.assumeExists();
    assertThat(breaks(release.libraries(), Build.TODAY.libraries())).isEmpty();
  }

  @Test
  void aBreakIsFoundInAnExportedPackageOnly() throws IOException {
    List<Path> old = module(EXPORTS, TILL, DRAWER);
    assertThat(breaks(old, module(EXPORTS, TILL.replace("open", "shut"), DRAWER)))
        .singleElement()
        .asString()
        .contains("shop.Till.open():METHOD_REMOVED");
    assertThat(breaks(old, module(EXPORTS, TILL.replace("()", "() throws Exception"), DRAWER)))
        .singleElement()
        .asString()
        .contains("METHOD_NOW_THROWS_CHECKED_EXCEPTION");
    assertThat(breaks(old, module("", TILL, DRAWER))).containsExactly("shop is not exported");
    assertThat(breaks(old, module(EXPORTS, TILL.replace("count", "sum"), "class Drawer {}")))
        .isEmpty();
  }

  private static List<String> breaks(List<Path> old, List<Path> current) {
    Set<String> api = exports(old);
    Set<String> exported = exports(current);
    List<String> breaks = new ArrayList<>();
    api.stream()
        .filter(name -> !exported.contains(name))
        .forEach(name -> breaks.add(name + " is not exported"));

    Options options = Options.newDefault();
    options.setOldArchives(archives(old));
    options.setNewArchives(archives(current));
    options.addIncludeFromArgument(Optional.of(String.join(";", api)), true); // No subpackages.
    options.setAccessModifier(AccessModifier.PROTECTED);
    options.setIgnoreMissingClasses(true); // JUnit's, which users bring.
    options.setErrorOnBinaryIncompatibility(true);
    options.setErrorOnSourceIncompatibility(true);
    JarArchiveComparator comparator =
        new JarArchiveComparator(JarArchiveComparatorOptions.of(options));
    List<JApiClass> classes = new ArrayList<>(comparator.compare(archives(old), archives(current)));
    new OutputFilter(options).filter(classes);
    try {
      new IncompatibleErrorOutput(options, classes, comparator).generate();
    } catch (JApiCmpException e) {
      breaks.add(e.getMessage());
    }
    return breaks;
  }

  private static Set<String> exports(List<Path> jars) {
    return ModuleFinder.of(jars.toArray(Path[]::new)).findAll().stream()
        .flatMap(module -> module.descriptor().exports().stream())
        .map(ModuleDescriptor.Exports::source)
        .collect(Collectors.toSet());
  }

  private static List<JApiCmpArchive> archives(List<Path> jars) {
    return jars.stream().map(jar -> new JApiCmpArchive(jar.toFile(), "0.1.0")).toList();
  }

  private List<Path> module(String exports, String till, String drawer) throws IOException {
    Path root = Files.createTempDirectory(folder, "shop");
    String classes = root.resolve("classes").toString();
    Jdk.javac(
        "-proc:none",
        "-d",
        classes,
        write(root, "module-info.java", "module shop { " + exports + " }"),
        write(root, "Till.java", "package shop; " + till),
        write(root, "Drawer.java", "package shop.internal; " + drawer));
    Path jar = root.resolve("shop.jar");
    ToolProvider tool = ToolProvider.findFirst("jar").orElseThrow();
    assertThat(tool.run(System.out, System.err, "cf", jar.toString(), "-C", classes, ".")).isZero();
    return List.of(jar);
  }

  private static String write(Path root, String name, String text) throws IOException {
    return Files.writeString(root.resolve(name), text).toString();
  }
}
