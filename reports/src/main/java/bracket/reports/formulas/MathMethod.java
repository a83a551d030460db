package bracket.reports.formulas;

import bracket.reports.Templates;
import bracket.runtime.exact.Affine;
import bracket.runtime.exact.Notation;
import freemarker.template.TemplateMethodModelEx;
import freemarker.template.TemplateModel;
import freemarker.template.TemplateModelException;
import freemarker.template.utility.DeepUnwrap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Lets a template write MathML: it takes a form's fields, then those of the cells' labels. */
public final class MathMethod implements TemplateMethodModelEx {
  @Override
  @SuppressWarnings("rawtypes")
  public Object exec(List arguments) throws TemplateModelException {
    Map<?, ?> form = (Map<?, ?>) DeepUnwrap.unwrap((TemplateModel) arguments.get(0));
    List<?> labels = (List<?>) DeepUnwrap.unwrap((TemplateModel) arguments.get(1));
    Spelling spelling =
        MathPage.spelling(
            cell -> {
              Map<?, ?> label = (Map<?, ?>) labels.get(cell);
              return new Notation.Label(texts(label, "seen"), texts(label, "given"));
            });
    return Templates.markup(
        spelling.of(
            new Affine(
                String.valueOf(form.get("constant")),
                texts(form, "coefficients"),
                (String) form.get("share"),
                (String) form.get("relaxation"))));
  }

  private static List<String> texts(Map<?, ?> fields, String name) {
    return ((List<?>) Objects.requireNonNull(fields.get(name)))
        .stream().map(String::valueOf).toList();
  }
}
