package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Covariates and column expressions in {@code init}. Flags are written with ~ between words. */
class InitColumnsTest {
  @TempDir Path folder;

  /** Simulated pairs, alike but for the arm. Treatment doubles a wage, and a fifth have none. */
  private Path data() {
    StringBuilder text =
        new StringBuilder("arm,wage,seen,sex,age,school_id,town,age-sex,schooling\n");
    for (int i = 0; i < 480; i++) {
      int pair = i / 2;
      int wage = pair % 5 == 0 ? 0 : (1 + pair % 23) * (1 + i % 2);
      text.append(
          String.join(
              ",",
              "" + i % 2,
              "" + wage,
              wage > 0 ? "yes" : "no",
              pair % 2 == 0 ? "f" : "m",
              "" + (20 + pair % 31),
              "" + (101 + pair % 12),
              "town" + pair % 12,
              "" + pair % 3,
              pair % 13 + "\n"));
    }
    return Ran.write(folder.resolve("data.csv"), text.toString());
  }

  private Ran init(String flags, Object... more) {
    return Ran.command(
        Stream.of(Stream.of("init", data()), Arrays.stream(flags.split("~")), Arrays.stream(more))
            .flatMap(words -> words)
            .toArray());
  }

  private static void says(String expected, String actual) {
    assertTrue(actual.replaceAll("\\s+", " ").contains(expected), actual);
  }

  @ParameterizedTest
  @CsvSource({"plan.bracket, wage>0", "plan.yaml, wage>0", "plan.bracket, seen"})
  void anOutcomeIsComputedOnlyWhereItIsSeen(String name, String selection) {
    Path plan = folder.resolve(name);
    Ran made =
        init(
            "--treatment~arm~--outcome~log(wage)~--covariate~sex~--covariate~age",
            "--selection",
            selection,
            "--out",
            plan);
    assertEquals(0, made.exit(), made.err());
    says("missing in 96 of 480 rows", Ran.read(plan));
    assertEquals(0, Ran.command("fmt", "--check", plan).exit());
    assertEquals(Math.log(2), Ran.file(plan, folder).number("effect", "/lower"), 1e-6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sex                  | in {"f", "m"} from sex
          age                  | in real from age bins 4
          schooling            | in real from schooling bins 4
          school_id            | in data from school_id
          town                 | in data from town
          age>30               | in {0, 1} from age > 30
          school_id in {101,102} | in {0, 1} from school_id in {101, 102}
          age-sex              | in {0, 1, 2} from `age-sex`
          """)
  void aCovariatesDomainFollowsItsColumn(String column, String declared) {
    Ran made = init("--design~attrition~--treatment~arm~--outcome~wage~--covariate", column);
    says("covariate G " + declared, made.out());
    Ran ran = Ran.file(Ran.write(folder.resolve("plan.bracket"), made.out()), folder);
    assertEquals("ok", ran.result("effect").get("status").asText());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --design~weighting~--treatment~arm+1~--outcome~wage~--covariate~age          | from arm + 1 == 2
          --design~weighting~--treatment~arm~--outcome~wage~--covariates~factor(school_id),sqrt(age) | from factor(school_id), sqrt(age)
          --design~attrition~--treatment~arm~--outcome~wage~--weights~1/age            | weights 1 / age
          --instrument~arm~--treatment~wage>20~--outcome~seen=="yes"~--covariate~sex   | from seen == "yes"
          --treatment~arm~--mediator~wage>20~--outcome~seen~--covariate~sex            | from wage > 20
          """)
  void everyFlagTakesAnExpression(String flags, String written) {
    Ran made = init(flags);
    says(written, made.out() + made.err());
    Ran checked = Ran.command("check", Ran.write(folder.resolve("plan.bracket"), made.out()));
    assertEquals(0, checked.exit(), checked.err());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          log(wage)            | 3 | 'log' has no value for 0
          log(wage             | 3 | as an expression it has an error: this '(' is never closed
          lg(wage)             | 3 | there is no column function named 'lg'
          wage+tips            | 3 | there is no column named 'tips'
          net wage             | 3 | there is no column named 'net wage', which
          wage; cluster town   | 3 | as an expression it has an error
          wage<0               | 3 | the expression 'wage < 0' has only one value
          wage~--covariate~arm | 2 | 'arm' plays another part, so it cannot be a covariate
          """)
  void aFaultIsExplained(String outcome, int exit, String message) {
    Ran ran = init("--design~attrition~--treatment~arm~--outcome~" + outcome);
    assertEquals(exit, ran.exit(), ran.err());
    says(message, ran.err());
  }

  @Test
  void anEmptyNameIsNoColumn() {
    says(
        "there is no column named ''",
        init("--design~attrition~--treatment~arm~--outcome", "").err());
  }
}
