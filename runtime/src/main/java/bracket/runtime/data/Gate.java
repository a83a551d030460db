package bracket.runtime.data;

import bracket.compiler.model.Graph;
import bracket.compiler.model.SeenIf;
import java.util.List;

/** A condition on earlier requests, by their places, that must hold for a value to be read. */
public record Gate(List<Integer> places, SeenIf condition) {
  /** That the value of one request is 1. */
  public static Gate of(int place) {
    return new Gate(List.of(place), SeenIf.isOne("", 2));
  }

  /** A value that was not read is NaN. */
  static boolean areOpen(List<Gate> gates, double[] unit) {
    for (int i = 0; i < gates.size(); i++) {
      List<Integer> places = gates.get(i).places;
      if (!gates
          .get(i)
          .condition
          .holds(
              read ->
                  Double.isNaN(unit[places.get(read)])
                      ? Graph.UNSEEN
                      : (int) unit[places.get(read)])) {
        return false;
      }
    }
    return true;
  }
}
