package bracket.reports.figures;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Builds an SVG drawing. Text is escaped here. Colours are Okabe and Ito's, safe for colour-blind
 * readers; ink follows the page, so a figure suits light and dark alike.
 */
public final class Svg {
  public static final String INK = "currentColor";
  public static final String BLUE = "#0072b2";
  public static final String SKY = "#56b4e9";
  public static final String ORANGE = "#e69f00";
  public static final String RED = "#d55e00";
  public static final String GREEN = "#009e73";

  /** A journal's column at ten points, and still legible when shrunk to a phone. */
  static final double WIDTH = 480;

  /** The distance between the lines of a title. */
  static final double LINE = 15;

  private static final int MOST_LINES = 12;

  private static final Pattern NOT_XML = Pattern.compile("[\\p{Cc}\\p{Cs}\\x{fffe}\\x{ffff}]");

  private final StringBuilder body = new StringBuilder();
  private final double width;
  private final double height;

  /** Room that long titles add, left of the origin and under the height. */
  private double left;

  private double below;

  public Svg(double width, double height) {
    this.width = width;
    this.height = height;
  }

  /** An element, from names and values of attributes in turn. */
  public Svg add(String tag, Object... attributes) {
    open(tag, attributes).append("/>\n");
    return this;
  }

  public Svg line(
      double x1, double y1, double x2, double y2, String colour, double thickness, double opacity) {
    return add(
        "line",
        "x1",
        x1,
        "y1",
        y1,
        "x2",
        x2,
        "y2",
        y2,
        "stroke",
        colour,
        "stroke-width",
        thickness,
        "stroke-opacity",
        opacity);
  }

  public Svg dashed(double x1, double y1, double x2, double y2) {
    return add(
        "line",
        "x1",
        x1,
        "y1",
        y1,
        "x2",
        x2,
        "y2",
        y2,
        "stroke",
        INK,
        "stroke-opacity",
        0.6,
        "stroke-dasharray",
        "4 3");
  }

  public Svg rectangle(
      double x, double y, double across, double down, String colour, double opacity) {
    return add(
        "rect",
        "x",
        x,
        "y",
        y,
        "width",
        across,
        "height",
        down,
        "fill",
        colour,
        "fill-opacity",
        opacity);
  }

  Svg curve(List<double[]> points, String colour, double thickness, String dashes) {
    return add(
        "polyline",
        "points",
        points(points),
        "fill",
        "none",
        "stroke",
        colour,
        "stroke-width",
        thickness,
        "stroke-dasharray",
        dashes);
  }

  /** A triangle with its tip at a point, heading at an angle from the right toward the bottom. */
  Svg arrowhead(double x, double y, double angle, double length, String colour) {
    double along = length * StrictMath.cos(angle);
    double down = length * StrictMath.sin(angle);
    List<double[]> corners =
        List.of(
            new double[] {x, y},
            new double[] {x - along + 0.45 * down, y - down - 0.45 * along},
            new double[] {x - along - 0.45 * down, y - down + 0.45 * along});
    return add("polygon", "points", points(corners), "fill", colour);
  }

  /** Text whose {@code anchor} is start, middle or end. */
  public Svg text(double x, double y, String anchor, String text, Object... attributes) {
    open(
            "text",
            Stream.concat(
                    Stream.of("x", x, "y", y, "text-anchor", anchor), Arrays.stream(attributes))
                .toArray())
        .append('>')
        .append(escape(text))
        .append("</text>\n");
    return this;
  }

  /** The {@code points} attribute of a polyline or polygon. */
  public static String points(List<double[]> points) {
    return points.stream()
        .map(point -> number(point[0]) + "," + number(point[1]))
        .collect(Collectors.joining(" "));
  }

  /** Shortens a label to some number of characters. */
  public static String clipped(String label, int most) {
    return label.codePointCount(0, label.length()) <= most
        ? label
        : label.substring(0, label.offsetByCodePoints(0, most - 1)) + "\u2026";
  }

  /** A generous guess at a label's width in pixels, since the reader's font is not known. */
  static double width(String label) {
    double width = 0;
    for (int i = 0; i < label.length(); i++) {
      char c = label.charAt(i);
      width +=
          c >= 0x2e80 || "MWmw@%".indexOf(c) >= 0
              ? 13.5
              : " .,:;()[]|!'ijlft".indexOf(c) >= 0 ? 5 : Character.isUpperCase(c) ? 10 : 8.2;
    }
    return width;
  }

  /** Shortens a label to fit some number of pixels. */
  static String fitted(String label, double pixels) {
    int most = Math.min(200, label.length());
    while (most > 2 && width(clipped(label, most)) > pixels) {
      most--;
    }
    return clipped(label, most);
  }

  /** Breaks a title into lines of some number of pixels, within a word only if that is too long. */
  static List<String> wrapped(String title, double pixels) {
    return wrapped(title, pixels, MOST_LINES);
  }

  static List<String> wrapped(String title, double pixels, int mostLines) {
    List<String> lines = new ArrayList<>();
    String rest = title.strip();
    while (width(rest) > pixels && lines.size() < mostLines - 1) {
      int end = rest.offsetByCodePoints(0, 1);
      while (end < rest.length()
          && width(rest.substring(0, rest.offsetByCodePoints(end, 1))) <= pixels) {
        end = rest.offsetByCodePoints(end, 1);
      }
      int space = rest.lastIndexOf(' ', end);
      end = space > 0 ? space : end;
      lines.add(rest.substring(0, end));
      rest = rest.substring(end).strip();
    }
    if (!rest.isEmpty()) {
      lines.add(fitted(rest, pixels));
    }
    return lines;
  }

  /** Lines of text, the first at {@code y}. */
  Svg lines(double x, double y, String anchor, List<String> lines, Object... attributes) {
    for (int i = 0; i < lines.size(); i++) {
      text(x, y + LINE * i, anchor, lines.get(i), attributes);
    }
    return this;
  }

  /** Widens the frame, if need be, to hold what lies at a point left of it or under it. */
  void reach(double x, double y) {
    left = Math.max(left, -x);
    below = Math.max(below, y - height);
  }

  /** Empty sentences of the {@code key} are left out. */
  public Figure figure(String id, String subject, String... key) {
    List<String> sentences = Arrays.stream(key).filter(sentence -> !sentence.isEmpty()).toList();
    String caption = Figure.caption(subject, sentences);
    return new Figure(
        id,
        subject,
        sentences,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\""
            + number(-left)
            + " 0 "
            + number(width + left)
            + " "
            + number(height + below)
            + "\" width=\""
            + number(width + left)
            + "\" height=\""
            + number(height + below)
            + "\" role=\"img\" aria-label=\""
            + escape(caption)
            + "\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\""
            + " fill=\"currentColor\">\n"
            + body
            + "</svg>\n");
  }

  private StringBuilder open(String tag, Object... attributes) {
    body.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      Object value = attributes[i + 1];
      body.append(' ')
          .append(attributes[i])
          .append("=\"")
          .append(value instanceof Double d ? number(d) : escape(value.toString()))
          .append('"');
    }
    return body;
  }

  private static String number(double value) {
    return BigDecimal.valueOf(Math.round(value * 100), 2).stripTrailingZeros().toPlainString();
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .transform(safe -> NOT_XML.matcher(safe).replaceAll(" "));
  }
}
