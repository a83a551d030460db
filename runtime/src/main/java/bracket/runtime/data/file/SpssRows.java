package bracket.runtime.data.file;

import bracket.grammar.tree.Words;
import bracket.runtime.table.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of an SPSS file. The library spss-reader 1.3 crashes on ordinary ones. */
final class SpssRows extends BinaryRows {
  private final SpssDictionary dictionary;
  private final SpssCases cases;
  private final Encoding encoding;
  private final List<String> names;
  private final @Nullable SpssColumn[] columns;

  SpssRows(BinaryFile file, Map<String, String> settings) throws IOException {
    super(file);
    Cursor in = file.cursor();
    dictionary = new SpssDictionary(in);
    encoding = Encoding.declared(dictionary.extensions.encoding(), settings);
    names = dictionary.variables.stream().map(this::name).toList();
    columns = new SpssColumn[names.size()];
    cases = new SpssCases(file.input(), in, dictionary);
  }

  private String name(SpssVariable variable) {
    return Spelling.clean(encoding.decode(variable.name));
  }

  private SpssColumn column(int index) {
    SpssColumn column = columns[index];
    if (column == null) {
      column =
          new SpssColumn(
              dictionary.variables.get(index),
              cases.row,
              encoding,
              dictionary.extensions.systemMissing);
      columns[index] = column;
    }
    return column;
  }

  @Override
  public List<String> columns() {
    return names;
  }

  @Override
  boolean advance() throws IOException {
    return cases.next();
  }

  @Override
  Encoding encoding() {
    return encoding;
  }

  @Override
  public String text(int column) {
    return column(column).text();
  }

  @Override
  public double number(int column) {
    return column(column).number();
  }

  @Override
  public Map<Double, String> labels(int column) {
    return column(column).labels();
  }

  @Override
  public Map<String, String> textLabels(int column) {
    return column(column).textLabels();
  }

  @Override
  public List<String> guesses() {
    List<String> notes = new ArrayList<>(super.guesses());
    if (dictionary.weight != null) {
      String weight = Words.name(name(dictionary.weight));
      notes.add(
          "The file was saved with cases weighted by "
              + weight
              + ". Only the plan's own 'weights' or 'counts' weight the rows.");
    }
    for (SpssColumn column : columns) {
      if (column != null) {
        column.note().ifPresent(notes::add);
      }
    }
    return notes;
  }

  @Override
  public void close() {
    cases.close();
    super.close();
  }
}
