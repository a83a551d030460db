package bracket.pipeline.starter;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which columns, or column expressions, play which part.
 *
 * @param covariates what to weight or adjust for
 * @param cells the covariates of a model of response types, whose values make its cells
 * @param settings the data block's settings that name a column, such as {@code cluster}
 */
public record ColumnRoles(
    StudyDesign design,
    @Nullable String instrument,
    String treatment,
    List<String> mediators,
    @Nullable String selection,
    String outcome,
    List<String> covariates,
    List<String> cells,
    Map<String, String> settings) {
  /** The selection comes before the outcome. */
  public List<String> columns() {
    return Stream.of(
            Stream.ofNullable(instrument),
            Stream.of(treatment),
            Stream.ofNullable(selection),
            Stream.of(outcome),
            mediators.stream(),
            covariates.stream(),
            cells.stream(),
            settings.values().stream())
        .flatMap(Function.identity())
        .toList();
  }

  /** Whether a column enters a regression, and so may be marked as a factor. */
  boolean isPredictor(String column) {
    return covariates.contains(column)
        || (design == StudyDesign.WEIGHTING && mediators.contains(column));
  }
}
