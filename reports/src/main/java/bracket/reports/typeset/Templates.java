package bracket.reports.typeset;

import bracket.runtime.results.Numbers;
import freemarker.core.HTMLOutputFormat;
import freemarker.core.TemplateClassResolver;
import freemarker.template.Configuration;
import freemarker.template.SimpleObjectWrapper;
import freemarker.template.TemplateException;
import freemarker.template.TemplateExceptionHandler;
import freemarker.template.TemplateMethodModelEx;
import freemarker.template.TemplateModelException;
import freemarker.template.TemplateNumberModel;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;

/** Fills the FreeMarker templates. In a {@code .ftlh} one, everything but markup is escaped. */
public final class Templates {
  private static final Configuration CONFIGURATION = configuration();

  private Templates() {}

  private static Configuration configuration() {
    Configuration configuration = new Configuration(Configuration.VERSION_2_3_34);
    configuration.setClassForTemplateLoading(Templates.class, "/bracket/reports/templates");
    configuration.setNewBuiltinClassResolver(TemplateClassResolver.ALLOWS_NOTHING_RESOLVER);
    configuration.setObjectWrapper(new SimpleObjectWrapper(Configuration.VERSION_2_3_34));
    configuration.setDefaultEncoding("UTF-8");
    configuration.setLocale(Locale.US);
    configuration.setLocalizedLookup(false);
    configuration.setTemplateExceptionHandler(TemplateExceptionHandler.RETHROW_HANDLER);
    configuration.setLogTemplateExceptions(false);
    Map.<String, DoubleFunction<String>>of(
            "show",
            Numbers::show,
            "typeset",
            Typeset::number,
            "brief",
            Numbers::brief,
            "percent",
            Numbers::percent)
        .forEach(
            (name, format) ->
                configuration.setSharedVariable(
                    name,
                    (TemplateMethodModelEx)
                        arguments ->
                            format.apply(
                                ((TemplateNumberModel) arguments.get(0))
                                    .getAsNumber()
                                    .doubleValue())));
    return configuration;
  }

  /** Parses a template ahead of need. */
  public static void prepare(String name) {
    try {
      CONFIGURATION.getTemplate(name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The model holds only maps, lists, text, numbers, booleans, functions and {@link #markup}. */
  public static String fill(String name, Map<String, Object> model) {
    StringWriter page = new StringWriter();
    try {
      CONFIGURATION.getTemplate(name).process(model, page);
    } catch (IOException | TemplateException e) {
      throw new IllegalStateException("the template " + name + " failed: " + e.getMessage(), e);
    }
    return page.toString();
  }

  /** HTML or SVG whose text is already escaped. */
  public static Object markup(String html) {
    try {
      return HTMLOutputFormat.INSTANCE.fromMarkup(html);
    } catch (TemplateModelException e) {
      throw new IllegalStateException(e);
    }
  }
}
