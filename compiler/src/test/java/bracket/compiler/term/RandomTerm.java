package bracket.compiler.term;

import bracket.grammar.tree.Relation;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;

/** A random term, and the same function in plain Java. Values are small whole numbers. */
public record RandomTerm(Term term, ToDoubleFunction<int[]> direct) {
  public double at(int[] type) {
    return direct.applyAsDouble(type);
  }

  public static RandomTerm number(Random random, int[] sizes, int depth) {
    if (depth == 0) {
      int atom = random.nextInt(sizes.length);
      int constant = random.nextInt(5) - 2;
      return random.nextInt(4) == 0
          ? new RandomTerm(Terms.constant(constant), type -> constant)
          : new RandomTerm(Terms.level(atom, sizes[atom]), type -> type[atom]);
    }
    RandomTerm a = number(random, sizes, depth - 1);
    RandomTerm b = number(random, sizes, random.nextInt(depth));
    return switch (random.nextInt(7)) {
      case 0, 1 -> a.join(Operation.SUM, b, Double::sum);
      case 2 -> a.join(Operation.PRODUCT, b, (x, y) -> x * y);
      case 3 -> a.join(Operation.MIN, b, Math::min);
      case 4 -> a.join(Operation.MAX, b, Math::max);
      case 5 -> new RandomTerm(Terms.apply(Operation.ABS, a.term), type -> Math.abs(a.at(type)));
      default -> {
        RandomTerm test = condition(random, sizes, depth - 1);
        yield new RandomTerm(
            Terms.select(test.term, List.of(a.term, b.term)),
            type -> test.at(type) == 0 ? a.at(type) : b.at(type));
      }
    };
  }

  public static RandomTerm condition(Random random, int[] sizes, int depth) {
    if (depth > 0 && random.nextBoolean()) {
      RandomTerm a = condition(random, sizes, depth - 1);
      RandomTerm b = condition(random, sizes, depth - 1);
      return random.nextBoolean()
          ? a.join(Operation.AND, b, Math::min)
          : a.join(Operation.OR, b, Math::max);
    }
    RandomTerm a = number(random, sizes, depth);
    RandomTerm b = number(random, sizes, 0);
    Relation relation = Relation.values()[random.nextInt(Relation.values().length)];
    return new RandomTerm(
        Terms.compare(a.term, relation, b.term),
        type -> holds(a.at(type), relation, b.at(type)) ? 1 : 0);
  }

  private static boolean holds(double a, Relation relation, double b) {
    return switch (relation) {
      case EQUAL -> a == b;
      case UNEQUAL -> a != b;
      case LESS -> a < b;
      case AT_MOST -> a <= b;
      case GREATER -> a > b;
      case AT_LEAST -> a >= b;
    };
  }

  private RandomTerm join(Operation operation, RandomTerm other, DoubleBinaryOperator plain) {
    return new RandomTerm(
        Terms.apply(operation, term, other.term),
        type -> plain.applyAsDouble(at(type), other.at(type)));
  }
}
