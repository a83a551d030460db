package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs weighting plans, on the simulated wage gap and on tables small enough to work by hand. */
class WeightingTest {
  private static final String WAGES = Ran.read(Ran.ROOT.resolve("specs/data/wage-gap.csv"));
  private static final String WAGE_PLAN =
      """
      data "data.csv"
      treatment D in {0, 1} from male
      mediators M(D) from school, experience
      selection S(D, M) in {0, 1} from employed
      outcome Y(D, M) in real from log(wage)
      covariates X from age, parent_school, region
      assume A1: ignorable D given X
      assume A2: ignorable M given D, X
      assume A3: ignorable S given D, M, X
      bound direct: E[Y(1, M(0)) - Y(0, M(0))]
      """;
  private static final String NO_INTERVALS = "inference { intervals none }\n";
  // P(d = 1) is 1/4 where x = a and 3/5 where x = b; the effects there are 2 and 5.
  private static final String TABLE = "x,d,y,n\na,0,1,30\na,1,2,5\na,1,4,5\nb,0,2,24\nb,1,7,36\n";
  private static final String TABLE_PLAN =
      """
      data "data.csv" { counts n }
      treatment D in {0, 1} from d
      outcome Y(D) in real from y
      covariates X from x
      assume A1: ignorable D given X
      bound ate: E[Y(1) - Y(0)]
      """;

  @TempDir Path folder;

  @Test
  void galleryPlanRecoversTheEffectsThatItsDataWereMadeWith() {
    Ran ran = Ran.file(Ran.ROOT.resolve("specs/wage-gap.bracket"), folder);
    Map.of("direct", 0.12, "indirect", 0.10, "total", 0.22)
        .forEach(
            (name, truth) -> {
              assertEquals(truth, ran.number(name, "/lower"), 0.025);
              assertTrue(
                  ran.number(name, "/interval/lower") < truth
                      && truth < ran.number(name, "/interval/upper"));
            });
    assertEquals("experience", ran.result("robust").at("/predictor_entropies/0/label").asText());
    assertEquals("experience", ran.result("curve").at("/marks/0/label").asText());
    assertTrue(ran.result("indirect", "confounded").at("/joint/gap").asDouble(1) < 0.001);
    String html = Ran.read(folder.resolve("out/report.html"));
    for (String part :
        List.of("in the grid", "A1 + A2 + A3", "Overlap under A2", "effective size", "region")) {
      assertTrue(html.contains(part), part);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"logit", "probit"})
  void saturatedModelGivesTheStratifiedMeans(String link) {
    Ran ran =
        Ran.plan(folder, TABLE_PLAN + "inference { intervals none; link " + link + " }", TABLE);
    assertEquals(0.4 * 2 + 0.6 * 5, ran.number("ate", "/lower"), 1e-8);
    // The treated have weights 4 (ten units) and 5/3 (thirty-six).
    assertEquals(
        1e4 / (10 * 16 + 36 * 25 / 9.0),
        ran.json().at("/weighting/weights/1/effective_size").asDouble(),
        1e-5);
  }

  @Test
  void anOutcomeWithTwoLabelsHasProbabilities() {
    String plan =
        TABLE_PLAN
                .replace("real", "{no, yes}")
                .replace("E[Y(1) - Y(0)]", "P[Y(1) == yes] - P[\"no\" != Y(0)]")
            + NO_INTERVALS;
    String table = "x,d,y,n\na,0,no,30\na,1,no,5\na,1,yes,5\nb,0,no,18\nb,0,yes,6\nb,1,yes,36\n";
    assertEquals(
        0.4 * 0.5 + 0.6 * 0.75, Ran.plan(folder, plan, table).number("ate", "/lower"), 1e-8);
    Ran mean = Ran.plan(folder, plan + "bound m: E[Y(1)]", table);
    assertTrue(mean.err().contains("has labels, which have no mean"), mean.err());
    Ran stray = Ran.plan(folder, plan + "bound m: P[Y(1) == maybe]", table);
    assertTrue(stray.err().contains("expected a value of 'Y'"), stray.err());
  }

  @Test
  void aClaimAboutMeansIsTestedAsItsBoundIs() {
    String tests =
        """
        test named: ate <= 3.5
        test spelt: E[Y(1)] <= E[Y(0)] + 3.5
        test mirrored: 3.5 >= E[Y(1) - Y(0)]
        """;
    Ran ran = Ran.plan(folder, TABLE_PLAN + tests, TABLE);
    for (String name : List.of("spelt", "mirrored")) {
      assertEquals(0.3, ran.number(name, "/statistic"), 1e-8);
      assertEquals(ran.number("named", "/p_value"), ran.number(name, "/p_value"), 0.005);
    }
  }

  @Test
  void armsThatShareNoCovariatesHaveNoEffect() {
    String table = "x,d,y,n\na,0,1,30\na,0,2,5\nb,1,2,24\nb,1,7,36\n";
    Ran ran = Ran.plan(folder, TABLE_PLAN + "relax A1 by entropy 0.1", table);
    assertEquals(1, ran.exit());
    assertTrue(ran.err().contains("'ate' failed: the arms do not overlap"), ran.err());
  }

  @Test
  void omittingTheOnlyCovariateMovesEachScoreToTheTreatedShare() {
    Ran ran =
        Ran.plan(folder, TABLE_PLAN + NO_INTERVALS + "relax A1 by entropy omitting(x)", TABLE);
    double a = (0.46 - 0.25) / Math.sqrt(0.25 * 0.75);
    double b = (0.6 - 0.46) / Math.sqrt(0.6 * 0.4);
    assertEquals((30 * a + 24 * b) / 54, ran.number("ate", "/entropy/A1/0"), 1e-8);
    assertEquals((10 * a + 36 * b) / 46, ran.number("ate", "/entropy/A1/1"), 1e-8);
  }

  @Test
  void countsWeightsAndRepeatedRowsAgree() {
    String plan = TABLE_PLAN + "relax A1 by entropy (0.1, 0.2)\ninference { draws 100 }";
    StringBuilder rows = new StringBuilder();
    TABLE
        .lines()
        .skip(1)
        .forEach(
            row -> rows.insert(0, (row + "\n").repeat(Integer.parseInt(row.split(",", -1)[3]))));
    JsonNode counted = Ran.plan(folder, plan, TABLE).result("ate");
    assertEquals(
        counted,
        Ran.plan(folder, plan.replace("{ counts n }", ""), "x,d,y,n\n" + rows).result("ate"));
    Ran weighted = Ran.plan(folder, plan.replace("counts n", "weights n / 7"), TABLE);
    assertEquals(counted.get("upper").asDouble(), weighted.number("ate", "/upper"), 1e-8);
  }

  @Test
  void trimsOnlyWhenAsked() {
    String data = TABLE + "c,0,0,199\nc,1,50,1\n";
    Ran whole = Ran.plan(folder, TABLE_PLAN + NO_INTERVALS, data);
    assertEquals((380 + 200 * 50) / 300.0, whole.number("ate", "/lower"), 1e-6);
    assertTrue(whole.out().contains("Poor overlap") && whole.out().contains("Extreme weights"));
    Ran trimmed = Ran.plan(folder, TABLE_PLAN + "inference { intervals none; trim 0.01 }", data);
    assertEquals(3.8, trimmed.number("ate", "/lower"), 1e-7);
    assertEquals(200, trimmed.json().at("/weighting/trimmed").asInt());
  }

  @Test
  void saysWhatIsWrongWithTheModels() {
    Ran ran =
        Ran.plan(
            folder,
            TABLE_PLAN.replace("from x", "from x, x == \"b\"") + "inference { draws 200 }",
            TABLE + "c,1,9,2\n");
    JsonNode model = ran.json().at("/weighting/models/0");
    assertEquals("x == \"b\"", model.at("/collinear/0").asText());
    assertEquals("x = c", model.at("/rare/0").asText());
    assertEquals(2, model.get("separated").asInt());
    assertTrue(ran.out().contains("Common support fails for 2"));
    JsonNode subsamples = ran.json().at("/weighting/subsampling/0");
    assertTrue(
        subsamples.get("separated").asInt() > 50 && subsamples.get("collinear").asInt() > 50);
  }

  @Test
  void categoryOfDroppedRowsAloneIsNoColumn() {
    Ran ran = Ran.plan(folder, TABLE_PLAN + NO_INTERVALS, TABLE + "A,1,3,NA\n");
    assertEquals(3.8, ran.number("ate", "/lower"), 1e-8);
    assertEquals("[]", ran.json().at("/weighting/models/0/collinear").toString());
  }

  @Test
  void scaleOfAColumnChangesNothing() {
    String plan = WAGE_PLAN + NO_INTERVALS + "relax A1, A2 by entropy omitting(X, 2)";
    assertEquals(
        Ran.plan(folder, plan, WAGES).number("direct", "/lower"),
        Ran.plan(
                folder,
                plan.replace("age, parent_school", "age * 1e200, 1e6 + parent_school / 100"),
                WAGES)
            .number("direct", "/lower"),
        1e-7);
  }

  @Test
  void gridCellIsTheScenarioOfTheSameRelaxation() {
    Ran ran =
        Ran.plan(
            folder,
            WAGE_PLAN
                + """
                inference { draws 20 }
                scenario both { relax A2, A3 by entropy omitting(M, 2) }
                bound indirect: E[Y(0, M(1)) - Y(0, M(0))]
                grid g: relaxing A1, A2, A3 by entropy 0.02, omitting(M, 2)
                """,
            WAGES);
    JsonNode cells = ran.json().at("/grids/1/cells");
    assertEquals(7 + 3, cells.size());
    JsonNode cell = cells.get(8);
    assertEquals(
        "A2 + A3 omitting(M, 2)", cell.get("row").asText() + " " + cell.get("column").asText());
    assertFalse(cell.get("sharp").asBoolean(true));
    for (String field : List.of("lower", "upper", "interval", "entropy")) {
      assertEquals(ran.result("indirect", "both").get(field), cell.get(field));
    }
  }

  @Test
  void breakdownIsWhereTheBoundAndTheIntervalReachTheNumber() {
    String plan = WAGE_PLAN + "inference { draws 50 }\n";
    Ran ran =
        Ran.plan(
            folder,
            plan
                + "breakdown b: direct > 0.02 relaxing A2, A3\n"
                + "breakdown never: direct < 9 relaxing A2\n"
                + "breakdown atOnce: direct < 0 relaxing A2",
            WAGES);
    assertTrue(ran.result("never").get("value").isNull());
    assertEquals(0, ran.number("atOnce", "/value"));
    Ran there =
        Ran.plan(
            folder,
            plan
                + "relax A2, A3 by entropy "
                + ran.number("b", "/value")
                + "\nscenario s { relax A2, A3 by entropy "
                + ran.number("b", "/interval_value")
                + " }",
            WAGES);
    assertEquals(0.02, there.number("direct", "/lower"), 1e-9);
    assertEquals(0.02, there.result("direct", "s").at("/interval/lower").asDouble(), 2e-4);
  }

  @Test
  void intervalOfARandomizedDifferenceIsNearTheNormalOneAndGoesByCluster() {
    Random random = new Random(3);
    StringBuilder data = new StringBuilder("d,y,x,village\n");
    for (int i = 0; i < 2000; i++) {
      data.append((i % 2 + "," + random.nextGaussian() + ",1," + i + "\n").repeat(4));
    }
    String plan = TABLE_PLAN + "test zero: ate == 0.5\ninference { draws 4000 }";
    for (String setting : List.of("cluster village", "where x == 1")) {
      Ran ran = Ran.plan(folder, plan.replace("counts n", setting), data.toString());
      double n = setting.startsWith("cluster") ? 2000 : 8000;
      // Drawing without replacement shrinks the variance by the share drawn.
      double expected = 2 * 1.96 * Math.sqrt(4 / n * (1 - Math.pow(n, -0.3)));
      assertEquals(
          expected,
          ran.number("ate", "/interval/upper") - ran.number("ate", "/interval/lower"),
          0.07 * expected);
      assertTrue(ran.result("zero").get("reject").asBoolean());
    }
  }

  @Test
  void binaryOutcomeHasProbabilitiesAndUnboundedWeightsWarn() {
    String plan =
        TABLE_PLAN.replace("in real from y", "in {0, 1} from y > 3")
            + NO_INTERVALS
            + "bound low: P[Y(1) == 0]\nscenario wide { relax A1 by entropy 2 }";
    Ran ran = Ran.plan(folder, plan, TABLE);
    assertEquals(0.4 * 0.5, ran.number("low", "/lower"), 1e-8);
    assertEquals(1, ran.result("low", "wide").get("upper").asDouble());
    assertTrue(ran.result("low", "wide").at("/notes/0").asText().contains("no ceiling"));
  }

  @Test
  void failsWhereTrimmingLeavesNobody() {
    Ran ran =
        Ran.plan(
            folder,
            TABLE_PLAN + "inference { trim 0.45 }\nbreakdown b: ate > 0 relaxing A1",
            TABLE);
    assertEquals(1, ran.exit(), ran.err());
    assertTrue(ran.out().contains("trimming leaves no unit"));
  }

  @Test
  void refusesDataThatCannotServe() {
    Ran oneArm = Ran.plan(folder, TABLE_PLAN, "x,d,y,n\na,1,2,5\n");
    assertEquals(3, oneArm.exit());
    assertTrue(oneArm.err().contains("no unit with D = 0"));
    Ran tooMany =
        Ran.plan(folder, TABLE_PLAN + "inference { intervals subsampling(size: 100) }", TABLE);
    assertEquals(3, tooMany.exit());
    assertTrue(tooMany.err().contains("the data have 100"));
    Ran tooFine =
        Ran.plan(folder, WAGE_PLAN.replace("from age", "from factor(school * experience)"), WAGES);
    assertEquals(3, tooFine.exit());
    assertTrue(tooFine.err().contains("limit of 500 regressors"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          assume A2: ignorable M given D, X ~ ~ needs 'ignorable M given D, X'
          assume A3: ignorable S given D, M, X ~ ~ needs 'ignorable S given D, M, X'
          given D, M, X ~ given D, X ~ also given 'M'
          D given X ~ D given X, M ~ 'M' is no block or variable
          ignorable D ~ ignorable Y ~ 'Y' is not the treatment
          outcome Y(D, M) ~ outcome Y(D) ~ exclusion restriction
          in {0, 1} from male ~ in 0..2 from male ~ two values
          log(wage) ~ log(wage) bins 4 ~ exact values
          from school ~ from age, school ~ both a covariate and a mediator
          "data.csv" ~ "data.csv" { adjust for age } ~ 'adjust for' cannot apply
          "data.csv" ~ "data.csv" { probabilities p } ~ 'probabilities' cannot apply
          Y(0, M(0))] ~ Y(0, M(0))] using joint ~ only indirect effects
          Y(0, M(0))] ~ Y(0, M(0))] using fsst ~ 'fsst' cannot apply
          Y(0, M(0))] ~ Y(0, M(0)) | Y > 1] ~ whole population
          Y(0, M(0))] ~ Y(0, 1)] ~ values under a treatment
          Y(0, M(0))] ~ Y(2, M(0))] ~ expected a value of 'D'
          - Y(0, M(0))] ~ ] * E[Y(0, M(0))] ~ no products
          ~ instrument Z in {0, 1} ~ no instrument
          ~ stratum s: M(1) > M(0) ~ no strata
          ~ assume up: Y(1, 0) >= Y(0, 0) ~ only 'ignorable' assumptions
          ~ test fit: model ~ only test a bound's name
          ~ relax A1 by 0.05 ~ not by a share
          ~ relax A1 by entropy -1 ~ at least 0
          ~ relax A1 by entropy omitting(M, 1) ~ no mediator to omit
          ~ relax A2 by entropy omitting(M, 3) ~ from 1 to 2
          ~ relax A2 by entropy omitting(scool) ~ did you mean 'school'
          ~ relax A2 by entropy logit ~ logit already
          ~ scenario s { drop A2 } ~ 'A2' cannot be dropped
          ~ inference { intervals cox_shi } ~ 'cox_shi' cannot apply
          ~ sweep s: direct relaxing A4 from 0 to 1 step 1 ~ no assumption named 'A4'
          """)
  void refusesWhatCannotApply(@Nullable String old, @Nullable String replacement, String message) {
    String with = Objects.toString(replacement, "");
    refused(old == null ? WAGE_PLAN + with : WAGE_PLAN.replace(old, with), message);
  }

  @Test
  void otherPlansRefuseWhatIsForWeighting() {
    String plan = "randomized treatment D in {0, 1}\noutcome Y(D) in {0, 1}\nbound b: E[Y(1)]";
    refused(plan + "\ninference { trim 0.1 }", "'trim' applies only");
    refused(plan + " using joint", "'joint' applies only");
  }

  private void refused(String plan, String message) {
    Ran ran = Ran.command("check", Ran.write(folder.resolve("plan.bracket"), plan));
    assertEquals(2, ran.exit(), ran.err());
    assertTrue(ran.err().contains(message), ran.err());
  }
}
