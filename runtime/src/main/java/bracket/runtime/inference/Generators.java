package bracket.runtime.inference;

import bracket.compiler.program.Column;
import java.util.BitSet;
import java.util.List;

/** A convex cone whose generators may be too many to list. */
interface Generators {
  int rows();

  /** Columns far along a direction, the furthest among them, that have no entry in a barred row. */
  List<Column> furthest(double[] direction, BitSet barred, int most);
}
