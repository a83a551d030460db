package bracket.lsp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.grammar.source.Source;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.eclipse.lsp4j.Position;

class PositionsTest {
  /** Pieces that normalising shortens, lengthens, reorders or leaves alone. */
  @Provide
  Arbitrary<List<String>> pieces() {
    return Arbitraries.of(
            "a",
            " ",
            "\t",
            "\n",
            "\r\n",
            "\r ",
            "e\u0301",
            "\u00E9",
            "q\u0307\u0323",
            "\u0958",
            "\u212B",
            "\u1112\u1161\u11AB",
            "\uD835\uDC4C",
            "\uD87E\uDC00",
            "\u2028")
        .list()
        .ofMaxSize(25);
  }

  @Property(seed = "1", tries = 300)
  void agreeWithNormalisingAllThatComesBefore(
      @ForAll("pieces") List<String> pieces, @ForAll boolean marked) {
    String before = marked ? "\uFEFF" : "";
    String text = before + String.join("", pieces);
    Positions positions = new Positions(text, new Source("plan", text));
    for (String piece : pieces) {
      before += piece;
      String[] lines = before.split("\r\n|\r|\n", -1);
      Position position = new Position(lines.length - 1, lines[lines.length - 1].length());
      int offset = new Source("plan", before).text().length();
      assertEquals(offset, positions.offset(position));
      assertEquals(position, positions.position(offset));
    }
  }
}
