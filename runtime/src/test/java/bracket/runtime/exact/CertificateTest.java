package bracket.runtime.exact;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.data.DataSource;
import bracket.runtime.results.ExactCertificate;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;

/** Certificates against closed forms in fractions, and the audit of altered ones. */
class CertificateTest {
  private static final InstrumentTable TABLE = new InstrumentTable(40, 30, 20, 10, 7, 14, 21, 28);
  private static final BigFraction TINY = new BigFraction(1, 10).pow(30);

  private static ExactCertificate certificate(
      String statements, InstrumentTable table, String name) {
    return Plans.result(Plans.run(InstrumentTable.MODEL + statements, table.columns()), name)
        .detail(ExactCertificate.class)
        .orElseThrow();
  }

  private static List<BigFraction> ends(ExactCertificate certificate) {
    return List.of(
        Fractions.parse(certificate.lower().value()), Fractions.parse(certificate.upper().value()));
  }

  private static Audit.Verdict audit(
      String statements, InstrumentTable table, ExactCertificate certificate) {
    List<BigFraction> ends = ends(certificate);
    return new Audit(
            Plans.check(InstrumentTable.MODEL + statements), DataSource.columns(table.columns()))
        .judge(
            new Audit.Stated(
                "ate",
                "baseline",
                Status.OK,
                Fractions.toDouble(ends.get(0)),
                Fractions.toDouble(ends.get(1)),
                true,
                certificate,
                null,
                null));
  }

  @Property(tries = 30, seed = "1", shrinking = ShrinkingMode.OFF)
  void theEndsAreThoseOfBalkeAndPearl(@ForAll long seed) {
    InstrumentTable table = InstrumentTable.random(new Random(seed));
    ExactCertificate certificate = certificate("", table, "ate");
    assertEquals(List.of(table.lower(), table.upper()), ends(certificate));
    assertEquals(Audit.Outcome.VERIFIED, audit("", table, certificate).outcome());
  }

  @Test
  void theEffectOnCompliersIsTheWaldRatio() {
    // (0.6 - 0.4) / (0.7 - 0.3)
    assertEquals(
        List.of(BigFraction.ONE_HALF, BigFraction.ONE_HALF),
        ends(
            certificate(
                "assume a: D(1) >= D(0); bound late: E[Y(1) - Y(0) | D(1) > D(0)]",
                TABLE,
                "late")));
  }

  @Test
  void theLeastShareOfDefiersIsTheFallInTakeUp() {
    InstrumentTable reversed = new InstrumentTable(1, 1, 2, 2, 2, 2, 1, 1);
    assertEquals(
        "1/3",
        certificate("assume a: D(1) >= D(0); relax a by minimum", reversed, "ate")
            .minimum()
            .value());
  }

  @Test
  void theOrderOfTheAssumptionsDoesNotMatter() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "assume a: E[Y(1)] >= 0.6",
                "assume b: E[Y(0)] <= 0.35 and E[Y(1)] <= 0.65",
                "assume c: E[Y(0)] >= 0.32"));
    for (int order = 0; order < 6; order++) {
      Collections.swap(lines, order % 2, order % 2 + 1);
      String statements = String.join("\n", lines);
      ExactCertificate certificate = certificate(statements, TABLE, "ate");
      // From 0.6 - 0.35 to 0.65 - 0.32.
      assertEquals(List.of(new BigFraction(1, 4), new BigFraction(33, 100)), ends(certificate));
      assertEquals(Audit.Outcome.VERIFIED, audit(statements, TABLE, certificate).outcome());
    }
  }

  private static String plus(String fraction, BigFraction change) {
    return Fractions.text(Fractions.parse(fraction).add(change));
  }

  private static void assertRejected(String reason, UnaryOperator<ExactCertificate.Proof> alter) {
    ExactCertificate sound = certificate("", TABLE, "ate");
    for (ExactCertificate altered :
        List.of(
            new ExactCertificate(alter.apply(sound.lower()), sound.upper(), null),
            new ExactCertificate(sound.lower(), alter.apply(sound.upper()), null))) {
      Audit.Verdict verdict = audit("", TABLE, altered);
      assertEquals(Audit.Outcome.REJECTED, verdict.outcome());
      assertTrue(verdict.text().contains(reason), verdict.text());
    }
  }

  private static ExactCertificate.Proof repriced(
      ExactCertificate.Proof proof, BigFraction first, BigFraction second) {
    List<String> prices = new ArrayList<>(proof.cellPrices());
    prices.set(0, plus(prices.get(0), first));
    prices.set(1, plus(prices.get(1), second));
    return new ExactCertificate.Proof(proof.value(), proof.population(), prices, List.of());
  }

  @Test
  void anAlteredValueIsRejected() {
    assertRejected(
        "the population does not give",
        p ->
            new ExactCertificate.Proof(
                plus(p.value(), TINY), p.population(), p.cellPrices(), List.of()));
  }

  @Test
  void anAlteredShareIsRejected() {
    assertRejected(
        "the population misses",
        p -> {
          List<ExactCertificate.Type> types = new ArrayList<>(p.population());
          types.set(
              0,
              new ExactCertificate.Type(plus(types.get(0).share(), TINY), types.get(0).levels()));
          return new ExactCertificate.Proof(p.value(), types, p.cellPrices(), List.of());
        });
  }

  @Test
  void anAlteredPriceIsRejected() {
    assertRejected("the prices do not give", p -> repriced(p, TINY, BigFraction.ZERO));
  }

  @Test
  void pricesThatKeepTheirTotalMustStillHoldForEveryType() {
    // The first two cells have the probabilities 0.4 and 0.3.
    assertRejected("the prices fail", p -> repriced(p, TINY.multiply(3), TINY.multiply(-4)));
  }

  @Test
  void aCertificateDoesNotCarryOverToOtherData() {
    assertEquals(
        Audit.Outcome.REJECTED,
        audit("", new InstrumentTable(41, 30, 20, 10, 7, 14, 21, 28), certificate("", TABLE, "ate"))
            .outcome());
  }
}
