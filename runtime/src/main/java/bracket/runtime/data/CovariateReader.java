package bracket.runtime.data;

import bracket.compiler.model.Formula;
import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import bracket.runtime.table.Spelling;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Reads a covariate as a number, or as a category if it holds text or is marked as a factor. */
final class CovariateReader implements DoubleSupplier {
  private final ColumnRequest request;
  private final BoundColumns fields;
  private final Categories categories;
  private final @Nullable Field field;
  private final DoubleSupplier number;
  private @Nullable String someText;
  private boolean someNumber;

  CovariateReader(
      ColumnRequest request, BoundColumns fields, Evaluator evaluator, Categories categories) {
    this.request = request;
    this.fields = fields;
    this.categories = categories;
    Formula formula = request.measure().formula();
    field = formula instanceof Formula.Column column ? fields.get(column.name()) : null;
    number = field == null ? evaluator.number(formula) : field::numberIfAny;
  }

  @Override
  public double getAsDouble() {
    double value = number.getAsDouble();
    String text = Double.isNaN(value) && field != null ? field.text() : null;
    if (text == null && Double.isNaN(value)) {
      return value;
    }
    if (!request.measure().isFactor()) {
      someText = text == null ? someText : text;
      someNumber |= text == null;
      if (someNumber && someText != null) {
        throw new DataError(
            fields.table().place(),
            "'"
                + request.name()
                + "' holds both numbers and text, such as "
                + Spelling.shown(someText),
            "list codes for missing values under 'missing', or write factor("
                + request.name()
                + ")");
      }
      if (text == null) {
        return value;
      }
    }
    int category = categories.of(text == null ? Spelling.of(value) : text);
    if (category >= DataLimits.CATEGORIES) {
      throw new DataError(
          fields.table().place(),
          "'" + request.name() + "' has more than " + DataLimits.CATEGORIES + " categories",
          "is it an identifier, or numbers saved with a unit?");
    }
    return category;
  }
}
