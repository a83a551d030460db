package bracket.runtime.inference;

import bracket.compiler.model.Inference;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.runtime.bounds.Study;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.util.List;

/** Tests and intervals for one study. */
public final class Inferences {
  public Inferences(Study study, Inference settings) {}

  public Result withInterval(Result result, Question.Bound bound, List<Premise> premises) {
    return result;
  }

  public Result withInterval(Result result, Question.Breakdown breakdown) {
    return result;
  }

  public Result test(Question.Test test, String scenario, List<Premise> premises) {
    return Result.not(
        Status.FAILED,
        "this version of Bracket has no tests",
        test.name(),
        scenario,
        Finding.Test.none(test.method().kind().keyword()));
  }
}
