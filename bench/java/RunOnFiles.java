import bracket.api.Answer;
import bracket.api.Plan;
import java.nio.file.Path;

/** Runs one plan on many data files in one process, and prints each bound's interval. */
public final class RunOnFiles {
  private RunOnFiles() {}

  public static void main(String[] arguments) {
    Plan plan = Plan.load(Path.of(arguments[0]));
    for (int i = 1; i < arguments.length; i++) {
      for (Answer answer : plan.run(Path.of(arguments[i])).answers()) {
        System.out.println(
            String.join(
                " ",
                answer.name(),
                answer.scenario(),
                "" + answer.number("interval.lower").orElse(Double.NaN),
                "" + answer.number("interval.upper").orElse(Double.NaN)));
      }
    }
  }
}
