package bracket.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
  void runtimeAndReportsReadNoSyntaxTree() {
    noClasses()
        .that()
        .resideInAnyPackage("bracket.runtime..", "bracket.reports..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("bracket\\.grammar\\.tree\\.(Expr|Statement).*")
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
        Stream.of("grammar", "compiler", "runtime", "reports", "api", "cli")
            .flatMap(
                module ->
                    Ran.files(Ran.ROOT.resolve(module + "/src/main/java"), ".*\\.java").stream())
            .map(file -> file.resolveSibling("package-info.java"))
            .distinct()
            .filter(info -> !Files.exists(info) || !Ran.read(info).contains("@NullMarked"))
            .toList();
    assertEquals(List.of(), unmarked);
  }
}
