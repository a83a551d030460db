package bracket.reports.document;

import bracket.reports.figures.Figure;
import bracket.reports.typeset.RecordFields;
import bracket.reports.typeset.Templates;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** A title and what stands under it. */
public final class Document {
  private static final String TEMPLATE = "document.ftlh";

  private final String title;
  private final List<Block> blocks = new ArrayList<>();

  public Document(String title) {
    this.title = title;
  }

  /** Loads the template engine, which can be done while other work goes on. */
  public static void prepare() {
    Templates.prepare(TEMPLATE);
    Templates.prepare("parts.ftlh");
  }

  public Document add(Block block) {
    blocks.add(block);
    return this;
  }

  public Document section(String heading) {
    return add(new Block.Heading(2, heading));
  }

  public Document subsection(String heading) {
    return add(new Block.Heading(3, heading));
  }

  /** Adds a paragraph for each part between blank lines. */
  public Document text(String text) {
    paragraphs(text).forEach(paragraph -> add(new Block.Paragraph(paragraph)));
    return this;
  }

  public Document items(List<String> lines) {
    return lines.isEmpty() ? this : add(new Block.Items(lines));
  }

  /** The first row is the header. */
  public Document table(List<List<String>> rows) {
    return rows.size() < 2 ? this : add(new Block.Table(rows.get(0), rows.subList(1, rows.size())));
  }

  public static List<String> paragraphs(String text) {
    return Pattern.compile("\n\\s*\n")
        .splitAsStream(text)
        .filter(p -> !p.isBlank())
        .map(String::strip)
        .toList();
  }

  public String markdown() {
    return Markdown.of(title, blocks);
  }

  public String html() {
    List<Map<String, Object>> models = new ArrayList<>();
    Set<String> said = new HashSet<>();
    for (Block block : blocks) {
      Map<String, Object> model = RecordFields.of((Record) block);
      model.put("type", block.type());
      if (block instanceof Block.Drawing drawing) {
        Figure figure = drawing.figure();
        model.put("markup", Templates.markup(figure.svg()));
        model.put("caption", figure.caption(said));
      } else if (block instanceof Block.Display display) {
        model.put("markup", Templates.markup(display.mathml()));
      }
      models.add(model);
    }
    return Templates.fill(TEMPLATE, Map.of("title", title, "blocks", models));
  }
}
