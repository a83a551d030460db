package bracket.cli;

import bracket.pipeline.DataFiles;
import bracket.pipeline.PlanFile;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --data} flag. */
final class DataFlag {
  @Option(
      names = "--data",
      paramLabel = "[NAME=]FILE",
      description = "Use this data file in place of the plan's, or of one named sample's.")
  List<String> files = new ArrayList<>();

  DataFiles of(PlanFile plan) {
    return DataFiles.ofFlags(plan, files);
  }
}
