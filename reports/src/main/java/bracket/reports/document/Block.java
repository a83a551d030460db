package bracket.reports.document;

import bracket.compiler.plan.Symbol;
import bracket.reports.figures.Figure;
import java.util.List;

/** A piece of a document. All of its text is plain; whoever sets it escapes it. */
public sealed interface Block {
  /** What the template knows it by. */
  String type();

  record Heading(int level, String text) implements Block {
    @Override
    public String type() {
      return "heading";
    }
  }

  record Paragraph(String text) implements Block {
    @Override
    public String type() {
      return "paragraph";
    }
  }

  /** Lines that are shown as they are. */
  record Code(String text) implements Block {
    @Override
    public String type() {
      return "code";
    }
  }

  record Items(List<String> lines) implements Block {
    @Override
    public String type() {
      return "items";
    }
  }

  record Table(List<String> header, List<List<String>> rows) implements Block {
    @Override
    public String type() {
      return "table";
    }
  }

  /** A statement in words and in mathematics, with its author's paragraphs. */
  record Entry(String name, String words, List<Symbol> mathematics, List<String> prose)
      implements Block {
    @Override
    public String type() {
      return "entry";
    }
  }

  /** A formula as lines of text, and as MathML that is already escaped. */
  record Display(List<String> lines, String mathml) implements Block {
    @Override
    public String type() {
      return "display";
    }
  }

  /** Markdown leaves it out. */
  record Drawing(Figure figure) implements Block {
    @Override
    public String type() {
      return "drawing";
    }
  }
}
