package bracket.reports.figures;

import bracket.runtime.results.PlanSummary.Node;
import bracket.runtime.results.Results;
import bracket.runtime.results.TighteningSummary;
import bracket.runtime.results.WeightingSummary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The plan's variables in columns by causal depth, under what may confound them. Graph layout
 * libraries need native code or a script in the page, and a plan has only a handful of variables.
 */
final class CausalDiagram {
  private static final double COLUMN = 120;
  private static final double ROW = 76;
  private static final double HALF_HEIGHT = 19;
  private static final double SMALL_LINE = 12;
  private static final int ROLE_LINES = 3;
  private static final int STEPS = 200;
  private static final double[] BENDS = {0, 40, -40, 80, -80, 110, -110, 150, -150, 200, -200};

  private record Box(String name, List<String> role, double x, double y, double half) {
    double halfHeight() {
      return HALF_HEIGHT + SMALL_LINE / 2 * Math.max(0, role.size() - 1);
    }

    boolean covers(double[] point, double margin) {
      return Math.abs(point[0] - x) < half + margin
          && Math.abs(point[1] - y) < halfHeight() + margin;
    }
  }

  private final Map<String, Box> boxes = new LinkedHashMap<>();
  private final List<Box> obstacles = new ArrayList<>();
  private final double width;
  private final double height;
  private final Svg svg;

  private CausalDiagram(List<Node> nodes) {
    Map<String, Integer> depths = new HashMap<>();
    for (int pass = 0; pass < nodes.size(); pass++) {
      for (Node node : nodes) {
        for (String parent : node.parents()) {
          depths.merge(node.name(), depths.getOrDefault(parent, 0) + 1, Math::max);
        }
      }
    }
    int last = depths.isEmpty() ? 0 : Collections.max(depths.values());
    Map<Integer, List<Node>> columns = new TreeMap<>();
    for (Node node : nodes) {
      boolean ends =
          node.role().equals("outcome")
              && nodes.stream().noneMatch(other -> other.parents().contains(node.name()));
      columns
          .computeIfAbsent(
              ends ? last + 1 : depths.getOrDefault(node.name(), 0), depth -> new ArrayList<>())
          .add(node);
    }
    int tallest = columns.values().stream().mapToInt(List::size).max().orElse(1);
    // An arrow that passes a column needs room to bend under it.
    boolean passes =
        nodes.stream().mapToInt(node -> node.parents().size()).sum() >= columns.size()
            || nodes.stream().anyMatch(node -> node.role().equals("selection"));
    width = Math.max(Svg.WIDTH, COLUMN * columns.size());
    height =
        58
            + ROW * tallest
            + (passes && tallest % 2 == 1 ? 26 * Math.max(0, columns.size() - 2) : 0)
            + (nodes.stream().anyMatch(node -> node.seen() != null) ? 16 : 0);
    svg = new Svg(width, height);
    double slot = Math.min(170, width / columns.size());
    double x = (width - slot * (columns.size() - 1)) / 2;
    for (List<Node> column : columns.values()) {
      double y = 110 + ROW * (tallest - column.size()) / 2;
      for (Node node : column) {
        boxes.put(
            node.name(),
            place(
                node.name(),
                Objects.requireNonNullElse(node.label(), node.role()),
                x,
                y,
                slot / 2 - 16));
        y += ROW;
      }
      x += slot;
    }
  }

  static List<Figure> of(Results run) {
    List<Node> all = run.plan().variables();
    List<Node> nodes = all.stream().filter(node -> !node.role().startsWith("covariate")).toList();
    if (nodes.isEmpty()) {
      return List.of();
    }
    boolean weighting = run.details().stream().anyMatch(WeightingSummary.class::isInstance);
    CausalDiagram diagram = new CausalDiagram(nodes);
    List<Node> fixed = all.stream().filter(node -> !nodes.contains(node)).toList();
    String covariates = fixed.stream().map(Node::name).collect(Collectors.joining(", "));
    if (!weighting && !covariates.isEmpty()) {
      diagram.twoCauses(
          covariates, called(fixed, fixed.size() == 1 ? "covariate" : "covariates"), nodes);
    } else if (!weighting) {
      diagram.commonCause("unobserved", "", nodes, true);
    } else if (!covariates.isEmpty()) {
      diagram.commonCause(covariates, called(fixed, "covariates"), nodes, false);
    }
    nodes.forEach(diagram::draw);
    return List.of(diagram.svg.figure("diagram", caption(run, weighting)));
  }

  /** The labels of variables that share a box, or their role unless each has one. */
  private static String called(List<Node> nodes, String role) {
    return nodes.stream().allMatch(node -> node.label() != null)
        ? nodes.stream().map(Node::label).collect(Collectors.joining(", "))
        : role;
  }

  private static String caption(Results run, boolean weighting) {
    List<Node> nodes = run.plan().variables();
    boolean qualified =
        run.plan().find("data", "").stream()
            .anyMatch(data -> data.formula().matches("(?s).*\\b(adjust for|instrumented_by) .*"));
    List<String> covariates =
        nodes.stream().filter(node -> node.role().equals("covariate")).map(Node::name).toList();
    return "The causal diagram. A solid arrow allows a direct effect, and its absence rules one"
        + " out."
        + (weighting
            ? " The ignorability assumptions leave no unobserved confounder; relaxing one lets such"
                + " a confounder in."
            : " Dashed arrows are unobserved confounding, limited only by the assumptions.")
        + (covariates.isEmpty()
            ? ""
            : " Fixed before assignment: " + String.join(", ", covariates) + ".")
        + (nodes.stream().noneMatch(Node::randomized)
            ? ""
            : " A shaded variable is assumed to be as good as randomly assigned"
                + (covariates.isEmpty()
                    ? ""
                    : " only among units with the same " + String.join(", ", covariates))
                + (run.details().stream()
                        .anyMatch(
                            d -> d instanceof TighteningSummary own && own.propensity() != null)
                    ? ", given its propensity"
                    : "")
                + (qualified ? ", once the data block's adjustment is made." : "."))
        + nodes.stream()
            .filter(node -> node.seen() != null)
            .map(
                node ->
                    " "
                        + node.name()
                        + (isNeverSeen(node)
                            ? ", in a dashed outline, is never seen."
                            : " is seen only " + node.seen() + "."))
            .collect(Collectors.joining())
        + nodes.stream()
            .filter(node -> node.role().equals("selection"))
            .map(node -> " Outcomes are seen only where " + node.name() + " is 1.")
            .collect(Collectors.joining());
  }

  private static boolean isNeverSeen(Node node) {
    return "never".equals(node.seen());
  }

  private Box place(String name, String role, double x, double y, double most) {
    String label = Svg.fitted(name, 2 * most - 12);
    // The lines under the name are set at 11 pixels, and widths are guessed for 13.
    double room = (2 * most - 6) * 13 / 11;
    List<String> below = Svg.wrapped(role, room, ROLE_LINES);
    double widest = below.stream().mapToDouble(Svg::width).max().orElse(0);
    Box box =
        new Box(
            label,
            below,
            x,
            // A box in the top row grows downward only.
            Math.max(y, HALF_HEIGHT + 2 + SMALL_LINE / 2 * (below.size() - 1)),
            Math.min(
                most, Math.max(Math.max(38, widest * 11 / 26 + 3), Svg.width(label) / 2 + 10)));
    obstacles.add(box);
    return box;
  }

  private void commonCause(String name, String role, List<Node> nodes, boolean hidden) {
    List<Box> effects = nodes.stream().filter(node -> !node.randomized()).map(this::boxOf).toList();
    if (!effects.isEmpty()) {
      double x = effects.stream().mapToDouble(Box::x).average().orElseThrow();
      Box cause = place(name, role, x, HALF_HEIGHT + 2, 70);
      effects.forEach(effect -> arrow(cause, effect, hidden));
      box(cause, false, hidden);
    }
  }

  /** Covariates may affect every variable, the randomized too, and may be confounded themselves. */
  private void twoCauses(String names, String role, List<Node> nodes) {
    Box covariates = place(names, role, 0.28 * width, HALF_HEIGHT + 2, 70);
    Box hidden = place("unobserved", "", 0.72 * width, HALF_HEIGHT + 2, 70);
    for (Node node : nodes) {
      arrow(covariates, boxOf(node), false);
      if (!node.randomized()) {
        arrow(hidden, boxOf(node), true);
      }
    }
    arrow(hidden, covariates, true);
    box(covariates, false, false);
    box(hidden, false, true);
  }

  private Box boxOf(Node node) {
    return Objects.requireNonNull(boxes.get(node.name()));
  }

  private void draw(Node node) {
    for (String parent : node.parents()) {
      if (boxes.containsKey(parent)) {
        arrow(boxes.get(parent), boxOf(node), false);
      }
    }
    Box box = boxOf(node);
    box(box, node.randomized(), isNeverSeen(node));
    if (node.seen() != null && !isNeverSeen(node)) {
      svg.reach(0, box.y + box.halfHeight() + 17);
      svg.text(
          box.x,
          box.y + box.halfHeight() + 13,
          "middle",
          Svg.fitted("seen " + node.seen(), COLUMN + 50),
          "font-size",
          "11",
          "font-style",
          "italic");
    }
  }

  private void box(Box box, boolean shaded, boolean hidden) {
    svg.reach(0, box.y + box.halfHeight() + 2);
    svg.add(
        "rect",
        "x",
        box.x - box.half,
        "y",
        box.y - box.halfHeight(),
        "width",
        2 * box.half,
        "height",
        2 * box.halfHeight(),
        "rx",
        hidden ? HALF_HEIGHT : 5.0,
        "fill",
        shaded ? Svg.SKY : "none",
        "fill-opacity",
        0.3,
        "stroke",
        Svg.INK,
        "stroke-dasharray",
        hidden ? "4 3" : "none");
    if (box.role.isEmpty()) {
      svg.text(box.x, box.y + 4, "middle", box.name, "font-style", "italic");
    } else {
      double top = box.y - box.halfHeight();
      svg.text(box.x, top + 18, "middle", box.name, "font-weight", "600");
      for (int i = 0; i < box.role.size(); i++) {
        svg.text(box.x, top + 32 + SMALL_LINE * i, "middle", box.role.get(i), "font-size", "11");
      }
    }
  }

  /**
   * Takes the slightest bend that clears the other boxes, or else the one that meets them least.
   */
  private void arrow(Box from, Box to, boolean hidden) {
    List<double[]> best = List.of();
    int fewest = Integer.MAX_VALUE;
    // A longer arrow bends further, so that it stays clear of the shorter ones.
    double scale = Math.abs(to.x - from.x) > 2.9 * COLUMN ? 1.5 : 1;
    for (int i = 0; i < BENDS.length && fewest > 0; i++) {
      List<double[]> curve = curve(from, to, BENDS[i] * scale);
      int hits = 0;
      for (double[] point : curve) {
        hits += point[0] < 0 || point[0] > width || point[1] < 2 || point[1] > height - 2 ? 2 : 0;
        for (Box other : obstacles) {
          hits += !other.equals(from) && !other.equals(to) && other.covers(point, 7) ? 1 : 0;
        }
      }
      if (hits < fewest) {
        fewest = hits;
        best = curve;
      }
    }
    double[] tip = best.get(best.size() - 1);
    List<double[]> shaft = new ArrayList<>();
    for (int i = 0; i < best.size() - 1; i += 6) {
      shaft.add(best.get(i));
    }
    shaft.add(best.get(best.size() - 2));
    double[] before = best.get(Math.max(0, best.size() - 6));
    svg.curve(shaft, Svg.INK, hidden ? 1 : 1.4, hidden ? "4 3" : "none")
        .arrowhead(tip[0], tip[1], Math.atan2(tip[1] - before[1], tip[0] - before[0]), 8, Svg.INK);
  }

  /** The part of a quadratic curve between two boxes' centres that lies outside both. */
  private static List<double[]> curve(Box from, Box to, double bend) {
    double length = Math.hypot(to.x - from.x, to.y - from.y);
    List<double[]> points = new ArrayList<>();
    for (int step = 0; step <= STEPS; step++) {
      double t = (double) step / STEPS;
      double aside = 2 * t * (1 - t) * bend / length;
      double[] point = {
        from.x + t * (to.x - from.x) - aside * (to.y - from.y),
        from.y + t * (to.y - from.y) + aside * (to.x - from.x)
      };
      if (!from.covers(point, 1) && !to.covers(point, 1)) {
        points.add(point);
      }
    }
    return points;
  }
}
