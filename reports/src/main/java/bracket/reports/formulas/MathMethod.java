package bracket.reports.formulas;

import bracket.reports.typeset.Templates;
import bracket.runtime.results.Affine;
import bracket.runtime.results.Notation;
import freemarker.template.TemplateMethodModelEx;
import freemarker.template.TemplateModel;
import freemarker.template.TemplateModelException;
import freemarker.template.utility.DeepUnwrap;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Lets a template write MathML: it takes a form's fields, then those of the cells' labels. */
public final class MathMethod implements TemplateMethodModelEx {
  private final IdentityHashMap<Object, FormulaSyntax> spellings = new IdentityHashMap<>();

  @Override
  @SuppressWarnings("rawtypes")
  public Object exec(List arguments) throws TemplateModelException {
    Map<?, ?> form = (Map<?, ?>) DeepUnwrap.unwrap((TemplateModel) arguments.get(0));
    FormulaSyntax spelling = spellings.get(arguments.get(1));
    if (spelling == null) {
      List<Notation.Label> labels = new ArrayList<>();
      for (Object label : (List<?>) DeepUnwrap.unwrap((TemplateModel) arguments.get(1))) {
        Map<?, ?> fields = (Map<?, ?>) label;
        labels.add(new Notation.Label(texts(fields, "seen"), texts(fields, "given")));
      }
      spelling = MathPage.spelling(labels);
      spellings.put(arguments.get(1), spelling);
    }
    return Templates.markup(
        spelling.of(
            new Affine(
                String.valueOf(form.get("constant")),
                texts(form, "coefficients"),
                (String) form.get("share"),
                (String) form.get("relaxation"))));
  }

  private static List<String> texts(Map<?, ?> fields, String name) {
    List<String> texts = new ArrayList<>();
    for (Object item : (List<?>) Objects.requireNonNull(fields.get(name))) {
      texts.add(item.toString());
    }
    return texts;
  }
}
