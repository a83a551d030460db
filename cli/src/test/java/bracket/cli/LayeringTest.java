package bracket.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.grammar.tree.Statement;
import bracket.runtime.results.Detail;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each module depends only on those before it, and knows nothing of what is not its job. */
class LayeringTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("bracket");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bracket.grammar..  | bracket.compiler.. bracket.runtime.. bracket.reports.. bracket.pipeline.. bracket.api.. bracket.cli..
          bracket.compiler.. | bracket.runtime.. bracket.reports.. bracket.pipeline.. bracket.api.. bracket.cli..
          bracket.compiler.. | java.nio.file.. org.ojalgo.. org.apache.commons.rng.. org.antlr..
          bracket.runtime..  | bracket.reports.. bracket.pipeline.. bracket.api.. bracket.cli..
          bracket.runtime..  | bracket.grammar.text.. bracket.grammar.yaml.. bracket.grammar.format.. freemarker..
          bracket.runtime.numerics.. | bracket.runtime.data.. bracket.runtime.results.. bracket.runtime.lp..
          bracket.runtime.driver.. | bracket.runtime.bounds.. bracket.runtime.weighting.. bracket.runtime.estimates..
          bracket.reports..  | bracket.pipeline.. bracket.api.. bracket.cli..
          bracket.reports..  | bracket.runtime.lp.. bracket.runtime.bounds.. bracket.runtime.inference.. org.ojalgo..
          bracket.pipeline.. | bracket.api.. bracket.cli.. picocli..
          bracket.api..      | bracket.cli.. picocli.. me.tongfei..
          bracket.lsp..      | bracket.api.. bracket.cli.. picocli.. bracket.runtime.data.. org.antlr..
          bracket.cli..      | bracket.runtime.bounds.. bracket.runtime.inference.. org.ojalgo.. org.apache.commons..
          """)
  void keepsApart(String room, String forbidden) {
    noClasses()
        .that()
        .resideInAPackage(room)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(forbidden.split(" "))
        .check(CLASSES);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("bracket.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void noClassNameIsUsedTwice() {
    Set<String> seen = new HashSet<>();
    assertEquals(
        List.of(),
        sources()
            .map(file -> file.getFileName().toString())
            .filter(name -> !name.equals("package-info.java") && !seen.add(name))
            .toList());
  }

  @Test
  void resultRecordsShareAPackage() {
    classes()
        .that()
        .implement(Detail.class)
        .should()
        .resideInAPackage("bracket.runtime.results")
        .check(CLASSES);
  }

  @Test
  void onlyOneClassHoldsTolerances() {
    Pattern small = Pattern.compile("(?m)^(?! *(\\*|/)).*(\\d[eE]-([5-9]|\\d\\d)|0\\.0000)");
    assertEquals(
        List.of("Tolerance.java"),
        sources()
            .filter(file -> small.matcher(Ran.read(file)).find())
            .map(file -> file.getFileName().toString())
            .toList());
  }

  @Test
  void everyStatementHasAKind() {
    assertEquals(
        CLASSES.get(Statement.class).getAllSubclasses().stream()
            .filter(type -> type.isRecord() && !type.isEquivalentTo(Statement.ColumnBlock.class))
            .count(),
        Statement.Kind.values().length);
  }

  private static Stream<Path> sources() {
    return Stream.of("grammar", "compiler", "runtime", "reports", "api", "cli")
        .flatMap(
            module -> Ran.files(Ran.ROOT.resolve(module + "/src/main/java"), ".*\\.java").stream());
  }

  @Test
  void runtimeAndReportsReadNoSyntaxTree() {
    noClasses()
        .that()
        .resideInAnyPackage("bracket.runtime..", "bracket.reports..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("bracket\\.grammar\\.tree\\.(Expr|Statement|SyntaxTree).*")
        .check(CLASSES);
  }

  @Test
  void onlyTheLanguageServerNeedsLsp4j() {
    noClasses()
        .that()
        .resideOutsideOfPackage("bracket.lsp..")
        .and()
        .doNotBelongToAnyOf(LspCommand.class)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("bracket.lsp..", "org.eclipse.lsp4j..", "com.google.gson..")
        .check(CLASSES);
  }

  @Test
  void everyPackageIsNullMarked() {
    List<Path> unmarked =
        sources()
            .map(file -> file.resolveSibling("package-info.java"))
            .distinct()
            .filter(info -> !Files.exists(info) || !Ran.read(info).contains("@NullMarked"))
            .toList();
    assertEquals(List.of(), unmarked);
  }
}
