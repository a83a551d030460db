package bracket.pipeline.starter;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which columns play which part.
 *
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
    Map<String, String> settings) {
  public List<String> columns() {
    return Stream.of(
            Stream.ofNullable(instrument),
            Stream.of(treatment, outcome),
            mediators.stream(),
            Stream.ofNullable(selection),
            covariates.stream(),
            settings.values().stream())
        .flatMap(Function.identity())
        .toList();
  }
}
