package bracket.reports.formulas;

import bracket.runtime.results.Affine;
import java.util.List;
import java.util.Map;

/** What {@link FormulaLayout} writes to. Names and prose are plain text. */
interface FormulaPage {
  void section(String title);

  void heading(String title);

  void prose(String text);

  /** That a name stands for the largest or the smallest of some terms. */
  void extreme(String name, boolean largest, List<Affine> terms);

  /** That a name stands for the sum of some forms, each times the share of the arm it is under. */
  void weighted(String name, Map<String, Affine> byArm);

  /** That each form is zero, or at least zero. */
  void relations(List<Affine> forms, boolean areEqualities);

  String finish();
}
