import bracket.api.Answer;
import bracket.api.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs a plan on the files PREFIX0.csv, PREFIX1.csv and so on, each with its own seed in the place
 * of SEED. A line for each answer has its name, its p-value and its interval's ends.
 */
public final class Replications {
  private Replications() {}

  public static void main(String[] arguments) throws IOException {
    Path plan = Path.of(arguments[0]);
    String text = Files.readString(plan);
    IntStream.range(0, Integer.parseInt(arguments[2]))
        .parallel()
        .mapToObj(
            i ->
                Plan.parse(plan, text.replace("SEED", "" + i))
                    .run(Path.of(arguments[1] + i + ".csv"))
                    .answers()
                    .stream()
                    .map(Replications::line)
                    .collect(Collectors.joining()))
        .forEachOrdered(System.out::print);
  }

  private static String line(Answer answer) {
    StringBuilder line = new StringBuilder(answer.name());
    for (String path : new String[] {"p_value", "interval.lower", "interval.upper"}) {
      line.append(' ').append(answer.number(path).orElse(Double.NaN));
    }
    return line + "\n";
  }
}
