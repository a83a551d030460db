package bracket.compiler.estimates;

import bracket.compiler.model.Named;
import java.util.function.Function;

/** An estimate, or a test of two estimates' signs. */
public sealed interface EstimateQuestion extends Named permits Estimate, SignTest {
  <R> R match(Function<Estimate, R> ifEstimate, Function<SignTest, R> ifTest);
}
